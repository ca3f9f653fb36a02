//! One disk's file.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use glasstty_machine::Disk;
use glasstty_view::Content;

use crate::files;

#[derive(Debug)]
pub(super) struct Image {
    pub path: PathBuf,
    /// What the file held when it was last read or written.
    pub saved: Disk,
    pub unsaved_since: Option<Instant>,
    /// The last try to save it failed.
    pub has_failed: bool,
}

impl Image {
    pub fn new(path: &Path, saved: Disk) -> Self {
        Self { path: path.to_owned(), saved, unsaved_since: None, has_failed: false }
    }

    /// Writes `disk` to its file or, if someone else has changed that, to a new one beside it. Says which.
    ///
    /// Merging the two sector by sector would spoil the file system on them.
    pub fn store(&self, disk: &Disk) -> Result<PathBuf, files::Error> {
        let is_ours = match fs::metadata(&self.path) {
            Ok(file) if file.len() != disk.image().len() as u64 && !file.is_dir() => false,
            Err(error) if error.kind() == ErrorKind::NotFound => true,
            _ => [self.saved.image(), disk.image()].contains(&&files::read(&self.path)?[..]),
        };
        if is_ours {
            return files::replace(&self.path, disk.image()).map(|()| self.path.clone());
        }
        let path = files::first_unused(|number| self.path.with_extension(format!("{number}.nsi")));
        files::create_with(&path, |file| file.write_all(disk.image()))?;
        Ok(path)
    }
}

pub(super) fn read(path: &Path) -> Result<Disk, files::Error> {
    if path.try_exists().is_ok_and(|exists| !exists) {
        let hint = format!("`glasstty disk new {}` makes a blank disk", path.display());
        return Err(files::Error::new(path, format!("there is no such file; {hint}")));
    }
    let bytes = files::read(path)?;
    let refusal = |cause| {
        files::Error::new(
            path,
            format!("{cause}{}", Content::hint(&path.to_string_lossy(), &bytes)),
        )
    };
    Disk::new(bytes.clone()).map_err(refusal)
}

/// A pipe or device is not: it could not be replaced whole.
pub(super) fn is_writable(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|file| file.is_file() && !file.permissions().readonly())
        && fs::OpenOptions::new().append(true).open(path).is_ok()
}
