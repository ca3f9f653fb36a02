//! Machine cycles, and the T-states that each takes.

use super::Core;
use super::operands::Pair::SP;
use crate::clock::Tail;
use crate::{Bus, Clock};

impl<B: Bus + ?Sized, const I8085: bool> Core<'_, B, I8085> {
    /// A read frees the 8080's bus for T3. Its other cycles, and all of the 8085's, keep it.
    #[inline(always)]
    fn read_tail() -> Tail {
        Tail::new(I8085)
    }

    /// Calls the bus at the start of a machine cycle of `states` T-states, which will end with `tail`.
    #[inline(always)]
    fn cycle<T>(
        &mut self,
        states: u32,
        tail: Tail,
        call: impl FnOnce(&mut B, &mut Clock) -> T,
    ) -> T {
        // A bus that is not inlined gets a copy. The address of a field would force all into memory.
        let mut clock = self.clock;
        // Unchecked, so that the two cancel for a bus that ignores the clock.
        clock.budget = clock.budget.wrapping_add(self.tail.budget());
        let result = call(self.bus, &mut clock);
        self.clock.budget = clock.budget.wrapping_sub(self.tail.budget());
        self.clock.wait(states);
        self.tail = tail;
        result
    }

    /// Adds T-states after T3, in which the CPU has no use for the bus.
    #[inline(always)]
    pub(super) fn lengthen(&mut self, states: u32) {
        self.clock.wait(states);
        self.tail = self.tail.longer(states);
    }

    /// The start of the first machine cycle. [`Self::end_fetch`] must follow.
    #[inline(always)]
    pub(super) fn fetch(&mut self) -> u8 {
        if self.acknowledging {
            return self.cycle(0, Tail::NONE, B::acknowledge);
        }
        let address = self.pc;
        self.cycle(
            0,
            Tail::NONE,
            #[inline(always)]
            |bus, clock| bus.fetch(address, clock),
        )
    }

    /// T1 to T4. Each opcode's function does this, where it merges with the opcode's own additions.
    #[inline(always)]
    pub(super) fn end_fetch(&mut self) {
        self.advance();
        self.clock.wait(4);
        let ignores_hold = self.acknowledging && !I8085;
        self.tail = if ignores_hold { Tail::NONE } else { Self::read_tail().longer(1) };
    }

    /// The rest of a first cycle that works on a register pair: T5, and on the 8085 T6.
    #[inline(always)]
    pub(super) fn long_fetch(&mut self) {
        self.lengthen(if I8085 { 2 } else { 1 });
    }

    /// The T5 that the 8080 needs to move a register, and the 8085 does not.
    #[inline(always)]
    pub(super) fn register_fetch(&mut self) {
        self.lengthen(if I8085 { 0 } else { 1 });
    }

    /// A machine cycle in which the CPU works and the bus is idle.
    #[inline(always)]
    pub(super) fn idle_cycle(&mut self) {
        self.cycle(3, Tail::new(true), B::idle);
    }

    /// What `HLT` has of a second machine cycle. From here on a HOLD finds the CPU halted.
    #[inline(always)]
    pub(super) fn halt_cycle(&mut self) {
        self.cycle(if I8085 { 1 } else { 3 }, Tail::NONE, B::idle);
    }

    #[inline(always)]
    pub(super) fn read(&mut self, address: u16) -> u8 {
        self.cycle(
            3,
            Self::read_tail(),
            #[inline(always)]
            |bus, clock| bus.read(address, clock),
        )
    }

    #[inline(always)]
    pub(super) fn write(&mut self, address: u16, value: u8) {
        self.cycle(
            3,
            Tail::new(true),
            #[inline(always)]
            |bus, clock| bus.write(address, value, clock),
        );
    }

    #[inline(always)]
    pub(super) fn read_port(&mut self, port: u8) -> u8 {
        self.cycle(3, Self::read_tail(), |bus, clock| bus.input(port, clock))
    }

    #[inline(always)]
    pub(super) fn write_port(&mut self, port: u8, value: u8) {
        self.cycle(3, Tail::new(true), |bus, clock| bus.output(port, value, clock));
    }

    #[inline(always)]
    pub(super) fn drive_sod(&mut self, level: bool) {
        self.cycle(0, Tail::NONE, |bus, clock| bus.serial_output(level, clock));
    }

    #[inline(always)]
    pub(super) fn drive_inte(&mut self, level: bool) {
        self.cycle(0, self.tail, |bus, clock| bus.interrupt_enable(level, clock));
    }

    /// Steps over a byte of the instruction and gives its address.
    #[inline(always)]
    pub(super) fn advance(&mut self) -> u16 {
        let address = self.pc;
        self.pc = address.wrapping_add(u16::from(!self.acknowledging));
        address
    }

    #[inline(always)]
    pub(super) fn next_byte(&mut self) -> u8 {
        if self.acknowledging {
            return self.cycle(3, Self::read_tail(), B::acknowledge);
        }
        let address = self.advance();
        self.cycle(
            3,
            Self::read_tail(),
            #[inline(always)]
            |bus, clock| bus.operand(address, clock),
        )
    }

    #[inline(always)]
    pub(super) fn next_word(&mut self) -> u16 {
        u16::from_le_bytes([self.next_byte(), self.next_byte()])
    }

    #[inline(always)]
    pub(super) fn read_word(&mut self, address: u16) -> u16 {
        u16::from_le_bytes([self.read(address), self.read(address.wrapping_add(1))])
    }

    #[inline(always)]
    pub(super) fn write_word(&mut self, address: u16, word: u16) {
        let [low, high] = word.to_le_bytes();
        self.write(address, low);
        self.write(address.wrapping_add(1), high);
    }

    /// The stack grows downwards, so the high byte goes first.
    #[inline(always)]
    pub(super) fn push_word(&mut self, word: u16) {
        let [low, high] = word.to_le_bytes();
        let top = self.pair(SP).wrapping_sub(2);
        self.set_pair(SP, top);
        self.write(top.wrapping_add(1), high);
        self.write(top, low);
    }

    #[inline(always)]
    pub(super) fn pop_word(&mut self) -> u16 {
        let top = self.pair(SP);
        self.set_pair(SP, top.wrapping_add(2));
        self.read_word(top)
    }
}
