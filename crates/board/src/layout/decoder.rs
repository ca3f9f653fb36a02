//! Address decoding: from the description's list of ranges to tables that the bus indexes.

use super::decoding::{Decoding, Entry, Route, Space, Target};
use super::fast_cycle::{FastCycle, FastCycles};
use crate::contract::Levels;
use crate::marks::Marks;
use crate::memory::Memory;

/// The fast path for 256 addresses that are plain memory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Page {
    /// The index in memory of the page's first byte. For any other page it is out of bounds, so that the
    /// bounds check is also the test for the long way round.
    pub start: u32,
    pub wait: u32,
}

const NO_FAST_PATH: Page = Page { start: 1 << 31, wait: 0 };

/// Puts [`Page::start`] out of bounds while the page holds one of the board's marks.
const MARKED: u32 = 1 << 30;

impl Page {
    /// The index in memory of `address`, whether or not the page is marked.
    #[inline(always)]
    pub fn unmarked_index(self, address: u16) -> usize {
        (self.start & !MARKED) as usize + usize::from(address & 0xFF)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Decoder {
    pub read_pages: [Page; 256],
    pub write_pages: [Page; 256],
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
            let page = |at: usize| {
                let route = page_routes[at]?;
                fast_page(ruling(Space::Memory, route, is_write, at << 8)?, route, is_write)
            };
            std::array::from_fn(|at| page(at).unwrap_or(NO_FAST_PATH))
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
            for (at, page) in pages.iter_mut().enumerate() {
                let is_marked = marks.is_some_and(|marks| marks.has_any_in_page(at, is_write));
                page.start = if is_marked { page.start | MARKED } else { page.start & !MARKED };
            }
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
        let place = |address: u16| {
            let page = self.read_pages[usize::from(address >> 8)];
            (page.unmarked_index(address), page.wait)
        };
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

fn fast_page((entry, offset): (&Entry, usize), route: Route, is_write: bool) -> Option<Page> {
    let targets = if is_write { &entry.write } else { &entry.read };
    let &[Target::Memory(region)] = targets.as_deref()? else { return None };
    let start = region.index(offset);
    let is_plain = start + 256 <= region.start + region.size && !(is_write && region.is_rom);
    is_plain.then_some(Page { start: start as u32, wait: route.wait.into() })
}
