//! Where each statement's output goes, and at the end what it is.

use std::collections::BTreeMap;

use crate::dialect::Dialect;
use crate::error::{Fault, Log};
use crate::expression::Expression;
use crate::place::Place;
use crate::symbols::Symbols;

const MEMORY_SIZE: usize = 0x1_0000;
/// Only code that is written over again and again can come to more.
const MOST_MIB: usize = 1;

/// A piece of output. Its size is known at once, its value perhaps only at the end.
pub(crate) enum Field {
    Fixed(Vec<u8>),
    Byte(Expression),
    Word(Expression),
}

impl Field {
    fn size(&self) -> usize {
        match self {
            Self::Fixed(bytes) => bytes.len(),
            Self::Byte(_) => 1,
            Self::Word(_) => 2,
        }
    }

    fn encode(self, symbols: &mut Symbols, log: &mut Log) -> Result<Vec<u8>, Fault> {
        Ok(match self {
            Self::Fixed(bytes) => bytes,
            Self::Byte(value) => vec![byte(symbols.evaluate(&value, log)?)?],
            Self::Word(value) => symbols.evaluate(&value, log)?.to_le_bytes().into(),
        })
    }
}

pub(crate) fn byte(value: u16) -> Result<u8, String> {
    match value.to_le_bytes() {
        [low, 0x00 | 0xFF] => Ok(low),
        _ => Err(format!("{value} ({value:04X}H) does not fit in a byte")),
    }
}

/// The output of one statement.
struct Placed {
    place: Place,
    address: usize,
    fields: Vec<Field>,
}

#[derive(Default)]
pub(crate) struct Layout {
    dialect: Dialect,
    location: usize,
    /// How far from where it is stored the code will run.
    phase: u16,
    /// A statement has been blamed for the location's being past the end of memory.
    overrun: bool,
    output_size: usize,
    placed: Vec<Placed>,
}

impl Layout {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, ..Self::default() }
    }

    pub fn here(&self) -> u16 {
        // Just past a last byte at FFFF this wraps, like all arithmetic.
        (self.location as u16).wrapping_add(self.phase)
    }

    pub fn move_to(&mut self, address: u16) {
        (self.location, self.overrun) = (address.wrapping_sub(self.phase).into(), false);
    }

    /// Labels what follows as if it were at `address`, or with `None` where it is.
    pub fn run_at(&mut self, address: Option<u16>) {
        self.phase = address.map_or(0, |address| address.wrapping_sub(self.location as u16));
    }

    /// CP/M sources reserve room past the end of memory when they are to be moved before they run.
    pub fn reserve(&mut self, size: u16) -> Result<(), Fault> {
        self.location = self.location.saturating_add(size.into());
        if self.dialect == Dialect::Cpm { Ok(()) } else { self.check_end() }
    }

    pub fn put(&mut self, place: &Place, fields: Vec<Field>) -> Result<(), Fault> {
        let size = fields.iter().map(Field::size).sum();
        self.output_size += size;
        if self.output_size > MOST_MIB << 20 {
            return Err(Fault::Fatal(format!("the source makes more than {MOST_MIB} MiB of code")));
        }
        self.placed.push(Placed { place: place.clone(), address: self.location, fields });
        self.location = self.location.saturating_add(size);
        self.check_end()
    }

    /// Only the line that crosses the end of memory is blamed, not all that follow it.
    fn check_end(&mut self) -> Result<(), Fault> {
        if self.location > MEMORY_SIZE && !std::mem::replace(&mut self.overrun, true) {
            return Err("the program runs past FFFFH".into());
        }
        Ok(())
    }

    /// The content of memory. `made` is shown the bytes of each statement.
    pub fn fill_in(
        self,
        symbols: &mut Symbols,
        log: &mut Log,
        mut made: impl FnMut(&Place, &[u8]),
    ) -> BTreeMap<u16, u8> {
        self.report_overlaps(log);
        let mut memory = BTreeMap::new();
        for Placed { place, address, fields } in self.placed {
            let mut bytes = Vec::new();
            for field in fields {
                let encoded = field.encode(symbols, log);
                bytes.extend(log.check(&place, encoded).unwrap_or_default());
            }
            made(&place, &bytes);
            memory.extend((address..MEMORY_SIZE).map(|address| address as u16).zip(bytes));
        }
        memory
    }

    /// Blames the first line of each run that lands on earlier code. CP/M sources patch
    /// themselves in this way.
    fn report_overlaps(&self, log: &mut Log) {
        let mut owners = BTreeMap::new();
        let mut run_continues_at = None;
        for Placed { place, address, fields } in &self.placed {
            let end = address.saturating_add(fields.iter().map(Field::size).sum());
            let mut clash = None;
            for address in *address..end.min(MEMORY_SIZE) {
                clash = clash.or(owners.insert(address, place).map(|owner| (address, owner)));
            }
            if let Some((at, owner)) = clash
                && run_continues_at != Some(*address)
            {
                let cause = format!("{at:04X}H already holds code from {owner}");
                match self.dialect {
                    Dialect::Intel => log.report(place, cause),
                    Dialect::Cpm => log.warn(place, &cause),
                }
            }
            run_continues_at = clash.map(|_| end);
        }
    }
}
