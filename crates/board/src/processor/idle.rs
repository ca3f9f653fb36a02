//! Passing over a loop that changes nothing until the next event.
//!
//! A copy of the CPU goes once round on a bus that allows only what no part can notice. If it comes back to
//! where it began with memory as it was, every further round is the same, until an event makes a difference.

use std::fmt;

use glasstty_cpu::{Bus, Clock, Cpu};

use crate::board::Board;
use crate::layout::Space;

/// The most T-states that a round may take.
const LONGEST_ROUND: u64 = 4096;

/// The most bytes that a round may write.
const MOST_BYTES: usize = 32;

/// A round costs the host as much as several that are simply run, so with fewer to go it is not worth trying.
const LEAST_ROUNDS: u64 = 4;

/// The T-states to let pass after a try that failed. It doubles with each, so a busy program pays little.
const SHORTEST_PAUSE: u64 = 256;
const LONGEST_PAUSE: u64 = 1 << 19;

/// When to look for an idle loop. This decides how fast a run is, never what it computes.
#[derive(Clone, Default)]
pub(super) struct IdleLoops {
    next_try: u64,
    pause: u64,
}

/// Equal machines print alike, however their runs were cut up.
impl fmt::Debug for IdleLoops {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("IdleLoops").finish_non_exhaustive()
    }
}

impl IdleLoops {
    /// Passes over as many whole rounds as end before T-state `deadline`, until which no event is due.
    #[inline]
    pub fn pass_over(&mut self, cpu: &mut Cpu, board: &mut Board, deadline: u64) {
        if cpu.states() >= self.next_try && deadline > cpu.states() + SHORTEST_PAUSE {
            self.try_a_round(cpu, board, deadline);
        }
    }

    #[inline(never)]
    fn try_a_round(&mut self, cpu: &mut Cpu, board: &mut Board, deadline: u64) {
        let longest = ((deadline - cpu.states()) / LEAST_ROUNDS).min(LONGEST_ROUND);
        let mut bus = Unnoticed { board, written: [(0, 0); MOST_BYTES], count: 0 };
        match cpu.find_loop(&mut bus, longest).filter(|_| bus.is_memory_as_it_was()) {
            Some(round) => {
                cpu.repeat(round, deadline);
                self.pause = 0;
            }
            None => {
                bus.undo();
                self.pause = (self.pause * 2).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
                self.next_try = cpu.states() + self.pause;
            }
        }
    }
}

/// A bus of plain memory and of polls that have no effect. Any other cycle stops the clock.
struct Unnoticed<'a> {
    board: &'a mut Board,
    /// The index of each byte that has been written, and what it held at first.
    written: [(usize, u8); MOST_BYTES],
    count: usize,
}

impl Unnoticed<'_> {
    fn is_memory_as_it_was(&self) -> bool {
        self.written[..self.count].iter().all(|&(index, old)| self.board.memory.bytes[index] == old)
    }

    fn undo(&mut self) {
        for &(index, old) in &self.written[..self.count] {
            self.board.memory.bytes[index] = old;
        }
    }

    fn poll(&mut self, space: Space, address: u16, clock: &mut Clock) -> u8 {
        let (value, wait) = self.board.fast_poll(space, address).unwrap_or_else(|| {
            clock.stop();
            (0, 0)
        });
        clock.wait(wait.into());
        value
    }

    fn heed_marks(&self, space: Space, address: u16, is_write: bool, clock: &mut Clock) {
        if self.board.is_marked(space, address, is_write) {
            clock.stop();
        }
    }

    /// Notes what a byte holds, and says whether there was room to.
    fn remember(&mut self, index: usize, old: u8) -> bool {
        if self.written[..self.count].iter().any(|&(known, _)| known == index) {
            return true;
        }
        let Some(place) = self.written.get_mut(self.count) else { return false };
        (*place, self.count) = ((index, old), self.count + 1);
        true
    }
}

impl Bus for Unnoticed<'_> {
    fn read(&mut self, address: u16, clock: &mut Clock) -> u8 {
        self.heed_marks(Space::Memory, address, false, clock);
        let (index, wait) = self.board.decoder.read_pages.locate_unguarded(address);
        let Some(&value) = self.board.memory.bytes.get(index) else {
            return self.poll(Space::Memory, address, clock);
        };
        clock.wait(wait);
        value
    }

    fn write(&mut self, address: u16, value: u8, clock: &mut Clock) {
        self.heed_marks(Space::Memory, address, true, clock);
        let (index, wait) = self.board.decoder.write_pages.locate_unguarded(address);
        match self.board.memory.bytes.get(index).copied() {
            Some(old) if old == value || self.remember(index, old) => {
                self.board.memory.bytes[index] = value;
                clock.wait(wait);
            }
            _ => clock.stop(),
        }
    }

    fn input(&mut self, port: u8, clock: &mut Clock) -> u8 {
        let (space, address) = self.board.layout.decoding.port(port);
        self.heed_marks(space, address, false, clock);
        self.poll(space, address, clock)
    }

    fn output(&mut self, _: u8, _: u8, clock: &mut Clock) {
        clock.stop();
    }

    fn serial_output(&mut self, _: bool, clock: &mut Clock) {
        clock.stop();
    }

    fn interrupt_enable(&mut self, _: bool, clock: &mut Clock) {
        if self.board.follows_inte() {
            clock.stop();
        }
    }
}
