//! A VT100's video: the DC011 timing chip, the DC012 control chip, the line buffer and the brightness latch.
//!
//! The screen is a linked list of rows in RAM. In the first scan of each, the DC012 holds the CPU and copies it to
//! the line buffer.

mod fast_paths;
mod line_buffer;
mod row;

use glasstty_board::{Access, Context, FastPaths, Levels, Memory, Part, Pin, Region, Time, offers};
use serde::{Deserialize, Serialize};

use self::line_buffer::{MOST_BYTES, length_of, wrapped};
use self::row::{Modes, Row, SCANS_IN_A_ROW, Size};
use crate::abilities::{
    BeamPosition, Device, Display, Facts, Frame, Progress, Report, Scanout, Screen, Stage,
    Surroundings, abilities, flags,
};
use crate::error::Result;
use crate::options::{Opt, Options, Spec};

/// What a read of `flags` gives, apart from the two bits that the DC011 drives.
const D: Pin = Pin::input("d", 0).wide(8);
const HOLD: Pin = Pin::output("hold", 0);
const IRQ: Pin = Pin::output("irq", 1);

const SELECTS: &[&str] = &["flags", "brightness", "dc011", "dc012"];
const LBA7: u8 = 0x40;
const ODD_FIELD: u8 = 0x10;

const SHOWN_SCANS: usize = 240;
const MOST_SCANS: u16 = 315;
/// The DC012 has twelve address lines, and the main board RAM on only so many of those addresses.
const ADDRESSES: usize = 0x1000;
const MAIN_BOARD_RAM: usize = 0xC00;
/// To a normal row, outside the scrolling region, at the first address.
const FIRST_LINK: u16 = 0x7000;
const IN_REGION: u16 = 0x8000;

const CLOCK: Opt<Time> = Opt::clock("clock", "the rate of scanlines");
const RAM: Opt<Region> = Opt::memory("ram", ADDRESSES, "what the CPU sees from 2000");
const ATTRIBUTES: Opt<Region> = Opt::memory("attributes", ADDRESSES, "what it sees from 3000");
const FONT: Opt<Region> = Opt::memory("font", 2048, "the character generator");
const AVO: Opt<bool> = Opt::flag(
    "avo",
    "the Advanced Video Option is fitted: the attributes, and the last 1K of `ram`",
);

#[derive(Clone, Copy, Debug, Default)]
struct Config {
    scan: Time,
    ram: Region,
    attributes: Region,
    font: Region,
    has_avo: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Vt100Video {
    #[serde(skip)]
    config: Config,
    modes: Modes,
    is_50_hz: bool,
    is_interlaced: bool,
    is_odd_field: bool,
    /// The scroll latch, and its copy for this field.
    latch: u8,
    offset: u8,
    is_interrupting: bool,
    flags: u8,
    now: Time,
    field_start: Time,
    /// The scan in which the next row is fetched, and the two bytes that lead to it.
    next_scan: u16,
    link: u16,
    holds_until: Time,
    /// The rows of `scanout.drawing` that are this field's.
    drawn: usize,
    scanout: Scanout<Row>,
}

impl Default for Vt100Video {
    fn default() -> Self {
        Self {
            config: Config::default(),
            modes: Modes::default(),
            is_50_hz: false,
            is_interlaced: false,
            is_odd_field: false,
            latch: 0,
            offset: 0,
            is_interrupting: false,
            flags: 0,
            now: Time::ZERO,
            field_start: Time::ZERO,
            next_scan: 0,
            link: FIRST_LINK,
            holds_until: Time::ZERO,
            drawn: 0,
            scanout: Scanout::new(Row::default(), 0),
        }
    }
}

impl Vt100Video {
    /// Interlaced fields are half a scan longer or shorter, so they take turns.
    fn field_scans(&self) -> u16 {
        let is_other = self.is_interlaced && self.is_odd_field;
        if self.is_50_hz { MOST_SCANS - u16::from(is_other) } else { 262 + u16::from(is_other) }
    }

    /// The scans of a field that are blanked before the picture.
    fn fill_scans(&self) -> u16 {
        if self.is_50_hz { 50 } else { 20 }
    }

    /// When the next row is fetched, or the field ends.
    fn next_turn(&self) -> Time {
        self.field_start + self.config.scan.times(self.next_scan.min(self.field_scans()).into())
    }

    fn begin_field(&mut self, start: Time) {
        (self.field_start, self.next_scan, self.link, self.drawn) = (start, 0, FIRST_LINK, 0);
        self.offset = self.latch % SCANS_IN_A_ROW;
    }

    fn end_field(&mut self, now: Time) {
        self.scanout.drawing.truncate(self.drawn);
        self.scanout.finish_frame();
        (self.is_interrupting, self.is_odd_field) = (true, !self.is_odd_field);
        self.begin_field(now);
    }

    /// The record for the next row of this field. One from the field before lends it its room.
    fn new_row(&mut self) -> &mut Row {
        if self.drawn == self.scanout.drawing.len() {
            self.scanout.drawing.push(Row::default());
        }
        self.drawn += 1;
        &mut self.scanout.drawing[self.drawn - 1]
    }

    /// Takes every turn that is due.
    #[inline(never)]
    fn take_turns(&mut self, memory: &Memory) {
        while self.next_turn() <= self.now {
            match self.next_scan < self.field_scans() {
                true => self.fetch(memory, self.next_turn()),
                false => self.end_field(self.next_turn()),
            }
        }
    }

    /// LBA7 is high in the first half of each scan.
    fn read_at(&self, access: Access, now: Time) -> u8 {
        let scan = self.config.scan.0;
        let lba7 = if now.0 % scan < scan / 2 { LBA7 } else { 0 };
        let field = if self.is_odd_field { ODD_FIELD } else { 0 };
        if access.select == 0 { self.flags | lba7 | field } else { access.floating }
    }

    fn fetch(&mut self, memory: &Memory, now: Time) {
        let Config { scan, ram, attributes, has_avo, .. } = self.config;
        let (link, modes) = (self.link, self.modes);
        let (start, fitted) =
            (usize::from(link) % ADDRESSES, if has_avo { ADDRESSES } else { MAIN_BOARD_RAM });
        let (mut spare_codes, mut spare_attributes) = (None, None);
        let codes = wrapped(&memory[ram][..fitted], start, &mut spare_codes);
        let attributes = match has_avo {
            true => wrapped(&memory[attributes][..ADDRESSES], start, &mut spare_attributes),
            false => &[0xFF; MOST_BYTES],
        };

        let size = [Size::BottomHalf, Size::TopHalf, Size::Wide, Size::Normal]
            [usize::from(link >> 13 & 3)];
        let cells_a_byte = if size == Size::Normal { 1 } else { 2 };
        let most = (modes.cells_in_a_scan() / cells_a_byte) as usize - 3;
        let length = length_of(codes).min(most);
        self.link = u16::from_be_bytes([codes[length + 1], codes[length + 2]]);
        let cells = (length as u64 + 3) * cells_a_byte;
        self.holds_until = now + Time(scan.times(cells).0 / modes.cells_in_a_scan());

        // Inside the region the rows follow a count that is offset, and the last is cut short by the ordinary one.
        let ordinary = (self.next_scan % u16::from(SCANS_IN_A_ROW)) as u8;
        let offset = if link & IN_REGION != 0 { self.offset } else { 0 };
        let first_scan = (ordinary + offset) % SCANS_IN_A_ROW;
        let scans = SCANS_IN_A_ROW - if self.link & IN_REGION != 0 { first_scan } else { ordinary };
        let top = self.next_scan as i16 - self.fill_scans() as i16;
        self.next_scan += u16::from(scans);

        let row = self.new_row();
        (row.top, row.first_scan, row.scans, row.size, row.modes) =
            (top, first_scan, scans, size, modes);
        row.characters.resize(length, 0);
        for (character, (&code, &attribute)) in
            row.characters.iter_mut().zip(codes.iter().zip(attributes))
        {
            *character = u16::from(code) | u16::from(attribute | 0xF0) << 8;
        }
    }

    /// New modes show from the next scan on, so the row under the beam is cut in two.
    fn change_modes(&mut self) {
        let next = (self.now - self.field_start).0 / self.config.scan.0 + 1;
        let left = u64::from(self.next_scan).saturating_sub(next);
        let modes = self.modes;
        let Some(row) = self.scanout.drawing[..self.drawn].last_mut() else { return };
        if row.modes == modes || left == 0 {
            return;
        }
        if left >= row.scans.into() {
            row.modes = modes;
            return;
        }
        let (scans, passed) = (left as u8, row.scans - left as u8);
        row.scans = passed;
        let (top, first_scan) =
            (row.top.wrapping_add(passed.into()), row.first_scan.wrapping_add(passed));
        let rest = Row { top, first_scan, scans, modes, ..row.clone() };
        *self.new_row() = rest;
    }

    fn write_dc011(&mut self, value: u8) {
        let is_high = value & 0x10 != 0;
        self.is_interlaced = value & 0x20 == 0;
        *if self.is_interlaced { &mut self.modes.has_132_columns } else { &mut self.is_50_hz } =
            is_high;
        let scan = self.config.scan;
        self.begin_field(scan.times(self.now.0 / scan.0 + 1));
    }

    fn write_dc012(&mut self, value: u8) {
        let modes = &mut self.modes;
        match value & 15 {
            0..4 => self.latch = self.latch & 0x0C | value & 3,
            4..8 => self.latch = self.latch & 0x03 | (value & 3) << 2,
            8 => modes.is_blinked = !modes.is_blinked,
            9 => self.is_interrupting = false,
            10 | 11 => modes.is_field_reversed = value & 1 == 0,
            12 | 13 => (modes.underlines, modes.is_blinked) = (value & 1 == 0, false),
            _ => modes.is_blinked = false,
        }
    }

    fn rows(&self, stage: Stage) -> &[Row] {
        let rows = self.scanout.lines(stage);
        if stage == Stage::Drawing { &rows[..self.drawn] } else { rows }
    }
}

/// The row that `line` of the picture shows, and which of its scans.
fn row_at(rows: &[Row], line: usize) -> Option<(&Row, usize)> {
    rows.iter().find_map(|row| Some((row, row.scan_at(line)?)))
}

impl Part for Vt100Video {
    offers!(FastPaths);

    fn pins(&self) -> &'static [Pin] {
        &[D, HOLD, IRQ]
    }

    fn selects(&self) -> &'static [&'static str] {
        SELECTS
    }

    fn reset(&mut self, _: &mut Context) {
        self.is_interrupting = false;
    }

    fn advance(&mut self, context: &mut Context) {
        self.now = context.now;
        if self.next_turn() <= self.now {
            self.take_turns(context.memory);
        }
    }

    fn next_event(&self, _: Levels) -> Time {
        let release = if self.now < self.holds_until { self.holds_until } else { Time::NEVER };
        self.next_turn().min(release)
    }

    fn peek(&self, access: Access) -> u8 {
        self.read_at(access, self.now)
    }

    fn write(&mut self, access: Access, value: u8, _: &mut Context) {
        match access.select {
            1 => self.modes.dimness = value & 0x1F,
            2 => self.write_dc011(value),
            3 => self.write_dc012(value),
            _ => {}
        }
        self.change_modes();
    }

    fn set_inputs(&mut self, levels: Levels, _: &mut Context) {
        self.flags = D.byte(levels) & !(LBA7 | ODD_FIELD);
    }

    fn outputs(&self) -> Levels {
        HOLD.at(self.now < self.holds_until) | IRQ.at(self.is_interrupting)
    }
}

impl Device for Vt100Video {
    abilities!(Display, Report);

    fn options(&self) -> &'static [Spec] {
        const { &[CLOCK.spec, RAM.spec, ATTRIBUTES.spec, FONT.spec, AVO.spec] }
    }

    fn configure(&mut self, options: &Options) -> Result<()> {
        self.config = Config {
            scan: options.get(&CLOCK)?,
            ram: options.get(&RAM)?,
            attributes: options.get(&ATTRIBUTES)?,
            font: options.get(&FONT)?,
            has_avo: options.get(&AVO)?,
        };
        Ok(())
    }

    fn is_valid(&self, now: Time) -> bool {
        self.now == now
            && self.field_start <= now + self.config.scan
            && self.next_turn() >= now
            && self.next_scan < 2 * MOST_SCANS
            && self.offset < SCANS_IN_A_ROW
            && self.drawn <= self.scanout.drawing.len()
            && self.scanout.is_valid(|rows| rows <= 2 * usize::from(MOST_SCANS))
    }
}

impl Display for Vt100Video {
    fn progress(&self) -> Progress {
        self.scanout.progress
    }

    /// It has the width and the brightness of its last row.
    fn frame(&self, stage: Stage, memory: &Memory) -> Frame {
        let rows = self.rows(stage);
        let modes = rows.last().map_or(self.modes, |row| row.modes);
        let mut frame = Frame::blank(modes.width(), SHOWN_SCANS);
        // The dimmest of the 32 levels is taken to give about a third of the light.
        frame.dimming = (modes.dimness & 0x1F) * 5;
        for (line, dots) in frame.dots.chunks_exact_mut(modes.width()).enumerate() {
            if let Some((row, scan)) = row_at(rows, line) {
                row.draw(scan, &memory[self.config.font], dots);
            }
        }
        frame
    }

    fn beam(&self, now: Time) -> BeamPosition {
        let (scan, scans) = (self.config.scan.0, u64::from(self.field_scans()));
        let line =
            ((now - self.field_start).0 / scan + scans - u64::from(self.fill_scans())) % scans;
        let cell = (now.0 % scan * self.modes.cells_in_a_scan() / scan) as usize;
        BeamPosition {
            line: line as usize,
            dot: cell.min(self.modes.columns()) * self.modes.dots_in_a_cell(),
        }
    }

    /// During a smooth scroll, each place has the row that crosses its middle.
    fn screen(&self) -> Screen {
        let (rows, blank) = (self.rows(Stage::Shown), Row::default());
        let columns = rows.last().map_or(self.modes, |row| row.modes).columns();
        let middles = (usize::from(SCANS_IN_A_ROW / 2)..SHOWN_SCANS).step_by(SCANS_IN_A_ROW.into());
        let text = |line| row_at(rows, line).map_or(&blank, |(row, _)| row).text(columns);
        Screen { rows: middles.map(text).collect(), cursor: None }
    }
}

impl Report for Vt100Video {
    fn report(&self, report: &mut Facts, _: &Surroundings) {
        let (modes, scans) = (self.modes, self.field_scans());
        let rate = report.rate(self.config.scan.times(scans.into()), "Hz");
        report.add("DC011", format!("{} columns, {scans} scans at {rate}", modes.columns()));
        let set = flags([
            ("interlace", self.is_interlaced),
            ("reverse-field", modes.is_field_reversed),
            ("underline", modes.underlines),
            ("blink", modes.is_blinked),
        ]);
        report.add("modes", set);
        report.add("scroll", format!("latch {}, offset {}", self.latch, self.offset));
        report.add("next row", format!("link {:04X}, at scan {}", self.link, self.next_scan));
        report.add("brightness", format!("{:02X}", modes.dimness));
    }
}
