//! Wires that rest during a run, because only their latest pulses matter.
//!
//! A retrace pulse that restarts a timer would cost two events a scanline. While nobody looks at the timer, the
//! wire is not followed; its last pulses are replayed as soon as anybody does. No wire rests between runs.

use super::{Board, Staller, Train};
use crate::contract::{Context, Levels};
use crate::layout::{Field, Wire};
use crate::time::{Pulses, Time};

#[derive(Clone, Copy, Debug)]
pub(super) struct RestingWire {
    from: Field,
    to: Field,
    /// Those that it has not carried.
    pulses: Pulses,
    /// All the inputs at its end while it rests. One that changes, and so wakes it, must stay out of the replay.
    levels: Levels,
}

/// The last pulse may have only just begun, so the one before it is needed whole.
const PULSES_REPLAYED: u64 = 3;

impl Board {
    /// Begins a free run, and stops following the wires that can rest. No event may be due.
    pub fn rest_wires(&mut self) {
        if self.probe.is_on() {
            return;
        }
        self.is_running_freely = true;
        for wire in 0..self.layout.wiring.wires.len() {
            let Some(wire) = self.restable(&self.layout.wiring.wires[wire]) else { continue };
            self.layout.watched[wire.from.socket] &= !wire.from.bits();
            self.outputs[wire.from.socket] &= !wire.from.bits();
            self.resting_ends |= 1 << wire.from.socket | 1 << wire.to.socket;
            self.resting.push(wire);
            self.schedule(wire.from.socket, Time::NEVER);
        }
    }

    fn restable(&self, wire: &Wire) -> Option<RestingWire> {
        let (from, to) = (wire.logic.sole_source()?, wire.to);
        let pulses = self.parts[from.socket].fast_paths()?.pulses(from.bits())?.after(self.now);
        let can_rest = self.layout.sole_feeder(to).is_some()
            && self.resting_ends >> to.socket & 1 == 0
            && self.parts[to.socket].fast_paths()?.starts_afresh(
                to.bits(),
                pulses,
                self.layout.outputs_in_use(to.socket),
            );
        can_rest.then_some(RestingWire { from, to, pulses, levels: self.inputs[to.socket] })
    }

    /// Wakes them all if one leads to `socket`.
    #[inline]
    pub(super) fn wake_wires_to(&mut self, socket: usize) {
        if self.resting_ends >> socket & 1 != 0
            && self.resting.iter().any(|wire| wire.to.socket == socket)
        {
            self.follow_wires();
        }
    }

    /// Call it after a part has been written to, which may have changed its pulses.
    #[inline]
    pub(super) fn check_wires_from(&mut self, socket: usize) {
        let has_changed = |wire: &RestingWire| {
            let pulses = self.parts[socket].fast_paths().and_then(|it| it.pulses(wire.from.bits()));
            pulses.map(|pulses| pulses.after(self.now)) != Some(wire.pulses.after(self.now))
        };
        if self.resting_ends >> socket & 1 != 0
            && self.resting.iter().filter(|wire| wire.from.socket == socket).any(has_changed)
        {
            self.follow_wires();
        }
    }

    /// Ends a free run, so that the fast paths keep nothing from any part.
    pub fn wake_wires(&mut self) {
        self.is_running_freely = false;
        self.end_train();
        self.train = Train::NONE;
        self.staller.iter_mut().for_each(Staller::forget);
        self.follow_wires();
    }

    /// Replays what every resting wire has missed, and follows it again.
    #[cold]
    fn follow_wires(&mut self) {
        // A train was foretold on the understanding that they rest.
        self.end_train();
        self.resting_ends = 0;
        let wires = std::mem::take(&mut self.resting);
        for &RestingWire { from, to, pulses, levels } in &wires {
            self.replay(to, pulses, levels);
            self.layout.watched[from.socket] |= from.bits();
            self.outputs[from.socket] |= (self.inputs[to.socket] >> to.shift & 1) << from.shift;
        }
        for wire in wires {
            self.touch(wire.from.socket, |_, _| ());
        }
    }

    fn replay(&mut self, to: Field, pulses: Pulses, mut levels: Levels) {
        self.polls[to.socket] = None;
        let Pulses { mut rises, mut falls } = pulses;
        let missed = { rises }.take(self.now);
        let skipped = rises.period.times(missed.saturating_sub(PULSES_REPLAYED));
        (rises.next, falls.next) = (rises.next + skipped, falls.next + skipped);
        while rises.next.min(falls.next) <= self.now {
            let edges = if rises.next < falls.next { &mut rises } else { &mut falls };
            let context = &mut Context::new(edges.next, &mut self.memory);
            edges.next += edges.period;
            self.inputs[to.socket] ^= to.bits();
            levels ^= to.bits();
            self.parts[to.socket].advance(context);
            self.parts[to.socket].set_inputs(levels, context);
        }
    }
}
