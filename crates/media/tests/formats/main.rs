//! Each format, whole and damaged.

mod audio;
mod corpus;
mod mutated;
mod payloads;
mod programs;
mod properties;
mod roms;
mod tapes;
mod texts;

use glasstty_media::Segment;

fn segment(address: u16, bytes: &[u8]) -> Segment {
    Segment { address, bytes: bytes.to_vec() }
}

/// `text` in UTF-8 and both kinds of UTF-16, each with and without a byte-order mark.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let encode = |text: String| {
        let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), text.into_bytes()]
    };
    [text.into(), format!("\u{FEFF}{text}")].into_iter().flat_map(encode).collect()
}
