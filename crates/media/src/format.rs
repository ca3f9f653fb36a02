//! Tells the formats that carry addresses from raw bytes.
//!
//! The test is looser than the readers, so that a damaged file reaches its reader and is refused
//! there, rather than being loaded as machine code.

use crate::segment::Memory;
use crate::{Error, Segment, ent, hex, text};

/// How much of a file decides whether it is text.
const OPENING: usize = 256;

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Hex,
    Ent,
}

impl Format {
    /// `None` for raw bytes.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let ascii = as_ascii(bytes);
        let lines = ascii.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
        let first = lines.clone().next()?;
        if ent::resembles_command(first) {
            return Some(Self::Ent);
        }
        // A binary may well hold a record among its messages, so only text is searched through.
        lines.take(if opens_as_text(&ascii) { usize::MAX } else { 1 }).find_map(|line| {
            let hex = hex::resembles_record(line).then_some(Self::Hex);
            hex.or(ent::resembles_data(line).then_some(Self::Ent))
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Hex => "Intel HEX",
            Self::Ent => "ENT",
        }
    }

    /// At least one segment, in address order.
    pub fn read(self, bytes: &[u8]) -> Result<Vec<Segment>, Error> {
        let segments = self.memory(bytes)?.into_segments();
        if segments.is_empty() {
            return Err(Error::new(format!("the {} file holds no data", self.name())));
        }
        Ok(segments)
    }

    pub fn memory(self, bytes: &[u8]) -> Result<Memory, Error> {
        let text = text::decode_with_nuls(bytes)?;
        match self {
            Self::Hex => hex::read(&text),
            Self::Ent => ent::read(&text),
        }
    }
}

/// Sees through Unicode, parity bits and padding.
fn as_ascii(bytes: &[u8]) -> String {
    let unicode = text::unicode(bytes).map(|text| text.replace(|c: char| !c.is_ascii(), "?"));
    let bytes = unicode.as_ref().map_or(bytes, String::as_bytes);
    let characters = text::without_mark(bytes).iter().map(|byte| char::from(byte & 0x7F));
    characters.filter(|c| !matches!(c, '\0' | '\x1A' | '\x7F')).collect()
}

fn opens_as_text(ascii: &str) -> bool {
    let opening = &ascii[..ascii.len().min(OPENING)];
    let controls = opening.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    controls * 16 <= opening.len()
}
