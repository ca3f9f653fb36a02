//! `glasstty FILE`: the machine that a file is for, where the file goes, and what starts it.

use std::path::Path;

use anyhow::Result;
use glasstty_host::roms::{MOST_FILES, gather};
use glasstty_host::{Content, Medium, Setup, content_of, describe, describe_snapshot, files};
use glasstty_machine::{Description, Machine};
use glasstty_view::{launch, setup};

use crate::command::Script;
use crate::file_spec;

/// What is left to do for the first argument once the machine has been set up.
pub struct Launch {
    name: String,
    kind: Kind,
}

enum Kind {
    Nothing,
    Tape,
    Disk,
    /// With the address at which it starts.
    Program(u16),
}

impl Launch {
    /// Finds the machine that `argument` names or is for. A file goes into `setup`, ahead of others of its kind.
    pub fn prepare(argument: &Path, setup: &mut Setup) -> Result<(Description, Self)> {
        let medium = file_spec::medium(argument);
        let path = &medium.path.clone();
        let is_builtin = argument.to_str().and_then(glasstty_machines::source).is_some();
        let is_toml = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
        let (description, kind) = if path.is_dir() && !is_builtin {
            (take_dumps(path, setup)?, Kind::Nothing)
        } else if is_builtin || is_toml || !path.is_file() {
            (describe(argument)?, Kind::Nothing)
        } else {
            take_file(medium, setup)?
        };
        Ok((description, Self { name: path.display().to_string(), kind }))
    }

    /// The commands that start it in a machine that has been set up, and what the user should be told.
    pub fn start(&self, machine: &mut Machine) -> Result<(Script, Vec<String>)> {
        let start = match self.kind {
            Kind::Nothing => return Ok(Default::default()),
            Kind::Tape => launch::tape(machine),
            Kind::Program(address) => launch::program(machine, address),
            Kind::Disk => launch::disk(machine),
        };
        let (name, mut script) = (&self.name, Script::default());
        if !start.codes.is_empty() {
            let text: String = start.codes.iter().map(|code| format!(r"\x{code:02X}")).collect();
            script.add_line(&format!("type {text}"), format!("starting {name}"))?;
        }
        Ok((script, start.notices.iter().map(|notice| format!("{name}: {notice}")).collect()))
    }
}

fn take_file(medium: Medium, setup: &mut Setup) -> Result<(Description, Kind)> {
    let path = &medium.path.clone();
    let content = content_of(path)?;
    let description = match (content, content.machine()) {
        (_, Some(machine)) => describe(Path::new(machine))?,
        (Content::Text, _) => describe(path)?,
        (Content::Snapshot, _) => {
            setup.snapshot = Some(path.clone());
            describe_snapshot(path)?
        }
        (Content::Dump | Content::Zip | Content::Binary, _) => take_dumps(path, setup)?,
        _ => return Err(files::Error::new(path, content.advice()).into()),
    };
    let kind = match content {
        Content::Tape => {
            setup.tapes.insert(0, medium);
            Kind::Tape
        }
        Content::Disk => {
            setup.disks.insert(0, medium);
            Kind::Disk
        }
        Content::Ent(_) | Content::Hex | Content::RadioTape => {
            setup.programs.insert(0, (path.clone(), None));
            Kind::Program(start_of(path, content, &description, setup)?)
        }
        _ => Kind::Nothing,
    };
    Ok((description, kind))
}

fn take_dumps(path: &Path, setup: &mut Setup) -> Result<Description> {
    setup.dumps = gather(path, MOST_FILES)?;
    Ok(setup.dumps.machine().map_err(|cause| files::Error::new(path, cause))?)
}

/// Loads a program into a spare machine, to see where it starts.
fn start_of(path: &Path, content: Content, machine: &Description, setup: &Setup) -> Result<u16> {
    let mut spare = Machine::new(machine, &setup.switches)?;
    let (name, bytes) = (path.to_string_lossy(), files::read(path)?);
    let cause = match setup::load_program(&mut spare, &name, &bytes, None) {
        Ok(loaded) => return Ok(loaded.start),
        // HEX that lies where there is no RAM is likely to be a ROM's.
        Err(setup::Error::Machine(cause)) if content == Content::Hex => {
            format!("{cause}, and it is {}", glasstty_view::dumps::unknown(&name, &bytes))
        }
        Err(cause) => cause.to_string(),
    };
    Err(files::Error::new(path, cause).into())
}
