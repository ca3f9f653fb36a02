//! Tells what a file is from what it holds.

use std::io::Read;
use std::path::Path;

use glasstty_view::Content;

use crate::{files, tape_file};

/// What the file at `path` holds. An empty one with a tape's ending is a blank tape.
pub fn content_of(path: &Path) -> Result<Content, files::Error> {
    let mut bytes = Vec::new();
    files::open(path)
        .and_then(|file| file.take(Content::OPENING).read_to_end(&mut bytes))
        .map_err(|cause| files::Error::new(path, cause))?;
    if bytes.is_empty() && tape_file::named_format(path).is_some() {
        return Ok(Content::Tape);
    }
    Content::of(&path.to_string_lossy(), &bytes).map_err(|cause| files::Error::new(path, cause))
}
