//! Finds a machine's description, and those that it extends.

use std::path::{Path, PathBuf};

use glasstty_machine::{Description, Machine, Source};
use glasstty_view::setup;

use crate::error::Fault;
use crate::{Error, files};

/// Reads the description of a built-in machine, or one in a file.
///
/// What it `extends` is likewise a built-in name, or a path relative to the extending file.
pub fn describe(name: &Path) -> Result<Description, Error> {
    let mut folder = PathBuf::new();
    let source = find(name, &mut folder)?;
    let base = |name: &str, _: &Source| {
        find(Path::new(name), &mut folder).map_err(|error| error.to_string())
    };
    Ok(Description::parse(source, base)?)
}

/// The description that a snapshot names: a built-in one, or else `NAME.toml` beside the snapshot.
pub fn describe_snapshot(path: &Path) -> Result<Description, Error> {
    let name = Machine::name_in_snapshot(&files::read(path)?)
        .map_err(|cause| files::Error::new(path, cause))?;
    if setup::builtin_source(&name).is_ok() {
        return describe(Path::new(&name));
    }
    let file = format!("{name}.toml");
    let beside = path.with_file_name(&file);
    // The name comes from a file, and must not lead out of that file's folder.
    if beside.file_name().is_some_and(|own| *own == *file) && beside.is_file() {
        return describe(&beside);
    }
    let cause = format!(
        "a snapshot of `{}`, which is not built in; put its description beside it, \
         or give that and -c 'restore FILE'",
        name.escape_debug()
    );
    Err(files::Error::new(path, cause).into())
}

/// Moves `folder` to the file's own. A source's name will not do for that, as a path need not be Unicode.
fn find(name: &Path, folder: &mut PathBuf) -> Result<Source, Error> {
    let path = folder.join(name);
    let is_bare_word = name.extension().is_none() && name.components().count() <= 1;
    match setup::builtin_source(&name.to_string_lossy()) {
        Ok(source) => return Ok(source),
        Err(unknown) if is_bare_word && !path.is_file() => {
            return Err(Error(Fault::UnknownMachine(unknown)));
        }
        Err(_) => {}
    }
    *folder = path.parent().map(Path::to_owned).unwrap_or_default();
    Ok(Source { name: path.display().to_string(), text: files::read_text(&path)? })
}
