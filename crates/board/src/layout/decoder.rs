//! Address decoding: from the description's list of ranges to tables that the bus indexes.

use glasstty_cpu::PageTable;

use super::decoding::{Decoding, Entry, Route, Space, Target};
use super::fast_cycle::{FastCycle, FastCycles};
use crate::contract::Levels;
use crate::marks::Marks;
use crate::memory::Memory;

#[derive(Clone, Debug)]
pub(crate) struct Decoder {
    pub read_pages: PageTable,
    pub write_pages: PageTable,
    pub(crate) fast_reads: FastCycles,
    pub(crate) fast_writes: FastCycles,
    /// The route of each page, or `None` where an entry starts or ends inside it.
    page_routes: [Option<Route>; 256],
    port_routes: [Route; 256],
    channel_routes: [Route; 4],
    /// Of each space, in order.
    steered: [Vec<Steered>; 3],
}

/// What the wires make of one entry just now.
#[derive(Clone, Debug)]
struct Steered {
    is_enabled: bool,
    /// By page, or by port, if a PROM chooses.
    selection: Option<Box<[bool; 256]>>,
    /// What memories see at its first address.
    offset: usize,
}

impl Decoder {
    /// The tables for as long as the maps' conditions stay as `outputs` make them, and the PROMs as they are.
    pub fn new(decoding: &Decoding, outputs: &[Levels], memory: &Memory) -> Self {
        let steer = |entry: &Entry| Steered {
            is_enabled: entry.when.as_ref().is_none_or(|when| when.value(outputs) != 0),
            selection: entry.prom.as_ref().map(|prom| prom.selection(outputs, memory).into()),
            offset: entry.offset + entry.bank.0.value(0, outputs) * entry.bank.1,
        };
        let steered: [Vec<_>; 3] = [Space::Memory, Space::Ports, Space::Channels]
            .map(|space| decoding.entries(space).iter().map(steer).collect());
        let route = |space, address| route(decoding, &steered, space, address, true);

        let mut page_routes = std::array::from_fn(|page| Some(route(Space::Memory, page << 8)));
        for (entry, _) in decoding.memory.iter().zip(&steered[0]).filter(|(_, it)| it.is_enabled) {
            let edges = [usize::from(entry.start), usize::from(entry.start) + entry.length];
            for edge in edges.into_iter().filter(|edge| edge % 256 != 0) {
                page_routes[edge >> 8] = None;
            }
        }
        // The entry that rules a page or a port one way, and what its memories see at the first address there.
        let ruling = |space: Space, route: Route, is_write: bool, address: usize| {
            let at = usize::from(if is_write { route.write? } else { route.read? });
            let entry = &decoding.entries(space)[at];
            Some((entry, steered[space as usize][at].offset + address - usize::from(entry.start)))
        };
        let pages = |is_write: bool| {
            PageTable::new(|page| {
                let (at, route) = (usize::from(page), page_routes[usize::from(page)]?);
                fast_page(ruling(Space::Memory, route, is_write, at << 8)?, route, is_write)
            })
        };
        let port_routes: [Route; 256] = std::array::from_fn(|port| route(Space::Ports, port));
        let fast = |is_write| FastCycles {
            pages: std::array::from_fn(|at| {
                let route = page_routes[at]?;
                FastCycle::new(
                    ruling(Space::Memory, route, is_write, at << 8)?,
                    route,
                    is_write,
                    256,
                )
            }),
            ports: std::array::from_fn(|at| {
                let route = port_routes[at];
                FastCycle::new(ruling(Space::Ports, route, is_write, at)?, route, is_write, 1)
            }),
        };
        Self {
            fast_reads: fast(false),
            fast_writes: fast(true),
            read_pages: pages(false),
            write_pages: pages(true),
            page_routes,
            port_routes,
            channel_routes: std::array::from_fn(|channel| route(Space::Channels, channel)),
            steered,
        }
    }

    /// Takes the pages that hold any of `marks` off the CPU's fastest path, and puts the others back.
    pub fn mark(&mut self, marks: Option<&Marks>) {
        for (pages, is_write) in [(&mut self.read_pages, false), (&mut self.write_pages, true)] {
            pages.guard(|page| marks.is_some_and(|it| it.has_any_in_page(page.into(), is_write)));
        }
    }

    /// What the memories of an entry see at its first address.
    #[inline]
    pub fn offset(&self, space: Space, entry: u8) -> usize {
        self.steered[space as usize][usize::from(entry)].offset
    }

    /// The index in memory of `length` bytes from `address`, and their wait states, if they lie in a row.
    #[inline]
    pub fn plain_span(&self, address: u16, length: u8) -> Option<(usize, u32)> {
        let place = |address| self.read_pages.locate_unguarded(address);
        let later = length.checked_sub(1)?;
        let (start, wait) = place(address);
        let last = place(address.checked_add(later.into())?);
        (last == (start + usize::from(later), wait)).then_some((start, wait))
    }

    /// The route of a memory address once the machine has started.
    pub fn lasting_route(&self, decoding: &Decoding, address: u16) -> Route {
        route(decoding, &self.steered, Space::Memory, address.into(), false)
    }

    #[inline]
    pub fn route(&self, decoding: &Decoding, space: Space, address: u16) -> Route {
        let [page, low] = address.to_be_bytes().map(usize::from);
        match space {
            Space::Ports => self.port_routes[low],
            Space::Channels => self.channel_routes[low % 4],
            Space::Memory => self.page_routes[page]
                .unwrap_or_else(|| route(decoding, &self.steered, space, address.into(), true)),
        }
    }
}

fn route(
    decoding: &Decoding,
    steered: &[Vec<Steered>; 3],
    space: Space,
    address: usize,
    sees_start_up: bool,
) -> Route {
    let place = if space == Space::Memory { address >> 8 } else { address };
    let mut route = Route::default();
    for (at, (entry, steered)) in
        (0..).zip(decoding.entries(space).iter().zip(&steered[space as usize]))
    {
        if address.wrapping_sub(entry.start.into()) < entry.length
            && steered.is_enabled
            && steered.selection.as_ref().is_none_or(|selection| selection[place])
            && (sees_start_up || !entry.is_start_up)
        {
            route.read = entry.read.as_ref().map_or(route.read, |_| Some(at));
            route.write = entry.write.as_ref().map_or(route.write, |_| Some(at));
            route.wait = entry.wait.unwrap_or(route.wait);
        }
    }
    route
}

/// The index of a page's first byte and its wait states, if it is plain memory.
fn fast_page(
    (entry, offset): (&Entry, usize),
    route: Route,
    is_write: bool,
) -> Option<(usize, u8)> {
    let targets = if is_write { &entry.write } else { &entry.read };
    let &[Target::Memory(region)] = targets.as_deref()? else { return None };
    let start = region.index(offset);
    let is_plain = start + 256 <= region.start + region.size && !(is_write && region.is_rom);
    is_plain.then_some((start, route.wait))
}
