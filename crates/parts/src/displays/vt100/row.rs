//! A row as the DC012 scanned it out, and the dots and the text that follow from that.

use serde::{Deserialize, Serialize};

use crate::abilities::{Cell, Dot};
use crate::displays::generator::dots_of;

pub(super) const SCANS_IN_A_ROW: u8 = 10;
const UNDERLINE_SCAN: usize = 8;

/// The codes below 20 as text. The first is the blank.
const GRAPHICS: [char; 32] = [
    ' ', '◆', '▒', '␉', '␌', '␍', '␊', '°', '±', '␤', '␋', '┘', '┐', '┌', '└', '┼', '⎺', '⎻', '─',
    '⎼', '⎽', '├', '┤', '┴', '┬', '│', '≤', '≥', 'π', '≠', '£', '·',
];

/// What a link says of the next row's characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Size {
    #[default]
    Normal,
    Wide,
    TopHalf,
    BottomHalf,
}

/// What the two chips and the brightness latch have been told that shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Modes {
    pub has_132_columns: bool,
    pub is_field_reversed: bool,
    /// Bit 7 of a character underlines it, rather than reversing it.
    pub underlines: bool,
    pub is_blinked: bool,
    /// From 0, the brightest, to 31.
    pub dimness: u8,
}

impl Modes {
    pub fn columns(self) -> usize {
        if self.has_132_columns { 132 } else { 80 }
    }

    pub fn dots_in_a_cell(self) -> usize {
        if self.has_132_columns { 9 } else { 10 }
    }

    pub fn cells_in_a_scan(self) -> u64 {
        if self.has_132_columns { 170 } else { 102 }
    }

    pub fn width(self) -> usize {
        self.columns() * self.dots_in_a_cell()
    }
}

/// Neighbouring scanlines that come from one filling of the line buffer, in the same modes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Row {
    /// The first of them, counted from the top of the picture.
    pub top: i16,
    /// Which of the row's own scans that is.
    pub first_scan: u8,
    pub scans: u8,
    pub size: Size,
    pub modes: Modes,
    /// Each character before the terminator: its code, and above that its attributes, which are active low.
    pub characters: Vec<u16>,
}

impl Row {
    /// Which of the row's own scans `line` of the picture shows, if it is one of them.
    pub fn scan_at(&self, line: usize) -> Option<usize> {
        let down = usize::try_from(line as isize - isize::from(self.top)).ok()?;
        (down < self.scans.into()).then_some((usize::from(self.first_scan) + down) % 10)
    }

    /// Each cell's code with its look. Those after the terminator are blank.
    fn cells(&self) -> impl Iterator<Item = (u8, Cell)> {
        const BLANK: u16 = 0xFF00;
        let modes = self.modes;
        self.characters.iter().copied().chain(std::iter::repeat(BLANK)).map(move |character| {
            let [code, attributes] = character.to_le_bytes();
            let (is_marked, code) = (code >= 0x80, code & 0x7F);
            let cell = Cell {
                glyph: GRAPHICS.get(usize::from(code)).copied().unwrap_or(code.into()),
                reverse: (is_marked && !modes.underlines) != modes.is_field_reversed,
                underline: is_marked && modes.underlines || attributes & 2 == 0,
                blink: attributes & 1 == 0,
                bright: attributes & 4 == 0,
            };
            (code, cell)
        })
    }

    /// A wide row has each of its characters once, and then blanks.
    pub fn text(&self, columns: usize) -> Vec<Cell> {
        let shown = if self.size == Size::Normal { columns } else { columns / 2 };
        let padding = Cell { reverse: self.modes.is_field_reversed, ..Cell::BLANK };
        let cells = self.cells().map(|(_, cell)| cell).take(shown);
        cells.chain(std::iter::repeat(padding)).take(columns).collect()
    }

    /// Draws one of its scans on unlit `dots`. A dot is stretched, then doubled if the row is wide,
    /// and then reversed.
    pub fn draw(&self, scan: usize, font: &[u8], dots: &mut [Dot]) {
        let (scan, repeats) = match self.size {
            Size::Normal => (scan, 1),
            Size::Wide => (scan, 2),
            Size::TopHalf => (scan / 2, 2),
            Size::BottomHalf => (scan / 2 + 5, 2),
        };
        let mut was_lit = false;
        let places = dots.chunks_mut(self.modes.dots_in_a_cell() * repeats);
        for ((code, cell), dots) in self.cells().zip(places) {
            let is_underline = cell.underline && scan == UNDERLINE_SCAN;
            let byte = font[usize::from(code) * 16 + (scan + 15) % 16];
            let pattern = if is_underline { 0xFF } else { byte };
            let (ink, paper) = shades(cell, self.modes.is_blinked);
            // The last bit fills the cell, so that lines join.
            let lit = u16::from_be_bytes([pattern, 0xFF * (pattern & 1)]);
            let stretched = lit | lit >> 1 | u16::from(was_lit) << 15;
            was_lit = pattern & 1 == 1;
            if stretched == 0 && paper == Dot::Unlit {
                continue;
            }
            let stretched = dots_of(stretched, ink, paper);
            match repeats {
                1 => dots.copy_from_slice(&stretched[..dots.len()]),
                _ => dots.chunks_mut(repeats).zip(stretched).for_each(|(dots, dot)| dots.fill(dot)),
            }
        }
    }
}

/// The levels of a glyph's dots, and of those around it.
fn shades(cell: Cell, is_blinked: bool) -> (Dot, Dot) {
    let (lower, upper) = if cell.bright { (Dot::Lit, Dot::Bright) } else { (Dot::Dim, Dot::Lit) };
    match (cell.reverse, cell.blink && is_blinked) {
        (true, false) => (Dot::Unlit, lower),
        (false, true) => (lower, Dot::Unlit),
        _ => (upper, Dot::Unlit),
    }
}
