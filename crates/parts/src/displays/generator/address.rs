//! Which of a display's signals drive the character generator's address lines.

use crate::error::unknown;

const MOST_LINES: usize = 16;

/// The levels of all of a display's [`Signal`]s.
pub(crate) type Signals = u32;

/// One pin that can drive an address line, or a bus of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signal {
    name: &'static str,
    shift: u8,
    width: u8,
    /// It chooses among character sets, rather than within one.
    picks_set: bool,
}

impl Signal {
    pub const fn in_set(name: &'static str, shift: u8, width: u8) -> Self {
        Self { name, shift, width, picks_set: false }
    }

    pub const fn of_set(name: &'static str, shift: u8, width: u8) -> Self {
        Self { name, shift, width, picks_set: true }
    }

    /// It at `value`, and the others low.
    pub fn at(self, value: impl Into<Signals>) -> Signals {
        (value.into() & self.mask()) << self.shift
    }

    fn mask(self) -> Signals {
        (1 << self.width) - 1
    }
}

/// No display drives the top bit. The supply is its inverse.
const GROUND: Signal = Signal::in_set("0", 31, 1);
const SUPPLY: Signal = Signal { name: "1", ..GROUND };

/// Neighbouring address lines that come from neighbouring pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Run {
    pins: Signal,
    is_inverted: bool,
}

/// The address lines, highest first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct AddressLines(Vec<Run>);

impl AddressLines {
    /// Reads a list such as `!gpa0 cc6..0 lc2..0`.
    pub fn parse(text: &str, signals: &[Signal]) -> Result<Self, String> {
        let signals = [signals, &[GROUND, SUPPLY]].concat();
        let runs = text.split_whitespace().map(|word| Run::parse(word, &signals));
        let lines = Self(runs.collect::<Result<_, _>>()?);
        match lines.count() {
            1..=MOST_LINES => Ok(lines),
            count => Err(format!("a font has from 1 to {MOST_LINES} address lines, not {count}")),
        }
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|run| usize::from(run.pins.width)).sum()
    }

    /// The signals that reach the font.
    pub fn used(&self) -> Signals {
        self.0.iter().fold(0, |used, run| used | run.pins.at(Signals::MAX))
    }

    #[inline]
    pub fn address(&self, signals: Signals) -> usize {
        self.0.iter().fold(0, |address, run| run.append(address, signals))
    }

    /// The number on those lines that choose the character set.
    pub fn set(&self, signals: Signals) -> usize {
        self.set_runs().fold(0, |set, run| run.append(set, signals))
    }

    pub fn sets(&self) -> usize {
        self.set_runs().map(|run| 1 << run.pins.width).product()
    }

    fn set_runs(&self) -> impl Iterator<Item = &Run> {
        self.0.iter().filter(|run| run.pins.picks_set)
    }
}

impl Run {
    fn parse(word: &str, signals: &[Signal]) -> Result<Self, String> {
        let (is_inverted, word) = word.strip_prefix('!').map_or((false, word), |it| (true, it));
        let letters = word.find(|letter: char| !letter.is_ascii_alphabetic());
        let (name, pins) = word.split_at(letters.filter(|&count| count > 0).unwrap_or(word.len()));
        let signal = signals.iter().find(|known| known.name.eq_ignore_ascii_case(name));
        let &signal = signal.ok_or_else(|| match pins.starts_with('.') {
            true => format!("wire `{}` to `font0`, and name that here", word.escape_debug()),
            false => unknown("output", name, signals.iter().map(|known| known.name)),
        })?;
        let is_inverted = is_inverted != (signal == SUPPLY);
        if pins.is_empty() {
            return Ok(Self { pins: signal, is_inverted });
        }
        let (high, low) = pins.split_once("..").unwrap_or((pins, pins));
        match (high.parse::<u8>(), low.parse::<u8>()) {
            (Ok(high), Ok(low)) if low <= high && high < signal.width => {
                let pins = Signal { shift: signal.shift + low, width: high - low + 1, ..signal };
                Ok(Self { pins, is_inverted })
            }
            _ => Err(format!(
                "expected pins within `{}{}..0`, high end first, not `{}`",
                signal.name,
                signal.width - 1,
                word.escape_debug()
            )),
        }
    }

    /// `number` with these lines below it.
    fn append(self, number: usize, signals: Signals) -> usize {
        let levels = if self.is_inverted { !signals } else { signals };
        number << self.pins.width | (levels >> self.pins.shift & self.pins.mask()) as usize
    }
}
