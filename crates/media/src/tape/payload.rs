//! What a record holds. Its type cannot say: period tapes mark BASIC programs and text as code.

use super::Record;

const RETURN: u8 = b'\r';
/// Follows the last of the counted lines.
const END_OF_FILE: u8 = 1;
/// Fewer bytes than this may be printable by chance.
const SHORTEST_TEXT: usize = 32;
/// Text has at most one odd byte in this many. In machine code it is more like one in two.
const ODD_BYTE_IN: usize = 32;

/// What the data of a [`Record`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Payload {
    /// Machine code, for all that can be told.
    Code,
    /// A program as a BASIC keeps it in memory.
    Basic,
    /// Text, such as an editor's file or a program's source.
    Text,
    /// Something else that the header marks as no program.
    Data,
    /// No bytes.
    Empty,
}

impl Record {
    /// Judges by the data, and by the header where that shows nothing.
    pub fn payload(&self) -> Payload {
        let data = &self.data[..];
        match counted_lines(data) {
            _ if data.is_empty() => Payload::Empty,
            Some(lines) if lines.iter().all(|line| is_text(line)) => Payload::Text,
            Some(lines) if are_numbered(&lines) => Payload::Basic,
            _ if linked_lines(data).is_some_and(|lines| are_numbered(&lines)) => Payload::Basic,
            _ if data.len() >= SHORTEST_TEXT && data.contains(&RETURN) && is_text(data) => {
                Payload::Text
            }
            _ if self.header.is_executable() => Payload::Code,
            _ => Payload::Data,
        }
    }
}

/// Processor Technology's BASICs and ALS-8 begin each line with its length and end it with a return.
fn counted_lines(mut data: &[u8]) -> Option<Vec<&[u8]>> {
    let mut lines = Vec::new();
    while data != [END_OF_FILE] {
        let (line, rest) = data.split_at_checked((*data.first()?).into())?;
        let [_, line @ .., RETURN] = line else { return None };
        lines.push(line);
        data = rest;
    }
    (!lines.is_empty()).then_some(lines)
}

/// Microsoft's BASICs begin each line with the address of the next, and end it with a zero.
fn linked_lines(mut data: &[u8]) -> Option<Vec<&[u8]>> {
    let (mut lines, mut address) = (Vec::new(), None::<u16>);
    loop {
        let (link, rest) = data.split_first_chunk()?;
        let link = u16::from_le_bytes(*link);
        if link == 0 {
            // The first link has nothing to be checked against.
            return (lines.len() > 1 && rest.len() <= 1).then_some(lines);
        }
        let length = 2 + rest.get(2..)?.iter().position(|&byte| byte == 0)?;
        if address.is_some_and(|address| usize::from(link.wrapping_sub(address)) != length + 3) {
            return None;
        }
        lines.push(&rest[..length]);
        (data, address) = (&rest[length + 1..], Some(link));
    }
}

/// Whether the lines begin with rising numbers, in binary.
fn are_numbered(lines: &[&[u8]]) -> bool {
    let numbers = lines.iter().map(|line| line.first_chunk().copied().map(u16::from_le_bytes));
    numbers.collect::<Option<Vec<_>>>().is_some_and(|numbers| numbers.is_sorted())
}

fn is_text(bytes: &[u8]) -> bool {
    let is_odd = |byte: &&u8| !byte.is_ascii_graphic() && !byte.is_ascii_whitespace();
    bytes.iter().filter(is_odd).count() * ODD_BYTE_IN <= bytes.len()
}
