//! Reading and replacing the user's files. Every error names its file.

mod draft;

use std::fmt::Display;
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Component, Path, PathBuf, Prefix};

const MIB: u64 = 1 << 20;

/// Far more than any ROM, program or script; it is there to stop at endless files.
pub(crate) const SIZE_LIMIT: u64 = 16 * MIB;

/// As many links in a row as Linux follows.
const LINK_LIMIT: usize = 40;

/// What is wrong with a file. It displays as `FILE: CAUSE`.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct Error {
    path: PathBuf,
    cause: String,
}

impl Error {
    /// Blames the file at `path` for `cause`.
    pub fn new(path: &Path, cause: impl Display) -> Self {
        Self { path: path.to_owned(), cause: cause.to_string() }
    }
}

/// Opens a file to read it. Of a folder, Windows would say only that access is denied.
pub(crate) fn open(path: &Path) -> io::Result<File> {
    File::open(path).map_err(|error| if path.is_dir() { a_folder() } else { error })
}

fn a_folder() -> io::Error {
    io::Error::new(ErrorKind::IsADirectory, "it is a directory, not a file")
}

/// Reads a whole file, pipe or device. One that is empty or over 16 MiB is an error.
pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    open(path)
        .and_then(|file| file.take(SIZE_LIMIT + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::new(path, cause))?;
    if bytes.is_empty() {
        return Err(Error::new(path, "the file is empty"));
    }
    if bytes.len() as u64 > SIZE_LIMIT {
        let cause = format!("the file is too large (over {} MiB)", SIZE_LIMIT / MIB);
        return Err(Error::new(path, cause));
    }
    Ok(bytes)
}

/// Reads a text file as [`read`] does. Every line end becomes `\n`.
pub fn read_text(path: &Path) -> Result<String, Error> {
    glasstty_media::text::decode(&read(path)?).map_err(|cause| Error::new(path, cause))
}

/// Makes `bytes` the content of `path`, so that a failure leaves the old content whole.
///
/// A file keeps its owner and permissions, and a read-only one is refused. A symbolic link is followed.
/// A device or pipe is written to, not replaced.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace_with(path, |file| file.write_all(bytes))
}

/// Like [`replace`], for content too large to hold: `fill` writes it.
pub(crate) fn replace_with(
    path: &Path,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> Result<(), Error> {
    try_replace(path, fill).map_err(|cause| Error::new(path, cause))
}

/// Makes a new file of what `fill` writes, whole or not at all. A name that is taken is refused.
pub fn create_with(
    path: &Path,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> Result<(), Error> {
    if path.symlink_metadata().is_ok() {
        return Err(Error::new(path, "the file exists already, and is not overwritten"));
    }
    let draft = draft::write(path, None, fill).map_err(|cause| Error::new(path, cause))?;
    draft.persist_noclobber(path).map_err(|cause| Error::new(path, cause.error))
}

/// The first of the names numbered from 1 that nothing has, not even a broken link.
pub(crate) fn first_unused(name: impl FnMut(u64) -> PathBuf) -> PathBuf {
    (1..).map(name).find(|path| path.symlink_metadata().is_err()).unwrap_or_default()
}

fn try_replace(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let open_to_write = || OpenOptions::new().write(true).open(path);
    let old = match fs::metadata(path) {
        Ok(old) if old.is_dir() => return Err(a_folder()),
        Ok(old) if !old.is_file() => return fill(&mut open_to_write()?),
        Ok(old) if old.permissions().readonly() => {
            return Err(io::Error::other("the file is read-only"));
        }
        // Renaming asks only the folder's leave, so the file's is asked here.
        Ok(old) => open_to_write().map(|_| Some(old))?,
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(_) if is_windows_device(path) => return fill(&mut open_to_write()?),
        Err(error) => return Err(error),
    };
    let target = follow_links(path)?;
    draft::write(&target, old.as_ref(), fill)?.persist(target)?;
    Ok(())
}

/// Whether it is a name such as `NUL` or `CON`, which has no metadata.
fn is_windows_device(path: &Path) -> bool {
    std::path::absolute(path).is_ok_and(|path| match path.components().next() {
        Some(Component::Prefix(start)) => matches!(start.kind(), Prefix::DeviceNS(_)),
        _ => false,
    })
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=LINK_LIMIT {
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(Path::new("")).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}
