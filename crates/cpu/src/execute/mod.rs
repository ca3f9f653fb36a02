//! The interpreter.
//!
//! A [`Core`] is a working copy of the registers. Every method on it is inlined and its address is
//! never passed on, so the compiler keeps its fields in host registers.
//!
//! There is no table of T-states: an instruction takes as long as its machine cycles do.

mod arithmetic;
mod chain;
mod control;
mod cycles;
mod direct;
mod opcodes;
mod operands;
mod pairs;
mod transfer;

pub(crate) use self::chain::many;
use self::pairs::Pairs;
use crate::clock::Tail;
use crate::{Bus, Clock, Cpu, Registers, flags};

/// Where an instruction comes from.
pub(crate) enum Source {
    Memory,
    /// INTA cycles.
    Acknowledge,
    /// The 8085's own restart to this address.
    Restart(u16),
}

/// Runs one instruction, and returns the clock's budget.
pub(crate) fn one<const I8085: bool>(
    cpu: &mut Cpu,
    bus: &mut dyn Bus,
    clock: Clock,
    source: Source,
) -> i64 {
    cpu.instructions = cpu.instructions.wrapping_add(1);
    let (mut pairs, Registers { pc, a, flags, .. }) = (Pairs::of(&cpu.registers), cpu.registers);
    let mut core = Core::<_, I8085>::new(cpu, bus, &mut pairs, clock, (pc, a, flags));
    if let Source::Restart(address) = source {
        core.internal_restart(address);
    } else {
        core.acknowledging = matches!(source, Source::Acknowledge);
        let opcode = core.fetch();
        core.end_fetch();
        core.execute(opcode);
    }
    core.store()
}

struct Core<'a, B: ?Sized, const I8085: bool> {
    cpu: &'a mut Cpu,
    bus: &'a mut B,
    clock: Clock<'a>,
    /// How the latest machine cycle ended. It is in the clock only during a bus call.
    tail: Tail,
    a: u8,
    flags: u8,
    pairs: &'a mut Pairs,
    pc: u16,
    /// The instruction's bytes come from INTA cycles, and PC stands still.
    acknowledging: bool,
    check_interrupts: bool,
}

impl<'a, B: Bus + ?Sized, const I8085: bool> Core<'a, B, I8085> {
    #[inline(always)]
    fn new(
        cpu: &'a mut Cpu,
        bus: &'a mut B,
        pairs: &'a mut Pairs,
        clock: Clock<'a>,
        (pc, a, flags): (u16, u8, u8),
    ) -> Self {
        Self {
            cpu,
            bus,
            pairs,
            clock,
            tail: Tail::NONE,
            pc,
            a,
            flags,
            acknowledging: false,
            check_interrupts: false,
        }
    }

    #[inline(always)]
    fn store(self) -> i64 {
        self.cpu.registers = self.pairs.with(self.pc, self.a, flags::as_stored(self.flags, I8085));
        self.clock.budget + self.tail.budget()
    }

    /// The response to TRAP and RST 5.5 to 7.5: like `RST`, with an idle first cycle.
    #[inline(always)]
    fn internal_restart(&mut self, address: u16) {
        self.idle_cycle();
        self.lengthen(3);
        self.enter(address);
        self.drive_inte(false);
    }
}
