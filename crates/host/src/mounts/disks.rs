//! Which file is in each disk drive, and when it is saved.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use glasstty_machine::{Disk, LostWrite, Machine, WriteFault};
use glasstty_view::setup::{self, DISK_SWITCH};

use super::image::{self, Image};
use super::rescue::rescue;
use super::{Medium, SAVE_PERIOD};
use crate::{DiskStatus, files};

/// The emulated time without a write after which the guest is taken to have finished.
const PAUSE: Duration = Duration::from_secs(1);

/// The image file of each drive that has one. Drives are counted from 0, and shown from 1.
#[derive(Debug, Default)]
pub(crate) struct Disks {
    images: BTreeMap<usize, Image>,
    /// The first image whose writes had to go to another file.
    conflict: Option<files::Error>,
    /// The faults that the user has been told of since each drive's disk was changed.
    told: Vec<(Option<usize>, WriteFault)>,
}

impl Disks {
    /// Puts the image at `path` in a drive, saving any disk that was there. If the machine has an empty slot
    /// for a controller and `may_fit` holds, it gets the one that the disk needs.
    pub fn insert(
        &mut self,
        machine: &mut Machine,
        drive: usize,
        Medium { path, is_protected }: &Medium,
        may_fit: bool,
        notices: &mut Vec<String>,
    ) -> Result<(), files::Error> {
        let blame = |cause: String| files::Error::new(path, cause);
        // First, because the new disk may be this very file.
        self.save(machine, drive, notices)?;
        let disk = image::read(path)?;
        let is_protected = *is_protected || !image::is_writable(path);
        if let Some(other) = self.writer_of(machine, path).filter(|&d| d != drive && !is_protected)
        {
            let other = other + 1;
            return Err(blame(format!("it is already in drive {other}; add `:ro` to share it")));
        }
        if may_fit {
            setup::fit_disk_controller(machine, &disk).map_err(|cause| blame(cause.to_string()))?;
        }
        machine
            .insert_disk(drive, disk.clone(), is_protected)
            .map_err(|cause| blame(cause.to_string()))?;
        if disk.geometry().is_double_density() && machine.position(DISK_SWITCH) == Some("single") {
            let cause = "the single-density controller cannot read it; set disk=double";
            notices.push(blame(cause.into()).to_string());
        }
        self.note_change(machine, drive, notices);
        self.images.insert(drive, Image::new(path, disk));
        Ok(())
    }

    /// Empties a drive. A disk that cannot be saved stays in it.
    pub fn eject(
        &mut self,
        machine: &mut Machine,
        drive: usize,
        notices: &mut Vec<String>,
    ) -> Result<(), crate::Error> {
        self.save(machine, drive, notices)?;
        machine.eject_disk(drive)?;
        self.note_change(machine, drive, notices);
        self.images.remove(&drive);
        Ok(())
    }

    /// The state of each drive that the controller can select.
    pub fn status(&self, machine: &Machine) -> Vec<DiskStatus> {
        let status = |drive| {
            let name = self.images.get(&drive).map(|image| image.path.display().to_string());
            Some(DiskStatus::new(drive + 1, name, machine.drive(drive)?))
        };
        (0..machine.drive_count()).filter_map(status).collect()
    }

    /// Tells of the writes that were not kept, once for each fault and disk.
    pub fn report_losses(&mut self, machine: &mut Machine, notices: &mut Vec<String>) {
        for LostWrite { drive, track, sector, fault, .. } in machine.take_lost_writes() {
            if self.told.contains(&(drive, fault)) {
                continue;
            }
            self.told.push((drive, fault));
            let fate = if fault == WriteFault::BadCheck { "kept only in part" } else { "dropped" };
            let Some(drive) = drive else {
                notices.push(format!("a disk write was {fate}: {fault}"));
                continue;
            };
            let name = self.images.get(&drive).map(|image| format!("{}: ", image.path.display()));
            notices.push(format!(
                "{}a write was {fate}: {fault} (drive {}, track {track}, sector {sector})",
                name.unwrap_or_default(),
                drive + 1
            ));
        }
    }

    /// Changing a disk cuts short any write to the old one, and the new one's faults are news again.
    fn note_change(&mut self, machine: &mut Machine, drive: usize, notices: &mut Vec<String>) {
        self.report_losses(machine, notices);
        self.told.retain(|&(other, _)| other != Some(drive));
    }

    /// Saves the disks that are due for it.
    pub fn exchange(&mut self, machine: &Machine, now: Instant, notices: &mut Vec<String>) {
        let mut due = Vec::new();
        for (&drive, image) in &mut self.images {
            let Some(status) = machine.drive(drive) else { continue };
            let Some(disk) = status.disk else { continue };
            if image.unsaved_since.is_none() && *disk == image.saved {
                // Sharing the bytes again makes the next comparison one of pointers.
                image.saved = disk.clone();
                continue;
            }
            let is_overdue = now - *image.unsaved_since.get_or_insert(now) >= SAVE_PERIOD;
            let has_paused = machine.duration(machine.now() - status.written_at) >= PAUSE;
            if is_overdue || has_paused && !image.has_failed {
                image.unsaved_since = Some(now);
                due.push((drive, image.has_failed));
            }
        }
        for (drive, was_told) in due {
            if let (Err(failure), false) = (self.save(machine, drive, notices), was_told) {
                notices.push(format!("{failure}; the disk is not saved, but will be tried again"));
            }
        }
    }

    /// Moves the files from the drives of `old` to those of `new`. A file's disk wins over the one in `new`.
    pub fn hand_over(
        &mut self,
        old: &Machine,
        new: &mut Machine,
        notices: &mut Vec<String>,
    ) -> Result<(), crate::Error> {
        let drives = 0..(0..).take_while(|&drive| old.drive(drive).is_some()).count();
        drives.clone().try_for_each(|drive| self.save(old, drive, notices))?;
        for drive in drives {
            let (present, restored, number) = (content(old, drive), content(new, drive), drive + 1);
            if present == restored {
                continue;
            }
            let Some((image, (disk, is_protected))) = self.images.get(&drive).zip(present) else {
                notices.extend(restored.map(|_| {
                    format!("drive {number} holds a restored copy of its disk, which is saved to no file")
                }));
                continue;
            };
            let name = image.path.display();
            if drive < new.drive_count() {
                new.insert_disk(drive, disk, is_protected)?;
                notices.push(format!(
                    "{name}: drive {number} did not hold this disk as it is now; the file is kept, \
                     so restart the guest's DOS before it writes"
                ));
            } else {
                notices.push(format!("{name}: ejected, because the machine had no drive {number}"));
                self.images.remove(&drive);
            }
        }
        Ok(())
    }

    /// Saves every disk for the last time, if need be to a file of its own. Returns what went wrong.
    pub fn close(&mut self, machine: &Machine, notices: &mut Vec<String>) -> Vec<files::Error> {
        let drives: Vec<usize> = self.images.keys().copied().collect();
        let mut failures = Vec::new();
        for drive in drives {
            let Err(failure) = self.save(machine, drive, notices) else { continue };
            failures.push(failure);
            notices.extend(content(machine, drive).map(|(disk, _)| {
                rescue(&self.images[&drive].path, ".nsi", |file| file.write_all(disk.image()))
            }));
        }
        failures.extend(self.conflict.take());
        self.images.clear();
        failures
    }

    fn save(
        &mut self,
        machine: &Machine,
        drive: usize,
        notices: &mut Vec<String>,
    ) -> Result<(), files::Error> {
        let disk = machine.drive(drive).and_then(|status| status.disk);
        let (Some(image), Some(disk)) = (self.images.get_mut(&drive), disk) else { return Ok(()) };
        if *disk != image.saved {
            let had_failed = std::mem::replace(&mut image.has_failed, true);
            let path = image.store(disk)?;
            if path != image.path {
                let cause = format!(
                    "another program has changed it, so this run's disk is saved as {}",
                    path.display()
                );
                let conflict = files::Error::new(&image.path, cause);
                notices.push(conflict.to_string());
                self.conflict.get_or_insert(conflict);
            } else if had_failed {
                notices.push(format!("{}: the disk is now saved", path.display()));
            }
            image.path = path;
        }
        (image.saved, image.unsaved_since, image.has_failed) = (disk.clone(), None, false);
        Ok(())
    }

    /// The drive through which the guest can write to the file at `path`.
    fn writer_of(&self, machine: &Machine, path: &Path) -> Option<usize> {
        let file = fs::canonicalize(path).ok()?;
        let (&drive, _) = self.images.iter().find(|&(&drive, image)| {
            machine.drive(drive).is_some_and(|status| !status.is_protected)
                && fs::canonicalize(&image.path).is_ok_and(|other| other == file)
        })?;
        Some(drive)
    }
}

/// The disk in a drive, and whether it is protected.
fn content(machine: &Machine, drive: usize) -> Option<(Disk, bool)> {
    let status = machine.drive(drive)?;
    Some((status.disk?.clone(), status.is_protected))
}

#[cfg(test)]
mod tests {
    use glasstty_media::disk::Geometry;

    use super::*;

    #[test]
    fn a_failed_save_is_told_once_keeps_the_disk_in_and_is_tried_again() {
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().join("disks");
        let medium = Medium::new(folder.join("a.nsi"), false);
        fs::create_dir(&folder).unwrap();
        fs::write(&medium.path, Geometry::Single.blank()).unwrap();
        let mut sol = Machine::new(&crate::describe(Path::new("sol20")).unwrap(), &[]).unwrap();
        let (mut disks, mut notices, start) = (Disks::default(), Vec::new(), Instant::now());
        disks.insert(&mut sol, 0, &medium, true, &mut notices).unwrap();
        let written = vec![1; Geometry::Single.size()];
        sol.insert_disk(0, Disk::new(written.clone()).unwrap(), false).unwrap();

        fs::remove_dir_all(&folder).unwrap();
        for periods in 0..4 {
            disks.exchange(&sol, start + SAVE_PERIOD * periods, &mut notices);
        }
        assert!(matches!(&notices[..], [notice] if notice.contains("not saved")), "{notices:?}");
        assert!(disks.eject(&mut sol, 0, &mut notices).is_err());

        fs::create_dir(&folder).unwrap();
        disks.exchange(&sol, start + SAVE_PERIOD * 4, &mut notices);
        assert!(fs::read(&medium.path).unwrap() == written);
    }
}
