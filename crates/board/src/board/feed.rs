//! A part that a bus master feeds, and the blocks that can go from one to the other.

use super::Board;
use crate::contract::{Part, Pin};
use crate::cpu_pins::{CPU_SOCKET, HOLD};
use crate::layout::{Field, Layout, Space, Target};
use crate::time::Time;

/// A part that a bus master feeds, with nothing else on the wires between them and the CPU.
#[derive(Clone, Copy, Debug)]
pub(super) struct Feed {
    pub taker: usize,
    pub master: usize,
    pub channel: u8,
    /// The period of the master's clock.
    pub clock: Time,
    clocks_in_a_cycle: u32,
}

impl Feed {
    pub fn find(layout: &Layout, parts: &[Box<dyn Part>]) -> Option<Self> {
        let hold = layout.sole_feeder(Field::of(CPU_SOCKET, HOLD))?;
        let master = parts.iter().position(|part| part.bus_master().is_some())?;
        let (output, inputs) = parts[master].bus_master()?.request_pins();
        if hold != Field::of(master, output) || layout.watched[master] != hold.bits() {
            return None;
        }
        let (clock, clocks_in_a_cycle) = parts[master].bus_master()?.timing();
        (0..inputs.width as u8).find_map(|channel| {
            let input = Pin::input(inputs.name, inputs.shift + u32::from(channel));
            let request = layout.sole_feeder(Field::of(master, input))?;
            let taker = request.socket;
            let is_for_bursts = parts[taker].fast_paths()?.burst_pin() == request.bits();
            is_for_bursts.then_some(Self { taker, master, channel, clock, clocks_in_a_cycle })
        })
    }
}

impl Board {
    /// The select of the taker that is all that the channel reaches, and the channel's wait states.
    #[inline]
    pub(super) fn fed_select(&self, feed: Feed) -> Option<(u8, u8)> {
        let route = self.route(Space::Channels, feed.channel.into());
        match self.layout.decoding.channels[usize::from(route.write?)].write.as_deref()? {
            &[Target::Part { socket, select }] if socket == feed.taker => {
                Some((select, route.wait))
            }
            _ => None,
        }
    }

    /// If the master's next `count` bytes are plain memory, their index and the time that each takes.
    #[inline]
    pub(super) fn fed_span(&self, feed: Feed, count: u8, least_wait: u8) -> Option<(usize, Time)> {
        let address = self.parts[feed.master].bus_master()?.block_address(feed.channel, count)?;
        let (start, wait) = self.decoder.plain_span(address, count)?;
        let clocks = feed.clocks_in_a_cycle + wait.max(least_wait.into());
        (start + usize::from(count) <= self.memory.bytes.len())
            .then_some((start, feed.clock.times(clocks.into())))
    }

    /// With the bus granted, moves in one go the bytes for which the taker has room, if nothing happens meanwhile.
    pub(super) fn feed_block(&mut self) -> Option<()> {
        let feed = self.feed?;
        let (select, wait) = self.fed_select(feed)?;
        let room =
            self.parts[feed.taker].fast_paths()?.room(select, self.layout.watched[feed.taker]);
        let (start, cycle) = self.fed_span(feed, room.bytes, wait)?;
        let bytes = &self.memory.bytes[start..][..room.bytes.into()];
        let end = self.now + cycle.times(room.bytes.into());
        if end >= self.next_due || bytes.iter().any(|byte| byte & room.special != 0) {
            return None;
        }
        self.parts[feed.taker].fast_paths_mut()?.take_block(bytes);
        self.parts[feed.master].bus_master_mut()?.pass_block(feed.channel, room.bytes);
        (self.polls[feed.taker], self.polls[feed.master], self.now) = (None, None, end);
        Some(())
    }
}
