//! A character generator that a description wires up: its address lines, its shift register and its text.

mod address;

use std::collections::BTreeMap;

use glasstty_board::{Memory, Pin, Region};

pub(super) use self::address::{AddressLines, Signal, Signals};
use crate::abilities::Dot;
use crate::error::Result;
use crate::options::{Node, Opt, Options};

/// The dots of one character in one line, leftmost in the top bit.
pub(super) type Pattern = u16;

/// Inputs that do nothing but reach the font's address lines.
pub(super) const FONT_PINS: Pin = Pin::input("font", 1).wide(4);
pub(super) const FONT_SIGNAL: Signal = Signal::of_set("font", 24, 4);

pub(super) const DOTS: Opt<u8> = Opt::number(
    "dots",
    1,
    Pattern::BITS as u8,
    "dots in a character's width. Those that the font's byte does not fill are unlit",
);
pub(super) const FONT: Opt<Region> = Opt::memory("font", 0, "the character generator");
pub(super) const LEFTMOST_BIT: Opt<u8> = Opt::number(
    "leftmost_bit",
    0,
    7,
    "the bit of a font byte that is shifted out first. Lower bits follow; after 0, higher ones do",
)
.or("7");
pub(super) const LIT_LEVEL: Opt<u8> =
    Opt::number("lit_level", 0, 1, "the value of a lit dot in the font").or("1");
pub(super) const TEXT: Opt<Node> = Opt::other(
    "text",
    "a table",
    "what `screen` prints for codes that are not ASCII",
    |node, _, _| Ok(node.clone()),
)
.optional();

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Generator {
    /// Dots in a character's width.
    pub dots: usize,
    font: Region,
    address: AddressLines,
    leftmost_bit: u8,
    lit_level: bool,
    /// Codes in a character set.
    codes: usize,
    /// What the description says that codes look like, with the sets end to end.
    text: BTreeMap<usize, char>,
}

impl Generator {
    pub fn read(options: &Options, address: AddressLines, codes: usize) -> Result<Self> {
        Ok(Self {
            dots: options.get(&DOTS)?.into(),
            font: options.memory(&FONT, 1 << address.count())?,
            leftmost_bit: options.get(&LEFTMOST_BIT)?,
            lit_level: options.get(&LIT_LEVEL)? == 1,
            text: read_text(options.given(&TEXT)?.as_ref(), codes * address.sets())?,
            codes,
            address,
        })
    }

    /// A byte of the font in the order of its dots: down from the leftmost bit, or up if that is bit 0.
    #[inline]
    pub fn pattern(&self, signals: Signals, memory: &Memory) -> Pattern {
        let byte = memory[self.font][self.address.address(signals)];
        let lit = if self.lit_level { byte } else { !byte };
        let ordered = match self.leftmost_bit {
            0 => lit.reverse_bits(),
            bit => lit << (7 - bit),
        };
        Pattern::from(ordered) << 8
    }

    /// The text given for `code` in the set that `signals` choose, or else in the first set.
    pub fn text(&self, code: u8, signals: Signals) -> Option<char> {
        let in_set = |set: usize| self.text.get(&(set * self.codes + usize::from(code))).copied();
        in_set(self.address.set(signals)).or_else(|| in_set(0))
    }
}

/// Shifts a pattern out into one character's dots.
#[inline]
pub(super) fn shift_out(pattern: Pattern, is_bright: bool, dots: &mut [Dot]) {
    let lit = if is_bright { Dot::Bright } else { Dot::Lit };
    dots.copy_from_slice(&dots_of(pattern, lit, Dot::Unlit)[..dots.len()]);
}

/// A dot for each bit of a pattern. So fixed a shape takes only a few vector instructions.
#[inline]
pub(super) fn dots_of(pattern: Pattern, ink: Dot, paper: Dot) -> [Dot; Pattern::BITS as usize] {
    let mut dots = [paper; Pattern::BITS as usize];
    for (at, dot) in dots.iter_mut().enumerate() {
        *dot = if pattern & 0x8000 >> at != 0 { ink } else { paper };
    }
    dots
}

/// The runs of a table such as `{ 60 = "ЮАБЦ" }`, whose keys are first codes in hex.
fn read_text(table: Option<&Node>, codes: usize) -> Result<BTreeMap<usize, char>> {
    let mut text = BTreeMap::new();
    for (first, node) in Node::entries_of(table)? {
        let run = node.label()?.chars();
        let count = run.clone().count();
        let place = usize::from_str_radix(first, 16).ok();
        let place =
            place.filter(|place| place.saturating_add(count) <= codes).ok_or_else(|| {
                let (first, last) = (first.escape_debug(), codes - 1);
                node.error(format!(
                    "{count} glyphs from code `{first}` do not fit in hex 00-{last:X}"
                ))
            })?;
        text.extend((place..).zip(run));
    }
    Ok(text)
}
