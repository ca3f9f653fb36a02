//! Reads and writes that go the long way round: through the map's entries to memories and parts.

use super::Board;
use crate::contract::Access;
use crate::layout::{Entry, Route, Space, Target};
use crate::memory::Region;
use crate::time::Time;

/// One side of a map entry, as seen from one address.
#[derive(Clone, Copy)]
struct Path {
    space: Space,
    entry: Option<u8>,
    is_write: bool,
    address: u16,
}

/// A target with the address that it sees.
enum Reached {
    Memory { region: Region, index: usize },
    Part { socket: usize, access: Access },
}

impl Board {
    /// What happens at an address, as the maps decode now.
    #[inline]
    pub fn route(&self, space: Space, address: u16) -> Route {
        self.decoder.route(&self.layout.decoding, space, address)
    }

    /// A read cycle, at the board's present time, by a master that does not heed READY.
    #[inline]
    pub fn read(&mut self, space: Space, route: Route, address: u16) -> u8 {
        self.read_when_ready(space, route, address).0
    }

    /// A read cycle that starts at the board's present time, and when whatever answers lets it end.
    #[inline]
    pub fn read_when_ready(&mut self, space: Space, route: Route, address: u16) -> (u8, Time) {
        if self.is_running_freely
            && let Some(value) = self.timed_read(space, route, address, self.now)
        {
            return (value, self.now);
        }
        self.read_along(Path { space, entry: route.read, is_write: false, address })
    }

    #[inline(never)]
    fn read_along(&mut self, path: Path) -> (u8, Time) {
        let has_listeners = self.targets(path).len() > 1;
        let (value, ready_at) = match self.reach(path, 0) {
            None => return (self.layout.decoding.floating, self.now),
            Some(Reached::Memory { index, .. }) => (self.memory.bytes[index], self.now),
            Some(Reached::Part { socket, access }) => {
                self.select(socket, access);
                self.touch(socket, |part, context| (part.read(access, context), context.ready_at))
            }
        };
        if has_listeners {
            self.deliver(path, 1, value);
        }
        (value, ready_at)
    }

    /// A write cycle, at the board's present time.
    #[inline]
    pub fn write(&mut self, space: Space, route: Route, address: u16, value: u8) {
        if !self.is_running_freely
            || self.timed_write(space, route, address, value, self.now).is_none()
        {
            self.deliver(Path { space, entry: route.write, is_write: true, address }, 0, value);
        }
    }

    /// What a memory read would give, without its side effects.
    pub fn peek(&self, address: u16) -> u8 {
        self.peek_along(self.memory_path(address, false))
    }

    /// Like [`peek`](Self::peek), but a start-up overlay shows.
    pub fn peek_as_cpu(&self, address: u16) -> u8 {
        let entry = self.route(Space::Memory, address).read;
        self.peek_along(Path { space: Space::Memory, entry, is_write: false, address })
    }

    /// Whether a cycle is an unmapped access: nothing answers it, or it is a write that reaches only ROM.
    #[inline]
    pub fn is_unmapped(&self, space: Space, route: Route, address: u16, is_write: bool) -> bool {
        let path = Path {
            space,
            entry: if is_write { route.write } else { route.read },
            is_write,
            address,
        };
        let is_deaf =
            |target: &Target| is_write && matches!(target, Target::Memory(it) if it.is_rom);
        self.targets(path).iter().all(is_deaf)
    }

    /// Whether a read of `address` reaches memory and nothing else.
    pub fn is_plain_memory(&self, address: u16) -> bool {
        self.decoder
            .plain_span(address, 1)
            .is_some_and(|(index, _)| index < self.memory.bytes.len())
    }

    fn peek_along(&self, path: Path) -> u8 {
        match self.reach(path, 0) {
            None => self.layout.decoding.floating,
            Some(Reached::Memory { index, .. }) => self.memory.bytes[index],
            Some(Reached::Part { socket, access }) => self.parts[socket].peek(access),
        }
    }

    /// The index in memory of the RAM that a write to `address` would change.
    pub fn ram_at(&self, address: u16) -> Option<usize> {
        self.memory_along(self.memory_path(address, true), false)
    }

    /// The index in memory of the ROM that answers at `address`.
    pub fn rom_at(&self, address: u16) -> Option<usize> {
        self.memory_along(self.memory_path(address, false), true)
    }

    /// Whether anything takes writes to `address`.
    pub fn is_writable(&self, address: u16) -> bool {
        self.reach(self.memory_path(address, true), 0).is_some()
    }

    /// The user sees through a start-up overlay, so that what was loaded under it can be looked at.
    fn memory_path(&self, address: u16, is_write: bool) -> Path {
        let route = self.decoder.lasting_route(&self.layout.decoding, address);
        Path {
            space: Space::Memory,
            entry: if is_write { route.write } else { route.read },
            is_write,
            address,
        }
    }

    fn memory_along(&self, path: Path, is_rom: bool) -> Option<usize> {
        (0..).map_while(|at| self.reach(path, at)).find_map(|reached| match reached {
            Reached::Memory { region, index } if region.is_rom == is_rom => Some(index),
            _ => None,
        })
    }

    /// Writes `value` to the path's targets from the `first` on. Parts come before memories, so that a display
    /// catches up on what its RAM held until now.
    #[inline(never)]
    fn deliver(&mut self, path: Path, first: usize, value: u8) {
        let mut end = first;
        let mut has_memory = false;
        while let Some(reached) = self.reach(path, end) {
            match reached {
                Reached::Memory { .. } => has_memory = true,
                Reached::Part { socket, access } => {
                    self.select(socket, access);
                    if self.parts[socket].clocked().is_some_and(|part| part.senses_clock_levels()) {
                        self.give_clock_levels(socket);
                    }
                    self.touch(socket, |part, context| part.write(access, value, context));
                    self.check_wires_from(socket);
                }
            }
            end += 1;
        }
        for at in (first..end).filter(|_| has_memory) {
            if let Some(Reached::Memory { region: Region { is_rom: false, .. }, index }) =
                self.reach(path, at)
            {
                self.memory.bytes[index] = value;
            }
        }
    }

    #[inline]
    fn select(&mut self, socket: usize, access: Access) {
        if self.probe.is_on() {
            self.sample_select((socket, access.select));
        }
    }

    #[inline(always)]
    fn targets(&self, path: Path) -> &[Target] {
        let Some(at) = path.entry else { return &[] };
        let entry = &self.layout.decoding.entries(path.space)[usize::from(at)];
        if path.is_write { &entry.write } else { &entry.read }.as_deref().unwrap_or_default()
    }

    /// The target at place `at` along `path`.
    #[inline(always)]
    fn reach(&self, path: Path, at: usize) -> Option<Reached> {
        let Entry { start, read, write, shift, .. } =
            &self.layout.decoding.entries(path.space)[usize::from(path.entry?)];
        let offset = path.address - start;
        Some(match *if path.is_write { write } else { read }.as_ref()?.get(at)? {
            Target::Memory(region) => Reached::Memory {
                region,
                index: region
                    .index(self.decoder.offset(path.space, path.entry?) + usize::from(offset)),
            },
            Target::Part { socket, select } => {
                let (address, floating) = (offset >> shift, self.layout.decoding.floating);
                Reached::Part { socket, access: Access { select, address, floating } }
            }
        })
    }
}
