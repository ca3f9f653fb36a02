//! An assembler source on disk, and the files beside it that it includes.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use glasstty_asm::{Assembly, Dialect, Error, Errors, Includes, Options};
use glasstty_host::files;
use glasstty_media::text;

const PARITY: u8 = 0x80;
const CTRL_Z: u8 = 0x1A;

/// A source and what it has included.
pub struct Source {
    main: File,
    folder: Folder,
}

struct File {
    path: PathBuf,
    text: String,
}

/// The source's own folder, and each file read from it under the name that the source used.
struct Folder {
    source: PathBuf,
    included: HashMap<String, File>,
}

impl Source {
    /// Reads the main file.
    pub fn read(path: &Path) -> Result<Self, files::Error> {
        let folder = Folder { source: path.into(), included: HashMap::new() };
        Ok(Self { main: File::read(path.into())?, folder })
    }

    /// Assembles it, reading the files that it includes.
    pub fn assemble(&mut self, dialect: Option<Dialect>, list: bool) -> Result<Assembly, Errors> {
        let options = Options::default().dialect(dialect).listing(list);
        options.includes(&mut self.folder).assemble(&self.main.text)
    }

    /// Each message starts with `FILE:LINE:`, so that an editor can jump to it.
    pub fn report<'a>(&self, messages: impl IntoIterator<Item = &'a Error>) -> String {
        let name = self.main.path.display().to_string();
        messages.into_iter().map(|message| message.located(&name) + "\n").collect()
    }

    /// Every file read so far.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.all().map(|file| file.path.as_path())
    }

    /// The lines of those files.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.all().flat_map(|file| file.text.lines())
    }

    fn all(&self) -> impl Iterator<Item = &File> {
        self.folder.included.values().chain([&self.main])
    }
}

impl Includes for Folder {
    fn read(&mut self, name: &str) -> Result<(String, String), String> {
        if !self.included.contains_key(name) {
            let file = File::read(self.find(name)?).map_err(|error| error.to_string())?;
            self.included.insert(name.into(), file);
        }
        let File { path, text } = &self.included[name];
        Ok((path.display().to_string(), text.clone()))
    }
}

impl Folder {
    /// Only the folder's own entries are candidates, so no name can lead out of it.
    fn find(&self, name: &str) -> Result<PathBuf, String> {
        if name.contains(['/', '\\']) {
            return Err("only a file in the source's own folder can be included".into());
        }
        let folder = folder_of(&self.source);
        let entries = fs::read_dir(folder).map_err(|error| error.to_string())?;
        let names = entries.flatten().map(|entry| entry.file_name());
        let alike: Vec<_> = names.filter(|entry| entry.eq_ignore_ascii_case(name)).collect();
        let path = match alike.as_slice() {
            [] => return Err("the source's folder has no such file".into()),
            [only] => self.source.with_file_name(only),
            _ if alike.iter().any(|entry| entry == name) => self.source.with_file_name(name),
            _ => return Err("several files have that name, in other letter cases".into()),
        };
        let target = path.canonicalize().map_err(|error| error.to_string())?;
        if target.parent() != folder.canonicalize().ok().as_deref() {
            return Err("it is a link that leads out of the source's folder".into());
        }
        if target.is_file() { Ok(path) } else { Err("it is not a plain file".into()) }
    }
}

/// The folder that holds `path`.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl File {
    fn read(path: PathBuf) -> Result<Self, files::Error> {
        let text = decode(files::read(&path)?).map_err(|cause| files::Error::new(&path, cause))?;
        Ok(Self { path, text })
    }
}

/// Decodes text, also as a terminal, a paper tape or CP/M left it.
fn decode(mut bytes: Vec<u8>) -> Result<String, glasstty_media::Error> {
    if has_parity(&bytes) {
        bytes.iter_mut().for_each(|byte| *byte &= !PARITY);
    }
    text::decode(&bytes).or_else(|error| {
        let before_end = bytes.split(|&byte| byte == CTRL_Z).next().unwrap_or_default();
        text::decode(&without_leader(before_end)).map_err(|_| error)
    })
}

/// Whether bit 7 is parity, or always set, rather than part of a letter: then every byte keeps the rule.
fn has_parity(bytes: &[u8]) -> bool {
    let text = bytes.split(|&byte| byte & !PARITY == CTRL_Z).next().unwrap_or_default();
    let all = |holds: fn(u8) -> bool| text.iter().all(|&byte| byte == 0 || holds(byte));
    let follows_a_rule = all(|byte| byte.count_ones().is_multiple_of(2))
        || all(|byte| !byte.count_ones().is_multiple_of(2))
        || all(|byte| byte & PARITY != 0);
    follows_a_rule && text.iter().any(|byte| (byte & !PARITY).is_ascii_whitespace())
}

/// Drops the NULs between lines.
fn without_leader(bytes: &[u8]) -> Vec<u8> {
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\r' | b'\n'));
    lines.flat_map(|line| line.iter().copied().skip_while(|&byte| byte == 0)).collect()
}
