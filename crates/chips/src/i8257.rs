//! The Intel 8257 DMA controller.
//!
//! | Pins | Here |
//! |---|---|
//! | A0-3, D0-7, CS, I/OR, I/OW as inputs | [`read`](I8257::read), [`peek`](I8257::peek), [`write`](I8257::write) |
//! | DRQ0-3 | [`set_drq`](I8257::set_drq) |
//! | HRQ | [`hrq`](I8257::hrq) |
//! | HLDA; A0-15, DACK0-3, MEMR, MEMW, TC, MARK as outputs | [`cycle`](I8257::cycle) |
//! | RESET | [`reset`](I8257::reset) |
//!
//! Left out: the extended-write option moves an edge inside a cycle, so it is kept but has no effect.
//!
//! ```
//! use glasstty_chips::i8257::{I8257, Operation};
//!
//! let mut dma = I8257::default();
//! for (register, value) in [(4, 0xD0), (4, 0x76), (5, 0x23), (5, 0x89), (8, 0x04)] {
//!     dma.write(register, value);
//! }
//! dma.set_drq(1 << 2);
//! let cycle = dma.cycle().unwrap();
//! assert_eq!((cycle.channel, cycle.address, cycle.operation), (2, 0x76D0, Operation::Read));
//! ```

use serde::{Deserialize, Serialize};

// The mode set register, above its four channel enables.
const ROTATING_PRIORITY: u8 = 0x10;
const TC_STOP: u8 = 0x40;
const AUTO_LOAD: u8 = 0x80;
// The status register, above its four terminal-count flags.
const UPDATE_FLAG: u8 = 0x10;

/// The last register: the mode set when written, and the status when read.
const MODE_AND_STATUS: u8 = 8;

const COUNT: u16 = 0x3FFF;

/// What a cycle does: the top two bits of a terminal count register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// Neither strobe. The illegal fourth code is taken as this.
    Verify,
    /// MEMW with I/OR: from the peripheral to memory.
    Write,
    /// MEMR with I/OW: from memory to the peripheral.
    Read,
}

/// The pins during one DMA cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycle {
    /// Whose DACK is active.
    pub channel: u8,
    /// The memory address.
    pub address: u16,
    /// Which strobes are active.
    pub operation: Operation,
    /// TC: this is the block's last cycle.
    pub terminal_count: bool,
    /// MARK: a multiple of 128 cycles follows this one in its block.
    pub mark: bool,
}

/// The chip. A new one is as after a reset, with its channel registers at zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct I8257 {
    /// Each channel's address, then its terminal count.
    registers: [u16; 8],
    mode: u8,
    status: u8,
    /// The first/last flip-flop: the next access is to a high byte.
    high_byte_next: bool,
    drq: u8,
    /// The channel with the highest priority, when that rotates.
    first: u8,
}

impl I8257 {
    /// Clock periods in a cycle that has no wait states: S1 to S4.
    pub const CLOCKS_PER_CYCLE: u32 = 4;

    /// Disables every channel and option, and clears the status and the first/last flip-flop.
    pub fn reset(&mut self) {
        *self = Self { registers: self.registers, drq: self.drq, ..Self::default() };
    }

    /// Writes the register that A3-A0 select: 0-7 the channels', 8 the mode. There is none at 9 to F.
    pub fn write(&mut self, address: u8, value: u8) {
        match address & 0x0F {
            register @ ..MODE_AND_STATUS => self.write_channel(register.into(), value),
            MODE_AND_STATUS => self.write_mode(value),
            _ => {}
        }
    }

    fn write_mode(&mut self, value: u8) {
        (self.mode, self.high_byte_next, self.first) = (value, false, 0);
        if value & AUTO_LOAD == 0 {
            self.status &= !UPDATE_FLAG;
        }
    }

    fn write_channel(&mut self, register: usize, value: u8) {
        let half = usize::from(self.high_byte_next);
        let mut store = |register: usize| {
            let mut bytes = self.registers[register].to_le_bytes();
            bytes[half] = value;
            self.registers[register] = u16::from_le_bytes(bytes);
        };
        store(register);
        // With auto load, channel 3 keeps a copy of what channel 2 is given.
        if self.mode & AUTO_LOAD != 0 && register / 2 == 2 {
            store(register + 2);
        }
        self.high_byte_next ^= true;
    }

    /// Reads half a channel register, or the status, which clears its terminal-count flags.
    /// At 9 to F the bus floats: FF.
    pub fn read(&mut self, address: u8) -> u8 {
        let value = self.peek(address);
        match address & 0x0F {
            ..MODE_AND_STATUS => self.high_byte_next ^= true,
            MODE_AND_STATUS => self.status &= UPDATE_FLAG,
            _ => {}
        }
        value
    }

    /// What [`read`](Self::read) would give.
    pub fn peek(&self, address: u8) -> u8 {
        match address & 0x0F {
            register @ ..MODE_AND_STATUS => self.registers[usize::from(register)].to_le_bytes()
                [usize::from(self.high_byte_next)],
            MODE_AND_STATUS => self.status,
            _ => 0xFF,
        }
    }

    /// The mode set register.
    pub fn mode(&self) -> u8 {
        self.mode
    }

    /// Each channel's DMA address register and terminal count register.
    pub fn channels(&self) -> [(u16, u16); 4] {
        core::array::from_fn(|at| (self.registers[2 * at], self.registers[2 * at + 1]))
    }

    /// Drives DRQ0-3, as bits 0 to 3.
    pub fn set_drq(&mut self, levels: u8) {
        self.drq = levels & 0x0F;
    }

    /// Whether an enabled channel wants the bus.
    #[inline]
    pub fn hrq(&self) -> bool {
        self.drq & self.mode != 0
    }

    /// Runs one cycle for the requesting channel of highest priority. Call it only while HLDA is high.
    #[inline]
    pub fn cycle(&mut self) -> Option<Cycle> {
        let requests = self.drq & self.mode;
        let channel = (0..4)
            .map(|rank| (self.first % 4 + rank) % 4)
            .find(|channel| requests >> channel & 1 == 1)?;
        Some(self.cycle_for(channel))
    }

    /// Whether the next cycle of `channel` begins by loading it from channel 3.
    #[inline]
    fn is_update_due(&self, channel: u8) -> bool {
        channel == 2 && self.status & UPDATE_FLAG != 0
    }

    #[inline]
    fn cycle_for(&mut self, channel: u8) -> Cycle {
        if self.is_update_due(channel) {
            self.registers.copy_within(6.., 4);
            self.status &= !UPDATE_FLAG;
        }
        let at = 2 * usize::from(channel);
        let (address, count) = (self.registers[at], self.registers[at + 1]);
        self.registers[at] = address.wrapping_add(1);
        self.registers[at + 1] = count & !COUNT | count.wrapping_sub(1) & COUNT;

        if self.mode & ROTATING_PRIORITY != 0 {
            self.first = (channel + 1) % 4;
        }
        let terminal_count = count & COUNT == 0;
        if terminal_count {
            self.finish_block(channel);
        }
        let operation = match count >> 14 {
            1 => Operation::Write,
            2 => Operation::Read,
            _ => Operation::Verify,
        };
        Cycle { channel, address, operation, terminal_count, mark: count.is_multiple_of(128) }
    }

    /// Runs `count` cycles at once and gives the first, if `channel` alone would ask and none would be a terminal count.
    /// Its DRQ is taken to be high for those cycles.
    #[doc(hidden)] // Only for glasstty's fast paths.
    #[inline]
    pub fn cycles(&mut self, channel: u8, count: u8) -> Option<Cycle> {
        let (channel, later) = (channel % 4, u16::from(count.checked_sub(1)?));
        let at = 2 * usize::from(channel);
        let is_enabled = self.mode >> channel & 1 == 1;
        let left = self.registers[if self.is_update_due(channel) { 7 } else { at + 1 }] & COUNT;
        if self.drq & self.mode & !(1 << channel) != 0 || !is_enabled || left <= later {
            return None;
        }
        let first = self.cycle_for(channel);
        self.registers[at] = self.registers[at].wrapping_add(later);
        self.registers[at + 1] -= later;
        Some(first)
    }

    fn finish_block(&mut self, channel: u8) {
        self.status |= 1 << channel;
        if channel == 2 && self.mode & AUTO_LOAD != 0 {
            self.status |= UPDATE_FLAG;
        } else if self.mode & TC_STOP != 0 {
            self.mode &= !(1 << channel);
        }
    }
}
