//! Builds a machine and fills its memories from files.

use std::path::{Path, PathBuf};

use glasstty_machine::{Description, Machine, RomSlot};
use glasstty_media::{program, zip};
use glasstty_view::dumps::{self, Dumps};
use glasstty_view::setup::{self, DISK_SWITCH};

use crate::error::Fault;
use crate::mounts::Nvram;
use crate::{Error, Medium, Mounts, files, roms};

/// The slot that `--rom` fills unless it names another.
const USUAL_SLOT: &str = "program";

/// What the user changes in a machine before switching it on.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Setup {
    /// Switch names and their positions.
    pub switches: Vec<(String, String)>,
    /// ROM slots and their files. The last for a slot wins; other slots get their built-in image.
    ///
    /// A zip or folder gives its known dumps, where no file is named: for `program` to every slot.
    pub roms: Vec<(String, PathBuf)>,
    /// Files to load into RAM in this order, each with the address of a raw file. With none, a RAM gets
    /// its built-in image, if it has one.
    pub programs: Vec<(PathBuf, Option<u16>)>,
    /// The tapes in the decks, in order. With none, the first deck gets the description's built-in tape.
    pub tapes: Vec<Medium>,
    /// The disks in the drives, in order. The first sets the `disk` switch, unless that is among `switches`.
    pub disks: Vec<Medium>,
    /// The file that keeps the machine's settings memory. It is made if it is missing.
    pub nvram: Option<PathBuf>,
    /// A snapshot to go on from, in place of switching on. The rest is done to what it holds.
    pub snapshot: Option<PathBuf>,
    /// Dumps for the slots that `roms` leaves empty, ahead of the built-in images.
    #[doc(hidden)]
    pub dumps: Dumps,
}

/// What building a machine has to say.
#[doc(hidden)]
pub enum Note<'a> {
    /// A ROM file's slot, path and content, before it is fitted.
    Rom(&'a str, &'a Path, &'a [u8]),
    /// A doubt about a file, which may explain an error that follows.
    Warning(String),
    /// Which dumps a slot was given.
    Choice(String),
}

impl Setup {
    /// Builds the machine, ready for its first instruction.
    pub fn build(&self, description: &Description) -> Result<Machine, Error> {
        self.build_noting(description, &mut |_| {})
    }

    /// Like [`build`](Self::build), and gives `note` each ROM file's slot, path and content before it
    /// is fitted. The file may be a pipe, which cannot be read again.
    pub fn build_noting_roms(
        &self,
        description: &Description,
        mut note: impl FnMut(&str, &Path, &[u8]),
    ) -> Result<Machine, Error> {
        self.build_noting(description, &mut |it| {
            if let Note::Rom(slot, path, bytes) = it {
                note(slot, path, bytes);
            }
        })
    }

    /// Like [`build`](Self::build), with all that there is to say.
    #[doc(hidden)]
    pub fn build_noting(
        &self,
        description: &Description,
        note: &mut dyn FnMut(Note),
    ) -> Result<Machine, Error> {
        let mut machine = match &self.snapshot {
            Some(path) => self.resume(description, path)?,
            None => Machine::new(description, &self.switches)?,
        };
        let (named, dumps) = self.fit_files(&mut machine, note)?;
        let mut empty = Vec::new();
        for slot in description.rom_slots().iter().filter(|slot| !named.contains(&slot.name)) {
            if let Some(choice) = dumps.choose(description, slot)? {
                machine.fit_rom(&slot.name, &choice.image)?;
                note(Note::Choice(choice.account));
            } else if self.snapshot.is_none() && !setup::fit_builtin_rom(&mut machine, slot)? {
                empty.push(slot);
            }
        }
        if !empty.is_empty() {
            return Err(missing_roms(description, &empty));
        }
        if self.programs.is_empty() && self.snapshot.is_none() {
            setup::preset_ram(&mut machine)?;
        }
        for (path, address) in &self.programs {
            let name = path.to_string_lossy();
            let loaded = setup::load_program(&mut machine, &name, &files::read(path)?, *address)
                .map_err(|cause| files::Error::new(path, cause))?;
            loaded.warnings.iter().for_each(|it| note(Note::Warning(format!("{name}: {it}"))));
        }
        Ok(machine)
    }

    fn resume(&self, description: &Description, path: &Path) -> Result<Machine, Error> {
        let mut machine = Machine::from_snapshot(description, &files::read(path)?)
            .map_err(|cause| files::Error::new(path, cause))?;
        self.switches.iter().try_for_each(|(name, position)| machine.set(name, position))?;
        Ok(machine)
    }

    /// Fits the files that are a whole slot's image. Returns those slots, and the dumps for the others.
    fn fit_files(
        &self,
        machine: &mut Machine,
        note: &mut dyn FnMut(Note),
    ) -> Result<(Vec<String>, Dumps), Error> {
        let description = &machine.description().clone();
        let (mut named, mut dumps) = (Vec::new(), self.dumps.clone());
        for (slot, path) in &self.roms {
            if path.is_dir() {
                let set = roms::gather(path, roms::MOST_FILES)?;
                dumps = for_slot(set, description, slot, path)?.over(&dumps);
                continue;
            }
            let (name, bytes) = (path.display().to_string(), files::read(path)?);
            if zip::resembles(&bytes) || dumps::is_piece(description, slot, &bytes) {
                let mut set = Dumps::default();
                set.add(&name, &bytes).map_err(|cause| files::Error::new(path, cause))?;
                dumps = for_slot(set, description, slot, path)?.over(&dumps);
                continue;
            }
            let slot = setup::find_slot(description, slot)?;
            note(Note::Rom(&slot.name, path, &bytes));
            if let Some(doubt) = dumps::misplacement(description, &slot.name, &bytes) {
                note(Note::Warning(format!("{name} is {doubt}")));
            }
            for warning in program::warnings(&bytes) {
                note(Note::Warning(format!("{name}: {warning}")));
            }
            setup::fit_rom(machine, slot, &bytes)
                .map_err(|cause| files::Error::new(path, cause))?;
            named.push(slot.name.clone());
        }
        Ok((named, dumps))
    }

    /// Puts the media in a machine that has been built. A session needs the result to save to them.
    pub fn mount(&self, machine: &mut Machine) -> Result<Mounts, Error> {
        if self.snapshot.is_none() {
            return self.mount_in_new(machine);
        }
        // As when it is restored during a run: a file wins over the snapshot's copy.
        let mut new = Machine::new(machine.description(), &self.switches)?;
        let mut mounts = self.mount_in_new(&mut new)?;
        mounts.hand_over(&mut new, machine)?;
        Ok(mounts)
    }

    fn mount_in_new(&self, machine: &mut Machine) -> Result<Mounts, Error> {
        let mut mounts = Mounts::default();
        if self.tapes.is_empty() {
            mounts.tapes.insert_builtin(machine)?;
        }
        for (deck, medium) in self.tapes.iter().enumerate() {
            mounts.tapes.insert(machine, deck, medium, &mut mounts.notices)?;
        }
        let may_fit = !self.switches.iter().any(|(name, _)| name.eq_ignore_ascii_case(DISK_SWITCH));
        for (drive, medium) in self.disks.iter().enumerate() {
            mounts.disks.insert(machine, drive, medium, may_fit, &mut mounts.notices)?;
        }
        mounts.nvram = self.nvram.as_deref().map(|path| Nvram::open(path, machine)).transpose()?;
        Ok(mounts)
    }
}

/// What a set that was given for `slot` has to offer, which must be something.
fn for_slot(
    mut set: Dumps,
    description: &Description,
    slot: &str,
    path: &Path,
) -> Result<Dumps, Error> {
    let mut place = description.name().to_owned();
    if !slot.eq_ignore_ascii_case(USUAL_SLOT) {
        set.keep_slot(&setup::find_slot(description, slot)?.name);
        place += &format!("'s {slot} slot");
    }
    if set.suit(description) {
        return Ok(set);
    }
    let machines = set.machines();
    let others = match dumps::names(&machines) {
        names if names.is_empty() => set.strangers(),
        names => format!(", only for {names}"),
    };
    Err(files::Error::new(path, format!("it holds no known dump for {place}{others}")).into())
}

fn missing_roms(description: &Description, slots: &[&RomSlot]) -> Error {
    let line = |slot: &&RomSlot| {
        let option = match slot.name.to_ascii_lowercase().as_str() {
            USUAL_SLOT => "--rom FILE".into(),
            "font" => "--font FILE".into(),
            name => format!("--rom {name}=FILE"),
        };
        format!("\n  {option:12} {}", slot.about).trim_end().to_owned()
    };
    let options = slots.iter().map(line).collect();
    Error(Fault::MissingRoms { machine: description.name().to_owned(), options })
}
