//! What the CPU sees of the board: one call for each machine cycle.

use crate::{Clock, DirectMemory};

/// The board around the CPU. Only memory has to be provided.
pub trait Bus {
    /// The first machine cycle of an instruction.
    #[inline(always)]
    fn fetch(&mut self, address: u16, clock: &mut Clock) -> u8 {
        self.read(address, clock)
    }

    /// A read of an instruction's second or third byte.
    #[inline(always)]
    fn operand(&mut self, address: u16, clock: &mut Clock) -> u8 {
        self.read(address, clock)
    }

    /// A memory read: data or the stack, and by default code too.
    fn read(&mut self, address: u16, clock: &mut Clock) -> u8;

    /// A memory write.
    fn write(&mut self, address: u16, value: u8, clock: &mut Clock);

    /// Memory that the CPU may reach with no call, in cycles that start before the deadline. That is
    /// faster for a bus that would look up a page for each cycle. It may still call for any of them.
    #[inline(always)]
    fn direct_memory(&mut self) -> Option<DirectMemory<'_>> {
        None
    }

    /// The last cycle of `IN`.
    fn input(&mut self, _port: u8, _clock: &mut Clock) -> u8 {
        0xFF
    }

    /// The last cycle of `OUT`.
    fn output(&mut self, _port: u8, _value: u8, _clock: &mut Clock) {}

    /// An INTA cycle: the next byte of the instruction that answers INTR. A floating bus gives `RST 7`.
    fn acknowledge(&mut self, _clock: &mut Clock) -> u8 {
        0xFF
    }

    /// A machine cycle has ended and no byte follows at once: an idle cycle or a halt begins, or the run is about
    /// to end. Between this and its other calls a bus sees every [`Clock::hold_window`] up to a deadline.
    #[inline(always)]
    fn idle(&mut self, _clock: &mut Clock) {}

    /// `SIM` has driven the 8085's SOD pin.
    fn serial_output(&mut self, _level: bool, _clock: &mut Clock) {}

    /// `EI`, `DI` or one of the 8085's own restarts has driven the interrupt enable. The 8080's INTE pin follows
    /// as the next instruction begins, and also falls as [`acknowledge`](Self::acknowledge) does.
    ///
    /// This is no machine cycle: the one that has just ended is still to be reported.
    #[inline(always)]
    fn interrupt_enable(&mut self, _level: bool, _clock: &mut Clock) {}
}
