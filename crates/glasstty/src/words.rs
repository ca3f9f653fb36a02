//! The kinds of argument: numbers, times, settings and text.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use glasstty_host::files;
use glasstty_media::text::plain;

/// The number of addresses.
pub const ADDRESS_SPACE: usize = 0x1_0000;

/// Over thirty years, yet well within any machine's clock.
const MOST_SECONDS: f64 = 1e9;

/// A stretch of emulated time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Span {
    Time(Duration),
    Frames(u64),
}

/// Parses a hex address.
pub fn address(word: &str) -> Result<u16> {
    hex(word).with_context(|| format!("`{word}` is not an address (hex, 0 to FFFF)"))
}

pub fn byte(word: &str) -> Result<u8> {
    hex(word).with_context(|| format!("`{word}` is not a byte (hex, 0 to FF)"))
}

pub fn length(word: &str) -> Result<usize> {
    hex(word)
        .filter(|&length| length <= ADDRESS_SPACE)
        .with_context(|| format!("`{word}` is not a length (hex, 0 to 10000)"))
}

pub fn check_range(address: u16, length: usize) -> Result<()> {
    let end = usize::from(address) + length;
    ensure!(end <= ADDRESS_SPACE, "{length:X} bytes from {address:04X} run past FFFF");
    Ok(())
}

/// Takes `C000`, and also `0xC000` and `C000H`.
fn hex<T: TryFrom<u32>>(word: &str) -> Option<T> {
    let word = word.to_ascii_lowercase();
    let digits = word.strip_prefix("0x").or(word.strip_suffix('h')).unwrap_or(&word);
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?.try_into().ok()
}

/// Parses a TIME that does not depend on the machine, as frames do.
pub fn duration(word: &str) -> Option<Duration> {
    if let Ok(Span::Time(duration)) = span(word) { Some(duration) } else { None }
}

pub fn span(word: &str) -> Result<Span> {
    let unit = word.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let number = &word[..word.len() - unit.len()];
    let time = |per_second: f64| {
        let seconds = number.parse::<f64>().ok()? / per_second;
        (seconds <= MOST_SECONDS).then(|| Span::Time(Duration::from_secs_f64(seconds)))
    };
    let span = match unit.to_ascii_lowercase().as_str() {
        "s" => time(1.0),
        "ms" => time(1e3),
        "us" => time(1e6),
        "f" => number.parse().ok().map(Span::Frames),
        _ => None,
    };
    span.with_context(|| {
        format!("`{word}` is not a time (such as 2s, 50ms or 10f, up to {MOST_SECONDS}s)")
    })
}

/// Parses `NAME=VALUE`.
pub fn setting(text: &str) -> Result<(String, String)> {
    match text.split_once('=').map(|(name, value)| (name.trim(), value.trim())) {
        Some((name, value)) if !name.is_empty() && !value.is_empty() => {
            Ok((name.to_owned(), value.to_owned()))
        }
        _ => bail!("`{text}` is not NAME=VALUE"),
    }
}

/// The codes of TEXT. Only `\xNN` gives one above 7F.
pub fn codes(text: &str) -> Result<Vec<u8>> {
    let text = &plain(text);
    check_ascii(text)?;
    Ok(unescape(text)?.chars().map(|character| character as u8).collect())
}

/// A key's name, or the one character that it gives.
pub fn key(text: &str) -> Result<String> {
    let word = text.trim();
    if word.is_empty() || word.eq_ignore_ascii_case("space") {
        return Ok(" ".into());
    }
    check_ascii(word)?;
    if word.len() == 1 { Ok(word.into()) } else { unescape(word) }
}

/// The codes that type a text file. Its last line ends with a return like any other.
pub fn file_codes(path: &Path) -> Result<Vec<u8>> {
    let text = files::read_text(path)?;
    for (line, number) in text.lines().zip(1..) {
        check_ascii(line).with_context(|| format!("{}:{number}", path.display()))?;
    }
    Ok(text.lines().flat_map(|line| line.bytes().chain([b'\r'])).collect())
}

/// TEXT as a screen would show it.
pub fn screen_text(text: &str) -> Result<String> {
    let text = unescape(&plain(text))?;
    if let Some(control) = text.chars().find(|&c| c.is_control() && c != '\n') {
        bail!("a screen never shows the control code {:02X}", u32::from(control));
    }
    Ok(text)
}

fn check_ascii(text: &str) -> Result<()> {
    match text.chars().find(|character| !character.is_ascii()) {
        Some(other) => bail!("`{other}` (U+{:04X}) is not ASCII", u32::from(other)),
        None => Ok(()),
    }
}

fn unescape(text: &str) -> Result<String> {
    let mut unescaped = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        unescaped.push(if character == '\\' { escape(&mut characters)? } else { character });
    }
    Ok(unescaped)
}

/// Reads what follows a backslash.
fn escape(characters: &mut std::str::Chars) -> Result<char> {
    Ok(match characters.next() {
        Some('r') => '\r',
        Some('n') => '\n',
        Some('t') => '\t',
        Some('e') => '\x1B',
        Some('\\') => '\\',
        Some('x') => {
            let digits: String = characters.take(2).collect();
            let is_hex = digits.len() == 2 && digits.chars().all(|c| c.is_ascii_hexdigit());
            ensure!(is_hex, r"`\x{digits}` needs two hex digits");
            byte(&digits)?.into()
        }
        Some(other) => bail!(r"unknown escape `\{other}`; there are \r \n \t \e \\ and \xNN"),
        None => bail!(r"the text ends in `\`; write `\\` for a backslash"),
    })
}
