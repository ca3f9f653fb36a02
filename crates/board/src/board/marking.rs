//! Marks in the page tables, which take a page off the CPU's fastest path so that its cycles can be checked.

use super::Board;
use crate::layout::Space;
use crate::marks::Marks;

impl Board {
    /// Has runs end after any instruction that [meets](Self::has_met_mark) one of these.
    pub fn set_marks(&mut self, mut marks: Option<Marks>) {
        if let Some(marks) = marks.as_mut().filter(|_| self.layout.decoding.ports_are_memory) {
            marks.move_ports_to_memory();
        }
        if marks.is_some() || self.marks.is_some() {
            self.decoder.mark(marks.as_ref());
        }
        (self.marks, self.has_met_mark) = (marks, false);
    }

    #[inline(always)]
    pub(crate) fn is_marked(&self, space: Space, address: u16, is_write: bool) -> bool {
        self.marks.as_ref().is_some_and(|marks| marks.has(space, address, is_write))
    }

    /// Whether an instruction at `address` would meet a mark as it is fetched.
    #[inline]
    pub fn is_code_marked(&self, address: u16) -> bool {
        self.is_marked(Space::Memory, address, false)
    }

    /// Whether the address that was pushed at `sp` is marked, or may have been and is lost.
    pub(crate) fn may_return_to_mark(&self, sp: u16) -> bool {
        let byte = |address| Some(self.memory.bytes[self.ram_at(address)?]);
        let pushed = byte(sp).zip(byte(sp.wrapping_add(1)));
        pushed.is_none_or(|(low, high)| self.is_code_marked(u16::from_le_bytes([low, high])))
    }
}
