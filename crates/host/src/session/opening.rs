//! Opening a file that is dropped on a view.

use std::path::Path;

use glasstty_machine::Machine;
use glasstty_view::dumps::Dumps;
use glasstty_view::{Content, setup};

use super::Session;
use crate::error::Fault;
use crate::{Error, Medium, Note, Setup, content_of, description, files, roms};

impl Session {
    /// Does with a file or folder what its content calls for, and says what that was.
    pub(super) fn open(&mut self, path: &Path) -> Result<String, Error> {
        if path.is_dir() {
            return self.open_roms(path);
        }
        // A pipe or a device might never answer.
        if path.exists() && !path.is_file() {
            return Err(files::Error::new(path, "not a file").into());
        }
        let (name, medium) = (path.display(), Medium::new(path, false));
        match content_of(path)? {
            Content::Tape => self.insert_tape(0, &medium).map(|()| format!("{name} is in deck 1")),
            Content::Disk => self.insert_disk(0, &medium).map(|()| format!("{name} is in drive 1")),
            Content::Snapshot => self.open_snapshot(path).map(|()| format!("restored {name}")),
            Content::Ent(_) | Content::Hex | Content::RadioTape => self.open_program(path),
            Content::Dump | Content::Zip | Content::Binary => self.open_roms(path),
            other => Err(files::Error::new(path, other.advice()).into()),
        }
    }

    /// Gives the session dumps for the slots that dropped ones leave empty.
    #[doc(hidden)]
    pub fn keep_dumps(&mut self, dumps: Dumps) {
        self.dumps = dumps;
    }

    fn open_program(&mut self, path: &Path) -> Result<String, Error> {
        let (name, bytes) = (path.to_string_lossy(), files::read(path)?);
        let loaded = setup::load_program(&mut self.machine, &name, &bytes, None)
            .map_err(|cause| files::Error::new(path, cause))?;
        loaded.warnings.iter().for_each(|it| self.notify(&format!("warning: {name}: {it}")));
        Ok(format!("loaded {name} at {:04X}", loaded.start))
    }

    fn open_snapshot(&mut self, path: &Path) -> Result<(), Error> {
        let name = Machine::name_in_snapshot(&files::read(path)?)
            .map_err(|cause| files::Error::new(path, cause))?;
        if name.eq_ignore_ascii_case(self.machine.description().name()) {
            return self.restore(path);
        }
        let setup = Setup { snapshot: Some(path.into()), ..Setup::default() };
        self.switch_to(&setup, setup.build(&description::describe_snapshot(path)?)?)
    }

    /// Starts this machine again with the dumps, or else the machine that they are for.
    fn open_roms(&mut self, path: &Path) -> Result<String, Error> {
        let dropped = roms::gather(path, roms::MOST_FILES)?;
        let is_ours = dropped.suit(self.machine.description());
        let description = match is_ours {
            true => self.machine.description().clone(),
            false => dropped.machine().map_err(|cause| files::Error::new(path, cause))?,
        };
        // Files that are dropped together come one by one, so they are kept even if they fall short.
        self.dumps = dropped.clone().over(&self.dumps);
        let mut accounts = Vec::new();
        if is_ours {
            let mut machine = self.machine.restarted()?;
            for slot in description.rom_slots() {
                if !matches!(dropped.choose(&description, slot), Ok(None))
                    && let Some(choice) = self.dumps.choose(&description, slot)?
                {
                    machine.fit_rom(&slot.name, &choice.image)?;
                    accounts.push(choice.account);
                }
            }
            self.replace_machine(machine)?;
        } else {
            let setup = Setup { dumps: self.dumps.clone(), ..Setup::default() };
            let machine = setup.build_noting(&description, &mut |note| {
                if let Note::Choice(account) = note {
                    accounts.push(account);
                }
            })?;
            self.switch_to(&setup, machine)?;
        }
        Ok(format!("{} with {}", description.name(), accounts.join("; ")))
    }

    /// Goes on with another kind of machine. The files of the old one are saved and closed.
    fn switch_to(&mut self, setup: &Setup, mut machine: Machine) -> Result<(), Error> {
        // The peer has been told what terminal it has, and would be lost with the line.
        if self.line.is_some() {
            let name = machine.description().name().to_owned();
            return Err(Error(Fault::Attached(name)));
        }
        let mounts = setup.mount(&mut machine)?;
        self.exchange();
        self.stop_wave()?;
        self.mount(mounts);
        self.take_up(machine);
        Ok(())
    }
}
