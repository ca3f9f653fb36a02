//! The Sol's display section: a chain of counters that scans 1K of RAM through a character generator.

mod scanline;

use std::ops::Range;
use std::time::Duration;

use glasstty_board::{Access, Context, FastPaths, Levels, Memory, Part, Pin, Region, Time, offers};
use serde::{Deserialize, Serialize};

use self::scanline::{COLUMNS, DOTS_PER_CHARACTER, FONT_SIZE, LINES_PER_ROW, Scanline, Style};
use super::raster::{Beam, Sweep, Timing};
use crate::abilities::{
    BeamPosition, Device, Display, Frame, Progress, Scanout, Screen, Stage, abilities,
};
use crate::error::Result;
use crate::options::{Opt, Options, Spec};

const ROWS: usize = 16;
const SHOWN_LINES: usize = ROWS * LINES_PER_ROW;
/// Character times from the start of a line to its first column.
const LEFT_MARGIN: u64 = 13;
/// Both the scroll timer's pulse and half a period of the cursor's blink.
const QUARTER_SECOND: Duration = Duration::from_millis(250);

/// The select that warns of a CPU cycle in display RAM; the other is the scroll port.
const RAM_ACCESS: u8 = 1;

const CLOCK: Opt<Time> = Opt::clock("clock", "the dot clock");
const RAM_OPTION: Opt<Region> = Opt::memory("ram", ROWS * COLUMNS, "the display RAM");
const FONT: Opt<Region> = Opt::memory("font", FONT_SIZE, "the character generator");
const BLINK: Opt<bool> = Opt::flag("blink", "the cursor blinks");
const REVERSE: Opt<bool> = Opt::flag("reverse", "dark on light");
const BLANK_CONTROLS: Opt<bool> = Opt::flag("blank_controls", "codes 00-1F show as spaces");
const SNOW: Opt<bool> =
    Opt::flag("snow", "a cycle in the display RAM blanks the character being scanned");

#[derive(Clone, Debug, Default)]
struct Config {
    timing: Timing,
    quarter_second: Time,
    ram: Region,
    font: Region,
    blink: bool,
    reverse: bool,
    blank_controls: bool,
    snow: bool,
}

/// What is known of the rows of the frame under the beam, a bit for each. To know nothing is always right.
#[derive(Clone, Copy, Default)]
struct Known {
    /// All its scanlines are alike.
    even: u16,
    /// It is as in the last whole frame.
    unchanged: u16,
}

/// Two displays in one state print alike, whatever they know of it.
impl std::fmt::Debug for Known {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Known").finish_non_exhaustive()
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SolVideo {
    #[serde(skip)]
    config: Config,
    #[serde(skip)]
    known: Known,
    beam: Beam,
    /// The last byte written: rows under the window shade in the high half, first row of RAM in the low half.
    scroll: u8,
    /// U11: rows of this frame that are still to be shaded.
    shade: u8,
    /// U1: the row of RAM being shown, or `None` until the shade ends.
    ram_row: Option<u8>,
    timer_ends: Time,
    timer_running: bool,
    scanout: Scanout<Scanline>,
}

impl Default for SolVideo {
    fn default() -> Self {
        Self {
            config: Config::default(),
            known: Known::default(),
            beam: Beam::default(),
            scroll: 0,
            shade: 0,
            ram_row: Some(0),
            timer_ends: Time::ZERO,
            timer_running: false,
            scanout: Scanout::new(Scanline::BLANK, SHOWN_LINES),
        }
    }
}

impl Config {
    /// That of a scanline which begins at `time`.
    fn style(&self, time: Time) -> Style {
        let Config { blink, reverse, blank_controls, quarter_second, .. } = *self;
        let cursor_lit = !blink || (time.0 / quarter_second.0).is_multiple_of(2);
        Style { reverse, blank_controls, cursor_lit }
    }
}

impl SolVideo {
    /// Those of the row under the beam.
    fn codes<'a>(&self, memory: &'a Memory) -> &'a [u8; COLUMNS] {
        let start =
            self.ram_row.map(|row| self.config.ram.start + usize::from(row) % ROWS * COLUMNS);
        start.and_then(|start| memory.bytes[start..].first_chunk()).unwrap_or(&[b' '; COLUMNS])
    }

    /// The scanline under the beam, to be changed, if it is one that shows.
    fn line_mut(&mut self) -> Option<&mut Scanline> {
        let line = self.scanout.drawing.get_mut(self.beam.line)?;
        let others = !(1 << (self.beam.line / LINES_PER_ROW));
        self.known =
            Known { even: self.known.even & others, unchanged: self.known.unchanged & others };
        Some(line)
    }

    fn fetch(&mut self, columns: Range<usize>, memory: &Memory) {
        let style = (columns.start == 0).then(|| self.config.style(self.beam.line_start));
        let codes = self.codes(memory);
        let Some(line) = self.line_mut() else { return };
        if let Some(style) = style {
            (line.style, line.snow) = (style, 0);
        }
        line.codes[columns.clone()].copy_from_slice(&codes[columns]);
    }

    /// Sweeps the whole scanlines that are over by `now`, as many at a time as are alike.
    #[inline(never)]
    fn fetch_lines(&mut self, now: Time, memory: &Memory) {
        loop {
            let (timing, first) = (&self.config.timing, self.beam.line);
            let mut count =
                self.beam.whole_lines(timing, now, LINES_PER_ROW - first % LINES_PER_ROW);
            if count == 0 {
                return;
            }
            if first < SHOWN_LINES {
                if self.config.blink {
                    let left = self.config.quarter_second.0
                        - self.beam.line_start.0 % self.config.quarter_second.0;
                    count = count.min(left.div_ceil(timing.line_time().0) as usize);
                }
                self.record(first..first + count, self.codes(memory));
            }
            self.beam.pass_lines(&self.config.timing, count);
            self.next_line();
        }
    }

    /// Records scanlines of one row, unless it is known to hold just that.
    fn record(&mut self, lines: Range<usize>, codes: &[u8; COLUMNS]) {
        let (row, style) =
            (1 << (lines.start / LINES_PER_ROW), self.config.style(self.beam.line_start));
        let lines = &mut self.scanout.drawing[lines];
        let old = &lines[0];
        if self.known.even & row == 0 || (&old.codes, old.snow, old.style) != (codes, 0, style) {
            lines.fill(Scanline { codes: *codes, snow: 0, style });
            self.known.even =
                self.known.even & !row | if lines.len() == LINES_PER_ROW { row } else { 0 };
            self.known.unchanged &= !row;
        }
    }

    #[inline]
    fn next_line(&mut self) {
        if self.beam.line == SHOWN_LINES {
            self.finish_frame();
        } else if self.beam.line.is_multiple_of(LINES_PER_ROW) {
            self.next_row();
        }
    }

    #[inline(never)]
    fn finish_frame(&mut self) {
        let unchanged = std::mem::replace(&mut self.known.unchanged, !0);
        let rows = (0..ROWS).filter(|row| unchanged >> row & 1 == 0);
        self.scanout
            .finish_frame_in(rows.map(|row| row * LINES_PER_ROW..(row + 1) * LINES_PER_ROW));
    }

    /// U1 follows the scroll latch for as long as the shade is down, and counts from there.
    fn next_row(&mut self) {
        if self.beam.line == 0 {
            (self.shade, self.ram_row) = (self.scroll >> 4, None);
        }
        match (self.ram_row, self.shade) {
            (Some(row), _) => self.ram_row = Some(row.wrapping_add(1)),
            (None, 0) => self.ram_row = Some(self.scroll & 0x0F),
            (None, _) => self.shade -= 1,
        }
    }
}

impl Part for SolVideo {
    offers!(FastPaths);

    fn pins(&self) -> &'static [Pin] {
        &[]
    }

    fn selects(&self) -> &'static [&'static str] {
        &["", "access"]
    }

    fn advance(&mut self, context: &mut Context) {
        while let Some(sweep) = self.beam.sweep(&self.config.timing, context.now) {
            match sweep {
                Sweep::Fetched(columns) => self.fetch(columns, context.memory),
                Sweep::NewLine => {
                    self.next_line();
                    self.fetch_lines(context.now, context.memory);
                }
            }
        }
        self.timer_running = context.now < self.timer_ends;
    }

    fn next_event(&self, _: Levels) -> Time {
        self.beam.frame_ends(&self.config.timing)
    }

    /// Bit 0 is the scroll timer and bit 1 is SCAN ADV, high to the right of the text. The others float.
    fn peek(&self, _: Access) -> u8 {
        let past_text = self.beam.position >= LEFT_MARGIN + COLUMNS as u64;
        0xFC | u8::from(past_text) << 1 | u8::from(self.timer_running)
    }

    fn write(&mut self, access: Access, value: u8, context: &mut Context) {
        if access.select != RAM_ACCESS {
            self.scroll = value;
            self.timer_ends = context.now + self.config.quarter_second;
            self.timer_running = true;
        } else if self.config.snow
            && let Some(column) = self.beam.column(&self.config.timing)
            && let Some(line) = self.line_mut()
        {
            line.snow |= 1 << column;
        }
    }
}

/// It has no pins, and nothing moves the end of a frame.
impl FastPaths for SolVideo {
    fn timed_write(&mut self, access: Access, value: u8, _: Levels, context: &mut Context) -> bool {
        self.advance(context);
        self.write(access, value, context);
        true
    }
}

impl Device for SolVideo {
    abilities!(Display);

    fn options(&self) -> &'static [Spec] {
        const {
            &[
                CLOCK.spec,
                RAM_OPTION.spec,
                FONT.spec,
                BLINK.spec,
                REVERSE.spec,
                BLANK_CONTROLS.spec,
                SNOW.spec,
            ]
        }
    }

    fn configure(&mut self, options: &Options) -> Result<()> {
        self.config = Config {
            timing: Timing {
                character: options.get(&CLOCK)?.times(DOTS_PER_CHARACTER as u64),
                characters_per_line: 102,
                left_margin: LEFT_MARGIN,
                columns: COLUMNS,
                shown_lines: SHOWN_LINES,
                lines_per_frame: 20 * LINES_PER_ROW,
            },
            quarter_second: options.rate.time(QUARTER_SECOND),
            ram: options.get(&RAM_OPTION)?,
            font: options.get(&FONT)?,
            blink: options.get(&BLINK)?,
            reverse: options.get(&REVERSE)?,
            blank_controls: options.get(&BLANK_CONTROLS)?,
            snow: options.get(&SNOW)?,
        };
        Ok(())
    }

    fn is_valid(&self, now: Time) -> bool {
        self.beam.is_valid(&self.config.timing, now)
            && self.scanout.is_valid(|lines| lines == SHOWN_LINES)
    }
}

impl Display for SolVideo {
    fn progress(&self) -> Progress {
        self.scanout.progress
    }

    fn beam(&self, now: Time) -> BeamPosition {
        self.beam.place(&self.config.timing, now, DOTS_PER_CHARACTER)
    }

    fn frame(&self, stage: Stage, memory: &Memory) -> Frame {
        self.scanout.frame(stage, COLUMNS * DOTS_PER_CHARACTER, |line, number, dots| {
            line.draw(number % LINES_PER_ROW, &memory[self.config.font], dots);
        })
    }

    /// Each row is read from its middle scanline.
    fn screen(&self) -> Screen {
        let middles = self.scanout.shown.iter().skip(LINES_PER_ROW / 2).step_by(LINES_PER_ROW);
        Screen { rows: middles.map(Scanline::cells).collect(), cursor: None }
    }
}
