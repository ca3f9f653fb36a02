//! What only some parts do on the board.

use super::pin::{Levels, Pin};
use crate::time::{ClockOutput, Edges, Time};

/// A part with clock pins, which carry trains of edges in place of levels.
pub trait Clocked {
    /// Takes the edges to come on the clock input whose bit is `pin`. The first may be at the present.
    fn set_clock(&mut self, pin: Levels, edges: Edges);

    /// The shortest period among the trains of edges that it has been given or foretells.
    fn shortest_period(&self) -> Time;

    /// The falls of the [`Pin::clock_output`] whose bit is `pin`. The passing of time must not change this.
    fn clock_output(&self, _pin: Levels) -> ClockOutput {
        ClockOutput::default()
    }

    /// Whether it must be told the level of each clock input before a write.
    fn senses_clock_levels(&self) -> bool {
        false
    }

    /// Takes one such level.
    fn set_clock_level(&mut self, _pin: Levels, _level: bool) {}
}

/// One cycle of a [`BusMaster`].
#[derive(Clone, Copy, Debug)]
pub struct Transfer {
    /// The channel that it acknowledges.
    pub channel: u8,
    /// The address in memory.
    pub address: u16,
    /// Whether the byte goes from memory to the channel or the other way. `None` moves nothing.
    pub reads_memory: Option<bool>,
}

/// A part that takes the bus from the CPU.
pub trait BusMaster {
    /// The output that asks for the bus, and the inputs by which its channels ask for service.
    fn request_pins(&self) -> (Pin, Pin);

    /// The period of its clock, and the clocks in a cycle with no wait states.
    fn timing(&self) -> (Time, u32);

    /// Whether it is asking for the bus.
    fn wants_bus(&self) -> bool;

    /// Ends any cycle under way and begins the next.
    fn next_transfer(&mut self) -> Option<Transfer>;

    /// A fast path: if it would next read so many `bytes` in a row for `channel`, their address.
    fn block_address(&self, _channel: u8, _bytes: u8) -> Option<u16> {
        None
    }

    /// Counts the first so many of those bytes as read. It may be told as late as when it is next touched.
    fn pass_block(&mut self, _channel: u8, _bytes: u8) {}
}
