//! A block that a bus master brings in bursts.
//!
//! A burst raises the part's request, the master's and HOLD in turn, and its last byte lowers them again. If those
//! wires lead nowhere else and nothing else happens meanwhile, none of them need move. Nor need the two parts hear of
//! each burst: the board times a whole train of them, and hands the bytes over before either part is next touched.

use std::fmt;

use super::Board;
use crate::time::{Edges, Time};

/// A burst is copied as one word.
const LONGEST_BURST: usize = size_of::<u64>();

/// The bursts that have been foretold, and the bytes of those that are over.
#[derive(Clone)]
pub(super) struct Train {
    /// A bit for the taker's socket and one for the master's, or 0 if there is no train.
    pub sockets: u64,
    taker: usize,
    /// The index in memory of the first byte.
    start: usize,
    /// Bytes in all, and so far.
    total: u8,
    gathered: u8,
    /// Of the next burst, and of each later one.
    lengths: (u8, u8),
    /// The bits that no byte may have, in every byte of a word.
    special: u64,
    /// From the grant of the bus to the first byte, and from one byte to the next.
    lead: Time,
    cycle: Time,
    clock: Edges,
    space: Time,
    /// When the next burst is asked for.
    requested: Time,
    /// The last byte of the latest burst that was not cut short.
    paused: Time,
    /// The taker's first event apart from its requests, and the first such event of any part.
    taker_due: Time,
    until: Time,
    bytes: [u8; u8::MAX as usize + LONGEST_BURST],
}

/// Between runs there is no train, and what is left of the last one depends on how the runs were cut up.
impl fmt::Debug for Train {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Train").field("sockets", &self.sockets).finish_non_exhaustive()
    }
}

impl Train {
    pub const NONE: Self = Self {
        sockets: 0,
        taker: 0,
        start: 0,
        total: 0,
        gathered: 0,
        lengths: (0, 0),
        special: 0,
        lead: Time::ZERO,
        cycle: Time::ZERO,
        clock: Edges::STOPPED,
        space: Time::ZERO,
        requested: Time::ZERO,
        paused: Time::ZERO,
        taker_due: Time::ZERO,
        until: Time::ZERO,
        bytes: [0; _],
    };
}

impl Board {
    /// Whether anything can hold the CPU by a fast path.
    #[inline]
    pub(crate) fn has_feed(&self) -> bool {
        self.feed.is_some() || self.staller.is_some()
    }

    /// Whether all that happens by `time` is that a burst or a stall is asked for. No cycle may come before then.
    #[inline]
    pub(crate) fn only_requests_burst(&mut self, time: Time) -> bool {
        if self.train.sockets == 0 && self.plan_train(time).is_none() {
            return self.coming_stall(time).is_some();
        }
        (self.train.requested..self.train.until).contains(&time)
    }

    /// If the only event that is due asks for a plain burst or a stall by `sampled`, runs it with the bus granted at
    /// `granted`, and returns when HOLD falls. No event is due by then.
    #[inline]
    pub(crate) fn run_burst(&mut self, sampled: Time, granted: Time) -> Option<Time> {
        if self.train.sockets == 0 && self.plan_train(sampled).is_none() {
            return self.run_stall(sampled, granted);
        }
        let train = &mut self.train;
        let (at, count) =
            (usize::from(train.gathered), train.lengths.0.min(train.total - train.gathered));
        let last = granted + train.lead + Time(train.cycle.0 * u64::from(count - 1));
        let end = last + train.cycle;
        let word = *self.memory.bytes.get(train.start + at..)?.first_chunk::<LONGEST_BURST>()?;
        let is_special = (u64::from_le_bytes(word) & train.special) << (64 - 8 * count) != 0;
        if sampled < train.requested || end >= train.until || is_special {
            return None;
        }
        train.bytes[at..][..LONGEST_BURST].copy_from_slice(&word);
        train.gathered += count;
        if count == train.lengths.0 {
            train.paused = last;
        }
        self.now = end;
        if train.gathered == train.total {
            self.end_train();
            return Some(end);
        }
        train.clock.take(last);
        (train.requested, train.lengths.0) = (train.clock.next + train.space, train.lengths.1);
        self.due[train.taker] = train.requested.min(train.taker_due);
        self.next_due = train.requested.min(train.until);
        Some(end)
    }

    /// Starts a train, if all that happens by `time` is that its first burst is asked for.
    #[inline(never)]
    fn plan_train(&mut self, time: Time) -> Option<()> {
        let feed = self.feed?;
        let (taker, requested) = (feed.taker, self.due[feed.taker]);
        let others_due = self.others_due(taker);
        if !(requested..others_due).contains(&time) {
            return None;
        }
        // It may lag too far to know what it is about to ask for.
        self.now = self.now.max(requested - Time(1));
        self.touch(taker, |_, _| ());
        let bursts =
            self.parts[taker].fast_paths()?.coming_bursts(time, self.layout.watched[taker])?;
        let (_, wait) = self.fed_select(feed).filter(|&(select, _)| select == bursts.select)?;

        // A master's count tends to run out with the last byte of a block.
        let (all, (first, later)) = (bursts.room.bytes, bursts.lengths);
        let all_but_last =
            all.checked_sub(first + 1).map_or(0, |rest| first + rest / later * later);
        let (total, (start, cycle)) = [all, all_but_last, first.min(all)]
            .into_iter()
            .find_map(|total| Some((total, self.fed_span(feed, total, wait)?)))?;
        if cycle >= bursts.space {
            return None;
        }
        let train = &mut self.train;
        (train.sockets, train.taker) = (1 << taker | 1 << feed.master, taker);
        (train.start, train.total, train.gathered, train.lengths) =
            (start, total, 0, bursts.lengths);
        train.special = u64::from_ne_bytes([bursts.room.special; _]);
        (train.lead, train.cycle) = (feed.clock, cycle);
        (train.clock, train.space) = (bursts.clock, bursts.space);
        (train.requested, train.paused) = (self.due[taker], self.due[taker]);
        train.taker_due = bursts.undisturbed_until;
        train.until = others_due.min(train.taker_due);
        Some(())
    }

    /// Call it when an event has moved.
    #[inline]
    pub(super) fn retime_train(&mut self) {
        if self.train.sockets != 0 {
            self.train.until = self.others_due(self.train.taker).min(self.train.taker_due);
        }
    }

    /// Tells the two parts of the bursts that are over, if there is a train, and forgets the others.
    #[inline(never)]
    pub(super) fn end_train(&mut self) {
        let train = &mut self.train;
        let has_bytes = std::mem::take(&mut train.sockets) != 0 && train.gathered > 0;
        let Some(feed) = self.feed.filter(|_| has_bytes) else { return };
        if let Some(master) = self.parts[feed.master].bus_master_mut() {
            master.pass_block(feed.channel, train.gathered);
        }
        if let Some(taker) = self.parts[feed.taker].fast_paths_mut() {
            let (bytes, watched) =
                (&train.bytes[..train.gathered.into()], self.layout.watched[feed.taker]);
            self.due[feed.taker] = taker.take_bursts(bytes, train.paused, watched);
            self.next_due = self.first_due();
        }
        (self.polls[feed.taker], self.polls[feed.master]) = (None, None);
    }
}
