//! Watching pins by name, as a logic analyser would.

use std::time::Duration;

use glasstty_board::{CPU_SOCKET, Lead, NANOS, Pin, PinDirection, Target};
use glasstty_parts::{Error, Result, unknown};

use crate::machine::Machine;

/// A pin, a bus of pins or a chip select that is being probed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signal {
    /// As a description would write it.
    pub name: String,
    /// How many bits it has.
    pub width: u32,
}

/// A signal's new level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// The time since power-on, rounded down.
    pub time: Duration,
    /// Its place among those that [`Machine::probe`] was given.
    pub signal: usize,
    /// A bit for each pin.
    pub level: u64,
}

impl Machine {
    /// Finds the named signals or, given no names, those that the description connects.
    pub fn signals(&self, names: &[String]) -> Result<Vec<Signal>> {
        let names = if names.is_empty() { &self.connected_signals() } else { names };
        let mut signals: Vec<Signal> = Vec::new();
        for name in names {
            let width = match self.lead(name)? {
                Lead::Output(field) | Lead::Input(field) => field.width,
                Lead::Select { .. } => 1,
            };
            if signals.iter().all(|signal| signal.name != *name) {
                signals.push(Signal { name: name.clone(), width });
            }
        }
        match signals.is_empty() {
            true => Err(Error::new("this machine has no wires; name the pins to record")),
            false => Ok(signals),
        }
    }

    /// Notes the levels of `signals` and every change from now on, in place of any probed before.
    /// The run is the same with or without. A clone has no probe.
    pub fn probe(&mut self, signals: &[Signal]) -> Result<()> {
        let leads = signals.iter().map(|signal| self.lead(&signal.name)).collect::<Result<_>>()?;
        self.board.clip_on(leads);
        Ok(())
    }

    /// The changes since the last call, in order, or `None` if nothing is being probed.
    pub fn take_transitions(&mut self) -> Option<Vec<Transition>> {
        let half_ticks_a_second = 2 * u128::from(self.description().rate().0);
        let samples = self.board.is_probed().then(|| self.board.take_samples())?;
        let transitions = samples.into_iter().map(|sample| {
            let nanos = sample.half_ticks * NANOS / half_ticks_a_second;
            let time = Duration::new((nanos / NANOS) as u64, (nanos % NANOS) as u32);
            Transition { time, signal: sample.lead, level: sample.level }
        });
        Some(transitions.collect())
    }

    fn lead(&self, name: &str) -> Result<Lead> {
        let description = self.description();
        let (part_name, pin_name) = name.split_once('.').unwrap_or((name, ""));
        let socket = description.socket(part_name)?;
        let part = &self.board.parts[socket];
        if let Some(select) =
            part.selects().iter().position(|known| known.eq_ignore_ascii_case(pin_name))
        {
            return Ok(Lead::Select { socket, select: select as u8 });
        }
        // An 8255's port is both, under one name. It is taken for an input if a wire ends there.
        match (
            description.pin(name, PinDirection::Input),
            description.pin(name, PinDirection::Output),
        ) {
            (Some((input, pin)), _) if pin.is_clock && input.width > 1 => Err(Error::new(format!(
                "`{name}` is several clock inputs; name them one at a time"
            ))),
            (Some((input, _)), Some(_))
                if self.board.layout.wired_inputs(socket) & input.bits() != 0 =>
            {
                Ok(Lead::Input(input))
            }
            (_, Some((output, _))) => Ok(Lead::Output(output)),
            (Some((input, _)), None) => Ok(Lead::Input(input)),
            (None, None) => {
                let selects = part
                    .selects()
                    .iter()
                    .filter(|name| !name.is_empty())
                    .map(|name| name.to_string());
                let known: Vec<String> =
                    part.pins().iter().map(Pin::to_string).chain(selects).collect();
                Err(Error::new(unknown(
                    &format!("pin of `{part_name}`:"),
                    pin_name,
                    known.iter().map(String::as_str),
                )))
            }
        }
    }

    /// The outputs that lead anywhere, every counter's output, the CPU's wired inputs, and named selects in use.
    fn connected_signals(&self) -> Vec<String> {
        let (layout, mut names) = (&self.board.layout, Vec::new());
        let decoding = &layout.decoding;
        let entries = decoding.memory.iter().chain(&*decoding.ports).chain(&*decoding.channels);
        let targets: Vec<_> =
            entries.flat_map(|entry| entry.read.iter().chain(&entry.write).flatten()).collect();
        for (socket, part) in self.board.parts.iter().enumerate() {
            let owner = self.description().part_name(socket);
            for pin in part.pins() {
                let connected = match (pin.direction, socket == CPU_SOCKET && self.cpu().is_some())
                {
                    (PinDirection::Output, _) => layout.outputs_in_use(socket),
                    (PinDirection::Input, true) => layout.wired_inputs(socket),
                    (PinDirection::Input, _) => continue,
                };
                if pin.is_clock && pin.width > 1 {
                    names.extend((0..pin.width).map(|bit| format!("{owner}.{}{bit}", pin.name)));
                } else if connected & pin.bits() != 0 {
                    names.push(format!("{owner}.{}", pin.name));
                }
            }
            for (select, name) in (0..).zip(part.selects()) {
                if !name.is_empty() && targets.contains(&&Target::Part { socket, select }) {
                    names.push(format!("{owner}.{name}"));
                }
            }
        }
        names
    }
}
