//! Text files as editors, shells and CP/M leave them.

use crate::{Error, code_page};

const CTRL_Z: u8 = 0x1A;
const CPM_RECORD: usize = 128;
const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";
const UTF16_LE_MARK: &[u8] = b"\xFF\xFE";
const UTF16_BE_MARK: &[u8] = b"\xFE\xFF";

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else the likeliest of KOI8-R,
/// Windows-1251 and Windows-1252. CR and CR LF become `\n`, blanks are made [`plain`], and Ctrl-Z
/// padding is dropped.
///
/// # Errors
///
/// The bytes are not text, with the first line that shows it.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    let text = decode_with_nuls(bytes)?;
    match text.split_once('\0') {
        Some((before, _)) => Err(unreadable(before, "a NUL byte")),
        None => Ok(text),
    }
}

/// Like [`decode`], but keeps the NULs with which paper tape leads in and pads its lines.
pub(crate) fn decode_with_nuls(bytes: &[u8]) -> Result<String, Error> {
    unicode(bytes).or_else(|error| {
        let body = without_stale_record(without_mark(bytes));
        let is_legacy = utf16_order(bytes).is_none() && is_prose(body);
        if is_legacy { Ok(tidy(&code_page::decode(body))) } else { Err(error) }
    })
}

/// Like [`decode_with_nuls`], but takes no code page.
pub(crate) fn unicode(bytes: &[u8]) -> Result<String, Error> {
    let body = without_mark(bytes);
    let text = match utf16_order(bytes) {
        Some(order) => utf16(body, order)?,
        None => utf8(without_stale_record(body))?,
    };
    Ok(tidy(&text))
}

/// Any bytes are valid in a code page, so text shows only in having words or lines, and none of the
/// control codes that machine code is full of.
fn is_prose(bytes: &[u8]) -> bool {
    let is_usual = |byte: &u8| !byte.is_ascii_control() || b"\0\t\n\x0C\r\x1A\x1B".contains(byte);
    bytes.iter().all(is_usual) && bytes.iter().any(u8::is_ascii_whitespace)
}

/// `text` as it looks on a web page: no-break and typographic spaces become blanks, Unicode's line
/// ends become `\n`, and spaces of no width are dropped.
pub fn plain(text: &str) -> String {
    let plain = |character| match character {
        '\u{200B}' | '\u{2060}' | '\u{FEFF}' => None,
        '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{205F}' | '\u{3000}' => Some(' '),
        other => Some(other),
    };
    text.chars().filter_map(plain).collect()
}

/// `text` without its padding, with plain blanks, and with `\n` for every line end.
pub(crate) fn tidy(text: &str) -> String {
    let is_padding = |c: char| c == '\0' || c == char::from(CTRL_Z);
    let tail = text.trim_end_matches(|c| is_padding(c) || c == '\r' || c == '\n').len();
    let end = text[tail..].find(is_padding).map_or(text.len(), |padding| tail + padding);
    plain(&unify_line_ends(&text[..end]))
}

/// `old` without its padding, then `lines`, in the encoding and with the line ends of `old`.
pub(crate) fn append(old: &[u8], lines: &str) -> Vec<u8> {
    let order = utf16_order(old);
    let body = without_mark(old);
    let mut units: Vec<u16> = match order {
        Some(order) => body.as_chunks().0.iter().map(|&pair| order(pair)).collect(),
        None => without_stale_record(body).iter().map(|&byte| byte.into()).collect(),
    };
    let [cr, lf, ctrl_z] = [b'\r', b'\n', CTRL_Z].map(u16::from);
    let is_padding = |unit: &u16| [0, ctrl_z, ctrl_z * 0x101].contains(unit);
    let is_line_end = |unit: &u16| [cr, lf].contains(unit);
    let tail = units.iter().rposition(|unit| !is_padding(unit) && !is_line_end(unit)).unwrap_or(0);
    if let Some(padding) = units[tail..].iter().position(is_padding) {
        units.truncate(tail + padding);
    }
    let line_end = match (units.contains(&cr), units.contains(&lf)) {
        (true, false) => "\r",
        (false, true) => "\n",
        _ => "\r\n",
    };
    let opening = if units.last().is_some_and(is_line_end) { "" } else { line_end };
    let new = format!("{opening}{}", lines.replace('\n', line_end));
    let mark = old.len() - body.len();
    let Some(order) = order else { return [&old[..mark + units.len()], new.as_bytes()].concat() };
    let new = new.encode_utf16().flat_map(|unit| order(unit.to_le_bytes()).to_le_bytes());
    old[..mark + 2 * units.len()].iter().copied().chain(new).collect()
}

/// The lines that hold anything, trimmed and numbered from 1.
pub(crate) fn filled_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.lines().map(|line| line.trim_matches([' ', '\t', '\0']));
    (1..).zip(lines).filter(|(_, line)| !line.is_empty())
}

pub(crate) fn without_mark(bytes: &[u8]) -> &[u8] {
    let marks = [UTF8_MARK, UTF16_LE_MARK, UTF16_BE_MARK];
    marks.into_iter().find_map(|mark| bytes.strip_prefix(mark)).unwrap_or(bytes)
}

/// CP/M ends text with one Ctrl-Z, and the rest of that record is whatever was in memory.
pub(crate) fn without_stale_record(bytes: &[u8]) -> &[u8] {
    if !bytes.len().is_multiple_of(CPM_RECORD) {
        return bytes;
    }
    let last_record = bytes.len().saturating_sub(CPM_RECORD);
    let end = bytes[last_record..].iter().position(|&byte| byte == CTRL_Z);
    end.map_or(bytes, |end| &bytes[..last_record + end])
}

type ByteOrder = fn([u8; 2]) -> u16;

/// Without a mark, UTF-16 shows in that most of its characters have a zero high byte.
fn utf16_order(bytes: &[u8]) -> Option<ByteOrder> {
    let orders: [(_, ByteOrder); 2] =
        [(UTF16_LE_MARK, u16::from_le_bytes), (UTF16_BE_MARK, u16::from_be_bytes)];
    let marked = orders.iter().find(|(mark, _)| bytes.starts_with(mark));
    let likely = || {
        orders.iter().find(|(_, order)| {
            let units = bytes.as_chunks().0.iter().map(|&pair| order(pair));
            let units = units.filter(|&unit| unit != 0 && unit.to_le_bytes() != [CTRL_Z; 2]);
            units.clone().filter(|&unit| unit <= 0xFF).count() * 2 > units.count()
        })
    };
    marked.or_else(likely).map(|&(_, order)| order)
}

fn utf16(bytes: &[u8], order: ByteOrder) -> Result<String, Error> {
    let (mut pairs, odd) = bytes.as_chunks();
    while let [before @ .., [CTRL_Z, CTRL_Z]] = pairs {
        pairs = before;
    }
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().map(|&pair| order(pair))) {
        text.push(character.map_err(|_| unreadable(&text, "an unpaired surrogate"))?);
    }
    match odd {
        [] | [CTRL_Z] => Ok(text),
        _ => Err(unreadable(&text, "half a character")),
    }
}

fn utf8(bytes: &[u8]) -> Result<String, Error> {
    let Some(chunk) = bytes.utf8_chunks().next() else { return Ok(String::new()) };
    match chunk.invalid() {
        [] => Ok(chunk.valid().into()),
        [byte, ..] => Err(unreadable(chunk.valid(), &format!("the byte {byte:02X}"))),
    }
}

fn unify_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn unreadable(before: &str, found: &str) -> Error {
    let line = unify_line_ends(before).matches('\n').count() + 1;
    Error::on_line(line, format!("not UTF-8 or UTF-16 text (found {found})"))
}
