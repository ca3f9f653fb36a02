//! `glasstty FILE`: what a Sol's owner would type to start a tape, an ENT file or a disk.

use std::path::Path;

use anyhow::Result;
use glasstty_host::{Content, Medium, Setup, content_of, files};
use glasstty_machine::Machine;
use glasstty_view::launch;

use crate::command::Script;
use crate::file_spec;

/// The machine that such files are for.
pub const MACHINE: &str = "sol20";

/// A file that was given in place of a machine.
pub struct Launch {
    medium: Medium,
    kind: Kind,
}

enum Kind {
    Tape,
    /// With the address of its first byte.
    Ent(u16),
    Disk,
}

impl Launch {
    /// `None` if `argument` is a machine's name or may be its description.
    pub fn recognise(argument: &Path) -> Result<Option<Self>> {
        let medium = file_spec::medium(argument);
        let path = &medium.path;
        let is_builtin = argument.to_str().and_then(glasstty_machines::source).is_some();
        let is_toml = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
        if is_builtin || is_toml || !path.is_file() {
            return Ok(None);
        }
        let kind = match content_of(path)? {
            Content::Disk => Kind::Disk,
            Content::Ent(address) => Kind::Ent(address),
            Content::Tape => Kind::Tape,
            Content::Text => return Ok(None),
            Content::Snapshot => {
                let cause = "a snapshot; give its machine, and then -c 'restore FILE'";
                return Err(files::Error::new(path, cause).into());
            }
            _ => {
                // A file that is too large to be anything is better told so.
                files::read(path)?;
                let cause = "not a tape, an ENT file, a North Star disk or a machine's description; \
                             a program goes after --load, and a ROM after --rom";
                return Err(files::Error::new(path, cause).into());
            }
        };
        Ok(Some(Self { medium, kind }))
    }

    /// Adds the file to `setup`, ahead of any others of its kind.
    pub fn add_to(&self, setup: &mut Setup) {
        match self.kind {
            Kind::Tape => setup.tapes.insert(0, self.medium.clone()),
            Kind::Ent(_) => setup.programs.insert(0, (self.medium.path.clone(), None)),
            Kind::Disk => setup.disks.insert(0, self.medium.clone()),
        }
    }

    /// The commands that start it in a machine that has been set up, and what the user should be told.
    pub fn start(&self, machine: &mut Machine) -> Result<(Script, Vec<String>)> {
        let start = match self.kind {
            Kind::Tape => launch::tape(machine),
            Kind::Ent(address) => launch::program(machine, address),
            Kind::Disk => launch::disk(machine),
        };
        let name = self.medium.path.display();
        let mut script = Script::default();
        if !start.codes.is_empty() {
            let text: String = start.codes.iter().map(|code| format!(r"\x{code:02X}")).collect();
            script.add_line(&format!("type {text}"), format!("starting {name}"))?;
        }
        Ok((script, start.notices.iter().map(|notice| format!("{name}: {notice}")).collect()))
    }
}
