//! Taking up a saved state.

use super::Board;
use super::clocking::clock_output;
use crate::contract::{Levels, Part};
use crate::layout::Field;
use crate::time::Time;

impl Board {
    /// Each part, and the levels that it has been given.
    pub fn sockets(&self) -> impl Iterator<Item = (&dyn Part, Levels)> {
        self.parts.iter().map(Box::as_ref).zip(self.inputs.iter().copied())
    }

    /// Takes the parts of a board that had settled at `now`, and derives the tables.
    ///
    /// Unlike [`rewire`](Board::rewire) it touches no part, so no clock is restarted and no pin sees an edge.
    pub fn resume(&mut self, now: Time, parts: Vec<Box<dyn Part>>, inputs: Vec<Levels>) {
        self.waiting = 0;
        for (socket, part) in parts.iter().enumerate() {
            let watched = self.layout.watched[socket];
            self.outputs[socket] = part.outputs() & watched;
            self.due[socket] = part.next_event(watched).max(now + Time(1));
            self.waiting |= u64::from(self.due[socket] != Time::NEVER) << socket;
            let carried = |(from, _): &(Field, Field)| clock_output(&**part, *from);
            self.carried[socket] =
                self.layout.wiring.dividers[socket].iter().map(carried).collect();
        }
        self.next_due = self.first_due();
        self.decode();
        (self.now, self.parts, self.inputs) = (now, parts, inputs);
        self.polls.fill(None);
        self.at_cpu_pins(|_| ());
    }
}
