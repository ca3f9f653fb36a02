//! Tapes in the user's files.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};

use glasstty_media::tape::{Baud, Format, Stretch, Tape, audio};
use glasstty_view::Content;

use crate::files::{self, Error};

/// Enough to recognise audio.
const OPENING: u64 = 12;
/// For a tape that is not audio, with all that it includes. This is days of playing time.
const SIZE_LIMIT: u64 = 64 << 20;
const INCLUDE_LIMIT: usize = 1000;
const DEPTH_LIMIT: usize = 8;

/// Reads a tape in any format. An empty file is a blank tape in the format of its name's ending.
///
/// Files that an SVT names but that are not there are left in [`Tape::missing_files`], unless
/// nothing else is on the tape: that is an error.
pub fn read(path: &Path) -> Result<(Tape, Format), Error> {
    let mut reader = Reader { bytes_left: SIZE_LIMIT, includes_left: INCLUDE_LIMIT };
    let (tape, format) = reader.read(path, 0).map_err(|cause| Error::new(path, cause))?;
    let has_bytes = tape.stretches.iter().any(|stretch| matches!(stretch, Stretch::Bytes(..)));
    match tape.missing_files.first() {
        Some(name) if !has_bytes => {
            Err(Error::new(path, format!("{}: no such file", name.escape_debug())))
        }
        _ => Ok((tape, format)),
    }
}

/// Records `new` after the end of a tape. The file is the old tape or the new one at every moment.
///
/// An ENT file, a protected SVT and a read-only file are refused.
pub fn append(path: &Path, new: &[Stretch]) -> Result<(), Error> {
    let mut tape = Tape::default();
    match fs::metadata(path) {
        Ok(old) if !old.is_file() => Err(Error::new(path, "only a file can be recorded on")),
        Ok(old) if old.len() > 0 => files::replace_with(path, |out| append_to(path, new, out)),
        Err(error) if error.kind() != ErrorKind::NotFound => Err(Error::new(path, error)),
        _ => {
            tape.stretches = new.to_vec();
            files::replace_with(path, |out| write(&tape, by_ending(path)?, out))
        }
    }
}

/// Writes a new file in the format of its name's ending. An existing file is refused.
pub fn create(path: &Path, tape: &Tape) -> Result<Format, Error> {
    let format = by_ending(path).map_err(|cause| Error::new(path, cause))?;
    files::create_with(path, |out| write(tape, format, out))?;
    Ok(format)
}

fn write(tape: &Tape, format: Format, out: &mut File) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    format.write(tape, &mut out).map_err(io::Error::other)?;
    out.flush()
}

fn append_to(path: &Path, new: &[Stretch], out: &mut File) -> io::Result<()> {
    let mut old = BufReader::new(File::open(path)?);
    // A guest may have recorded bytes that are no record, and may go on doing so.
    let bare_bytes = named_format(path).filter(|&format| format == Format::Cas);
    let format = Format::of(&unless_audio(&mut old, SIZE_LIMIT)?).or(bare_bytes);
    let format = format.ok_or_else(not_a_tape)?;
    old.rewind()?;
    let mut out = BufWriter::new(out);
    format.append(old, new, &mut out).map_err(io::Error::other)?;
    if format != Format::Wav && out.stream_position()? > SIZE_LIMIT {
        return Err(io::Error::other("the tape is full"));
    }
    out.flush()
}

/// Bounds what one tape can draw in, however its files name each other.
struct Reader {
    bytes_left: u64,
    includes_left: usize,
}

impl Reader {
    fn read(&mut self, path: &Path, depth: usize) -> io::Result<(Tape, Format)> {
        let mut file = BufReader::new(files::open(path)?);
        let bytes = unless_audio(&mut file, self.bytes_left)?;
        self.bytes_left -= bytes.len() as u64;
        if bytes.is_empty() {
            return Ok((Tape::default(), by_ending(path)?));
        }
        let format = Format::of(&bytes).ok_or_else(|| {
            let hint = Content::hint(&path.to_string_lossy(), &bytes);
            io::Error::other(format!("{}{hint}", not_a_tape()))
        })?;
        let tape = if format == Format::Wav {
            audio::decode(bytes.as_slice().chain(file))
        } else {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            format.read(&bytes, &name, &mut |name, baud| {
                let tape = self.include(path, name, baud, depth + 1);
                tape.map_err(|cause| format!("{}: {cause}", name.escape_debug()))
            })
        };
        Ok((tape.map_err(io::Error::other)?, format))
    }

    fn include(
        &mut self,
        svt: &Path,
        name: &str,
        baud: Baud,
        depth: usize,
    ) -> io::Result<Option<Tape>> {
        if depth > DEPTH_LIMIT {
            return Err(io::Error::other(format!("F lines nest more than {DEPTH_LIMIT} deep")));
        }
        let too_many = || io::Error::other(format!("there are over {INCLUDE_LIMIT} F lines"));
        self.includes_left = self.includes_left.checked_sub(1).ok_or_else(too_many)?;
        let svt = svt.canonicalize()?;
        let Some(path) = find_below(svt.parent().unwrap_or(&svt), name)? else { return Ok(None) };
        let (mut tape, format) = self.read(&path, depth)?;
        match format {
            Format::Cas | Format::Ent => set_baud(&mut tape, baud),
            Format::Wav => {
                let size = fs::metadata(&path)?.len();
                self.bytes_left = self.bytes_left.checked_sub(size).ok_or_else(too_large)?;
            }
            _ => {}
        }
        Ok(Some(tape))
    }
}

fn set_baud(tape: &mut Tape, new: Baud) {
    for stretch in &mut tape.stretches {
        if let Stretch::Tone(baud, _) | Stretch::Bytes(baud, _) = stretch {
            *baud = new;
        }
    }
}

/// The regular file `name` in or below the canonical `folder`, found as Windows would find it.
fn find_below(folder: &Path, name: &str) -> io::Result<Option<PathBuf>> {
    let outside = || io::Error::other("an F line reaches only files in or below the tape's folder");
    if name.starts_with(['/', '\\']) || name.get(1..2) == Some(":") {
        return Err(outside());
    }
    let mut path = folder.to_owned();
    for part in name.split(['/', '\\']) {
        let Some(entry) = entry_in_any_case(&path, part)? else { return Ok(None) };
        path = entry.canonicalize()?;
        if !path.starts_with(folder) {
            return Err(outside());
        }
    }
    if path.is_file() { Ok(Some(path)) } else { Err(io::Error::other("not a regular file")) }
}

fn entry_in_any_case(folder: &Path, name: &str) -> io::Result<Option<PathBuf>> {
    let exact = folder.join(name);
    if exact.exists() {
        return Ok(Some(exact));
    }
    let (entries, lower) = (fs::read_dir(folder)?.flatten(), name.to_lowercase());
    let mut alike =
        entries.filter(|entry| entry.file_name().to_string_lossy().to_lowercase() == lower);
    match (alike.next(), alike.next()) {
        (only, None) => Ok(only.map(|entry| entry.path())),
        _ => Err(io::Error::other(
            "several files have this name in other letter cases; spell it exactly",
        )),
    }
}

/// The whole file, but only the opening of audio, which is too large to hold.
fn unless_audio(file: &mut impl Read, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(OPENING).read_to_end(&mut bytes)?;
    if Format::of(&bytes) != Some(Format::Wav) {
        file.take(limit).read_to_end(&mut bytes)?;
    }
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// The format that the ending of a file's name stands for.
pub(crate) fn named_format(path: &Path) -> Option<Format> {
    path.extension().and_then(|ending| Format::from_ending(ending.to_str()?))
}

fn by_ending(path: &Path) -> io::Result<Format> {
    named_format(path)
        .ok_or_else(|| io::Error::other("a new tape's name must end in .cas, .tap, .svt or .wav"))
}

fn not_a_tape() -> io::Error {
    io::Error::other("not a tape: neither WAV, SVT nor ENT, and no Sol record is in it")
}

fn too_large() -> io::Error {
    io::Error::other(format!("the tape is too large (over {} MiB)", SIZE_LIMIT >> 20))
}
