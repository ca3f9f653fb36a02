//! What a board puts between the 8275 and the monitor, after figure 23 of the data sheet.

use glasstty_board::{Memory, Time};
use glasstty_chips::i8275::{Character, Outputs, Row, Symbol};

use super::font_pins::RowLevels;
use crate::abilities::{Cell, Dot, Frame, Screen, ascii_glyph};
use crate::displays::generator::{
    AddressLines, DOTS, FONT, FONT_SIGNAL, Generator, LEFTMOST_BIT, LIT_LEVEL, Pattern, Signal,
    Signals, TEXT, shift_out,
};
use crate::error::{Result, unknown};
use crate::options::{Node, Opt, Options, Spec};

const CODES: usize = 128;
/// The character attribute codes as text.
const GRAPHICS: [char; 11] = ['┌', '┐', '└', '┘', '┬', '┤', '├', '┴', '─', '│', '┼'];

const CC: Signal = Signal::in_set("cc", 0, 7);
const LC: Signal = Signal::in_set("lc", 8, 4);
const LA: Signal = Signal::in_set("la", 12, 2);
const GPA: Signal = Signal::of_set("gpa", 14, 2);
const VSP: Signal = Signal::in_set("vsp", 16, 1);
const LTEN: Signal = Signal::in_set("lten", 17, 1);
const RVV: Signal = Signal::of_set("rvv", 18, 1);
const HGLT: Signal = Signal::of_set("hglt", 19, 1);
const SIGNALS: &[Signal] = &[CC, LC, LA, GPA, VSP, LTEN, RVV, HGLT, FONT_SIGNAL];

const ADDRESS: Opt<AddressLines> = Opt::other(
    "address",
    "outputs of the chip",
    "what drives the font's address lines, highest first",
    |node, _, _| AddressLines::parse(node.text()?, SIGNALS).map_err(|cause| node.error(cause)),
);
const PINS: Opt<Wired> = Opt::other(
    "pins",
    "some of the default's names",
    "the outputs that reach the picture",
    |node, _, _| Wired::read(node),
)
.or("vsp lten rvv hglt la");
pub(super) const CLOCK: Opt<Time> = Opt::clock("clock", "the character clock, CCLK");
pub(super) const OPTIONS: &[Spec] = &[
    CLOCK.spec,
    DOTS.spec,
    FONT.spec,
    ADDRESS.spec,
    LEFTMOST_BIT.spec,
    LIT_LEVEL.spec,
    PINS.spec,
    TEXT.spec,
];

/// The attribute outputs that reach the picture.
#[derive(Clone, Copy, Debug, Default)]
struct Wired {
    vsp: bool,
    lten: bool,
    rvv: bool,
    hglt: bool,
    la: bool,
}

impl Wired {
    fn read(node: &Node) -> Result<Self> {
        let mut wired = Self::default();
        for name in node.text()?.split_whitespace() {
            match name.to_ascii_lowercase().as_str() {
                "vsp" => wired.vsp = true,
                "lten" => wired.lten = true,
                "rvv" => wired.rvv = true,
                "hglt" => wired.hglt = true,
                "la" => wired.la = true,
                _ => {
                    let names = ["vsp", "lten", "rvv", "hglt", "la"];
                    return Err(node.error(unknown("pin", name, names)));
                }
            }
        }
        Ok(wired)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct DotLogic {
    generator: Generator,
    wired: Wired,
}

impl DotLogic {
    pub fn read(options: &Options) -> Result<Self> {
        let generator = Generator::read(options, options.get(&ADDRESS)?, CODES)?;
        Ok(Self { generator, wired: options.get(&PINS)? })
    }

    /// Dots in a character's width.
    pub fn dots(&self) -> usize {
        self.generator.dots
    }

    /// The picture has the format of its last row; rows from before a change of format are cut to fit.
    pub fn frame(&self, rows: &[Row], fonts: &[RowLevels], memory: &Memory) -> Frame {
        let format = rows.last().map(Row::format).unwrap_or_default();
        let (width, lines) = (usize::from(format.columns()) * self.dots(), format.lines());
        let mut frame = Frame::blank(width, rows.len() * usize::from(lines));
        let mut scanlines = frame.dots.chunks_exact_mut(width);
        for (number, row) in rows.iter().enumerate() {
            let font = fonts.get(number).copied().unwrap_or_default();
            let characters: Vec<Character> = row.characters().collect();
            // Most of a screen is runs of one character, which are looked up once.
            let cursors: Vec<u8> = (0..lines).filter_map(|line| row.cursor(line)).collect();
            let is_alike = |left: &Character, right: &Character| {
                let look = |it: &Character| (it.code, it.symbol, it.attributes);
                look(left) == look(right)
                    && !cursors
                        .iter()
                        .any(|&column| column == left.column || column == right.column)
            };
            let runs: Vec<&[Character]> = characters.chunk_by(is_alike).collect();
            for (line, mut rest) in (0..lines).zip(&mut scanlines) {
                let font = font.in_line(line);
                for run in &runs {
                    let dots;
                    (dots, rest) = rest.split_at_mut(rest.len().min(run.len() * self.dots()));
                    self.draw(row.outputs(run[0], line), font, memory, dots);
                }
            }
        }
        frame
    }

    /// Each row is read from its middle scanline.
    pub fn screen(&self, rows: &[Row], fonts: &[RowLevels]) -> Screen {
        let format = rows.last().map(Row::format).unwrap_or_default();
        let middle = format.lines() / 2;
        let cells = |(number, row): (usize, &Row)| {
            let font = fonts.get(number).map_or(0, |font| font.in_line(middle));
            let cell = |it| self.cell(it, signals(row.outputs(it, middle), font));
            let shown = row.characters().filter(|_| row.has_video(middle));
            let mut cells: Vec<Cell> = shown.map(cell).collect();
            cells.resize(format.columns().into(), Cell::BLANK);
            cells
        };
        let cursor = rows.iter().enumerate().find_map(|(number, row)| {
            let column = row.cursor(middle).filter(|&column| column < format.columns())?;
            Some((number, column.into()))
        });
        Screen { rows: rows.iter().enumerate().map(cells).collect(), cursor }
    }

    /// Lights the `dots` of a run of one character, which are unlit.
    #[inline]
    fn draw(&self, outputs: Outputs, font: u8, memory: &Memory, dots: &mut [Dot]) {
        let wired = self.wired;
        let middle = (self.dots() - 1) / 2;
        let pattern = match outputs.la {
            _ if wired.lten && outputs.lten => Pattern::MAX,
            _ if wired.vsp && outputs.vsp => 0,
            1 if wired.la => 0x8000 >> middle,
            2 if wired.la => Pattern::MAX >> middle,
            3 if wired.la => !(0x7FFF >> middle),
            _ => self.generator.pattern(signals(outputs, font), memory),
        };
        let pattern = if wired.rvv && outputs.rvv { !pattern } else { pattern };
        if pattern != 0 {
            let is_bright = wired.hglt && outputs.hglt;
            dots.chunks_mut(self.dots()).for_each(|dots| shift_out(pattern, is_bright, dots));
        }
    }

    fn cell(
        &self,
        Character { code, symbol, attributes, .. }: Character,
        signals: Signals,
    ) -> Cell {
        let text = self.generator.text(code, signals).unwrap_or(ascii_glyph(code));
        let graphic = |code: u8| GRAPHICS.get(usize::from(code)).filter(|_| self.wired.la);
        let glyph = match symbol {
            Symbol::Blank => None,
            Symbol::Graphic(shape) => Some(graphic(shape).copied().unwrap_or(text)),
            Symbol::Glyph => Some(text),
        };
        Cell {
            glyph: glyph.unwrap_or(Cell::BLANK.glyph),
            reverse: attributes.reverse && self.wired.rvv,
            underline: attributes.underline && self.wired.lten,
            blink: attributes.blink && self.wired.vsp,
            bright: attributes.highlight && self.wired.hglt,
        }
    }
}

fn signals(outputs: Outputs, font: u8) -> Signals {
    CC.at(outputs.cc)
        | LC.at(outputs.lc)
        | LA.at(outputs.la)
        | GPA.at(outputs.gpa)
        | VSP.at(outputs.vsp)
        | LTEN.at(outputs.lten)
        | RVV.at(outputs.rvv)
        | HGLT.at(outputs.hglt)
        | FONT_SIGNAL.at(font)
}
