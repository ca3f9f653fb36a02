//! Which of the dumps go into a slot.

use std::ops::Range;

use glasstty_machine::{Description, RomSlot};
use glasstty_roms::Dump;

use super::identify::ERASED;
use super::{Dumps, Examined, Match};
use crate::setup::{self, Error};

/// What a slot is to hold.
#[derive(Debug)]
pub struct Choice {
    /// As many bytes as the slot has.
    pub image: Vec<u8>,
    /// What was taken from which file, and what else would have done.
    pub account: String,
}

type Candidate<'a> = (&'a Examined, &'a Match);

impl Dumps {
    /// The usual dump among the best ranked for `slot`, with any that go beside it.
    ///
    /// It is an error if they are only some of a set of chips.
    pub fn choose(&self, machine: &Description, slot: &RomSlot) -> Result<Option<Choice>, Error> {
        let mut candidates: Vec<Candidate> = self
            .known()
            .filter(|(_, found)| found.dump.slot == slot.name && fits(&found.dump, machine))
            .collect();
        let place = |dump: &Dump| self.catalogue.iter().position(|it| it.sha1 == dump.sha1);
        candidates.sort_by_key(|(file, found)| (file.rank, place(&found.dump)));
        let Some(&(best, _)) = candidates.first() else { return Ok(None) };
        // The chips of a set belong together, wherever each was found.
        candidates.retain(|(file, found)| file.rank == best.rank || found.dump.is_chip);

        let (mut taken, mut others): (Vec<Candidate>, Vec<&str>) = Default::default();
        for (file, found) in candidates {
            let dump = &found.dump;
            if !taken.iter().any(|(_, it)| overlap(&span(&it.dump), &span(dump))) {
                taken.push((file, found));
            } else if !dump.is_chip && !others.contains(&dump.title) {
                others.push(dump.title);
            }
        }
        others.retain(|&title| taken.iter().all(|(_, it)| it.dump.title != title));
        taken.sort_by_key(|(_, found)| found.dump.offset);
        self.check_chips(slot, &taken)?;

        let mut image = vec![ERASED; slot.size];
        for (_, found) in &taken {
            image[span(&found.dump)].copy_from_slice(&found.bytes);
        }
        Ok(Some(Choice { image, account: account(slot, &taken, &others) }))
    }

    fn check_chips(&self, slot: &RomSlot, taken: &[Candidate]) -> Result<(), Error> {
        let Some((file, Match { dump: chip, .. })) = taken.iter().find(|(_, it)| it.dump.is_chip)
        else {
            return Ok(());
        };
        let set = self.catalogue.iter().filter(|it| it.is_chip);
        let set = set.filter(|it| (it.machine, it.slot) == (chip.machine, chip.slot));
        let lacking =
            set.filter(|it| taken.iter().all(|(_, found)| found.dump.offset != it.offset));
        let lacking: Vec<&str> = lacking.map(|it| it.title).collect();
        if lacking.is_empty() {
            return Ok(());
        }
        let (name, title, lacking) = (&file.name, chip.title, lacking.join(", "));
        let cause = format!(
            "{name} is {title}, one chip of a set that lacks {lacking}; give a folder or zip of them all"
        );
        Err(Error::Slot(slot.name.clone(), cause))
    }
}

/// Whether a machine takes `dump` unasked.
///
/// A dump stands for the built-in image of its own machine's slot, wherever that image is used. Where
/// there is none, it is for that machine and those that extend it.
pub(super) fn fits(dump: &Dump, machine: &Description) -> bool {
    let Ok(slot) = setup::find_slot(machine, dump.slot) else { return false };
    let has_room = span(dump).end <= slot.size && slot.contents.is_none();
    let stands_for = |image: &str| {
        setup::builtin_description(dump.machine).is_some_and(|own| {
            setup::find_slot(own, dump.slot).is_ok_and(|it| it.builtin.as_deref() == Some(image))
        })
    };
    has_room && slot.builtin.as_deref().map_or(machine.is_or_extends(dump.machine), stands_for)
}

fn span(dump: &Dump) -> Range<usize> {
    dump.offset..dump.offset + dump.size
}

fn overlap(one: &Range<usize>, other: &Range<usize>) -> bool {
    one.start < other.end && other.start < one.end
}

fn account(slot: &RomSlot, taken: &[Candidate], others: &[&str]) -> String {
    let source = |(file, found): &Candidate| format!("{} from {}", found.dump.title, file.name);
    let sources: Vec<String> = taken.iter().map(source).collect();
    let others = match others {
        [] => String::new(),
        _ => format!(" (also there: {})", others.join(", ")),
    };
    format!("{}: {}{others}", slot.name, sources.join(", "))
}
