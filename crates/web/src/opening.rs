//! Opening a file, whatever it is: the page's `glasstty FILE`.

use anyhow::{Context, Result, bail, ensure};
use glasstty_machine::{Description, Machine};
use glasstty_media::tape::Payload;
use glasstty_view::launch::{self, Start};
use glasstty_view::{Content, dumps, setup};
use serde_json::{Value, json};

use crate::emulator::Emulator;
use crate::protocol::Place;
use crate::run::Run;

/// A machine that is to take the present one's place, and what the page must know of that.
struct Opened {
    run: Run,
    /// It is not the present one, with its media, started again.
    is_new: bool,
    place: Option<Place>,
}

impl Emulator {
    /// If the file is refused, the machine runs on as it was.
    pub fn open(&mut self, name: &str, bytes: &[u8]) -> Result<Value> {
        ensure!(!bytes.is_empty(), "the file is empty");
        let content = Content::of(name, &bytes[..bytes.len().min(Content::OPENING as usize)])?;
        let Opened { run, is_new, place } = match content {
            Content::Snapshot => self.open_snapshot(bytes)?,
            Content::Text => {
                let description = self.library.open_description(name, bytes)?;
                self.start_anew(&description)?
            }
            Content::Dump | Content::Zip | Content::Binary => self.open_roms(name, bytes)?,
            Content::Tape => self.open_tape(name, bytes)?,
            Content::Disk => self.open_disk(name, bytes)?,
            Content::Ent(_) | Content::Hex | Content::RadioTape => {
                self.open_program(name, bytes, content)?
            }
            Content::Listing => bail!("this is a BASIC listing; start a BASIC, and paste it"),
            other => bail!("this is {}", other.advice()),
        };
        let keep = matches!(content, Content::Text | Content::Dump | Content::Zip);
        let info = self.take_up(run).info();
        Ok(json!({ "info": info, "keep": keep, "place": place, "isNewMachine": is_new }))
    }

    fn start_anew(&mut self, description: &Description) -> Result<Opened> {
        let run = self.library.start(description, &[], &mut self.notices)?;
        Ok(Opened { run, is_new: true, place: None })
    }

    /// The present machine started again if it `suits`, and otherwise the one called `usual`.
    fn restart_or(&mut self, suits: impl Fn(&Machine) -> bool, usual: &str) -> Result<Opened> {
        match self.run.as_ref().filter(|run| suits(&run.machine)) {
            Some(run) => Ok(Opened { run: run.restarted()?, is_new: false, place: None }),
            None => self.start_anew(&self.library.describe(usual)?),
        }
    }

    fn open_snapshot(&mut self, bytes: &[u8]) -> Result<Opened> {
        let name = Machine::name_in_snapshot(bytes)?;
        let description = self.library.describe(&name).context("open its description first")?;
        let run = Run::new(Machine::from_snapshot(&description, bytes)?);
        Ok(Opened { run, is_new: true, place: None })
    }

    fn open_roms(&mut self, name: &str, bytes: &[u8]) -> Result<Opened> {
        let new = self.library.keep_dumps(name, bytes)?;
        let machines = new.machines();
        if machines.len() > 1 {
            self.notices.push(format!("{name} has ROMs for {}", dumps::names(&machines)));
        }
        let usual = machines.first().context("it suits no machine")?.name();
        let mut opened = self.restart_or(|it| new.suit(it.description()), usual)?;
        let machine = &mut opened.run.machine;
        let description = machine.description().clone();
        for slot in description.rom_slots().iter().filter(|_| !opened.is_new) {
            if !matches!(new.choose(&description, slot), Ok(None)) {
                self.library.fit_dump(machine, slot, &mut self.notices)?;
            }
        }
        Ok(opened)
    }

    /// A tape of anything but machine code is for the program that is running, which is left to run.
    fn open_tape(&mut self, name: &str, bytes: &[u8]) -> Result<Opened> {
        let usual = Content::Tape.machine().unwrap_or_default();
        let mut opened = self.restart_or(|it| it.decks().count() > 0, usual)?;
        let (place, Run { machine, media, .. }) = (Place::Deck(0), &mut opened.run);
        media.insert(machine, place, name, bytes, &mut self.notices)?;
        let first = machine.tape(0).and_then(|tape| tape.records().into_iter().next());
        let is_code = first.is_some_and(|record| record.payload() == Payload::Code);
        match self.run.as_ref().filter(|_| !is_code && !opened.is_new) {
            Some(present) => {
                opened.run = present.clone_with(present.machine.clone());
                let Run { machine, media, .. } = &mut opened.run;
                media.insert(machine, place, name, bytes, &mut Vec::new())?;
                self.notices
                    .push(format!("{name} is in deck 1; it does not begin with machine code"));
            }
            None => {
                let start = launch::tape(machine);
                self.type_start(machine, name, start)?;
            }
        }
        Ok(Opened { place: Some(place), ..opened })
    }

    fn open_disk(&mut self, name: &str, bytes: &[u8]) -> Result<Opened> {
        let usual = Content::Disk.machine().unwrap_or_default();
        let mut opened = self.restart_or(|it| it.drive(0).is_some(), usual)?;
        let (place, Run { machine, media, .. }) = (Place::Drive(0), &mut opened.run);
        media.insert(machine, place, name, bytes, &mut self.notices)?;
        let start = launch::disk(machine);
        self.type_start(machine, name, start)?;
        Ok(Opened { place: Some(place), ..opened })
    }

    fn open_program(&mut self, name: &str, bytes: &[u8], content: Content) -> Result<Opened> {
        let usual = content.machine().unwrap_or_default();
        let suits = |machine: &Machine| match content {
            Content::Hex => machine.description().launch().run(0).is_some(),
            _ => machine.description().is_or_extends(usual),
        };
        let mut opened = self.restart_or(suits, usual)?;
        let machine = &mut opened.run.machine;
        let can_run = !opened.is_new || self.library.has_roms(machine.description());
        ensure!(can_run, "this is for {usual}; open its ROMs first");
        let loaded = setup::load_program(machine, name, bytes, None)?;
        self.notices.extend(loaded.warnings.iter().map(|it| format!("{name}: {it}")));
        let start = launch::program(machine, loaded.start);
        self.type_start(machine, name, start)?;
        Ok(opened)
    }

    fn type_start(&mut self, machine: &mut Machine, name: &str, start: Start) -> Result<()> {
        self.notices.extend(start.notices.iter().map(|it| format!("{name}: {it}")));
        Ok(machine.type_codes(&start.codes)?)
    }
}
