//! Names for addresses, and the addresses that the user types.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use glasstty_asm::Dialect;
use glasstty_machine::suggestion;

use crate::asm::Source;
use crate::words;

/// An `EQU` below this is more likely a code, count or port than an address.
const LEAST_ADDRESS: u16 = 0x100;

/// The symbols of every source that has been read.
#[derive(Default)]
pub struct Symbols {
    values: HashMap<String, u16>,
    names: HashMap<u16, String>,
}

impl Symbols {
    /// Assembles a source for its symbols, which replace any of the same names.
    pub fn read(&mut self, path: &Path) -> Result<()> {
        let mut source = Source::read(path)?;
        let assembly = source.assemble(None, false).or_else(|errors| {
            let as_cpm = source.assemble(Some(Dialect::Cpm), false);
            as_cpm.map_err(|_| anyhow!(source.report(errors.iter()).trim_end().to_owned()))
        });
        let program = assembly?.program;
        let constants: HashSet<String> = source.lines().filter_map(constant_defined_by).collect();
        self.names.retain(|_, name| program.symbol(name).is_none());
        for (name, value) in program.symbols() {
            self.values.insert(name.into(), value);
            if !constants.contains(name) {
                self.names.insert(value, name.into());
            } else if value >= LEAST_ADDRESS {
                self.names.entry(value).or_insert_with(|| name.into());
            }
        }
        Ok(())
    }

    /// The name that listings give an address.
    pub fn name(&self, address: u16) -> Option<&str> {
        self.names.get(&address).map(String::as_str)
    }

    /// An address in hex, with its name if it has one.
    pub fn show(&self, address: u16) -> String {
        let name = self.name(address).map(|name| format!(" ({name})"));
        format!("{address:04X}{}", name.unwrap_or_default())
    }

    /// The value of a symbol, or else of a hex number.
    pub(super) fn value(&self, word: &str) -> Result<u16> {
        let name = word.to_ascii_uppercase();
        self.values.get(&name).copied().or(words::address(word).ok()).with_context(|| {
            let mut known: Vec<_> = self.values.keys().map(String::as_str).collect();
            known.sort_unstable();
            let hint = suggestion(&name, known);
            format!("`{word}` is not an address (hex, 0 to FFFF) or a known symbol{hint}")
        })
    }
}

/// The name in a line of `EQU` or `SET`.
fn constant_defined_by(line: &str) -> Option<String> {
    let line = line.to_ascii_uppercase().replace('$', "");
    let mut words = line.split([' ', '\t', ':']).filter(|word| !word.is_empty());
    let name = words.next()?;
    matches!(words.next()?, "EQU" | "SET").then(|| name.to_owned())
}

/// A number or a symbol, and an offset from it. Symbols are not known until the command runs.
#[derive(Clone, Debug, PartialEq)]
pub struct Address {
    base: String,
    offset: u16,
}

impl Address {
    /// Parses `C000`, `LOOP` or `LOOP+3`.
    pub fn parse(word: &str) -> Result<Self> {
        let (base, offset) =
            word.split_once('+').filter(|it| !it.0.is_empty()).unwrap_or((word, "0"));
        if base.starts_with(|c: char| c.is_ascii_digit()) || !base.chars().all(is_in_word) {
            words::address(base)?;
        }
        Ok(Self { base: base.to_owned(), offset: words::address(offset)? })
    }

    /// Its value, if it can be read without symbols.
    pub fn number(&self) -> Option<u16> {
        self.resolve(&Symbols::default()).ok()
    }

    /// Its value.
    pub fn resolve(&self, symbols: &Symbols) -> Result<u16> {
        let address = symbols.value(&self.base)?.checked_add(self.offset);
        address.with_context(|| format!("{}+{:X} is past FFFF", self.base, self.offset))
    }
}

/// Whether a symbol or a number may hold this character.
pub(super) fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || "_?@.$".contains(character)
}
