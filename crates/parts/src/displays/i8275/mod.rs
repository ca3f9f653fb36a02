//! An 8275 in its socket, with the character generator and dot logic that make its picture.

mod dot_logic;
mod fast_paths;
mod font_pins;
mod report;

use glasstty_board::{Access, Context, Edges, FastPaths, Levels, Memory, Part, Pin, Time, offers};
use glasstty_chips::i8275::{I8275, Row};
use serde::{Deserialize, Serialize};

use self::dot_logic::DotLogic;
use self::font_pins::FontRecord;
use super::generator::FONT_PINS;
use crate::abilities::{
    BeamPosition, Device, Display, Frame, Progress, Scanout, Screen, Stage, abilities,
};
use crate::error::Result;
use crate::options::{Options, Spec};

const DRQ: Pin = Pin::output("drq", 0);
const IRQ: Pin = Pin::output("irq", 1);
const HRTC: Pin = Pin::output("hrtc", 2);
const VRTC: Pin = Pin::output("vrtc", 3);
const LPEN: Pin = Pin::input("lpen", 0);

/// The select that writes to the row buffer; the other reaches the registers.
const DACK: u8 = 1;

const MOST_ROWS: usize = 64;

/// The outputs and when they change. Kept so that not every touch need work them out.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Forecast {
    levels: Levels,
    /// For each output, in the order of their bits.
    changes: [Time; 4],
    first_change: Time,
    frame_ends: Time,
}

impl Forecast {
    fn drq_changes(&self) -> Time {
        self.changes[DRQ.shift as usize]
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct CrtController {
    #[serde(skip)]
    dot_logic: DotLogic,
    chip: Box<I8275>,
    cclk: Edges,
    now: Time,
    forecast: Forecast,
    scanout: Scanout<Row>,
    #[serde(default, skip_serializing_if = "FontRecord::is_empty")]
    fonts: FontRecord,
}

impl Default for CrtController {
    fn default() -> Self {
        let chip = Box::<I8275>::default();
        Self {
            dot_logic: DotLogic::default(),
            cclk: Edges::default(),
            now: Time::ZERO,
            forecast: Forecast::default(),
            scanout: Scanout::new(Row::default(), chip.format().rows().into()),
            fonts: FontRecord::default(),
            chip,
        }
    }
}

impl CrtController {
    /// A copy of the chip, brought up to date.
    fn present_chip(&self) -> I8275 {
        let (mut chip, mut cclk) = (I8275::clone(&self.chip), self.cclk);
        chip.tick(cclk.take(self.now), |_| ());
        chip
    }

    #[inline]
    fn catch_up(&mut self) {
        let (scanout, fonts) = (&mut self.scanout, &mut self.fonts);
        self.chip.tick(self.cclk.take(self.now), |row| {
            let (number, rows) = (usize::from(row.number()), row.format().rows().into());
            scanout.drawing.resize_with(rows, Row::default);
            scanout.drawing[number] = *row;
            fonts.finish_row(number);
            if number + 1 == rows {
                let version = scanout.progress.version;
                scanout.finish_frame();
                if fonts.finish_frame() {
                    scanout.progress.version = version + 1;
                }
            }
        });
    }

    /// Does `action` to the chip, brought up to date, and makes a new forecast.
    #[inline(never)]
    fn update<T>(&mut self, action: impl FnOnce(&mut I8275) -> T) -> T {
        self.catch_up();
        let result = action(&mut self.chip);
        let chip = &self.chip;
        let changes = [chip.drq_due(), chip.irq_due(), chip.hrtc_due(), chip.vrtc_due()]
            .map(|clocks| self.cclk.when(clocks));
        self.forecast = Forecast {
            levels: DRQ.at(chip.drq())
                | IRQ.at(chip.irq())
                | HRTC.at(chip.hrtc())
                | VRTC.at(chip.vrtc()),
            changes,
            first_change: changes.into_iter().fold(Time::NEVER, Time::min),
            frame_ends: self.cclk.when(chip.frame_due()),
        };
        result
    }

    #[inline]
    fn write_dack(&mut self, byte: u8) {
        self.chip.write_dack(byte);
        if !self.chip.drq() {
            self.update(|_| ());
        }
    }
}

fn a0(access: Access) -> bool {
    access.address & 1 != 0
}

impl Part for CrtController {
    offers!(FastPaths);

    fn pins(&self) -> &'static [Pin] {
        &[DRQ, IRQ, HRTC, VRTC, LPEN, FONT_PINS]
    }

    fn selects(&self) -> &'static [&'static str] {
        &["", "dack"]
    }

    /// The chip has no reset pin, and goes on asking for rows.
    fn reset(&mut self, _: &mut Context) {
        self.update(I8275::note_start);
    }

    #[inline]
    fn advance(&mut self, context: &mut Context) {
        self.now = context.now;
        if self.now >= self.forecast.first_change {
            self.update(|_| ());
        } else {
            self.catch_up();
        }
    }

    #[inline]
    fn next_event(&self, watched: Levels) -> Time {
        let Forecast { mut changes, frame_ends, .. } = self.forecast;
        changes[DRQ.shift as usize] += self.cclk.period.times(self.chip.drq_lull().into());
        let watched_changes = (0..changes.len()).filter(|bit| watched >> bit & 1 != 0);
        watched_changes.fold(frame_ends, |first, bit| first.min(changes[bit]))
    }

    fn peek(&self, access: Access) -> u8 {
        if access.select == DACK { 0xFF } else { self.chip.peek(a0(access)) }
    }

    fn read(&mut self, access: Access, _: &mut Context) -> u8 {
        match access.select {
            DACK => self.peek(access),
            _ => self.update(|chip| chip.read(a0(access))),
        }
    }

    #[inline]
    fn write(&mut self, access: Access, value: u8, _: &mut Context) {
        match access.select {
            DACK => self.write_dack(value),
            _ => self.update(|chip| chip.write(a0(access), value)),
        }
    }

    fn set_inputs(&mut self, levels: Levels, _: &mut Context) {
        self.update(|chip| chip.set_lpen(LPEN.is_high(levels)));
        // The change shows from the first line whose characters have yet to begin.
        let (line, column) = self.chip.beam();
        let next = line % u16::from(self.chip.format().lines()) + u16::from(column > 0);
        self.fonts.change(FONT_PINS.byte(levels), if self.chip.vrtc() { 0 } else { next });
    }

    #[inline]
    fn outputs(&self) -> Levels {
        self.forecast.levels
    }
}

impl Device for CrtController {
    abilities!(Display, Report);

    fn options(&self) -> &'static [Spec] {
        dot_logic::OPTIONS
    }

    fn configure(&mut self, options: &Options) -> Result<()> {
        let period = options.get(&dot_logic::CLOCK)?;
        self.dot_logic = DotLogic::read(options)?;
        // A state from a snapshot must not be run before it has been checked.
        if period != self.cclk.period && self.is_valid(self.now) {
            // The chip may be lagging, and what it is owed is counted in the old clock.
            self.catch_up();
            self.cclk = Edges::steady(period, self.now);
            self.update(|_| ());
        }
        Ok(())
    }

    fn is_valid(&self, now: Time) -> bool {
        let (chip, mut cclk) = (&self.chip, self.cclk);
        // A chip that counts is brought up to date at least once a frame.
        let is_recent = chip.frame_due().is_none_or(|due| cclk.take(now) <= due.into());
        self.now == now
            && chip.is_sound()
            && is_recent
            && self.forecast.changes.iter().all(|&change| change >= self.forecast.first_change)
            && self.forecast.frame_ends >= self.forecast.first_change
            && self.scanout.is_valid(|rows| (1..=MOST_ROWS).contains(&rows))
    }
}

impl Display for CrtController {
    fn progress(&self) -> Progress {
        self.scanout.progress
    }

    fn beam(&self, now: Time) -> BeamPosition {
        let (mut chip, mut cclk) = (self.chip.clone(), self.cclk);
        chip.tick(cclk.take(now), |_| ());
        let (line, column) = chip.beam();
        BeamPosition { line: line.into(), dot: usize::from(column) * self.dot_logic.dots() }
    }

    fn frame(&self, stage: Stage, memory: &Memory) -> Frame {
        if stage == Stage::Shown {
            return self.dot_logic.frame(&self.scanout.shown, &self.fonts.shown, memory);
        }
        let mut ahead = self.clone();
        ahead.catch_up();
        let mut rows = ahead.scanout.drawing;
        // A row is recorded only as it ends.
        if let Some(row) = ahead.chip.row_under_beam() {
            rows.resize_with(row.format().rows().into(), Row::default);
            rows[usize::from(row.number())] = row;
            ahead.fonts.finish_row(row.number().into());
        }
        self.dot_logic.frame(&rows, &ahead.fonts.drawing, memory)
    }

    fn underruns(&self) -> u64 {
        self.chip.faults().underruns
    }

    fn screen(&self) -> Screen {
        self.dot_logic.screen(&self.scanout.shown, &self.fonts.shown)
    }
}
