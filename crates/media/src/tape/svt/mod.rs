//! SVT, Solace's virtual tape: text, with a command on each line.

mod read;
mod write;

use std::time::Duration;

pub(super) use read::read;
pub(super) use write::{lines, write};

use crate::{code_page, text};

/// What `C` and `S` lines count.
pub(super) const UNIT: Duration = Duration::from_millis(100);
/// The most that one of them may count: a day.
const LONGEST_PAUSE: u32 = 864_000;
/// The first word comes within this many bytes.
const OPENING: usize = 4096;

/// Whether a file begins with `SVT`, in any encoding and letter case, after any blank lines.
pub(super) fn resembles(bytes: &[u8]) -> bool {
    let text = decode(&bytes[..bytes.len().min(OPENING)]);
    let characters = text.chars().filter(|&character| character != '\0');
    let opening = characters.skip_while(char::is_ascii_whitespace);
    opening.take(3).map(|letter| letter.to_ascii_uppercase()).eq("SVT".chars())
}

pub(super) fn is_protected(bytes: &[u8]) -> bool {
    commands(&decode(bytes)).any(|(_, letter, _)| letter == 'R')
}

/// A label may hold any byte, which is no reason to refuse the tape.
fn decode(bytes: &[u8]) -> String {
    text::decode_with_nuls(bytes).unwrap_or_else(|_| {
        text::tidy(&code_page::decode(text::without_stale_record(text::without_mark(bytes))))
    })
}

/// The number, letter and operands of each line after the first. The letter of a line that begins
/// with a longer word is `?`.
fn commands(text: &str) -> impl Iterator<Item = (usize, char, &str)> {
    let lines = text::filled_lines(text).skip(1).filter(|(_, line)| !line.starts_with(';'));
    lines.map(|(number, line)| {
        let (word, operands) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        (number, word.parse().unwrap_or('?').to_ascii_uppercase(), operands)
    })
}
