//! The files in a machine's decks, drives and settings memory. The page stores them; here they are bytes.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;
use std::rc::Rc;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use glasstty_machine::{Disk, Machine, Recording, Time};
use glasstty_media::disk::Geometry;
use glasstty_media::tape::{Format, Tape};
use glasstty_view::status::{DiskStatus, TapeStatus};
use glasstty_view::{Content, setup};
use serde_json::{Value, json};

use crate::protocol::Place;

/// How often, in emulated time, the page hears of a recording that goes on.
const RECORDING_PERIOD: Duration = Duration::from_secs(10);

#[derive(Clone, Default)]
pub struct Media {
    names: BTreeMap<Place, String>,
    tapes: BTreeMap<usize, TapeFile>,
    /// When each drive's disk had last been written, and what the settings were, as the page last heard.
    written_at: Vec<Time>,
    settings: Option<Vec<u8>>,
    /// The faults that the user has heard of since a medium was last changed.
    told: BTreeSet<String>,
}

/// A tape's file is only ever added to.
#[derive(Clone)]
struct TapeFile {
    format: Format,
    original: Rc<[u8]>,
    recording: Recording,
    unreported_since: Option<Time>,
}

impl TapeFile {
    fn new(format: Format, original: &[u8]) -> Self {
        let (original, recording) = (original.into(), Recording::default());
        Self { format, original, recording, unreported_since: None }
    }

    fn bytes(&self) -> Result<Vec<u8>> {
        let (mut file, new) = (Cursor::new(Vec::new()), &self.recording.stretches);
        if self.original.is_empty() {
            let mut tape = Tape::default();
            tape.stretches.clone_from(new);
            self.format.write(&tape, &mut file)?;
        } else if new.is_empty() {
            return Ok(self.original.to_vec());
        } else {
            self.format.append(Cursor::new(&self.original), new, &mut file)?;
        }
        Ok(file.into_inner())
    }
}

impl Media {
    /// Names what a machine holds already, being built in or from a snapshot.
    pub fn of(machine: &Machine) -> Self {
        let mut media = Self { settings: machine.nvram(), ..Self::default() };
        let own = machine.description().name();
        for place in places(machine) {
            let name = match place {
                Place::Deck(deck) => machine.tape(deck).map(|tape| {
                    let mut file = Cursor::new(Vec::new());
                    _ = Format::Svt.write(tape, &mut file);
                    media.tapes.insert(deck, TapeFile::new(Format::Svt, file.get_ref()));
                    let builtin =
                        machine.builtin_tape().filter(|_| deck == 0 && machine.now() == Time::ZERO);
                    builtin.map_or(format!("{own}-deck{}.svt", deck + 1), |it| format!("{it}.svt"))
                }),
                Place::Drive(drive) => {
                    disk_in(machine, drive).map(|_| format!("{own}-drive{}.nsi", drive + 1))
                }
                Place::Settings => Some(format!("{own}.nvram")),
            };
            media.names.extend(name.map(|name| (place, name)));
        }
        media.written_at = written_at(machine);
        media
    }

    /// If the file is refused, the old one stays.
    pub fn insert(
        &mut self,
        machine: &mut Machine,
        place: Place,
        name: &str,
        bytes: &[u8],
        notices: &mut Vec<String>,
    ) -> Result<()> {
        let hint = || Content::hint(name, bytes);
        match place {
            Place::Deck(deck) => {
                let ending = name.rsplit('.').next().and_then(Format::from_ending);
                let bare =
                    ending.filter(|&it| it == Format::Cas || bytes.is_empty() && it != Format::Ent);
                let format = Format::of(bytes).or(bare).or(bytes.is_empty().then_some(Format::Cas));
                let format = format.with_context(|| format!("not a tape{}", hint()))?;
                let mut tape = match bytes {
                    [] => Tape::default(),
                    _ => format.read(
                        bytes,
                        name.split('.').next().unwrap_or(name),
                        &mut |_, _| Ok(None),
                    )?,
                };
                tape.is_protected |= format == Format::Ent;
                let missing = tape.missing_files.iter();
                notices.extend(
                    missing.map(|it| format!("{name} names {it}, which a page cannot read")),
                );
                machine.change_tape(deck, Some(tape))?;
                self.tapes.insert(deck, TapeFile::new(format, bytes));
            }
            Place::Drive(drive) => {
                let is_single = machine.position(setup::DISK_SWITCH) == Some("single");
                let blank = || if is_single { Geometry::Single } else { Geometry::Double }.blank();
                let disk = match Disk::new(if bytes.is_empty() { blank() } else { bytes.to_vec() })
                {
                    Ok(disk) => disk,
                    Err(cause) => bail!("{cause}{}", hint()),
                };
                setup::fit_disk_controller(machine, &disk)?;
                machine.insert_disk(drive, disk, false)?;
                self.written_at = written_at(machine);
            }
            Place::Settings => {
                machine.set_nvram(bytes)?;
                self.settings = machine.nvram();
            }
        }
        self.told.clear();
        self.names.insert(place, name.into());
        Ok(())
    }

    pub fn eject(&mut self, machine: &mut Machine, place: Place) -> Result<()> {
        match place {
            Place::Deck(deck) => {
                machine.change_tape(deck, None)?;
                self.tapes.remove(&deck);
            }
            Place::Drive(drive) => machine.eject_disk(drive)?,
            Place::Settings => bail!("the settings memory cannot be taken out"),
        }
        self.names.remove(&place);
        Ok(())
    }

    pub fn rewind(&self, machine: &mut Machine, place: Place) -> Result<()> {
        let Place::Deck(deck) = place else { bail!("only a tape can be rewound") };
        Ok(machine.rewind_tape(deck)?)
    }

    /// The name and the content of the file in a place.
    pub fn read(&self, machine: &Machine, place: Place) -> Result<(String, Vec<u8>)> {
        let bytes = match place {
            Place::Deck(deck) => self.tapes.get(&deck).map(TapeFile::bytes).transpose()?,
            Place::Drive(drive) => disk_in(machine, drive).map(|(disk, _)| disk.image().to_vec()),
            Place::Settings => machine.nvram(),
        };
        self.names.get(&place).cloned().zip(bytes).context("there is nothing there")
    }

    /// Collects what the guest has written, and gives the places that the page should store.
    pub fn follow(&mut self, machine: &mut Machine, notices: &mut Vec<String>) -> Vec<Place> {
        let (mut written, mut faults) = (Vec::new(), Vec::new());
        for (deck, status) in machine.decks().enumerate().collect::<Vec<_>>() {
            let new = machine.take_recording(deck).unwrap_or_default();
            faults.extend(
                new.refusal.map(|why| format!("deck {} is not recording: {why}", deck + 1)),
            );
            let (Some(file), now) = (self.tapes.get_mut(&deck), machine.now()) else { continue };
            if !new.stretches.is_empty() {
                file.unreported_since.get_or_insert(now);
                file.recording.extend(new);
            }
            let is_due = |since: &mut Time| {
                !(status.is_recording && status.is_busy)
                    || now - *since >= machine.time(RECORDING_PERIOD)
            };
            written.extend(file.unreported_since.take_if(is_due).map(|_| Place::Deck(deck)));
        }
        let lost = machine.take_lost_writes().into_iter();
        faults.extend(lost.map(|write| format!("a disk write was not kept: {}", write.fault)));
        notices.extend(faults.into_iter().filter(|fault| self.told.insert(fault.clone())));
        let before = std::mem::replace(&mut self.written_at, written_at(machine));
        let is_written = |&at: &usize| {
            before.get(at) != self.written_at.get(at) && disk_in(machine, at).is_some()
        };
        written.extend((0..self.written_at.len()).filter(is_written).map(Place::Drive));
        if std::mem::replace(&mut self.settings, machine.nvram()) != self.settings {
            written.push(Place::Settings);
        }
        written
    }

    /// Gives `earlier` whatever of the media of `present` is not as it was, as files never go back in time.
    pub fn hand_over(present: &Machine, earlier: &mut Machine) -> Result<()> {
        for place in places(present) {
            match place {
                Place::Deck(deck) if present.tape(deck) != earlier.tape(deck) => {
                    earlier.change_tape(deck, present.tape(deck).cloned())?;
                }
                Place::Drive(drive) if disk_in(present, drive) != disk_in(earlier, drive) => {
                    match disk_in(present, drive) {
                        Some((disk, is_protected)) => {
                            setup::fit_disk_controller(earlier, disk)?;
                            earlier.insert_disk(drive, disk.clone(), is_protected)?;
                        }
                        None => earlier.eject_disk(drive)?,
                    }
                }
                Place::Settings if present.nvram() != earlier.nvram() => {
                    earlier.set_nvram(&present.nvram().unwrap_or_default())?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub fn list(&self, machine: &Machine) -> Value {
        let entry = |place| {
            let is_protected = match place {
                Place::Deck(deck) => machine.tape(deck).is_some_and(|tape| tape.is_protected),
                Place::Drive(drive) => disk_in(machine, drive).is_some_and(|(_, tab)| tab),
                Place::Settings => false,
            };
            json!({ "place": place, "name": self.names.get(&place), "isProtected": is_protected })
        };
        places(machine).into_iter().map(entry).collect()
    }

    pub fn status(&self, machine: &Machine) -> (Vec<TapeStatus>, Vec<DiskStatus>) {
        let name = |place| self.names.get(&place).cloned();
        let decks = machine.decks().enumerate();
        let drives = (0..machine.drive_count()).filter_map(|at| Some((at, machine.drive(at)?)));
        (
            decks.map(|(at, deck)| TapeStatus::new(at + 1, name(Place::Deck(at)), deck)).collect(),
            drives.map(|(at, it)| DiskStatus::new(at + 1, name(Place::Drive(at)), it)).collect(),
        )
    }
}

fn places(machine: &Machine) -> Vec<Place> {
    let decks = (0..machine.decks().count()).map(Place::Deck);
    let drives = (0..written_at(machine).len()).map(Place::Drive);
    decks.chain(drives).chain(machine.nvram().map(|_| Place::Settings)).collect()
}

fn written_at(machine: &Machine) -> Vec<Time> {
    (0..).map_while(|drive| Some(machine.drive(drive)?.written_at)).collect()
}

/// The disk in a drive, and whether it is protected.
fn disk_in(machine: &Machine, drive: usize) -> Option<(&Disk, bool)> {
    let status = machine.drive(drive)?;
    Some((status.disk?, status.is_protected))
}
