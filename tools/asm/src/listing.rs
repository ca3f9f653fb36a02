//! The listing: each statement beside its address and bytes, then the symbols.

use crate::error::printable;
use crate::expression::Reference;
use crate::place::Place;
use crate::program::Program;

const BYTES_A_ROW: usize = 4;

/// What the first column shows.
pub(crate) enum Lead {
    Nothing,
    Address(u16),
    /// The value that an `EQU` or `SET` gives.
    Value(Reference),
}

struct Row {
    line: usize,
    /// It comes from a macro, a repeat or an included file.
    is_added: bool,
    text: String,
    lead: Lead,
    bytes: Vec<u8>,
}

/// A row for every statement read, so that a place's order is the index of its row.
#[derive(Default)]
pub(crate) struct Listing(Vec<Row>);

impl Listing {
    pub fn add(&mut self, place: &Place, text: &str) {
        let (line, is_added) = (place.line, place.caller.is_some());
        let text = printable(&text.replace(|c: char| c.is_whitespace() && c != '\t', " "));
        self.0.push(Row { line, is_added, text, lead: Lead::Nothing, bytes: Vec::new() });
    }

    pub fn set_lead(&mut self, place: &Place, lead: Lead) {
        self.0[place.order].lead = lead;
    }

    pub fn set_bytes(&mut self, place: &Place, bytes: &[u8]) {
        self.0[place.order].bytes = bytes.into();
    }

    pub fn render(&self, program: &Program, value: impl Fn(&Reference) -> Option<u16>) -> String {
        let mut lines = Vec::new();
        for row in &self.0 {
            let mut chunks = row.bytes.chunks(BYTES_A_ROW);
            let code = match &row.lead {
                Lead::Nothing => None,
                Lead::Address(address) => Some(code(*address, chunks.next().unwrap_or_default())),
                Lead::Value(name) => value(name).map(|value| format!("{value:04X} =")),
            };
            let mark = if row.is_added { '+' } else { ' ' };
            // The text starts at a tab stop, so that its own tabs line up.
            lines.push(format!("{:16}{:6}{mark} {}", code.unwrap_or_default(), row.line, row.text));
            if let Lead::Address(mut address) = row.lead {
                lines.extend(chunks.map(|chunk| {
                    address = address.wrapping_add(BYTES_A_ROW as u16);
                    self::code(address, chunk)
                }));
            }
        }
        lines.push(String::new());
        lines.extend(program.symbols().map(|(name, value)| format!("{value:04X} {name}")));
        lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }
}

fn code(address: u16, bytes: &[u8]) -> String {
    bytes.iter().fold(format!("{address:04X}"), |text, byte| format!("{text} {byte:02X}"))
}
