//! Period ROMs among a user's files: which they are, which machine they are for, and which slot takes which.

mod advice;
mod choice;
mod identify;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use glasstty_machine::Description;
use glasstty_media::zip;
use glasstty_roms::{DUMPS, Dump};

pub use self::advice::{misplacement, names, unknown};
pub use self::choice::Choice;
pub use self::identify::Match;
use crate::setup;

/// The catalogue's entries for the dump that a file holds. There is one for each machine that had the chip.
pub fn identify(file: &[u8]) -> Vec<Match> {
    identify::identify(DUMPS, file)
}

/// A file that has been looked at.
#[derive(Clone, Debug)]
pub struct Examined {
    /// Its name, after that of any zip that it is in.
    pub name: String,
    /// What it was found to be.
    pub verdict: Verdict,
    /// A lower rank is preferred.
    rank: usize,
}

/// What a file is to the catalogue.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// A known dump.
    Known(Vec<Match>),
    /// Something else.
    Unknown {
        /// Its bytes.
        size: usize,
        /// Its SHA-1, in lower-case hex.
        sha1: String,
    },
    /// It was too large to be a dump, or empty.
    PassedOver,
    /// Why it could not be read.
    Unreadable(String),
}

/// Some files, and the known dumps among them.
#[derive(Clone, Debug)]
pub struct Dumps {
    catalogue: &'static [Dump],
    files: Vec<Examined>,
    has_archive: bool,
}

impl Default for Dumps {
    fn default() -> Self {
        Self { catalogue: DUMPS, files: Vec::new(), has_archive: false }
    }
}

impl Dumps {
    /// Looks at a file, or at every file in a zip. A zip that is damaged or beyond a limit adds nothing.
    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<(), glasstty_media::Error> {
        if !zip::resembles(bytes) {
            self.note(name, self.judge(bytes));
            return Ok(());
        }
        self.has_archive = true;
        let before = self.files.len();
        let walk = zip::walk(bytes, |inner, content| {
            let unreadable = |cause: glasstty_media::Error| Verdict::Unreadable(cause.to_string());
            let verdict = content.map_or_else(unreadable, |bytes| self.judge(bytes));
            self.note(&format!("{name}/{inner}"), verdict);
        });
        walk.inspect_err(|_| self.files.truncate(before))
    }

    /// Counts a file that was not [added](Self::add).
    pub fn note(&mut self, name: &str, verdict: Verdict) {
        self.files.push(Examined { name: name.into(), verdict, rank: 0 });
    }

    fn judge(&self, bytes: &[u8]) -> Verdict {
        match identify::identify(self.catalogue, bytes) {
            _ if bytes.is_empty() => Verdict::PassedOver,
            known if !known.is_empty() => Verdict::Known(known),
            _ => Verdict::Unknown { size: bytes.len(), sha1: identify::sha1(bytes) },
        }
    }

    /// Every file, in the order in which they came.
    pub fn files(&self) -> &[Examined] {
        &self.files
    }

    /// These dumps, and those of `fallback` for what they lack.
    #[must_use]
    pub fn over(mut self, fallback: &Self) -> Self {
        let below = self.files.iter().map(|file| file.rank + 1).max().unwrap_or(0);
        let known = fallback.files.iter().filter(|file| matches!(file.verdict, Verdict::Known(_)));
        self.files.extend(known.map(|file| Examined { rank: file.rank + below, ..file.clone() }));
        self
    }

    /// Forgets the dumps for any other slot.
    pub fn keep_slot(&mut self, slot: &str) {
        for file in &mut self.files {
            if let Verdict::Known(known) = &mut file.verdict {
                known.retain(|it| it.dump.slot.eq_ignore_ascii_case(slot));
            }
        }
    }

    fn known(&self) -> impl Iterator<Item = (&Examined, &Match)> {
        self.files.iter().flat_map(|file| {
            let known = if let Verdict::Known(known) = &file.verdict { &known[..] } else { &[] };
            known.iter().map(move |found| (file, found))
        })
    }

    /// Whether any of the dumps is for this machine.
    pub fn suit(&self, description: &Description) -> bool {
        self.known().any(|(_, found)| choice::fits(&found.dump, description))
    }

    /// The built-in machines that the dumps are for. One is left out if another takes all of its dumps and more.
    pub fn machines(&self) -> Vec<&'static Description> {
        let is_owner = |name: &&str| self.known().any(|(_, found)| found.dump.machine == *name);
        let owners = glasstty_machines::names().filter(is_owner);
        let owners: Vec<_> = owners.filter_map(setup::builtin_description).collect();
        let takings = |machine| {
            let taken = self.known().filter(|(_, found)| choice::fits(&found.dump, machine));
            taken.map(|(_, found)| found.dump.sha1).collect::<BTreeSet<_>>()
        };
        let takings: Vec<_> = owners.iter().copied().map(takings).collect();
        let is_outdone =
            |at: usize| takings.iter().any(|it| *it != takings[at] && it.is_superset(&takings[at]));
        let kept = owners.iter().enumerate().filter(|&(at, _)| !is_outdone(at));
        kept.map(|(_, &machine)| machine).collect()
    }
}

/// Whether `file` is a known dump that is one of the chips of `slot`, or goes further up in it.
pub fn is_piece(description: &Description, slot: &str, file: &[u8]) -> bool {
    identify(file).iter().any(|Match { dump, .. }| {
        let is_for_slot = dump.slot.eq_ignore_ascii_case(slot) && choice::fits(dump, description);
        is_for_slot && (dump.is_chip || dump.offset > 0)
    })
}
