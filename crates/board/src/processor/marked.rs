//! The cycles of a run that has [marks](crate::Marks).
//!
//! A breakpoint is met only when its instruction has begun, which is too late to stop. So a run merely notices a
//! mark, and whoever started it goes back to a copy and steps.

use glasstty_cpu::Clock;

use super::cycles::{Cycles, NOT_FETCHED};

const DI: u8 = 0xF3;
const RST_BITS: u8 = 0xC7;

impl Cycles<'_> {
    /// Ends the run in place of a marked cycle.
    #[cold]
    #[inline(never)]
    pub(super) fn meet_mark<'a>(&mut self, clock: Clock<'a>) -> Clock<'a> {
        self.board.has_met_mark = true;
        self.end_run(clock)
    }

    /// Call it when INTE falls. An interrupt that `EI` or `SIM` has let in may have come between the CPU and a
    /// marked instruction, so the run ends for a look at the stack.
    #[cold]
    #[inline(never)]
    pub(super) fn check_restart<'a>(&mut self, clock: Clock<'a>) -> Clock<'a> {
        if self.is_first_instruction() || self.board.peek_as_cpu(self.instruction as u16) == DI {
            return clock;
        }
        self.is_interrupted = true;
        self.end_run(clock)
    }

    /// The same for an INTA cycle that gives `opcode`. Only an `RST` is sure to leave the address on the stack.
    pub(super) fn check_acknowledge<'a>(&mut self, opcode: u8, clock: Clock<'a>) -> Clock<'a> {
        if self.is_first_instruction() {
            return clock;
        }
        self.is_interrupted = true;
        if opcode & RST_BITS == RST_BITS { self.end_run(clock) } else { self.meet_mark(clock) }
    }

    /// Whoever starts a run has seen where the CPU is.
    fn is_first_instruction(&self) -> bool {
        self.instruction & NOT_FETCHED != 0
    }
}
