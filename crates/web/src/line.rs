//! The machine's side of a Web Serial port.

use anyhow::Result;
use glasstty_machine::{
    Direction, LineStatus, Machine, Modem, Parity, StopBits, Symbol, Time, Traffic,
};
use glasstty_view::status::host_rate;
use serde_json::{Value, json};

use crate::protocol::Signals;

#[derive(Clone, Default)]
pub struct Line {
    is_joined: bool,
    /// The settings that the page has been told of.
    told: Option<Value>,
}

impl Line {
    pub fn is_joined(&self) -> bool {
        self.is_joined
    }

    /// Takes the port's signals, or with none its going, and what it has received.
    pub fn take(
        &mut self,
        machine: &mut Machine,
        port: Option<Signals>,
        bytes: &[u8],
    ) -> Result<Value> {
        if port.is_some() {
            machine.send(bytes)?;
        }
        self.is_joined = port.is_some();
        self.told.take_if(|_| port.is_none());
        machine.set_modem(port.map_or_else(Modem::default, |Signals { cts, dsr, dcd }| Modem {
            cts,
            dsr,
            dcd,
        }));
        Ok(json!({ "waiting": machine.bytes_waiting() }))
    }

    /// Runs the machine to `end`. It stops at each new setting, so that this falls between the right bytes.
    pub fn run(&mut self, machine: &mut Machine, end: Time, events: &mut Vec<Value>) {
        loop {
            let status = machine.line().filter(|_| self.is_joined);
            if let Some(settings) = status.map(settings).filter(|it| Some(it) != self.told.as_ref())
            {
                events.push(json!({ "settings": self.told.insert(settings) }));
            }
            let has_changed = machine.run_until(end, |it| status.is_some() && it.line() != status);
            let traffic = machine.take_traffic();
            if self.is_joined {
                pass_on(&traffic, events);
            }
            if !has_changed {
                return;
            }
        }
    }
}

fn pass_on(traffic: &[Traffic], events: &mut Vec<Value>) {
    for sent in traffic.iter().filter(|it| it.direction == Direction::FromGuest) {
        let latest = events.last_mut().and_then(|event| event.get_mut("bytes")?.as_array_mut());
        match (sent.symbol, latest) {
            (Symbol::Byte(byte), Some(bytes)) => bytes.push(byte.into()),
            (Symbol::Byte(byte), None) => events.push(json!({ "bytes": [byte] })),
            (Symbol::Break, _) => events.push("break".into()),
        }
    }
}

/// In Web Serial's words. It has no one and a half stop bits, and a receiver is content with two.
fn settings(LineStatus { baud, framing, rts, dtr, .. }: LineStatus) -> Value {
    let port = baud.zip(framing).map(|(baud, framing)| {
        let parity = match framing.parity {
            Parity::None => "none",
            Parity::Odd => "odd",
            Parity::Even => "even",
        };
        let stop_bits = if framing.stop_bits == StopBits::One { 1 } else { 2 };
        json!({
            "baudRate": host_rate(baud),
            "dataBits": framing.data_bits,
            "stopBits": stop_bits,
            "parity": parity,
        })
    });
    json!({ "port": port, "requestToSend": rts, "dataTerminalReady": dtr })
}
