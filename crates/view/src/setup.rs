//! Builds a machine from bytes and from what is built in.
//!
//! After [`Machine::new`], fit the user's ROMs and then the built-in ones, and either load programs
//! or preset the RAM.

use std::sync::OnceLock;

use glasstty_machine::{Description, Disk, Machine, RomSlot, Source, suggestion};
use glasstty_media::tape::Format;
use glasstty_media::{RadioTape, Segment, hex, program, rom};

use crate::Content;

/// The switch that fits a disk controller, in a description that has one.
pub const DISK_SWITCH: &str = "disk";

/// Why a machine could not be built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The machine will not take it.
    #[error(transparent)]
    Machine(#[from] glasstty_machine::Error),
    /// The bytes do not hold what they should.
    #[error(transparent)]
    Media(#[from] glasstty_media::Error),
    /// No built-in machine has this name. With it is a suggestion, which may be empty.
    #[error("unknown machine `{0}`{1}")]
    UnknownMachine(String, String),
    /// A description names a built-in tape that there is not.
    #[error("there is no built-in tape `{0}`")]
    UnknownTape(String),
    /// The ROM slot of this name does not exist, or its built-in image will not do, and why.
    #[error("ROM slot `{0}`: {1}")]
    Slot(String, String),
    /// The file is of the wrong kind for this use.
    #[error("this is {}", .0.advice())]
    Misplaced(Content),
    /// A Radio-86RK tape file for this address fails its check.
    #[error("{0}; to load it all the same, give --load FILE@{1:04X}")]
    Unverified(glasstty_media::Error, u16),
    /// The files do not say which machine to run, and why.
    #[error("{0}")]
    NoMachine(String),
}

/// The text of a built-in machine's description.
pub fn builtin_source(name: &str) -> Result<Source, Error> {
    let text = glasstty_machines::source(name).ok_or_else(|| {
        Error::UnknownMachine(name.to_owned(), suggestion(name, glasstty_machines::names()))
    })?;
    Ok(Source { name: format!("{}.toml", name.to_ascii_lowercase()), text: text.to_owned() })
}

/// The description of a built-in machine.
pub fn describe(name: &str) -> Result<Description, Error> {
    let base = |name: &str, _: &Source| builtin_source(name).map_err(|error| error.to_string());
    Ok(Description::parse(builtin_source(name)?, base)?)
}

/// As [`describe`], but each machine is read only once.
pub(crate) fn builtin_description(name: &str) -> Option<&'static Description> {
    static READ: OnceLock<Vec<OnceLock<Option<Description>>>> = OnceLock::new();
    let read = READ.get_or_init(|| glasstty_machines::names().map(|_| OnceLock::new()).collect());
    let at = glasstty_machines::names().position(|known| known == name)?;
    read[at].get_or_init(|| describe(name).ok()).as_ref()
}

/// The ROM slot of that name, in either case.
pub fn find_slot<'a>(description: &'a Description, name: &str) -> Result<&'a RomSlot, Error> {
    let slots = description.rom_slots();
    slots.iter().find(|slot| slot.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let hint = suggestion(name, slots.iter().map(|slot| slot.name.as_str()));
        Error::Slot(name.to_owned(), format!("{} has no such slot{hint}", description.name()))
    })
}

/// Fits a dump, in any form that [`rom::read`] takes.
pub fn fit_rom(machine: &mut Machine, slot: &RomSlot, bytes: &[u8]) -> Result<(), Error> {
    if let Some(content) = Content::of("", bytes).ok().filter(|it| it.is_container()) {
        return Err(Error::Misplaced(content));
    }
    Ok(machine.fit_rom(&slot.name, &rom::read(bytes, slot.size, slot.address)?)?)
}

/// Fits the slot's built-in image, and says whether it can do without a dump.
pub fn fit_builtin_rom(machine: &mut Machine, slot: &RomSlot) -> Result<bool, Error> {
    let Some(name) = &slot.builtin else { return Ok(slot.contents.is_some()) };
    let fault = |cause| Error::Slot(slot.name.clone(), cause);
    let image = glasstty_roms::image(name)
        .ok_or_else(|| fault(format!("there is no built-in image `{name}`")))?;
    let image = rom::read(image, slot.size, slot.address)
        .map_err(|cause| fault(format!("built-in image `{name}`: {cause}")))?;
    machine.fit_rom(&slot.name, &image)?;
    Ok(true)
}

/// Gives each RAM its built-in image, if it has one.
pub fn preset_ram(machine: &mut Machine) -> Result<(), Error> {
    Ok(machine.preset_ram(glasstty_roms::image)?)
}

/// A program that is in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// Where it starts.
    pub start: u16,
    /// What the user should hear of its file.
    pub warnings: Vec<String>,
}

/// Loads the program in the file `name`, whole or not at all. Only a raw one needs an `address`.
pub fn load_program(
    machine: &mut Machine,
    name: &str,
    bytes: &[u8],
    address: Option<u16>,
) -> Result<Loaded, Error> {
    let content = Content::of(name, bytes)?;
    let mut warnings: Vec<_> = program::warnings(bytes).iter().map(ToString::to_string).collect();
    let segments = match content {
        Content::RadioTape => vec![radio_program(bytes, address, &mut warnings)?],
        _ if content.is_container() && address.is_none() => return Err(Error::Misplaced(content)),
        Content::Listing | Content::Tape if address.is_none() => {
            warnings.push(format!("it is loaded as raw bytes, but it is {}", content.advice()));
            program::read(bytes, address)?
        }
        _ => program::read(bytes, address)?,
    };
    let load = |machine: &mut Machine| {
        segments.iter().try_for_each(|segment| machine.load(segment.address, &segment.bytes))
    };
    if segments.len() > 1 {
        load(&mut machine.clone())?;
    }
    load(machine)?;
    let start = match content {
        Content::Ent(start) => Some(start),
        Content::Hex => hex::start_address(bytes),
        _ => None,
    };
    let first = segments.first().map_or(0, |segment| segment.address);
    Ok(Loaded { start: start.unwrap_or(first), warnings })
}

/// An `address` that is the file's own overrules its check. With any other, the whole file is raw bytes.
fn radio_program(
    bytes: &[u8],
    address: Option<u16>,
    warnings: &mut Vec<String>,
) -> Result<Segment, Error> {
    match (RadioTape::read(bytes), address) {
        (tape, None) => {
            let tape = tape?;
            tape.verify().map_err(|cause| Error::Unverified(cause, tape.segment.address))?;
            Ok(tape.segment)
        }
        (Ok(tape), Some(address)) if address == tape.segment.address => {
            warnings.extend(tape.verify().err().map(|cause| cause.to_string()));
            Ok(tape.segment)
        }
        (_, Some(address)) => {
            warnings
                .push("its header is loaded too; leave out @ADDR to load it as a tape file".into());
            Ok(program::raw(bytes, address)?)
        }
    }
}

/// Puts the description's built-in tape in the first deck, if it has one, and returns its name.
pub fn insert_builtin_tape(machine: &mut Machine) -> Result<Option<String>, Error> {
    let Some(name) = machine.builtin_tape().map(str::to_owned) else { return Ok(None) };
    let image = glasstty_roms::image(&name).filter(|&it| Format::of(it) == Some(Format::Cas));
    let tape = image.and_then(|it| Format::Cas.read(it, &name, &mut |_, _| Ok(None)).ok());
    let mut tape = tape.ok_or_else(|| Error::UnknownTape(name.clone()))?;
    tape.is_protected = true;
    machine.change_tape(0, Some(tape))?;
    Ok(Some(name))
}

/// Fits the controller that `disk` needs, if the machine has an empty slot for one.
pub fn fit_disk_controller(machine: &mut Machine, disk: &Disk) -> Result<(), Error> {
    if machine.drive_count() == 0 && machine.position(DISK_SWITCH).is_some() {
        let density = if disk.geometry().is_double_density() { "double" } else { "single" };
        machine.set(DISK_SWITCH, density)?;
    }
    Ok(())
}
