//! The files that are in a machine's decks, drives and settings memory, and the saving of what the guest writes to them.

mod disks;
mod image;
mod nvram;
mod rescue;
mod tapes;
mod unsaved;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use glasstty_machine::Machine;

pub(crate) use self::disks::Disks;
pub(crate) use self::nvram::Nvram;
pub(crate) use self::tapes::Tapes;
use crate::files;
use crate::pace::Metronome;

/// Host time between saves while the guest goes on writing, and between tries of a save that failed.
const SAVE_PERIOD: Duration = Duration::from_secs(3);

/// A file that holds a tape or a disk.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Medium {
    /// Where it is.
    pub path: PathBuf,
    /// The guest may not write to it.
    pub(crate) is_protected: bool,
}

impl Medium {
    /// The file at `path`.
    pub fn new(path: impl Into<PathBuf>, is_protected: bool) -> Self {
        Self { path: path.into(), is_protected }
    }
}

/// The files behind a machine's media. [`Setup::mount`](crate::Setup::mount) makes it, and a
/// [`Session`](crate::Session) keeps them up to date.
pub struct Mounts {
    pub(crate) tapes: Tapes,
    pub(crate) disks: Disks,
    pub(crate) nvram: Option<Nvram>,
    saves: Metronome,
    /// What the user has yet to be told.
    pub(crate) notices: Vec<String>,
}

impl Default for Mounts {
    fn default() -> Self {
        Self {
            tapes: Tapes::default(),
            disks: Disks::default(),
            nvram: None,
            saves: Metronome::new(SAVE_PERIOD, Instant::now()),
            notices: Vec::new(),
        }
    }
}

impl Mounts {
    /// Collects what the guest has written, and saves what is due.
    pub(crate) fn exchange(&mut self, machine: &mut Machine) {
        let is_due = self.saves.beats(Instant::now());
        self.tapes.exchange(machine, is_due, &mut self.notices);
        self.disks.report_losses(machine, &mut self.notices);
        self.disks.exchange(machine, Instant::now(), &mut self.notices);
        if let Some(nvram) = &mut self.nvram {
            nvram.exchange(machine, is_due, &mut self.notices);
        }
    }

    /// Saves what `old` has written, and puts the files behind `new` instead.
    pub(crate) fn hand_over(
        &mut self,
        old: &mut Machine,
        new: &mut Machine,
    ) -> Result<(), crate::Error> {
        // Disks first, because they can fail, and nothing may have changed by then.
        self.disks.hand_over(old, new, &mut self.notices)?;
        if let Some(nvram) = &mut self.nvram {
            nvram.hand_over(old, new, &mut self.notices);
        }
        self.tapes.hand_over(old, new, &mut self.notices)
    }

    /// Saves everything, for the last time.
    pub(crate) fn close(&mut self, machine: &mut Machine) -> Vec<files::Error> {
        let mut failures = self.tapes.close(machine, &mut self.notices);
        self.disks.report_losses(machine, &mut self.notices);
        failures.extend(self.disks.close(machine, &mut self.notices));
        failures.extend(self.nvram.take().and_then(|it| it.close(machine, &mut self.notices)));
        failures
    }
}
