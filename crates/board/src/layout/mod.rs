//! How a board is connected, and what follows from that.

mod decoder;
mod decoding;
mod fast_cycle;
mod steering;
mod wiring;

use std::sync::Arc;

pub(crate) use self::decoder::Decoder;
pub use self::decoding::{Decoding, Entry, Route, Space, Target};
pub(crate) use self::fast_cycle::{FastCycle, Select, Source};
pub use self::steering::{Bits, Line, Prom};
pub use self::wiring::{ClockSource, ClockWire, Field, Logic, Term, Wire, Wiring};
use crate::contract::Levels;
use crate::time::Time;

/// A description resolved for one setting of its switches. No names are left in it.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The period of the CPU's clock.
    pub t_state: Time,
    /// What answers at each address.
    pub decoding: Decoding,
    /// What drives each pin.
    pub wiring: Arc<Wiring>,
    /// For each socket, the outputs that change the address decoding.
    pub(crate) steering: Vec<Levels>,
    /// For each socket, the outputs that lead anywhere. Only those need events.
    pub(crate) watched: Vec<Levels>,
}

impl Layout {
    /// `t_state` is the period of the CPU's clock.
    pub fn new(t_state: Time, decoding: Decoding, wiring: Wiring) -> Self {
        let steering: Vec<Levels> =
            (0..wiring.fan_out.len()).map(|socket| decoding.sources(socket)).collect();
        let watched = wiring.fan_out.iter().zip(&steering);
        let watched = watched
            .map(|(wires, &steering)| wires.iter().fold(steering, |all, (bits, _)| all | bits))
            .collect();
        Self { t_state, decoding, wiring: wiring.into(), steering, watched }
    }

    /// The outputs of a part that lead anywhere, to clock pins too.
    pub fn outputs_in_use(&self, socket: usize) -> Levels {
        let dividers = self.wiring.dividers[socket].iter();
        dividers.fold(self.watched[socket], |bits, (from, _)| bits | from.bits())
    }

    /// The output that drives the one input `to`, if it has no gates on the way and leads nowhere else.
    pub(crate) fn sole_feeder(&self, to: Field) -> Option<Field> {
        let wire = self.wiring.wires.iter().find(|wire| wire.to == to)?;
        let from = wire.logic.sole_source().filter(|from| from.width == 1)?;
        let leaving = self.wiring.fan_out[from.socket].iter();
        let is_alone = leaving.filter(|(sources, _)| sources & from.bits() != 0).count() == 1;
        (is_alone && self.steering[from.socket] & from.bits() == 0).then_some(from)
    }

    /// The inputs of a part at which a wire ends.
    pub fn wired_inputs(&self, socket: usize) -> Levels {
        let ends = self.wiring.wires.iter().map(|wire| wire.to);
        ends.filter(|end| end.socket == socket).fold(0, |bits, end| bits | end.bits())
    }
}
