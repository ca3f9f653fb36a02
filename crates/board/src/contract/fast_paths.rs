//! The ways in which a part can spare the board work. Each declines by default.

use super::cycle::{Access, Context};
use super::pin::Levels;
use crate::time::{Edges, Pulses, Time};

/// How many bytes a part can take in one block.
#[derive(Clone, Copy, Debug, Default)]
pub struct Room {
    /// Their number.
    pub bytes: u8,
    /// A byte with any of these bits must come by itself.
    pub special: u8,
}

/// A request for a block in bursts, which has been raised though the board has yet to hear of it.
#[derive(Clone, Copy, Debug)]
pub struct Bursts {
    /// The select at which the bytes must arrive.
    pub select: u8,
    /// All the bytes that it wants.
    pub room: Room,
    /// The bytes in the first burst, and in each later one: from 1 to 8. The end of `room` may cut one short.
    pub lengths: (u8, u8),
    /// The request falls with a burst's last byte, and rises `space` after the next of these edges.
    pub clock: Edges,
    /// See `clock`.
    pub space: Time,
    /// When something else happens to the part.
    pub undisturbed_until: Time,
}

/// The fast paths: single cycles, blocks of bytes, stalls and resting wires. A run must be the same with them and
/// without.
///
/// Each is tried only while no event is due, and without advancing the part. `watched` has the outputs that lead anywhere.
pub trait FastPaths {
    /// A cycle: what a read gives, if it has no effect and will give the same until the part is next touched.
    fn fast_read(&self, _access: Access) -> Option<u8> {
        None
    }

    /// A cycle: makes a write and returns true, if that moves no `watched` output, no event and no pulses.
    fn fast_write(&mut self, _access: Access, _value: u8, _watched: Levels) -> bool {
        false
    }

    /// A cycle: what a read at `now` gives, if it has no effect.
    fn timed_read(&self, access: Access, _now: Time) -> Option<u8> {
        self.fast_read(access)
    }

    /// A cycle: like [`fast_write`](Self::fast_write), for a part that must first catch up with the clock.
    fn timed_write(&mut self, access: Access, value: u8, watched: Levels, _: &mut Context) -> bool {
        self.fast_write(access, value, watched)
    }

    /// A block: the bytes that can be written to `select` with no change to any pin or event.
    fn room(&self, _select: u8, _watched: Levels) -> Room {
        Room::default()
    }

    /// A block: takes bytes that are within its [`room`](Self::room).
    fn take_block(&mut self, _bytes: &[u8]) {}

    /// A block: the output with which it asks for bursts, or 0.
    fn burst_pin(&self) -> Levels {
        0
    }

    /// A block: the bursts of which it has asked for the first by `now`.
    fn coming_bursts(&self, _now: Time, _watched: Levels) -> Option<Bursts> {
        None
    }

    /// A block: takes the first of those bursts, or several, and returns its next event. The latest that was not cut
    /// short ended at `paused`. They may be kept back until it is next touched, so no fast cycle may depend on them.
    fn take_bursts(&mut self, _bytes: &[u8], paused: Time, _watched: Levels) -> Time {
        paused
    }

    /// A stall: if its event at the present only raises the output `pin`, and its next only lowers that again, says
    /// when that is. It may advance to the present, whatever it answers.
    fn begin_stall(&mut self, _pin: Levels, _context: &mut Context) -> Option<Time> {
        None
    }

    /// A wire: the pulses on the output whose bit is `pin`, if only a write can upset them.
    fn pulses(&self, _pin: Levels) -> Option<Pulses> {
        None
    }

    /// A wire: whether each of these `pulses` on the input `pin` would wipe out all trace of those before, and none
    /// could reach the outputs `in_use`.
    fn starts_afresh(&self, _pin: Levels, _pulses: Pulses, _in_use: Levels) -> bool {
        false
    }
}
