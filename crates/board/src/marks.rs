//! The addresses and ports that a debugger wants a free run to keep clear of.

use std::ops::RangeInclusive;

use crate::layout::Space;

/// A bit for each address of a page, or for each port.
type Row = [u64; 4];

/// The row after those of the pages.
const PORTS: usize = 256;

/// Addresses and ports, each marked for reads or for writes. An instruction's bytes count as reads.
#[derive(Clone, Debug)]
pub struct Marks {
    /// For reads, then for writes.
    rows: Box<[[Row; PORTS + 1]; 2]>,
    /// The addresses that are marked for reads, once more.
    read_addresses: Vec<RangeInclusive<u16>>,
}

impl Default for Marks {
    fn default() -> Self {
        Self { rows: Box::new([[Row::default(); PORTS + 1]; 2]), read_addresses: Vec::new() }
    }
}

impl Marks {
    /// Marks the reads or the writes of some addresses.
    pub fn mark_memory(&mut self, addresses: RangeInclusive<u16>, is_write: bool) {
        self.read_addresses.extend((!is_write).then(|| addresses.clone()));
        addresses.for_each(|address| self.mark(Space::Memory, address, is_write));
    }

    /// Marks the `IN`s or the `OUT`s of some ports, also on a board that makes memory cycles of them.
    pub fn mark_ports(&mut self, ports: RangeInclusive<u8>, is_write: bool) {
        ports.for_each(|port| self.mark(Space::Ports, port.into(), is_write));
    }

    /// For a board that ignores IO/M.
    pub(crate) fn move_ports_to_memory(&mut self) {
        for (port, is_write) in (0..=0xFF).flat_map(|port| [(port, false), (port, true)]) {
            if self.has(Space::Ports, port, is_write) {
                let address = port << 8 | port;
                self.mark_memory(address..=address, is_write);
            }
        }
    }

    #[inline(always)]
    pub(crate) fn has(&self, space: Space, address: u16, is_write: bool) -> bool {
        let (row, word, bit) = place(space, address);
        self.rows[usize::from(is_write)][row][word] & bit != 0
    }

    #[inline(always)]
    pub(crate) fn read_addresses(&self) -> &[RangeInclusive<u16>] {
        &self.read_addresses
    }

    pub(crate) fn has_any_in_page(&self, page: usize, is_write: bool) -> bool {
        self.rows[usize::from(is_write)][page] != Row::default()
    }

    fn mark(&mut self, space: Space, address: u16, is_write: bool) {
        let (row, word, bit) = place(space, address);
        self.rows[usize::from(is_write)][row][word] |= bit;
    }
}

#[inline(always)]
fn place(space: Space, address: u16) -> (usize, usize, u64) {
    let [page, low] = address.to_be_bytes().map(usize::from);
    (if space == Space::Ports { PORTS } else { page }, low / 64, 1 << (low % 64))
}
