//! Running instructions that touch nothing but [plain memory](DirectMemory), with no call to the bus.
//!
//! This is a second [chain](super::chain). Its functions call nothing, so they save no host registers, and each
//! instruction comes whole from a cached run of pages. An instruction is tried on a copy of the registers; if
//! it needs the bus after all, nothing of it is kept, and the other chain runs it.

use core::cell::Cell;
use core::ops::RangeInclusive;

use super::Core;
use super::chain::Arguments;
use super::pairs::Pairs;
use crate::clock::{Lap, Span};
use crate::{Bus, Clock, Cpu, DirectMemory, PageTable};

/// The most T-states and machine cycles in an instruction.
const MOST_STATES: u32 = 18;
const MOST_CYCLES: u32 = 5;

/// One opcode's function. After the state come the instruction's bytes, and then the [`Arguments`], whose
/// PC counts from the start of the [`Code`].
pub(super) type Link<const I8085: bool> = fn(&mut Direct<I8085>, u32, i64, u16, u32, u32);

/// What does not fit in the arguments.
pub(super) struct Direct<'a, const I8085: bool> {
    cpu: &'a mut Cpu,
    pairs: Pairs,
    lap: &'a Cell<Lap>,
    memory: Memory<'a>,
    barriers: &'a [RangeInclusive<u16>],
    code: Code<'a>,
    last: Arguments,
}

#[derive(Clone, Copy)]
struct Memory<'a> {
    bytes: &'a [Cell<u8>],
    reads: &'a PageTable,
    writes: &'a PageTable,
}

/// The stretch of memory that PC was last in.
#[derive(Clone, Copy, Default)]
struct Code<'a> {
    start: u16,
    bytes: &'a [Cell<u8>],
    wait: Span,
}

impl Code<'_> {
    /// Four bytes, as that is one load for the host.
    #[inline(always)]
    fn word(self, at: u16) -> Option<u32> {
        let at = usize::from(at);
        let [a, b, c, d] = self.bytes.get(at..at + 4)? else { return None };
        Some(u32::from_le_bytes([a.get(), b.get(), c.get(), d.get()]))
    }
}

/// Runs up to an instruction that needs the bus, or that might reach the end of the lap.
#[inline(never)]
pub(super) fn run<const I8085: bool>(
    cpu: &mut Cpu,
    pairs: &mut Pairs,
    DirectMemory { bytes, reads, writes, barriers }: DirectMemory,
    lap: &Cell<Lap>,
    last: Arguments,
) -> Arguments {
    // With this much in hand no cycle need look at the clock.
    let margin =
        Span::of(MOST_STATES + MOST_CYCLES * reads.slowest().max(writes.slowest())).budget();
    if last.budget < margin {
        return last;
    }
    let memory = Memory { bytes: Cell::from_mut(bytes).as_slice_of_cells(), reads, writes };
    let code = Code::default();
    let mut direct =
        Direct::<I8085> { cpu, pairs: pairs.copy(), lap, memory, barriers, code, last };
    direct.find_code(0, last.budget - margin, last.pc, last.a, last.flags);
    pairs.take_from(&direct.pairs);
    Arguments { budget: direct.last.budget + margin, ..direct.last }
}

impl<const I8085: bool> Direct<'_, I8085> {
    /// Tries the `work` of `opcode`, and goes on to the next if that succeeds.
    #[inline(always)]
    pub(super) fn link(
        &mut self,
        opcode: u8,
        word: u32,
        before: Arguments,
        work: impl FnOnce(&mut Core<Trial, I8085>),
    ) {
        let Arguments { budget, pc: at, a, flags } = before;
        // RIM, SIM, HLT, DI and EI change more than registers, so they cannot be tried.
        if matches!(opcode, 0x20 | 0x30 | 0x76 | 0xF3 | 0xFB) {
            return self.end(0, budget, at, a, flags);
        }
        let (memory, code, mut pairs) = (self.memory, self.code, self.pairs.copy());
        let mut trial =
            Trial { memory, word, code_wait: code.wait, writes: [None; 2], needs_bus: false };
        let clock = Clock { budget: budget.wrapping_sub(code.wait.budget()), lap: self.lap };
        let registers = (at.wrapping_add(code.start), a as u8, flags as u8);
        let mut core = Core::new(self.cpu, &mut trial, &mut pairs, clock, registers);
        core.end_fetch();
        work(&mut core);
        core.clock.count_instruction();
        let after = core.arguments(before);
        if trial.needs_bus {
            return self.end(0, budget, at, a, flags);
        }
        self.pairs.take_from(&pairs);
        trial.finish();

        let after = Arguments { pc: after.pc.wrapping_sub(code.start), ..after };
        let Arguments { budget, pc: at, a, flags } = after;
        if budget < 0 {
            return self.end(0, budget, at, a, flags);
        }
        match code.word(at) {
            Some(word) => self.dispatch(word, after),
            None => self.find_code(0, budget, at, a, flags),
        }
    }

    #[inline(always)]
    fn dispatch(&mut self, word: u32, Arguments { budget, pc, a, flags }: Arguments) {
        Core::<Trial, I8085>::DIRECT_LINKS[usize::from(word as u8)](
            self, word, budget, pc, a, flags,
        );
    }

    /// This and [`Self::end`] take what a [`Link`] does, so that no argument changes its host register.
    #[cold]
    #[inline(never)]
    fn find_code(&mut self, _: u32, budget: i64, at: u16, a: u32, flags: u32) {
        let pc = at.wrapping_add(self.code.start);
        let (start, indexes, wait) = self.memory.reads.run_around(pc, self.barriers);
        self.code = Code { start, bytes: self.memory.bytes.get(indexes).unwrap_or_default(), wait };
        let at = pc - start;
        match self.code.word(at) {
            Some(word) => self.dispatch(word, Arguments { budget, pc: at, a, flags }),
            None => self.end(0, budget, at, a, flags),
        }
    }

    #[cold]
    #[inline(never)]
    fn end(&mut self, _: u32, budget: i64, at: u16, a: u32, flags: u32) {
        self.last = Arguments { budget, pc: at.wrapping_add(self.code.start), a, flags };
    }
}

/// The bus of one instruction that is being tried.
pub(super) struct Trial<'a> {
    memory: Memory<'a>,
    word: u32,
    code_wait: Span,
    /// They are put off, which is safe as no instruction reads after it has written.
    writes: [Option<(usize, u8)>; 2],
    needs_bus: bool,
}

impl Trial<'_> {
    #[inline(always)]
    fn reach(&mut self, table: &PageTable, address: u16, clock: &mut Clock) -> usize {
        let (index, wait) = table.find(address);
        if index >= self.memory.bytes.len() {
            self.needs_bus = true;
        }
        clock.budget = clock.budget.wrapping_sub(wait.budget());
        index
    }

    #[inline(always)]
    fn finish(self) {
        for write in self.writes {
            if let Some((index, value)) = write
                && let Some(cell) = self.memory.bytes.get(index)
            {
                cell.set(value);
            }
        }
    }
}

impl Bus for Trial<'_> {
    #[inline(always)]
    fn operand(&mut self, _: u16, clock: &mut Clock) -> u8 {
        clock.budget = clock.budget.wrapping_sub(self.code_wait.budget());
        self.word >>= 8;
        self.word as u8
    }

    #[inline(always)]
    fn read(&mut self, address: u16, clock: &mut Clock) -> u8 {
        let index = self.reach(self.memory.reads, address, clock);
        self.memory.bytes.get(index).map_or(0, Cell::get)
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u8, clock: &mut Clock) {
        let index = self.reach(self.memory.writes, address, clock);
        self.writes = [self.writes[1], Some((index, value))];
    }

    #[inline(always)]
    fn input(&mut self, _: u8, _: &mut Clock) -> u8 {
        self.needs_bus = true;
        0
    }

    #[inline(always)]
    fn output(&mut self, _: u8, _: u8, _: &mut Clock) {
        self.needs_bus = true;
    }
}
