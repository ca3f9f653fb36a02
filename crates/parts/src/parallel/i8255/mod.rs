//! An 8255. Each port is both an input and an output, under one name.

mod report;

use glasstty_board::{Access, Context, FastPaths, Levels, ONE_SELECT, Part, Pin, offers};
use glasstty_chips::i8255::{I8255, Port};
use serde::{Deserialize, Serialize};

use crate::abilities::{Device, abilities};

const PA_IN: Pin = Pin::input("pa", 0).wide(8).pulled_up();
const PB_IN: Pin = Pin::input("pb", 8).wide(8).pulled_up();
const PC_IN: Pin = Pin::input("pc", 16).wide(8).pulled_up();
const PA_OUT: Pin = Pin::output("pa", 0).wide(8);
const PB_OUT: Pin = Pin::output("pb", 8).wide(8);
const PC_OUT: Pin = Pin::output("pc", 16).wide(8);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Ppi {
    chip: I8255,
    #[serde(default)]
    has_mode: bool,
}

impl Ppi {
    fn take(&mut self, access: Access, value: u8) {
        self.has_mode |= access.address & 3 == 3 && value & 0x80 != 0;
        self.chip.write(access.address as u8, value);
    }

    /// Takes a write if it moves no `watched` output.
    #[inline(never)]
    fn take_unseen(&mut self, access: Access, value: u8, watched: Levels) -> bool {
        // In mode 0, a write to a port moves no other's pins.
        let port = [PA_OUT, PB_OUT, PC_OUT].get(usize::from(access.address & 3)).copied();
        if port.is_some_and(|port| !port.is_high(watched)) && self.chip.control().is_basic() {
            self.take(access, value);
            return true;
        }
        let mut after = self.clone();
        after.take(access, value);
        let is_unseen = (after.outputs() ^ self.outputs()) & watched == 0;
        if is_unseen {
            *self = after;
        }
        is_unseen
    }
}

/// Whether a read finds no register.
fn floats(access: Access) -> bool {
    access.address & 3 == 3
}

impl Part for Ppi {
    offers!(FastPaths);

    fn pins(&self) -> &'static [Pin] {
        &[PA_IN, PB_IN, PC_IN, PA_OUT, PB_OUT, PC_OUT]
    }

    fn selects(&self) -> &'static [&'static str] {
        ONE_SELECT
    }

    fn reset(&mut self, _: &mut Context) {
        self.chip.reset();
        self.has_mode = false;
    }

    fn peek(&self, access: Access) -> u8 {
        if floats(access) { access.floating } else { self.chip.peek(access.address as u8) }
    }

    fn read(&mut self, access: Access, _: &mut Context) -> u8 {
        if floats(access) { access.floating } else { self.chip.read(access.address as u8) }
    }

    fn write(&mut self, access: Access, value: u8, _: &mut Context) {
        self.take(access, value);
    }

    fn set_inputs(&mut self, levels: Levels, _: &mut Context) {
        // Port C goes first, so that data which leaves together with its strobe is still latched.
        self.chip.set_port(Port::C, PC_IN.byte(levels));
        self.chip.set_port(Port::A, PA_IN.byte(levels));
        self.chip.set_port(Port::B, PB_IN.byte(levels));
    }

    #[inline(always)]
    fn outputs(&self) -> Levels {
        PA_OUT.at(self.chip.port(Port::A))
            | PB_OUT.at(self.chip.port(Port::B))
            | PC_OUT.at(self.chip.port(Port::C))
    }
}

impl Device for Ppi {
    abilities!(Report);
}

impl FastPaths for Ppi {
    #[inline]
    fn fast_read(&self, access: Access) -> Option<u8> {
        self.chip.control().is_basic().then(|| self.peek(access))
    }

    fn fast_write(&mut self, access: Access, value: u8, watched: Levels) -> bool {
        self.chip.holds(access.address as u8, value) || self.take_unseen(access, value, watched)
    }
}
