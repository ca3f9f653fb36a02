//! Zip archives, unpacked in memory and within limits. Their names are only ever shown.

use miniz_oxide::inflate::decompress_to_vec_with_limit;
use rawzip::{CompressionMethod, ZipArchive, ZipFileHeaderRecord, ZipSliceArchive};

use crate::Error;

const MIB: u64 = 1 << 20;
/// A larger file is passed over.
pub const LARGEST_FILE: u64 = MIB;
const MOST_FILES: usize = 10_000;
const MOST_BYTES: u64 = 64 * MIB;
/// A zip may hold zips, and those may hold more.
const DEEPEST: usize = 3;

/// Whether a file begins as a zip does.
pub fn resembles(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// Gives `visit` the path of each file in the archive and in those that it holds, with its content or
/// why that cannot be had. A file over [`LARGEST_FILE`] comes as no bytes.
///
/// # Errors
///
/// The archive's directory is damaged, or it is beyond a limit.
pub fn walk(bytes: &[u8], mut visit: impl FnMut(&str, Result<&[u8], Error>)) -> Result<(), Error> {
    Walk { visit: &mut visit, files: 0, bytes: 0 }.archive(bytes, "", 1)
}

type Visit<'a> = dyn FnMut(&str, Result<&[u8], Error>) + 'a;

/// What has been taken so far from an archive and all that it holds.
struct Walk<'a, 'b> {
    visit: &'a mut Visit<'b>,
    files: usize,
    bytes: u64,
}

impl Walk<'_, '_> {
    fn archive(&mut self, bytes: &[u8], folder: &str, depth: usize) -> Result<(), Error> {
        if depth > DEEPEST {
            return Err(Error::new(format!("zips are nested more than {DEEPEST} deep")));
        }
        let archive = ZipArchive::from_slice(bytes).map_err(damaged)?;
        for entry in archive.entries() {
            let entry = entry.map_err(damaged)?;
            let size = entry.uncompressed_size_hint();
            let is_wanted = size <= LARGEST_FILE;
            // Entries may share their packed bytes, so those count each time too.
            self.count(if is_wanted { size.max(entry.compressed_size_hint()) } else { 0 })?;
            if entry.is_dir() {
                continue;
            }
            let name = format!("{folder}{}", String::from_utf8_lossy(entry.file_path().as_ref()));
            match if is_wanted { unpack(&archive, &entry) } else { Ok(Vec::new()) } {
                Ok(inner) if resembles(&inner) && ZipArchive::from_slice(&inner).is_ok() => {
                    self.archive(&inner, &format!("{name}/"), depth + 1)?;
                }
                content => (self.visit)(&name, content.as_deref().map_err(Error::clone)),
            }
        }
        Ok(())
    }

    fn count(&mut self, bytes: u64) -> Result<(), Error> {
        self.files += 1;
        self.bytes = self.bytes.saturating_add(bytes);
        if self.files > MOST_FILES {
            Err(Error::new(format!("the zip holds over {MOST_FILES} files")))
        } else if self.bytes > MOST_BYTES {
            Err(Error::new(format!("the zip unpacks to over {} MiB", MOST_BYTES / MIB)))
        } else {
            Ok(())
        }
    }
}

fn unpack(archive: &ZipSliceArchive<&[u8]>, entry: &ZipFileHeaderRecord) -> Result<Vec<u8>, Error> {
    if entry.flags().is_encrypted() {
        return Err(Error::new("it is encrypted; unpack the zip first"));
    }
    let packed = archive.get_entry(entry.wayfinder()).map_err(damaged)?.data();
    let size = entry.uncompressed_size_hint() as usize;
    let content = match entry.compression_method() {
        CompressionMethod::STORE => packed.to_vec(),
        CompressionMethod::DEFLATE => decompress_to_vec_with_limit(packed, size)
            .map_err(|_| damaged("this file does not unpack to its stated size"))?,
        method => {
            let cause =
                format!("it is packed by method {method}, not deflate; unpack the zip first");
            return Err(Error::new(cause));
        }
    };
    if content.len() != size || rawzip::crc32(&content) != entry.crc32() {
        return Err(damaged("this file's checksum is wrong"));
    }
    Ok(content)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the zip is damaged: {cause}"))
}
