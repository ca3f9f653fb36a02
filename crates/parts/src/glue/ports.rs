//! Ports in TTL, and the counter that ends a start-up overlay.

use glasstty_board::{Access, Context, FastPaths, Levels, ONE_SELECT, Part, Pin, offers};
use serde::{Deserialize, Serialize};

use crate::abilities::Device;
use crate::error::Result;
use crate::options::{Opt, Options, Spec};

const D: Pin = Pin::input("d", 0).wide(8).pulled_up();
const Q: Pin = Pin::output("q", 0).wide(8);
const ACTIVE: Pin = Pin::output("active", 0).transient();

const READS: Opt<u8> = Opt::number("reads", 0, 255, "the cycles for which it stays active");

/// Eight three-state drivers: a read gives the levels of the pins.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Buffer {
    levels: u8,
}

impl Part for Buffer {
    offers!(FastPaths);

    fn pins(&self) -> &'static [Pin] {
        &[D]
    }

    fn selects(&self) -> &'static [&'static str] {
        ONE_SELECT
    }

    fn peek(&self, _: Access) -> u8 {
        self.levels
    }

    fn set_inputs(&mut self, levels: Levels, _: &mut Context) {
        self.levels = D.byte(levels);
    }
}

impl Device for Buffer {}

impl FastPaths for Buffer {
    #[inline]
    fn fast_read(&self, _: Access) -> Option<u8> {
        Some(self.levels)
    }
}

/// Eight flip-flops that hold the last byte written. Reset clears them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Latch {
    value: u8,
}

impl Part for Latch {
    offers!(FastPaths);

    fn pins(&self) -> &'static [Pin] {
        &[Q]
    }

    fn selects(&self) -> &'static [&'static str] {
        ONE_SELECT
    }

    fn reset(&mut self, _: &mut Context) {
        self.value = 0;
    }

    fn peek(&self, _: Access) -> u8 {
        self.value
    }

    fn write(&mut self, _: Access, value: u8, _: &mut Context) {
        self.value = value;
    }

    fn outputs(&self) -> Levels {
        Q.at(self.value)
    }
}

impl Device for Latch {}

impl FastPaths for Latch {
    fn fast_read(&self, _: Access) -> Option<u8> {
        Some(self.value)
    }

    fn fast_write(&mut self, _: Access, value: u8, watched: Levels) -> bool {
        let is_unseen = Q.at(self.value ^ value) & watched == 0;
        if is_unseen {
            self.value = value;
        }
        is_unseen
    }
}

/// Stays active for the first few bus cycles that select it after a reset, so that a map can put ROM at 0000.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct StartUpCounter {
    #[serde(skip)]
    reads: u8,
    counted: u8,
}

impl Part for StartUpCounter {
    fn pins(&self) -> &'static [Pin] {
        &[ACTIVE]
    }

    fn selects(&self) -> &'static [&'static str] {
        ONE_SELECT
    }

    fn reset(&mut self, _: &mut Context) {
        self.counted = 0;
    }

    fn write(&mut self, _: Access, _: u8, _: &mut Context) {
        self.counted = self.counted.saturating_add(1);
    }

    fn outputs(&self) -> Levels {
        ACTIVE.at(self.counted < self.reads)
    }
}

impl Device for StartUpCounter {
    fn options(&self) -> &'static [Spec] {
        const { &[READS.spec] }
    }

    fn configure(&mut self, options: &Options) -> Result<()> {
        self.reads = options.get(&READS)?;
        Ok(())
    }
}
