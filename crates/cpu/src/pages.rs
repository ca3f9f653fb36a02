//! Memory that the CPU may reach by itself, with no call to the bus.

use core::ops::{Range, RangeInclusive};

use crate::clock::Span;

const PAGE: u32 = 256;

/// What a page that is not plain memory adds to an address: it leads out of any array's bounds.
const NOWHERE: u32 = 1 << 31;

/// What a guarded page adds besides, to the same end.
const GUARD: u32 = 1 << 30;

/// Plain memory, as a [`Bus`](crate::Bus) offers it. A cycle of such a page does nothing but move its byte and wait.
#[derive(Debug)]
pub struct DirectMemory<'a> {
    pub(crate) bytes: &'a mut [u8],
    pub(crate) reads: &'a PageTable,
    pub(crate) writes: &'a PageTable,
    pub(crate) barriers: &'a [RangeInclusive<u16>],
}

impl<'a> DirectMemory<'a> {
    /// The two tables lead into `bytes`. A cycle that they lead out of its bounds goes to the bus.
    /// So does any cycle of a [guarded](PageTable::guard) page, except that code is read from it outside
    /// the `barriers`.
    #[inline(always)]
    pub fn new(
        bytes: &'a mut [u8],
        reads: &'a PageTable,
        writes: &'a PageTable,
        barriers: &'a [RangeInclusive<u16>],
    ) -> Self {
        Self { bytes, reads, writes, barriers }
    }
}

/// Where in an array each page of 256 addresses lies, if it is plain memory.
#[derive(Clone, Debug)]
pub struct PageTable {
    /// What each page adds to a whole address.
    offsets: [u32; 256],
    /// The wait states of each, as the clock counts them.
    waits: [Span; 256],
    /// The most of those.
    slowest: u8,
    /// For each page, the first and last of the run of pages that are alike and lie in a row.
    runs: [[u8; 2]; 256],
}

impl PageTable {
    /// `place` gives a page's first index and its wait states, or `None` if its cycles must go to the bus.
    pub fn new(mut place: impl FnMut(u8) -> Option<(usize, u8)>) -> Self {
        let pages: [(u32, u8); 256] = core::array::from_fn(|page| match place(page as u8) {
            Some((start, wait)) if start < GUARD as usize => {
                ((start as u32).wrapping_sub(page as u32 * PAGE), wait)
            }
            _ => (NOWHERE, 0),
        });
        let (mut runs, mut first) = ([[0; 2]; 256], 0);
        for run in pages.chunk_by(|one, next| one == next) {
            runs[first..][..run.len()].fill([first as u8, (first + run.len() - 1) as u8]);
            first += run.len();
        }
        Self {
            offsets: pages.map(|(offset, _)| offset),
            waits: pages.map(|(_, wait)| Span::of(wait.into())),
            slowest: pages.iter().fold(0, |most, &(_, wait)| wait.max(most)),
            runs,
        }
    }

    /// Has the pages for which `is_guarded` holds go to the bus for now, as for a debugger, and no others.
    pub fn guard(&mut self, is_guarded: impl Fn(u8) -> bool) {
        for (page, offset) in (0..=u8::MAX).zip(&mut self.offsets) {
            let address = u32::from(page) * PAGE;
            let guard = if is_guarded(page) { GUARD } else { 0 };
            *offset = (offset.wrapping_add(address) & !GUARD | guard).wrapping_sub(address);
        }
    }

    /// Like [`locate`](Self::locate), whether or not the page is guarded.
    #[inline(always)]
    pub fn locate_unguarded(&self, address: u16) -> (usize, u32) {
        let (index, wait) = self.locate(address);
        (index & !(GUARD as usize), wait)
    }

    /// The index of `address` and its wait states. For a page that is guarded or not plain the index is
    /// 2³⁰ or more, so that a bounds check is also the test for that.
    #[inline(always)]
    pub fn locate(&self, address: u16) -> (usize, u32) {
        let (index, wait) = self.find(address);
        (index, wait.states())
    }

    #[inline(always)]
    pub(crate) fn find(&self, address: u16) -> (usize, Span) {
        let page = usize::from(address >> 8);
        (self.offsets[page].wrapping_add(address.into()) as usize, self.waits[page])
    }

    /// The most wait states of any page.
    pub(crate) fn slowest(&self) -> u32 {
        self.slowest.into()
    }

    /// The stretch of like memory around `address` that no barrier cuts: its first address, its indexes
    /// and its wait states. It is empty at a barrier.
    #[inline]
    pub(crate) fn run_around(
        &self,
        address: u16,
        barriers: &[RangeInclusive<u16>],
    ) -> (u16, Range<usize>, Span) {
        let [first, last] = self.runs[usize::from(address >> 8)].map(|page| u16::from(page) << 8);
        let (mut first, mut end) = (first, usize::from(last) + PAGE as usize);
        for barrier in barriers {
            if *barrier.end() < address {
                first = first.max(barrier.end() + 1);
            } else {
                end = end.min(address.max(*barrier.start()).into());
            }
        }
        let (start, wait) = self.locate_unguarded(first);
        (first, start..start + end - usize::from(first), Span::of(wait))
    }
}
