//! Address decoding as a description gives it: lists of ranges.

use std::sync::Arc;

use super::steering::{Bits, Prom};
use super::wiring::Logic;
use crate::contract::Levels;
use crate::memory::Region;

/// Something that a bus cycle can reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// A RAM or a ROM.
    Memory(Region),
    /// One of a part's selects.
    Part {
        /// Where the part is.
        socket: usize,
        /// The place of the select among its own.
        select: u8,
    },
}

/// One range of a map. Of `read`, `write` and `wait`, those that it gives override earlier entries'.
#[derive(Clone, Debug)]
pub struct Entry {
    /// Its first address.
    pub start: u16,
    /// How many addresses it covers.
    pub length: usize,
    /// It holds only while this is high.
    pub when: Option<Logic>,
    /// The first drives the bus; the others are written with what it gave.
    pub read: Option<Vec<Target>>,
    /// What takes a write.
    pub write: Option<Vec<Target>>,
    /// Wait states.
    pub wait: Option<u8>,
    /// It holds only where this selects it.
    pub prom: Option<Prom>,
    /// What memories see at its first address, in bank 0.
    pub offset: usize,
    /// The number of the bank, and how much further each one lies.
    pub bank: (Bits, usize),
    /// Low address lines that parts do not see.
    pub shift: u32,
    /// It holds only for the first cycles after a reset.
    pub is_start_up: bool,
}

/// The maps of all three spaces. Copies of a machine share them.
#[derive(Clone, Debug)]
pub struct Decoding {
    /// What each address reaches.
    pub memory: Arc<[Entry]>,
    /// What `IN` and `OUT` reach.
    pub ports: Arc<[Entry]>,
    /// What each DMA channel's acknowledge selects.
    pub channels: Arc<[Entry]>,
    /// The board ignores IO/M, so port `pp` is address `pppp`.
    pub ports_are_memory: bool,
    /// What a read gives when nothing answers.
    pub floating: u8,
}

impl Decoding {
    /// Where an `IN` or `OUT` goes.
    #[inline]
    pub(crate) fn port(&self, port: u8) -> (Space, u16) {
        if self.ports_are_memory {
            (Space::Memory, u16::from_be_bytes([port, port]))
        } else {
            (Space::Ports, port.into())
        }
    }

    /// The map of one space.
    pub fn entries(&self, space: Space) -> &[Entry] {
        match space {
            Space::Memory => &self.memory,
            Space::Ports => &self.ports,
            Space::Channels => &self.channels,
        }
    }

    /// The outputs of `socket` that the maps depend on.
    pub(crate) fn sources(&self, socket: usize) -> Levels {
        self.memory.iter().chain(&*self.ports).chain(&*self.channels).fold(0, |bits, entry| {
            let when = entry.when.as_ref().map_or(0, |when| when.sources(socket));
            let prom = entry.prom.as_ref().map_or(0, |prom| prom.address.sources(socket));
            bits | when | prom | entry.bank.0.sources(socket)
        })
    }
}

/// A set of addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    /// Those of memory cycles.
    Memory,
    /// Those of `IN` and `OUT`.
    Ports,
    /// The acknowledges of a bus master.
    Channels,
}

/// What happens at one address: the entries that rule reads and writes there, and the wait states.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Route {
    /// The entry for reads.
    pub read: Option<u8>,
    /// The entry for writes.
    pub write: Option<u8>,
    /// Wait states.
    pub wait: u8,
}
