//! Putting another state of the machine in its place, and snapshot files.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::time::Instant;

use glasstty_machine::{Machine, Modem};
use glasstty_view::keys::Hands;

use super::Session;
use crate::pace::Pacer;
use crate::speedometer::Speedometer;
use crate::{Error, files};

impl Session {
    /// Goes on with `machine`, an earlier or later state of the present one.
    ///
    /// Files keep all that was written to them: a mounted tape or disk that differs from the one in `machine`
    /// takes its place, and the user is told. If a disk cannot be saved first, nothing is replaced.
    pub fn replace_machine(&mut self, mut machine: Machine) -> Result<(), Error> {
        self.exchange();
        let result = self.mounts.hand_over(&mut self.machine, &mut machine);
        self.report_media();
        result?;
        self.take_up(machine);
        Ok(())
    }

    /// Goes on with `machine`, whose media have been seen to.
    pub(super) fn take_up(&mut self, mut machine: Machine) {
        // Whatever it put out on its way here has been passed on once already.
        machine.take_traffic();
        machine.take_printed();
        machine.take_lost_writes();
        self.audio.turn_to(&mut machine);
        match &mut self.line {
            Some(line) => line.follow_clock(&machine),
            None => machine.set_modem(Modem::default()),
        }
        machine.keep_history();
        if self.view.is_some() {
            // The keys that were held then are not the ones that are held now.
            machine.release_keys();
        }
        self.hands = Hands::on(&machine);
        self.machine = machine;
        let now = Instant::now();
        self.pacer = Pacer::new(self.speed, self.elapsed(), now);
        self.speedometer = Speedometer::new(self.elapsed(), now);
        if let Some(view) = &mut self.view {
            view.forget_picture();
        }
        // A wave that is being recorded needs its probe in the new machine.
        self.exchange();
    }

    /// Writes a snapshot, atomically. It replaces an older snapshot, but no other kind of file.
    pub fn save(&self, path: &Path) -> Result<(), files::Error> {
        let snapshot = self.machine.snapshot().map_err(|cause| files::Error::new(path, cause))?;
        check_replaceable(path)?;
        files::replace(path, &snapshot)
    }

    /// Goes on from a snapshot. If that is refused, the machine stays as it is.
    pub fn restore(&mut self, path: &Path) -> Result<(), Error> {
        let mut machine = Machine::from_snapshot(self.machine.description(), &files::read(path)?)
            .map_err(|cause| files::Error::new(path, cause))?;
        // These belong to what is at the other end of the cable in this run.
        machine.set_flow_control(self.machine.flow_control());
        machine.set_line_delay(self.machine.line_delay());
        self.replace_machine(machine)
    }
}

fn check_replaceable(path: &Path) -> Result<(), files::Error> {
    let Ok(old) = fs::metadata(path) else { return Ok(()) };
    let mut start = Vec::new();
    if old.is_file() {
        File::open(path)
            .and_then(|file| {
                file.take(Machine::SNAPSHOT_MAGIC.len() as u64).read_to_end(&mut start)
            })
            .map_err(|cause| files::Error::new(path, cause))?;
    }
    if start != Machine::SNAPSHOT_MAGIC {
        return Err(files::Error::new(
            path,
            "it exists and is not a snapshot, so it is not overwritten",
        ));
    }
    Ok(())
}
