//! Looks for ROM dumps in files, zips and folders.

use std::path::Path;

use glasstty_media::zip;
use glasstty_view::dumps::{Dumps, Verdict};
use walkdir::WalkDir;

use crate::files;

/// A search before a run ends after this many files, so that a huge collection cannot hold it up.
pub const MOST_FILES: usize = 20_000;

/// Examines a file, a zip, or the first `most` files in a folder and below it.
///
/// In a folder, what cannot be read is only noted.
pub fn gather(path: &Path, most: usize) -> Result<Dumps, files::Error> {
    let mut dumps = Dumps::default();
    if path.is_dir() {
        search(path, most, &mut dumps);
    } else {
        let added = dumps.add(&path.display().to_string(), &files::read(path)?);
        added.map_err(|cause| files::Error::new(path, cause))?;
    }
    Ok(dumps)
}

fn search(folder: &Path, most: usize, dumps: &mut Dumps) {
    let name = |path: &Path| path.display().to_string();
    for entry in WalkDir::new(folder).follow_links(true).sort_by_file_name() {
        if dumps.files().len() >= most {
            let cause = format!("only its first {most} files were looked at");
            return dumps.note(&name(folder), Verdict::Unreadable(cause));
        }
        match entry {
            Ok(entry) if entry.file_type().is_file() => {
                if let Err(cause) = examine(entry.path(), dumps) {
                    dumps.note(&name(entry.path()), Verdict::Unreadable(cause));
                }
            }
            // Reading a pipe or a device might never end.
            Ok(_) => {}
            // With no cause it is a link to a folder above, which is being searched already.
            Err(error) => {
                if let Some(cause) = error.io_error() {
                    let path = error.path().unwrap_or(folder);
                    dumps.note(&name(path), Verdict::Unreadable(cause.to_string()));
                }
            }
        }
    }
}

fn examine(path: &Path, dumps: &mut Dumps) -> Result<(), String> {
    let size = path.metadata().map_err(|cause| cause.to_string())?.len();
    let is_zip = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("zip"));
    let largest = if is_zip { files::SIZE_LIMIT } else { zip::LARGEST_FILE };
    let name = path.display().to_string();
    if size > largest {
        dumps.note(&name, Verdict::PassedOver);
        return Ok(());
    }
    let bytes = std::fs::read(path).map_err(|cause| cause.to_string())?;
    dumps.add(&name, &bytes).map_err(|cause| cause.to_string())
}
