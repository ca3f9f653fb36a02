//! Fast paths for cycles that reach a part but change nothing that the board follows.
//!
//! Polling a status port, or writing what a latch holds already, moves no pin and no event. As long as
//! no event is due, such a cycle can pass the scheduler and the wires by. A part that cannot promise this declines,
//! and the cycle goes the long way round. So does every cycle of a single step, which the tests compare with.

use super::Board;
use crate::layout::{FastCycle, Select, Source, Space};

impl Board {
    /// The byte and the wait states, if the read can be a fast one. No event may be due.
    #[inline(always)]
    pub(crate) fn fast_read(&mut self, space: Space, address: u16) -> Option<(u8, u8)> {
        let (&cycle, offset) = self.decoder.fast_reads.find(space, address)?;
        let value = match cycle.source {
            Source::Memory(index) => *self.memory.bytes.get(index as usize + offset)?,
            Source::Part(select) => self.poll(cycle, select, address)?,
            Source::Cpu => return None,
        };
        self.hand_over(cycle, address, value).map(|wait| (value, wait))
    }

    /// Like [`fast_read`](Self::fast_read), if no part is handed the byte, so that it changes nothing at all.
    pub(crate) fn fast_poll(&mut self, space: Space, address: u16) -> Option<(u8, u8)> {
        let (cycle, _) = self.decoder.fast_reads.find(space, address)?;
        cycle.taker.is_none().then(|| self.fast_read(space, address))?
    }

    /// The wait states, if the write can be a fast one. No event may be due.
    #[inline(always)]
    pub(crate) fn fast_write(&mut self, space: Space, address: u16, value: u8) -> Option<u8> {
        let (&cycle, _) = self.decoder.fast_writes.find(space, address)?;
        self.hand_over(cycle, address, value)
    }

    #[inline(always)]
    fn poll(&mut self, cycle: FastCycle, select: Select, address: u16) -> Option<u8> {
        let socket = usize::from(select.socket);
        let access = cycle.access(select, address, self.layout.decoding.floating);
        let latest = self.polls.get_mut(socket)?;
        match *latest {
            Some((known, value)) if known == access => Some(value),
            _ => {
                let value = self.parts.get(socket)?.fast_paths()?.fast_read(access)?;
                *latest = Some((access, value));
                Some(value)
            }
        }
    }

    #[inline(always)]
    fn hand_over(&mut self, cycle: FastCycle, address: u16, value: u8) -> Option<u8> {
        let Some(taker) = cycle.taker else { return Some(cycle.wait) };
        let socket = usize::from(taker.socket);
        let access = cycle.access(taker, address, self.layout.decoding.floating);
        *self.polls.get_mut(socket)? = None;
        let (part, &watched) = (self.parts.get_mut(socket)?, self.layout.watched.get(socket)?);
        part.fast_paths_mut()?.fast_write(access, value, watched).then_some(cycle.wait)
    }
}
