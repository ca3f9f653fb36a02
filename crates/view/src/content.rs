//! Tells what a file is from what it holds. Whatever takes a user's file asks here.

use std::path::Path;

use glasstty_machine::Machine;
use glasstty_media::tape::Format;
use glasstty_media::{RadioTape, disk, hex, program, text, zip};

use crate::dumps;

/// A tape has shown what it is by here, unless it begins with junk.
const FIRST_RECORD: usize = 256;

/// With no line end, fewer characters than this may well be machine code.
const SHORTEST_PHRASE: usize = 8;

/// How 7z, RAR, gzip and xz files begin.
const OTHER_ARCHIVES: [&[u8]; 4] =
    [b"7z\xBC\xAF\x27\x1C", b"Rar!\x1A\x07", b"\x1F\x8B\x08", b"\xFD7zXZ\0"];

/// Hardly a BASIC program lacks all of these.
const BASIC_WORDS: [&str; 7] = ["PRINT", "REM", "GOTO", "GOSUB", "INPUT", "LET", "FOR"];

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// A tape.
    Tape,
    /// An ENT file, with the address of its first byte.
    Ent(u16),
    /// Intel HEX.
    Hex,
    /// A Radio-86RK tape file.
    RadioTape,
    /// A North Star disk.
    Disk,
    /// A snapshot.
    Snapshot,
    /// A ROM dump that is in the catalogue, in any form.
    Dump,
    /// A zip.
    Zip,
    /// An archive of a kind that is not read.
    OtherArchive,
    /// A BASIC program as text.
    Listing,
    /// Some other text.
    Text,
    /// A CP/M program.
    CpmProgram,
    /// None of these.
    Binary,
}

impl Content {
    /// Enough bytes to recognise any file, and more than any disk holds.
    pub const OPENING: u64 = 1 << 20;

    /// Judges by a file's [opening](Self::OPENING). Its name counts only where that shows nothing.
    pub fn of(name: &str, bytes: &[u8]) -> Result<Self, glasstty_media::Error> {
        let ending = Path::new(name).extension().unwrap_or_default().to_string_lossy();
        // Each kind may hold what looks like a later one.
        Ok(if bytes.starts_with(Machine::SNAPSHOT_MAGIC) {
            Self::Snapshot
        } else if zip::resembles(bytes) {
            Self::Zip
        } else if OTHER_ARCHIVES.iter().any(|magic| bytes.starts_with(magic)) {
            Self::OtherArchive
        } else if !dumps::identify(bytes).is_empty() {
            Self::Dump
        } else if RadioTape::resembles(bytes) {
            Self::RadioTape
        } else if disk::recognise(bytes).is_some() && Format::of(&bytes[..FIRST_RECORD]).is_none() {
            Self::Disk
        } else {
            match Format::of(bytes) {
                Some(Format::Ent) => Self::Ent(program::first_ent_address(bytes)?),
                None if hex::resembles(bytes) => Self::Hex,
                None | Some(Format::Cas) if RadioTape::has_ending(&ending) => Self::RadioTape,
                Some(_) => Self::Tape,
                None => match readable(bytes) {
                    Some(text) if is_listing(&text) => Self::Listing,
                    Some(_) => Self::Text,
                    None if ending.eq_ignore_ascii_case("com") => Self::CpmProgram,
                    None => Self::Binary,
                },
            }
        })
    }

    /// What such a file is and what to do with it, for a user who has given it in the wrong place.
    pub fn advice(self) -> &'static str {
        match self {
            Self::Tape => "a Sol tape; it goes after --tape, or by itself to start it",
            Self::Ent(_) => {
                "an ENT file, which is text; it goes after --load, or by itself to start it"
            }
            Self::Hex => "Intel HEX, which is text; it goes after --load, or by itself to start it",
            Self::RadioTape => {
                "a Radio-86RK tape file; it goes after radio86rk --load, or by itself to start it"
            }
            Self::Disk => "a North Star disk; it goes after --disk, or by itself to boot it",
            Self::Snapshot => "a snapshot; give it by itself, in place of a machine",
            Self::Dump => "a ROM dump; it goes after --rom or --font, or by itself to run it",
            Self::Zip => {
                "a zip; ROM dumps are taken from one after --rom, but unpack anything else"
            }
            Self::OtherArchive => "an archive, but not a zip; unpack it first",
            Self::Listing => {
                "a BASIC listing, which is text; start a BASIC, and then paste it or give -c 'type-file FILE'"
            }
            Self::Text => "a text file; `glasstty asm` turns source into a program",
            Self::CpmProgram => {
                "a CP/M program; `glasstty cputest FILE` runs one that needs only a console"
            }
            Self::Binary => {
                "no kind of file that is known; a raw program goes after --load, and a ROM after --rom"
            }
        }
    }

    /// What to add to a refusal of a file, if it is clearly of some other kind.
    pub fn hint(name: &str, bytes: &[u8]) -> String {
        match Self::of(name, bytes) {
            Ok(Self::Text | Self::Binary) | Err(_) => String::new(),
            Ok(content) => format!(". This is {}", content.advice()),
        }
    }

    /// Whether it is some kind of text.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Ent(_) | Self::Hex | Self::Listing | Self::Text)
    }

    /// Whether the file only wraps other things, so that its bytes are never code.
    pub fn is_container(self) -> bool {
        matches!(self, Self::Snapshot | Self::Zip | Self::OtherArchive)
    }

    /// The built-in machine that such a file is taken to be for, if its kind says.
    pub fn machine(self) -> Option<&'static str> {
        match self {
            Self::Tape | Self::Ent(_) | Self::Hex | Self::Disk => Some("sol20"),
            Self::RadioTape => Some("radio86rk"),
            _ => None,
        }
    }
}

/// The text, if a person could read it.
fn readable(bytes: &[u8]) -> Option<String> {
    let text = text::decode(bytes).ok()?;
    let has_codes = text.chars().any(|c| c.is_control() && !c.is_whitespace() && c != '\x1B');
    let is_phrase = text.is_ascii() && text.len() >= SHORTEST_PHRASE;
    (!has_codes && (text.contains('\n') || is_phrase)).then_some(text)
}

/// Whether most lines are numbered, and some have a statement.
fn is_listing(text: &str) -> bool {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let mut numbered = lines.clone().filter(|line| line.starts_with(|c: char| c.is_ascii_digit()));
    let has_statement = |line: &str| {
        let line = line.trim_start_matches(|c: char| c.is_ascii_digit() || c.is_whitespace());
        BASIC_WORDS.iter().any(|word| line.to_ascii_uppercase().starts_with(word))
    };
    numbered.clone().count() * 2 > lines.count() && numbered.any(has_statement)
}
