//! One character row as it was scanned out, and the video outputs in each of its lines.

use core::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::codes::{Character, Symbol};
use super::dma::RowBuffer;
use super::format::Format;

const MOST_LINES: usize = 16;
/// The bits of the frame count that divide it by 16 for the cursor, and by 32 for characters.
const CURSOR_BLINK: u8 = 0x08;
const CHARACTER_BLINK: u8 = 0x10;

/// The video outputs during one character clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outputs {
    /// CC0-6: the character code.
    pub cc: u8,
    /// LC0-3: the line count.
    pub lc: u8,
    /// LA0-1: 1 asks for a vertical line, 2 for the right half of a horizontal one and 3 for the left half.
    pub la: u8,
    /// GPA0-1: the general purpose attributes.
    pub gpa: u8,
    /// Video suppression.
    pub vsp: bool,
    /// Light enable.
    pub lten: bool,
    /// Reverse video.
    pub rvv: bool,
    /// Highlight.
    pub hglt: bool,
}

/// LA1 and LA0, VSP, and LTEN.
type Stroke = (u8, bool, bool);

const GLYPH: Stroke = (0b00, false, false);
const NONE: Stroke = (0b00, true, false);
const ACROSS: Stroke = (0b00, false, true);
const UPRIGHT: Stroke = (0b01, false, false);
const RIGHT: Stroke = (0b10, false, false);
const LEFT: Stroke = (0b11, false, false);

/// Table 2: each character attribute above, on and below the underline.
const GRAPHICS: [[Stroke; 3]; 12] = [
    [NONE, RIGHT, UPRIGHT],     // top left corner
    [NONE, LEFT, UPRIGHT],      // top right corner
    [UPRIGHT, RIGHT, NONE],     // bottom left corner
    [UPRIGHT, LEFT, NONE],      // bottom right corner
    [NONE, ACROSS, UPRIGHT],    // top intersect
    [UPRIGHT, LEFT, UPRIGHT],   // right intersect
    [UPRIGHT, RIGHT, UPRIGHT],  // left intersect
    [UPRIGHT, ACROSS, NONE],    // bottom intersect
    [NONE, ACROSS, NONE],       // horizontal line
    [UPRIGHT; 3],               // vertical line
    [UPRIGHT, ACROSS, UPRIGHT], // crossed lines
    [GLYPH; 3],                 // not recommended
];

/// All that went into one display row. It is cheap to keep, and is decoded only when asked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Row {
    number: u8,
    format: Format,
    buffer: RowBuffer,
    /// Lines from the top for which video was enabled.
    video_lines: u8,
    /// For each line, the cursor's column counted from 1, or 0 if it was in another row.
    cursor: [u8; MOST_LINES],
    /// The dark halves of the two blinks. They are set only where they show, so that still rows compare equal.
    is_cursor_dark: bool,
    is_blink_dark: bool,
}

impl Row {
    /// Its place on the screen, from 0.
    pub fn number(&self) -> u8 {
        self.number
    }

    /// The screen composition when it ended.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Whether line number `line` showed the row buffer. Stop Display, an underrun and row spacing prevent that.
    #[inline]
    pub fn has_video(&self, line: u8) -> bool {
        line < self.video_lines
    }

    /// The cursor's column during `line`, even in the dark half of a blink.
    #[inline]
    pub fn cursor(&self, line: u8) -> Option<u8> {
        let column = self.cursor.get(usize::from(line))?.checked_sub(1)?;
        (self.has_video(line) && column < self.format.columns()).then_some(column)
    }

    /// Its positions, from left to right.
    pub fn characters(&self) -> impl Iterator<Item = Character> {
        let (mut context, mut fifo) = (self.buffer.context, self.buffer.fifo());
        (0..self.format.columns()).zip(self.buffer.codes()).map(move |(column, &byte)| {
            context.decode(column, byte, || fifo.next().filter(|_| self.format.is_transparent()))
        })
    }

    /// The outputs for one of its [`characters`](Self::characters) in line number `line`.
    #[inline]
    pub fn outputs(&self, character: Character, line: u8) -> Outputs {
        let Self { format, is_cursor_dark, is_blink_dark, .. } = *self;
        let (symbol, attributes) = match self.has_video(line) {
            true => (character.symbol, character.attributes),
            false => (Symbol::Blank, Default::default()),
        };
        let is_underline = line == format.underline();
        let (la, vsp, lten) = match symbol {
            Symbol::Blank => NONE,
            Symbol::Glyph => (0, false, attributes.underline && is_underline),
            Symbol::Graphic(code) => GRAPHICS.get(usize::from(code)).map_or(NONE, |strokes| {
                match line.cmp(&format.underline()) {
                    Ordering::Less => strokes[0],
                    Ordering::Equal => strokes[1],
                    Ordering::Greater => strokes[2],
                }
            }),
        };
        let is_dark = attributes.blink && is_blink_dark;
        let is_cursor = !is_cursor_dark && self.cursor(line) == Some(character.column);
        Outputs {
            cc: character.code,
            lc: format.line_count(line),
            la,
            gpa: attributes.general_purpose,
            vsp: vsp || is_dark || format.blanks(line),
            lten: lten && !is_dark || is_cursor && format.cursor_is_underline() && is_underline,
            rvv: attributes.reverse != (is_cursor && !format.cursor_is_underline()),
            hglt: attributes.highlight,
        }
    }

    pub(super) fn showing(buffer: &RowBuffer) -> Self {
        Self { buffer: *buffer, video_lines: MOST_LINES as u8, ..Self::default() }
    }

    /// Its row buffer, unless it is blank.
    pub(super) fn codes(&self) -> Option<&[u8]> {
        self.has_video(0).then(|| self.buffer.codes())
    }

    pub(super) fn blank_from(&mut self, line: u8) {
        self.video_lines = self.video_lines.min(line);
    }

    pub(super) fn set_cursor_from(&mut self, line: u8, column: Option<u8>) {
        if let Some(rest) = self.cursor.get_mut(usize::from(line)..) {
            rest.fill(column.map_or(0, |column| column.wrapping_add(1)));
        }
    }

    pub(super) fn finish(&mut self, number: u8, format: Format, frame: u8) {
        (self.number, self.format) = (number, format);
        let has_cursor = self.cursor != [0; MOST_LINES];
        self.is_cursor_dark = has_cursor && format.cursor_blinks() && frame & CURSOR_BLINK != 0;
        self.is_blink_dark = self.buffer.blinks && frame & CHARACTER_BLINK != 0;
    }
}
