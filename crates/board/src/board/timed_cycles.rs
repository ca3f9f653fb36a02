//! Fast paths for cycles that move no pin and no event, but whose time matters to the part.
//!
//! Such are a read of a port that shows a clock, and a cycle in a display's RAM, before which the display catches up.

use super::Board;
use crate::contract::{Access, Context};
use crate::layout::{Entry, Route, Space, Target};
use crate::time::Time;

impl Board {
    /// The byte, if a read at `now` can be a timed one. No event may be due by then.
    #[inline(always)]
    pub(crate) fn timed_read(
        &mut self,
        space: Space,
        route: Route,
        address: u16,
        now: Time,
    ) -> Option<u8> {
        let at = route.read?;
        let entry = self.layout.decoding.entries(space).get(usize::from(at))?;
        match *entry.read.as_deref()? {
            [Target::Part { socket, select }] => self
                .parts
                .get(socket)?
                .fast_paths()?
                .timed_read(self.access(entry, select, address), now),
            [Target::Memory(region), Target::Part { socket, select }] => {
                let offset = self.decoder.offset(space, at) + usize::from(address - entry.start);
                let value = *self.memory.bytes.get(region.index(offset))?;
                self.tell(socket, self.access(entry, select, address), value, now).map(|()| value)
            }
            _ => None,
        }
    }

    /// Makes a write at `now`, if it can be a timed one. No event may be due by then.
    #[inline(always)]
    pub(crate) fn timed_write(
        &mut self,
        space: Space,
        route: Route,
        address: u16,
        value: u8,
        now: Time,
    ) -> Option<()> {
        let at = route.write?;
        let entry = self.layout.decoding.entries(space).get(usize::from(at))?;
        let (index, socket, select) = match *entry.write.as_deref()? {
            [Target::Part { socket, select }] => (None, socket, select),
            [Target::Memory(region), Target::Part { socket, select }] if !region.is_rom => {
                let offset = self.decoder.offset(space, at) + usize::from(address - entry.start);
                (Some(region.index(offset)), socket, select)
            }
            _ => return None,
        };
        self.tell(socket, self.access(entry, select, address), value, now)?;
        if let Some(index) = index {
            self.memory.bytes[index] = value;
        }
        Some(())
    }

    #[inline(always)]
    fn access(&self, entry: &Entry, select: u8, address: u16) -> Access {
        let address = (address - entry.start) >> entry.shift;
        Access { select, address, floating: self.layout.decoding.floating }
    }

    #[inline(always)]
    fn tell(&mut self, socket: usize, access: Access, value: u8, now: Time) -> Option<()> {
        *self.polls.get_mut(socket)? = None;
        let (part, &watched) = (self.parts.get_mut(socket)?, self.layout.watched.get(socket)?);
        let context = &mut Context::new(now, &mut self.memory);
        part.fast_paths_mut()?.timed_write(access, value, watched, context).then_some(())
    }
}
