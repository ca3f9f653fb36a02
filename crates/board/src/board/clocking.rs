//! What reaches the clock pins: a crystal's edges, the falls that a divider foretells, or single falls.
//!
//! A part takes the edges that it was promised, up to and including the present, before it is given new ones.
//! New ones come strictly later, except for a single edge at the present. So none is lost and none doubled.

use super::Board;
use crate::contract::{Context, Part};
use crate::layout::{ClockSource, ClockWire, Field};
use crate::time::{ClockOutput, Edges};

/// The falls that `part` foretells on the output `from`.
#[inline]
pub(super) fn clock_output(part: &dyn Part, from: Field) -> ClockOutput {
    part.clocked().map(|part| part.clock_output(from.bits())).unwrap_or_default()
}

impl Board {
    /// Starts the crystals and stops every other clock, to be restarted as its divider is published.
    /// A ring of dividers with no crystal in it therefore stays stopped.
    pub(super) fn connect_clocks(&mut self) {
        for at in 0..self.layout.wiring.clocks.len() {
            let wire = self.layout.wiring.clocks[at];
            let edges = match wire.from {
                ClockSource::Crystal(period) => Edges::steady(period, self.now),
                ClockSource::Divider(_) | ClockSource::Level => Edges::STOPPED,
            };
            self.set_clock(wire.to, edges);
        }
        let stopped = |&(from, _): &(Field, Field)| ClockOutput {
            train: Edges::STOPPED,
            ..clock_output(&*self.parts[from.socket], from)
        };
        let dividers = self.layout.wiring.dividers.iter();
        self.carried = dividers.map(|wires| wires.iter().map(stopped).collect()).collect();
    }

    pub(super) fn set_clock(&mut self, pin: Field, edges: Edges) {
        self.prepare(pin.socket);
        let context = &mut Context::new(self.now, &mut self.memory);
        let part = &mut self.parts[pin.socket];
        part.advance(context);
        part.clocked_mut().into_iter().for_each(|part| part.set_clock(pin.bits(), edges));
        self.polls[pin.socket] = None;
        part.advance(context);
    }

    /// Tells a part which of its clock pins are high, as trains of falls do not.
    #[cold]
    pub(super) fn give_clock_levels(&mut self, socket: usize) {
        for at in 0..self.layout.wiring.clocks.len() {
            let ClockWire { to, from } = self.layout.wiring.clocks[at];
            if to.socket != socket {
                continue;
            }
            let level = match from {
                // A square wave, which falls as each period ends.
                ClockSource::Crystal(period) => {
                    (Edges::steady(period, self.now).next - self.now).times(2) <= period
                }
                ClockSource::Divider(from) => {
                    self.touch(from.socket, |part, _| part.outputs() & from.bits() != 0)
                }
                ClockSource::Level => self.inputs[socket] & to.bits() != 0,
            };
            self.touch(socket, |part, _| {
                part.clocked_mut().map(|it| it.set_clock_level(to.bits(), level))
            });
        }
    }

    /// Empties the queue of a board that will not settle, without following up what the edges cause.
    #[cold]
    pub(super) fn abandon_new_edges(&mut self) {
        while let Some((pin, edges)) = self.new_edges.pop_front() {
            self.set_clock(pin, edges);
        }
    }

    /// Queues whatever is new from a part's dividers. Returns a bit for each socket that has news.
    pub(super) fn carry_dividers(&mut self, socket: usize) -> u64 {
        let mut unsettled = 0;
        let wires = &self.layout.wiring.dividers[socket];
        for (&(from, to), carried) in wires.iter().zip(&mut self.carried[socket]) {
            let mut output = clock_output(&*self.parts[socket], from);
            if output == *carried {
                continue;
            }
            if output.singles != carried.singles {
                self.new_edges.push_back((to, Edges::single(self.now)));
            }
            *carried = output;
            output.train.take(self.now);
            self.new_edges.push_back((to, output.train));
            unsettled |= 1 << to.socket;
        }
        unsettled
    }
}
