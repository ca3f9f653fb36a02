//! The Intel 8275 programmable CRT controller.
//!
//! | Pins | Here |
//! |---|---|
//! | DB0-7, A0, CS, RD, WR | [`read`](I8275::read), [`peek`](I8275::peek), [`write`](I8275::write) |
//! | DRQ, DACK | [`drq`](I8275::drq), [`write_dack`](I8275::write_dack) |
//! | IRQ, HRTC, VRTC | [`irq`](I8275::irq), [`hrtc`](I8275::hrtc), [`vrtc`](I8275::vrtc) |
//! | LPEN | [`set_lpen`](I8275::set_lpen) |
//! | CCLK | [`tick`](I8275::tick) |
//! | CC0-6, LC0-3, LA0-1, GPA0-1, VSP, LTEN, RVV, HGLT | [`Row::outputs`], for each row that `tick` hands over |
//!
//! | Data sheet | File |
//! |---|---|
//! | Device Programming, Status Flags | `commands.rs` |
//! | the Reset command's parameters | `format.rs` |
//! | Raster Timing, Interrupt Timing, Light Pen Detection | `raster.rs` |
//! | Display Row Buffering, DMA Timing | `dma.rs` |
//! | Visual Attributes and Special Codes | `codes.rs` |
//! | Row Format, Cursor Timing | `row.rs` |
//!
//! Left out: the dip in DRQ during each write, and the two clocks that Preset Counters takes.
//!
//! ```
//! use glasstty_chips::i8275::I8275;
//!
//! let mut crtc = I8275::default();
//! crtc.write(true, 0x00); // Reset: two characters by one row.
//! [0x01, 0x00, 0x77, 0x40].into_iter().for_each(|byte| crtc.write(false, byte));
//! crtc.write(true, 0x20); // Start Display.
//! while !crtc.drq() {
//!     crtc.tick(1, |_| ());
//! }
//! crtc.write_dack(b'O');
//! crtc.write_dack(b'K');
//!
//! let mut codes = Vec::new();
//! crtc.tick(crtc.frame_due().unwrap().into(), |row| {
//!     codes.extend(row.characters().map(|character| row.outputs(character, 0).cc));
//! });
//! assert_eq!(codes, b"OK");
//! ```

mod codes;
mod commands;
mod dma;
mod format;
mod raster;
mod row;

use serde::{Deserialize, Serialize};

pub use self::codes::{Attributes, Character, Symbol};
use self::commands::Parameter;
pub use self::commands::status;
use self::dma::Dma;
pub use self::format::Format;
pub use self::row::{Outputs, Row};

/// The chip. It starts as if reset, scanning 25 blank rows of 80 characters.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct I8275 {
    status: u8,
    /// What the next cycle at the parameter register is for.
    expected: Option<Parameter>,
    format: Format,
    cursor: Position,
    light_pen: Position,
    lpen: bool,
    /// The row counter: the display rows, then the retrace rows.
    row: u8,
    /// The line and character counters as one: character clocks since the row began.
    clock: u16,
    /// Frames, for the blink rates.
    frame: u8,
    /// Preset Counters is holding the counters still.
    is_preset: bool,
    /// The row buffer that is being filled.
    dma: Dma,
    /// The row buffer that is being displayed.
    displayed: Row,
    #[serde(default)]
    faults: Faults,
    /// No whole frame has come in time since the display was started, or its board was reset.
    #[serde(default)]
    is_starting: bool,
    /// While that is so, the rows that have come in time since the last that did not.
    #[serde(default)]
    timely_rows: u8,
    /// Stop Display has turned the video off and left DMA running.
    #[serde(default)]
    is_fetching_unseen: bool,
}

/// How often DU and FO have been raised since power-on. The real chip keeps no such counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[doc(hidden)] // Only for glasstty's reports.
pub struct Faults {
    /// DMA underruns.
    pub underruns: u64,
    /// Those of them between a Start Display, or a reset of the board, and the next whole frame.
    pub underruns_at_start: u64,
    /// Characters that overran a FIFO.
    pub fifo_overruns: u64,
}

/// The cursor's pair of registers, or the light pen's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Position {
    character: u8,
    row: u8,
}

impl I8275 {
    /// The screen composition that the last Reset command gave.
    #[inline]
    pub fn format(&self) -> Format {
        self.format
    }

    /// The interrupt request. It lasts until the status is read or the chip is reset.
    pub fn irq(&self) -> bool {
        self.has(status::IR)
    }

    /// The DMA request.
    #[inline]
    pub fn drq(&self) -> bool {
        self.dma.is_requesting(self.clock)
    }

    /// Character clocks between DMA bursts. While it is 0, when in a row a byte comes makes no difference.
    #[inline]
    pub fn burst_space(&self) -> u8 {
        self.dma.burst_space()
    }

    /// A write with DACK active: a byte for the row buffer. It is ignored unless a row is being fetched.
    #[inline]
    pub fn write_dack(&mut self, byte: u8) {
        if self.dma.write(byte, self.format, self.clock).is_err() {
            self.status |= status::FO;
            self.faults.fifo_overruns += 1;
        }
    }

    /// How many characters below 80 it will take before DRQ next falls. Zero if that cannot be told.
    #[doc(hidden)] // Only for glasstty's fast paths.
    #[inline]
    pub fn rest_of_request(&self) -> u8 {
        self.dma.rest_of_request(self.format)
    }

    /// How many characters below 80 would fill the row, and how many this burst has room for.
    #[doc(hidden)] // Only for glasstty's fast paths.
    #[inline]
    pub fn rest_of_row(&self) -> Option<(u8, u8)> {
        self.dma.rest_of_row(self.format)
    }

    /// Character clocks beyond [`drq_due`](Self::drq_due) for which DRQ is sure to stay low: a row begins with a space.
    #[doc(hidden)] // Only for glasstty's fast paths.
    #[inline]
    pub fn drq_lull(&self) -> u8 {
        if self.dma.is_fetching() { 0 } else { self.burst_space() }
    }

    /// Like [`write_dack`](Self::write_dack) for each of `bytes`, but quicker.
    #[doc(hidden)] // Only for glasstty's fast paths.
    #[inline]
    pub fn write_dack_many(&mut self, bytes: &[u8]) {
        let room = self.rest_of_row().map_or(0, |(in_row, _)| in_row);
        if bytes.is_ascii() && (1..=room.into()).contains(&bytes.len()) {
            self.dma.write_many(bytes, self.format, self.clock);
        } else {
            bytes.iter().for_each(|&byte| self.write_dack(byte));
        }
    }

    /// Bytes in a DMA burst.
    #[inline]
    pub fn burst_length(&self) -> u8 {
        self.dma.burst_length()
    }

    /// The cursor registers: character, then row.
    pub fn cursor_registers(&self) -> (u8, u8) {
        (self.cursor.character, self.cursor.row)
    }

    /// The row counter and the line number within that row.
    pub fn row_and_line(&self) -> (u8, u8) {
        (self.row, (self.clock / self.format.line_clocks()) as u8)
    }

    /// The row buffer that is being displayed, unless the row is blank, and what the other has so far.
    pub fn row_buffers(&self) -> (Option<&[u8]>, &[u8]) {
        let displayed = self.displayed.codes().map(|codes| &codes[..self.format.columns().into()]);
        (displayed, self.dma.codes_so_far())
    }

    /// Whether a deserialized chip's counters are within its format, and far from overflowing.
    pub fn is_sound(&self) -> bool {
        let Faults { underruns, underruns_at_start, fifo_overruns } = self.faults;
        self.row < self.format.frame_rows()
            && self.clock < self.format.row_clocks()
            && underruns_at_start <= underruns
            && underruns.max(fifo_overruns) < 1 << 56
    }

    /// Underruns and overruns so far.
    #[doc(hidden)] // Only for glasstty's reports.
    pub fn faults(&self) -> Faults {
        self.faults
    }

    /// Notes that whatever feeds it is starting afresh, so that underruns are to be expected for a while.
    #[doc(hidden)] // Only for glasstty's reports.
    pub fn note_start(&mut self) {
        (self.is_starting, self.timely_rows) = (true, 0);
    }

    fn has(&self, flag: u8) -> bool {
        self.status & flag != 0
    }
}
