//! The ROMs and descriptions that the user has opened, and the machines that they make.

use std::collections::BTreeMap;

use anyhow::{Result, bail};
use glasstty_machine::{Description, Machine, RomSlot, Source};
use glasstty_media::text;
use glasstty_view::dumps::Dumps;
use glasstty_view::{Content, setup};
use serde_json::{Value, json};

use crate::run::Run;

#[derive(Default)]
pub struct Library {
    dumps: Dumps,
    /// The user's descriptions, by their machines' names.
    sources: BTreeMap<String, Source>,
}

impl Library {
    /// Takes a description, or ROMs.
    pub fn keep(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        match Content::of(name, bytes)? {
            Content::Text => self.keep_description(name, bytes),
            _ => self.keep_dumps(name, bytes).map(drop),
        }
    }

    /// Takes a description if it is sound. If not, any earlier one of its name stays.
    pub fn open_description(&mut self, name: &str, bytes: &[u8]) -> Result<Description> {
        let before = self.sources.clone();
        self.keep_description(name, bytes)?;
        self.describe(name).inspect_err(|_| self.sources = before)
    }

    /// It is not checked, as it may extend one that is still to come.
    fn keep_description(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let machine = stem(name).to_owned();
        if glasstty_machines::source(&machine).is_some() {
            bail!("{machine} is a built-in machine; give the file another name");
        }
        let source = Source { name: name.into(), text: text::decode(bytes)? };
        self.sources.insert(machine, source);
        Ok(())
    }

    /// Returns the dumps of this file, which are preferred to all earlier ones.
    pub fn keep_dumps(&mut self, name: &str, bytes: &[u8]) -> Result<Dumps> {
        let mut new = Dumps::default();
        new.add(name, bytes)?;
        if new.machines().is_empty() {
            bail!("it holds no known ROM, but can be tried in a ROM slot{}", new.strangers());
        }
        self.dumps = new.clone().over(&self.dumps);
        Ok(new)
    }

    pub fn describe(&self, name: &str) -> Result<Description> {
        let base = |name: &str, _: &Source| self.source(name).map_err(|error| error.to_string());
        Ok(Description::parse(self.source(name)?, base)?)
    }

    fn source(&self, name: &str) -> Result<Source, setup::Error> {
        self.sources.get(stem(name)).cloned().map_or_else(|| setup::builtin_source(name), Ok)
    }

    /// Every machine whose description is sound.
    pub fn list(&self) -> Value {
        let own = self.sources.keys().map(|name| self.describe(name));
        let machines = glasstty_machines::names().map(|name| self.describe(name)).chain(own);
        let entry = |it: Description| json!({ "name": it.name(), "title": it.title(), "hasRoms": self.has_roms(&it) });
        machines.flatten().map(entry).collect()
    }

    pub fn has_roms(&self, machine: &Description) -> bool {
        let is_filled = |slot: &RomSlot| {
            slot.builtin.is_some()
                || slot.contents.is_some()
                || matches!(self.dumps.choose(machine, slot), Ok(Some(_)))
        };
        machine.rom_slots().iter().all(is_filled)
    }

    /// Switches a machine on. A socket that nothing fills stays empty, so that the user can fill it.
    pub fn start(
        &self,
        description: &Description,
        switches: &[(String, String)],
        notices: &mut Vec<String>,
    ) -> Result<Run> {
        let mut machine = Machine::new(description, switches)?;
        for slot in description.rom_slots() {
            if !self.fit_dump(&mut machine, slot, notices)?
                && !setup::fit_builtin_rom(&mut machine, slot)?
            {
                let (machine, RomSlot { name, about, .. }) = (description.name(), slot);
                notices.push(format!("{machine} needs a ROM for its {name} slot: {about}"));
            }
        }
        setup::preset_ram(&mut machine)?;
        setup::insert_builtin_tape(&mut machine)?;
        Ok(Run::new(machine))
    }

    /// Fits a known dump if there is one, and says whether there was.
    pub fn fit_dump(
        &self,
        machine: &mut Machine,
        slot: &RomSlot,
        notices: &mut Vec<String>,
    ) -> Result<bool> {
        match self.dumps.choose(machine.description(), slot) {
            Ok(Some(choice)) => {
                machine.fit_rom(&slot.name, &choice.image)?;
                notices.push(choice.account);
                return Ok(true);
            }
            // The other chips may be opened next.
            Err(incomplete) => notices.push(incomplete.to_string()),
            Ok(None) => {}
        }
        Ok(false)
    }
}

/// The name of the machine that a description's file or path stands for.
fn stem(name: &str) -> &str {
    let file = name.rsplit(['/', '\\']).next().unwrap_or(name);
    let split = file.rsplit_once('.').filter(|(_, ending)| ending.eq_ignore_ascii_case("toml"));
    split.map_or(file, |(stem, _)| stem)
}
