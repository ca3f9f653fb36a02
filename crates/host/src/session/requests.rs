//! What the user of a view can ask for, other than a key.

use std::path::PathBuf;

use glasstty_view::{REWIND_SPAN, Request, place_of};

use super::Session;
use crate::screenshot::save_new_screenshot;
use crate::{Error, Speed, files};

impl Session {
    /// Carries out `request`, and tells the user how that went.
    pub(super) fn grant(&mut self, request: Request) {
        let outcome = match request {
            Request::Pause => return self.is_held ^= true,
            Request::FullSpeed => return self.switch_speed(),
            Request::Turn { switch, steps } => match self.turn(&switch, steps) {
                Ok(()) => return,
                Err(error) => Err(error),
            },
            Request::Screenshot => self.take_screenshot(),
            Request::QuickSave => self.quick_save(),
            Request::QuickRestore => self.quick_restore(),
            Request::Rewind => self.rewind(),
            Request::RewindTapes => self.rewind_tapes(),
            Request::Open(path) => self.open(&path),
            _ => return,
        };
        self.notify(&outcome.unwrap_or_else(|error| error.to_string()));
    }

    fn switch_speed(&mut self) {
        self.speed = match (self.speed, self.first_speed) {
            (Speed::MAX, Speed::MAX) => Speed::REAL,
            (Speed::MAX, first) => first,
            _ => Speed::MAX,
        };
    }

    fn turn(&mut self, name: &str, steps: isize) -> Result<(), Error> {
        let description = self.machine.description().clone();
        let Some(switch) = description.switches().iter().find(|switch| switch.name == name) else {
            return Ok(());
        };
        let (at, count) = (place_of(switch, &self.machine), switch.positions.len());
        let next = (at as isize).wrapping_add(steps).rem_euclid(count as isize);
        Ok(self.machine.set(name, &switch.positions[next as usize])?)
    }

    fn take_screenshot(&self) -> Result<String, Error> {
        let name = self.machine.description().name();
        let path = files::first_unused(|number| format!("{name}-{number}.png").into());
        save_new_screenshot(&self.machine.frame(), &path)?;
        Ok(format!("saved {}", std::path::absolute(&path).unwrap_or(path).display()))
    }

    /// One for each machine, which outlasts the run.
    fn quick_snapshot(&self) -> PathBuf {
        let folder = dirs::data_local_dir().unwrap_or_default().join("glasstty");
        folder.join(format!("{}.snap", self.machine.description().name()))
    }

    fn quick_save(&self) -> Result<String, Error> {
        let path = self.quick_snapshot();
        if let Some(folder) = path.parent() {
            std::fs::create_dir_all(folder).map_err(|cause| files::Error::new(folder, cause))?;
        }
        self.save(&path)?;
        Ok(format!("saved {}", path.display()))
    }

    fn quick_restore(&mut self) -> Result<String, Error> {
        let path = self.quick_snapshot();
        if !path.exists() {
            return Ok("this machine has no quick save yet".into());
        }
        self.restore(&path).map(|()| format!("restored {}", path.display()))
    }

    fn rewind(&mut self) -> Result<String, Error> {
        let span = self.machine.time(REWIND_SPAN);
        let span = span.min(self.machine.history_length());
        let seconds = self.machine.duration(span).as_secs_f64();
        self.replace_machine(self.machine.rewound(span)?)?;
        Ok(format!("went back {seconds:.1} seconds"))
    }

    fn rewind_tapes(&mut self) -> Result<String, Error> {
        let decks = self.machine.decks().enumerate().filter(|(_, deck)| deck.has_tape);
        let loaded: Vec<usize> = decks.map(|(deck, _)| deck).collect();
        loaded.iter().try_for_each(|&deck| self.machine.rewind_tape(deck))?;
        Ok(if loaded.is_empty() { "there is no tape" } else { "the tape is at its start" }.into())
    }
}
