//! Intel HEX. [`program::read`](crate::program::read) and [`rom::read`](crate::rom::read) read it.

use ihex::{ReaderError, Record};

use crate::format::Format;
use crate::segment::{MEMORY_SIZE, Memory};
use crate::{Error, Segment, text};

const BYTES_PER_RECORD: usize = 16;
/// The digits of a record's length, address and type.
const HEADER_DIGITS: usize = 8;

/// Writes records of up to 16 bytes and an end record, each ending in `\n`.
///
/// A segment that runs past FFFF goes on at 0000, as the processor's addresses do.
pub fn write(segments: &[Segment]) -> String {
    let mut records = Vec::new();
    for segment in segments {
        let mut offset = segment.address;
        let mut rest = &segment.bytes[..];
        while !rest.is_empty() {
            let length = rest.len().min(BYTES_PER_RECORD).min(MEMORY_SIZE - usize::from(offset));
            records.push(Record::Data { offset, value: rest[..length].to_vec() });
            offset = offset.wrapping_add(length as u16);
            rest = &rest[length..];
        }
    }
    records.push(Record::EndOfFile);
    ihex::create_object_file_representation(&records)
        .expect("the records are short and end with the one end record")
}

/// Whether a file is meant to be Intel HEX, though it may be damaged.
pub fn resembles(bytes: &[u8]) -> bool {
    matches!(Format::of(bytes), Some(Format::Hex))
}

/// Where the program in a file starts: as a start record or the end record says, or else at the
/// first byte that the file gives.
pub fn start_address(bytes: &[u8]) -> Option<u16> {
    let text = text::decode_with_nuls(bytes).ok()?;
    let (mut stated, mut first) = (None, None);
    for (_, line) in text::filled_lines(&text) {
        // The crate drops an end record's address, which is 0000 where there is none.
        let in_header = || u16::from_str_radix(line.get(3..7)?, 16).ok().filter(|&it| it != 0);
        match Record::from_record_string(line) {
            Ok(Record::StartSegmentAddress { cs, ip }) => stated = Some((cs << 4).wrapping_add(ip)),
            Ok(Record::StartLinearAddress(address)) => stated = address.try_into().ok(),
            Ok(Record::Data { offset, value }) if !value.is_empty() => {
                first = first.or(Some(offset))
            }
            Ok(Record::Data { .. } | Record::EndOfFile) => stated = stated.or_else(in_header),
            _ => {}
        }
    }
    stated.or(first)
}

/// A colon and a header, or a whole record's worth of digits with a flaw among them.
pub(crate) fn resembles_record(line: &str) -> bool {
    let Some((before, record)) = line.split_once(':') else { return false };
    let digits = record.bytes().filter(u8::is_ascii_hexdigit).count();
    let has_header = record.bytes().take_while(u8::is_ascii_hexdigit).count() >= HEADER_DIGITS;
    before.is_empty() && (has_header || digits > HEADER_DIGITS && record.len() - digits <= 2)
}

pub(crate) fn read(text: &str) -> Result<Memory, Error> {
    let mut reader = Reader::default();
    let mut last_line = 1;
    for (number, line) in text::filled_lines(text) {
        reader.line(number, line).map_err(|cause| Error::on_line(number, cause))?;
        last_line = number;
    }
    if reader.progress == Progress::Reading {
        return Err(Error::on_line(last_line, "the Intel HEX file stops without an end record"));
    }
    Ok(reader.memory)
}

#[derive(Default, PartialEq)]
enum Progress {
    #[default]
    Reading,
    /// After a data record with no data, which is how CP/M's assembler ends a file.
    MayEnd,
    Ended,
}

#[derive(Default)]
struct Reader {
    memory: Memory,
    base: u64,
    progress: Progress,
}

impl Reader {
    fn line(&mut self, number: usize, line: &str) -> Result<(), String> {
        if line.starts_with(';') {
            return Ok(());
        }
        if self.progress == Progress::Ended {
            return Err("the Intel HEX file goes on after its end record".into());
        }
        self.progress = Progress::Reading;
        match Record::from_record_string(line).map_err(describe)? {
            Record::Data { value, .. } if value.is_empty() => self.progress = Progress::MayEnd,
            Record::Data { offset, value } => {
                for (address, byte) in (self.base + u64::from(offset)..).zip(value) {
                    self.memory.store(number, address, byte)?;
                }
            }
            Record::EndOfFile => self.progress = Progress::Ended,
            Record::ExtendedSegmentAddress(segment) => self.base = u64::from(segment) << 4,
            Record::ExtendedLinearAddress(upper) => self.base = u64::from(upper) << 16,
            Record::StartSegmentAddress { .. } | Record::StartLinearAddress(_) => {}
        }
        Ok(())
    }
}

fn describe(error: ReaderError) -> String {
    match error {
        // The crate's own message has these two the wrong way round.
        ReaderError::ChecksumMismatch(computed, stated) => format!(
            "bad Intel HEX record: its checksum is {stated:02X} but its bytes give {computed:02X}"
        ),
        _ => format!("bad Intel HEX record: {error}"),
    }
}
