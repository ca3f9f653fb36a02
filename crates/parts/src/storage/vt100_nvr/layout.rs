//! Where a VT100 keeps its settings among the chip's words, and those words as a file.

use glasstty_chips::er1400::ERASED;

use crate::error::{Error, Result};

/// The bytes that the checksum covers. It follows them.
pub(super) const SETTINGS: usize = 50;

/// The transmitter's speed and the receiver's, each in the high four bits.
const SPEEDS: [usize; 2] = [48, 49];

const HEADING: &str = "glasstty settings memory";
const VERSION: u32 = 1;

/// The firmware sends an address's digits the other way round, and the board inverts every bit.
fn word_of(byte: usize) -> usize {
    99 - byte % 10 * 10 - byte / 10
}

fn checksum(words: &[u16]) -> u8 {
    (0..SETTINGS).fold(1, |sum: u8, at| sum.rotate_left(1) ^ !words[word_of(at)] as u8)
}

pub(super) fn has_right_checksum(words: &[u16]) -> bool {
    !words[word_of(SETTINGS)] as u8 == checksum(words)
}

/// Changes some bytes, and the checksum with them.
pub(super) fn store(words: &mut [u16], bytes: impl IntoIterator<Item = (usize, u8)>) {
    for (at, byte) in bytes {
        words[word_of(at)] = ERASED ^ u16::from(byte);
    }
    words[word_of(SETTINGS)] = ERASED ^ u16::from(checksum(words));
}

/// Settings that are damaged are left so, for the firmware to find.
pub(super) fn store_speed(words: &mut [u16], code: u8) {
    if has_right_checksum(words) {
        store(words, SPEEDS.map(|at| (at, code << 4)));
    }
}

pub(super) fn to_file(words: &[u16]) -> Vec<u8> {
    let line =
        |ten: &[u16]| ten.iter().map(|word| format!("{word:04X}")).collect::<Vec<_>>().join(" ");
    let lines: Vec<_> = words.chunks(10).map(line).collect();
    format!("{HEADING} {VERSION}\n{}\n", lines.join("\n")).into_bytes()
}

pub(super) fn from_file(file: &[u8]) -> Result<[u16; 100]> {
    // What is not text has no heading.
    let text = glasstty_media::text::decode(file).unwrap_or_default();
    let mut lines = text.lines();
    let version = lines.next().and_then(|line| line.strip_prefix(HEADING)?.trim().parse().ok());
    match version {
        Some(VERSION) => {}
        None | Some(0) => return Err(Error::new("this is not a file of a settings memory")),
        Some(later) => {
            return Err(Error::new(format!(
                "these settings are of version {later} and need a later glasstty; this one reads version {VERSION}"
            )));
        }
    }
    let mut words = Vec::new();
    for (number, line) in (2..).zip(lines) {
        for text in line.split_whitespace() {
            let word = u16::from_str_radix(text, 16).ok().filter(|&word| word <= ERASED);
            words.push(word.ok_or_else(|| {
                Error::new(format!("line {number}: a word is 0 to 3FFF, in hex"))
            })?);
        }
    }
    let count = words.len();
    words.try_into().map_err(|_| Error::new(format!("it holds {count} words, not 100")))
}
