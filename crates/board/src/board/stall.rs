//! A part that holds the CPU for a moment, to use the memory itself.
//!
//! If its wire leads only to HOLD and nothing else happens meanwhile, the wire need not move.

use super::Board;
use crate::contract::{Context, Levels, Part};
use crate::cpu_pins::{CPU_SOCKET, HOLD};
use crate::layout::{Field, Layout};
use crate::time::Time;

/// In T-states. It is well within the time that one machine cycle will wait for the bus.
const LONGEST_STALL: u64 = 512;

/// The part that drives HOLD, on a board with no bus master.
#[derive(Clone, Copy, Debug)]
pub(super) struct Staller {
    socket: usize,
    pin: Levels,
    /// When the latest stall that it has told of begins and ends.
    latest: Option<(Time, Time)>,
}

impl Staller {
    pub fn find(layout: &Layout, parts: &[Box<dyn Part>]) -> Option<Self> {
        let from = layout.sole_feeder(Field::of(CPU_SOCKET, HOLD))?;
        parts[from.socket].fast_paths()?;
        let has_master = parts.iter().any(|part| part.bus_master().is_some());
        (!has_master).then_some(Self { socket: from.socket, pin: from.bits(), latest: None })
    }

    pub fn forget(&mut self) {
        self.latest = None;
    }
}

impl Board {
    /// If all that happens by `time` is that a stall begins: when it ends, and the first event of any other part.
    ///
    /// The part is advanced to its event at once, so that it finds the memory as it was then.
    #[inline(never)]
    pub(super) fn coming_stall(&mut self, time: Time) -> Option<(Time, Time)> {
        let Staller { socket, pin, latest } = self.staller?;
        let (begins, others_due) = (self.due[socket], self.others_due(socket));
        if !(begins..others_due).contains(&time) || self.is_hold_high {
            return None;
        }
        let ends = match latest {
            Some((known, ends)) if known == begins => ends,
            _ => {
                let context = &mut Context::new(begins, &mut self.memory);
                let ends = self.parts[socket].fast_paths_mut()?.begin_stall(pin, context)?;
                self.staller.as_mut()?.latest = Some((begins, ends));
                ends
            }
        };
        (time < ends).then_some((ends, others_due))
    }

    /// Like [`run_burst`](Self::run_burst), for a stall.
    #[inline(never)]
    pub(super) fn run_stall(&mut self, sampled: Time, granted: Time) -> Option<Time> {
        let (ends, others_due) = self.coming_stall(sampled)?;
        let latest = granted + self.layout.t_state.times(LONGEST_STALL);
        if !(granted..others_due.min(latest)).contains(&ends) {
            return None;
        }
        let socket = self.staller?.socket;
        let part = &mut self.parts[socket];
        part.advance(&mut Context::new(ends, &mut self.memory));
        let due = part.next_event(self.layout.watched[socket]).max(ends + Time(1));
        (self.now, self.due[socket], self.next_due) = (ends, due, due.min(others_due));
        self.polls[socket] = None;
        Some(ends)
    }
}
