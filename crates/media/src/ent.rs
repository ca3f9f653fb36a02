//! ENT: a transcript of what one would type to the Sol monitor's ENTER command.

use crate::segment::Memory;
use crate::{Error, text};

/// The monitor reads no further along a line than this.
const END_OF_LINE: &str = "   ";
/// How much of a bad word a message shows.
const QUOTED_LENGTH: usize = 16;

/// `ENTER` or a short form with at most one word after it, or any `EN` word and an address.
pub(crate) fn resembles_command(line: &str) -> bool {
    let line = line.split(END_OF_LINE).next().unwrap_or(line);
    let mut words = line.split_ascii_whitespace();
    let Some(command) = words.next().filter(|word| is_command(word, "EN")) else { return false };
    let address = words.next();
    let spelt_out = "ENTER".starts_with(&command.to_ascii_uppercase());
    words.next().is_none() && (spelt_out || address.is_some_and(|word| number(word, 4).is_some()))
}

/// A four-digit address, a colon and a byte.
pub(crate) fn resembles_data(line: &str) -> bool {
    line.split_once(':').is_some_and(|(address, data)| {
        let first = data.trim_start().split([' ', '/']).next().unwrap_or_default();
        address.len() == 4 && number(address, 4).is_some() && is_byte(first)
    })
}

pub(crate) fn read(text: &str) -> Result<Memory, Error> {
    Ok(read_all(text)?.memory)
}

pub(crate) fn first_address(text: &str) -> Result<Option<u16>, Error> {
    Ok(read_all(text)?.first)
}

fn read_all(text: &str) -> Result<Reader, Error> {
    let mut reader = Reader::default();
    for (number, line) in text::filled_lines(text) {
        reader.line_number = number;
        reader.line(line).map_err(|cause| Error::on_line(number, cause))?;
    }
    Ok(reader)
}

#[derive(Default)]
struct Reader {
    memory: Memory,
    line_number: usize,
    /// Where the next byte goes; `None` at the monitor's prompt.
    pointer: Option<u64>,
    /// Where the first byte went.
    first: Option<u16>,
}

impl Reader {
    fn line(&mut self, line: &str) -> Result<(), String> {
        let (line, remark) = line.split_once(END_OF_LINE).unwrap_or((line, ""));
        if remark.split_ascii_whitespace().next().is_some_and(|w| is_byte(w.trim_end_matches('/')))
        {
            return Err("three blanks end an ENT line, but data follows them".into());
        }
        match self.pointer {
            Some(pointer) => self.data(line, pointer),
            None => self.command(line),
        }
    }

    fn command(&mut self, line: &str) -> Result<(), String> {
        match line.split_ascii_whitespace().collect::<Vec<_>>()[..] {
            [command, start] if is_command(command, "EN") => self.pointer = Some(address(start)?),
            [command, _] if is_command(command, "EX") => {}
            _ => return Err(format!("expected ENTER and an address, found {}", quote(line))),
        }
        Ok(())
    }

    fn data(&mut self, line: &str, mut pointer: u64) -> Result<(), String> {
        let (data, after_end) = line.split_once('/').map_or((line, None), |(a, b)| (a, Some(b)));
        for word in data.split_ascii_whitespace().flat_map(|word| word.split_inclusive(':')) {
            if let Some(word) = word.strip_suffix(':') {
                pointer = address(word)?;
                continue;
            }
            // The monitor would keep the low byte of a longer number, but in a file that is a
            // lost blank or colon.
            let byte =
                number(word, 2).ok_or_else(|| format!("{} is not a hex byte", quote(word)))?;
            self.memory.store(self.line_number, pointer, byte as u8)?;
            self.first.get_or_insert(pointer as u16);
            pointer += 1;
        }
        self.pointer = match after_end {
            None => Some(pointer),
            Some("") => None,
            Some(extra) => return Err(format!("{} follows the closing /", quote(extra.trim()))),
        };
        Ok(())
    }
}

/// The monitor knows a command by its first two letters.
fn is_command(word: &str, letters: &str) -> bool {
    word.bytes().all(|c| c.is_ascii_alphabetic()) && word.to_ascii_uppercase().starts_with(letters)
}

fn is_byte(word: &str) -> bool {
    word.len() == 2 && number(word, 2).is_some()
}

fn number(word: &str, max_digits: usize) -> Option<u16> {
    let plain = word.len() <= max_digits && word.bytes().all(|c| c.is_ascii_hexdigit());
    u16::from_str_radix(word, 16).ok().filter(|_| plain)
}

fn address(word: &str) -> Result<u64, String> {
    number(word, 4).map(u64::from).ok_or_else(|| format!("{} is not a hex address", quote(word)))
}

fn quote(word: &str) -> String {
    let shown: String = word.chars().take(QUOTED_LENGTH).collect();
    let more = if word.chars().count() > QUOTED_LENGTH { "..." } else { "" };
    format!("`{}{more}`", shown.escape_debug())
}
