//! A VT100's keyboard, the wire to it, and the UART at the terminal's end of that.
//!
//! A write sends a status byte, which lights the lamps, sounds the speaker and may start a scan. A scan sends back
//! the address of each key that is down, in rising order, and then 7F.

use glasstty_board::{Access, Context, Levels, ONE_SELECT, Part, Pin, Time};
use serde::{Deserialize, Serialize};

use super::WAIT;
use super::matrix::{self, MatrixKeyboard};
use crate::abilities::{Device, Keyboard, Keys, abilities};
use crate::error::Result;
use crate::options::{Opt, Options, Spec};

const CAPS_LOCK: Pin = Pin::input("caps_lock", 2);
/// The low six bits of the status byte: L4 to L1, KBD LOCKED and LOCAL.
const LAMPS: Pin = Pin::output("lamps", 0).wide(6);
const SPEAKER: Pin = Pin::output("speaker", 6);
/// An address waits to be read.
const DR: Pin = Pin::output("dr", 7);
/// There is room for a status byte.
const THRE: Pin = Pin::output("thre", 8);

const START_SCAN: u8 = 0x40;
const SOUND: u8 = 0x80;

const CONTROL_KEY: u8 = 0x7C;
const SHIFT_KEY: u8 = 0x7D;
const CAPS_LOCK_KEY: u8 = 0x7E;
const END_OF_SCAN: u8 = 0x7F;

/// The keyboard's clock has eight periods in a scanline: 160 for a byte, and two for each address.
const LINES_IN_A_BYTE: u64 = 20;
const ADDRESSES_IN_A_LINE: u64 = 4;

const CLOCK: Opt<Time> = Opt::clock("clock", "the rate of scanlines");

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Vt100Keyboard {
    #[serde(skip)]
    line: Time,
    /// A key's scan line is the low digit of its address, and its return line the high one.
    matrix: MatrixKeyboard,
    has_caps_lock: bool,
    holding: Option<u8>,
    /// The status byte on the wire, and the address: each with when it will have arrived.
    going: Option<(u8, Time)>,
    coming: Option<(u8, Time)>,
    status: u8,
    pulse_ends: Option<Time>,
    received: u8,
    is_unread: bool,
}

impl Vt100Keyboard {
    fn byte_time(&self) -> Time {
        self.line.times(LINES_IN_A_BYTE)
    }

    fn next_arrival(&self) -> Time {
        self.going.into_iter().chain(self.coming).map(|(_, time)| time).min().unwrap_or(Time::NEVER)
    }

    /// Looks for the next key from address `first`, at which the counter stood at `since`. The wire is free at `now`.
    fn scan_on(&mut self, first: u8, since: Time, now: Time) {
        let (closed, (shift, control)) = (self.matrix.closed(), self.matrix.shift_and_control());
        // A bit for each address.
        let mut down = 0_u128;
        for (scan_line, returns) in closed.into_iter().enumerate().filter(|&(_, it)| it != 0) {
            down = (0..8).fold(down, |down, at| {
                down | u128::from(returns >> at & 1) << (at * 16 + scan_line)
            });
        }
        for (address, is_down) in [
            (CONTROL_KEY, control),
            (SHIFT_KEY, shift),
            (CAPS_LOCK_KEY, self.has_caps_lock),
            (END_OF_SCAN, true),
        ] {
            down = down & !(1 << address) | u128::from(is_down) << address;
        }
        let address = first + (down >> first).trailing_zeros() as u8;
        let found = since + Time(self.line.times((address - first).into()).0 / ADDRESSES_IN_A_LINE);
        self.coming = Some((address, found.max(now) + self.byte_time()));
    }

    fn send_on(&mut self, now: Time) {
        if self.going.is_none() {
            self.going = self.holding.take().map(|status| (status, now + self.byte_time()));
        }
    }

    fn take_status(&mut self, status: u8, now: Time) {
        self.status = status;
        // A byte gives one pulse, so a run of them is a tone.
        self.pulse_ends = (status & SOUND != 0).then(|| now + Time(self.byte_time().0 / 2));
        if status & START_SCAN != 0 && self.coming.is_none() {
            self.scan_on(0, now, now);
        }
        self.send_on(now);
    }
}

impl Part for Vt100Keyboard {
    fn pins(&self) -> &'static [Pin] {
        &[WAIT, CAPS_LOCK, LAMPS, SPEAKER, DR, THRE]
    }

    fn selects(&self) -> &'static [&'static str] {
        ONE_SELECT
    }

    fn reset(&mut self, context: &mut Context) {
        self.matrix.reset(context);
        (self.holding, self.going, self.coming, self.is_unread) = (None, None, None, false);
    }

    fn advance(&mut self, context: &mut Context) {
        while self.next_arrival() <= context.now {
            let now = self.next_arrival();
            self.matrix.advance(&mut Context { now, memory: context.memory, ready_at: now });
            if let Some((address, _)) = self.coming.take_if(|(_, time)| *time == now) {
                (self.received, self.is_unread) = (address, true);
                if address < END_OF_SCAN {
                    self.scan_on(address + 1, now - self.byte_time(), now);
                }
            } else if let Some((status, _)) = self.going.take() {
                self.take_status(status, now);
            }
        }
        self.pulse_ends.take_if(|time| *time <= context.now);
        self.matrix.advance(context);
    }

    fn next_event(&self, watched: Levels) -> Time {
        let pulse = self.pulse_ends.filter(|_| SPEAKER.is_high(watched)).unwrap_or(Time::NEVER);
        self.next_arrival().min(pulse).min(self.matrix.next_event(0))
    }

    fn peek(&self, _: Access) -> u8 {
        self.received
    }

    fn read(&mut self, _: Access, _: &mut Context) -> u8 {
        self.is_unread = false;
        self.received
    }

    fn write(&mut self, _: Access, value: u8, context: &mut Context) {
        self.holding = Some(value);
        self.send_on(context.now);
    }

    fn set_inputs(&mut self, levels: Levels, context: &mut Context) {
        self.has_caps_lock = CAPS_LOCK.is_high(levels);
        self.matrix.set_inputs(levels & WAIT.bits(), context);
    }

    fn outputs(&self) -> Levels {
        LAMPS.at(self.status)
            | SPEAKER.at(self.pulse_ends.is_some())
            | DR.at(self.is_unread)
            | THRE.at(self.holding.is_none())
    }
}

impl Device for Vt100Keyboard {
    abilities!(Keys);

    fn options(&self) -> &'static [Spec] {
        const { &Spec::join::<9>(&[CLOCK.spec], &matrix::OPTIONS) }
    }

    fn configure(&mut self, options: &Options) -> Result<()> {
        self.line = options.get(&CLOCK)?;
        self.matrix.configure(options)
    }
}

impl Keys for Vt100Keyboard {
    fn keys_waiting(&self) -> usize {
        self.matrix.keys_waiting()
    }

    fn keyboard(&mut self) -> Option<&mut dyn Keyboard> {
        Some(&mut self.matrix)
    }
}
