//! Running many instructions: each opcode is a function that ends by calling the next one's.
//!
//! The compiler turns those calls into jumps, so every opcode has a dispatch of its own for the host to predict,
//! and the arguments stay in host registers throughout. Rust does not promise that, so a chain ends with the
//! clock's lap, which is short enough for the stack even if every call stays a call.

use core::cell::Cell;

use super::pairs::Pairs;
use super::{Core, direct};
use crate::clock::{Lap, Tail};
use crate::{Bus, Clock, Cpu};

/// Changing to the [direct] chain and back costs about as much as it gains on this many instructions.
const WORTHWHILE: i64 = 4;

/// After a change that was not worth it, this chain keeps on for so many instructions.
const PATIENCE: u32 = 64;

/// What does not fit in the arguments, of which x86-64 passes six in registers.
pub(super) struct Chain<'a, const I8085: bool> {
    cpu: &'a mut Cpu,
    pairs: Pairs,
    lap: &'a Cell<Lap>,
    /// Where the arguments are left when a chain ends.
    last: Arguments,
    check_interrupts: bool,
    /// The instructions that are left before the direct chain is tried again.
    turn: u32,
}

/// A and the flags are whole words, so that an opcode which leaves them alone need not widen them again.
#[derive(Clone, Copy)]
pub(super) struct Arguments {
    pub budget: i64,
    pub pc: u16,
    pub a: u32,
    pub flags: u32,
}

/// One opcode's function. It takes the [`Arguments`] one by one, since a struct would go through memory.
pub(super) type Link<B, const I8085: bool> = fn(&mut Chain<I8085>, &mut B, i64, u16, u32, u32);

/// Runs from memory until the deadline, or an instruction that may let an interrupt in. Returns the clock's budget.
#[inline(never)]
pub(crate) fn many<B: Bus, const I8085: bool>(cpu: &mut Cpu, bus: &mut B, mut clock: Clock) -> i64 {
    let (registers, Clock { budget, lap }) = (cpu.registers, clock);
    let (pc, a, flags) = (registers.pc, registers.a.into(), registers.flags.into());
    let (pairs, last) = (Pairs::of(&registers), Arguments { budget, pc, a, flags });
    let mut chain = Chain::<I8085> { cpu, pairs, lap, last, check_interrupts: false, turn: 0 };
    loop {
        let tail = clock.tail();
        chain.cpu.instructions = chain.cpu.instructions.wrapping_add(clock.next_lap());
        chain.last.budget = clock.budget;
        if chain.check_interrupts || !clock.is_early() {
            return chain.core(bus, chain.last).store() + tail.budget();
        }
        chain.turn = PATIENCE;
        if clock.is_far_from_lap_end()
            && let Some(memory) = bus.direct_memory()
        {
            chain.last = direct::run::<I8085>(chain.cpu, &mut chain.pairs, memory, lap, chain.last);
            clock.budget = chain.last.budget;
            if clock.count() >= WORTHWHILE {
                chain.turn = 1;
            }
        }
        chain.dispatch(bus, chain.last);
        clock.budget = chain.last.budget;
    }
}

impl<const I8085: bool> Chain<'_, I8085> {
    /// Does an opcode's `work`, and goes on to the next.
    #[inline(always)]
    pub(super) fn link<B: Bus>(
        &mut self,
        bus: &mut B,
        before: Arguments,
        work: impl FnOnce(&mut Core<B, I8085>),
    ) {
        let mut core = self.core(bus, before);
        core.end_fetch();
        work(&mut core);
        core.clock.count_instruction();
        let (after, tail, check_interrupts) =
            (core.arguments(before), core.tail, core.check_interrupts);
        if after.budget >= 0 && !check_interrupts && self.keeps_turn(bus) {
            self.dispatch(bus, after);
        } else {
            let Arguments { budget, pc, a, flags } = after;
            self.check_interrupts |= check_interrupts;
            self.end(tail, budget, pc, a, flags);
        }
    }

    #[inline(always)]
    fn keeps_turn<B: Bus>(&mut self, bus: &mut B) -> bool {
        if bus.direct_memory().is_none() {
            return true;
        }
        self.turn = self.turn.wrapping_sub(1);
        self.turn != 0
    }

    #[inline(always)]
    fn dispatch<B: Bus>(&mut self, bus: &mut B, arguments: Arguments) {
        let mut core = self.core(bus, arguments);
        let opcode = core.fetch();
        let (budget, Arguments { pc, a, flags, .. }) = (core.clock.budget, arguments);
        Core::<B, I8085>::LINKS[usize::from(opcode)](self, bus, budget, pc, a, flags);
    }

    /// The tail is added here, so that every opcode leaves one budget in one host register.
    #[cold]
    #[inline(never)]
    fn end(&mut self, tail: Tail, budget: i64, pc: u16, a: u32, flags: u32) {
        self.last = Arguments { budget: budget.wrapping_add(tail.budget()), pc, a, flags };
    }

    #[inline(always)]
    fn core<'a, B: Bus>(&'a mut self, bus: &'a mut B, arguments: Arguments) -> Core<'a, B, I8085> {
        let Arguments { budget, pc, a, flags } = arguments;
        let clock = Clock { budget, lap: self.lap };
        Core::new(self.cpu, bus, &mut self.pairs, clock, (pc, a as u8, flags as u8))
    }
}

impl<B: Bus, const I8085: bool> Core<'_, B, I8085> {
    /// What an instruction has made of the arguments from `before` it.
    #[inline(always)]
    pub(super) fn arguments(&self, before: Arguments) -> Arguments {
        let widen = |word: u32, byte: u8| word & !0xFF | u32::from(byte);
        let (a, flags) = (widen(before.a, self.a), widen(before.flags, self.flags));
        Arguments { budget: self.clock.budget, pc: self.pc, a, flags }
    }
}
