//! The tapes and disks of a running session.

use glasstty_machine::Machine;

use super::Session;
use crate::{DiskStatus, Error, Medium, Mounts, Speed, TapeStatus};

impl Session {
    /// Keeps these files up to date with what the guest writes.
    pub fn mount(&mut self, mounts: Mounts) {
        self.close_media();
        self.mounts = mounts;
        self.report_media();
    }

    /// Sets the least speed while a deck is busy. It is [`Speed::MAX`] at first.
    pub fn set_tape_speed(&mut self, speed: Speed) {
        self.tape_speed = speed;
    }

    /// The state of every deck.
    pub fn tapes(&self) -> Vec<TapeStatus> {
        self.mounts.tapes.status(&self.machine)
    }

    /// Changes the tape in a deck, counted from 0. A file that does not exist is a blank tape.
    pub fn insert_tape(&mut self, deck: usize, medium: &Medium) -> Result<(), Error> {
        let Mounts { tapes, notices, .. } = &mut self.mounts;
        let result = tapes.insert(&mut self.machine, deck, medium, notices);
        self.report_media();
        result
    }

    /// Empties a deck, counted from 0.
    pub fn eject_tape(&mut self, deck: usize) -> Result<(), Error> {
        let Mounts { tapes, notices, .. } = &mut self.mounts;
        let result = tapes.eject(&mut self.machine, deck, notices);
        self.report_media();
        result
    }

    /// The state of every drive.
    pub fn disks(&self) -> Vec<DiskStatus> {
        self.mounts.disks.status(&self.machine)
    }

    /// Changes the disk in a drive, counted from 0. With no controller fitted, this fits one if it can.
    pub fn insert_disk(&mut self, drive: usize, medium: &Medium) -> Result<(), Error> {
        let Mounts { disks, notices, .. } = &mut self.mounts;
        let result = disks.insert(&mut self.machine, drive, medium, true, notices);
        self.report_media();
        Ok(result?)
    }

    /// Empties a drive, counted from 0.
    pub fn eject_disk(&mut self, drive: usize) -> Result<(), Error> {
        let Mounts { disks, notices, .. } = &mut self.mounts;
        let result = disks.eject(&mut self.machine, drive, notices);
        self.report_media();
        result
    }

    pub(super) fn exchange_media(&mut self) {
        self.mounts.exchange(&mut self.machine);
        self.report_media();
    }

    /// Saves what is left. The first failure of the session is kept for its end, and others are told now.
    pub(super) fn close_media(&mut self) {
        let failures = self.mounts.close(&mut self.machine);
        self.report_media();
        for failure in failures {
            match self.failure {
                Some(_) => self.notify(&failure.to_string()),
                None => self.failure = Some(failure),
            }
        }
    }

    /// Keeps a headless run's progress in sight.
    pub(super) fn follow_tapes(&mut self) {
        if !is_tape_busy(&self.machine) {
            return self.progress.clear();
        }
        // A serial line may be using the terminal.
        if self.view.is_none() && self.line.is_none() {
            self.progress.show(|| {
                let tapes = self.mounts.tapes.status(&self.machine);
                tapes.iter().filter_map(TapeStatus::progress).collect::<Vec<_>>().join(" | ")
            });
        }
    }

    /// The user's speed, unless a long paste or a tape calls for more.
    pub(super) fn present_speed(&self) -> Speed {
        if self.hands.pasting().hurries(&self.machine, self.line.is_some()) {
            Speed::MAX
        } else if is_tape_busy(&self.machine) {
            self.speed.or_faster(self.tape_speed)
        } else {
            self.speed
        }
    }

    pub(super) fn report_media(&mut self) {
        for notice in std::mem::take(&mut self.mounts.notices) {
            self.notify(&notice);
        }
    }
}

fn is_tape_busy(machine: &Machine) -> bool {
    machine.decks().any(|deck| deck.is_busy)
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::time::{Duration, Instant};

    use super::*;
    use crate::{Event, Setup, Status, View, describe};

    /// A user who does these things at once.
    struct Doing(Vec<Event>);

    impl View for Doing {
        fn show(&mut self, _: &Machine, _: &Status) {}

        fn wait(&mut self, _: Duration) -> Option<Event> {
            self.0.pop()
        }
    }

    #[test]
    fn only_a_long_paste_raises_the_speed_and_only_until_it_is_typed_or_cancelled() {
        let sol = Setup::default().build(&describe(Path::new("sol20")).unwrap()).unwrap();
        let mut session = Session::new(sol, Speed::REAL, None);
        let speed_after = |session: &mut Session, event| {
            session.view = Some(Box::new(Doing(vec![event])));
            session.take_events(Instant::now());
            session.present_speed()
        };
        let lines = |count| Event::Paste("DU 0\n".repeat(count));
        assert_eq!(speed_after(&mut session, lines(2)), Speed::REAL);
        assert_eq!(speed_after(&mut session, lines(20)), Speed::MAX);
        assert!(!session.hands.pasting().hurries(&session.machine, true));
        assert_eq!(speed_after(&mut session, Event::Character(0x1B)), Speed::REAL);

        assert_eq!(speed_after(&mut session, lines(20)), Speed::MAX);
        let limit = session.machine.time(Duration::from_secs(10));
        assert!(session.machine.run_until(limit, |sol| sol.keys_waiting() == 1));
        assert_eq!(session.present_speed(), Speed::MAX);
        assert!(session.machine.run_until(limit, |sol| sol.keys_waiting() == 0));
        assert_eq!(speed_after(&mut session, lines(1)), Speed::REAL);
    }

    #[test]
    fn only_a_busy_deck_raises_the_speed_and_the_status_line_follows_it() {
        let setup = Setup::default();
        let mut sol = setup.build(&describe(Path::new("sol20")).unwrap()).unwrap();
        let mounts = setup.mount(&mut sol).unwrap();
        let mut session = Session::new(sol, Speed::REAL, None);
        session.mount(mounts);
        let run_to = |session: &mut Session, seconds| {
            let limit = session.machine.time(Duration::from_secs(seconds));
            session.machine.run_until(limit, |_| false);
            let speed = session.present_speed();
            (speed, session.status().line(&session.machine))
        };
        assert_eq!(run_to(&mut session, 1).0, Speed::REAL);

        session.machine.type_codes(b"CAT\r").unwrap();
        let (speed, line) = run_to(&mut session, 7);
        assert!(speed == Speed::MAX && line.contains("tape 1 playing 0:05 of"), "{line}");
        session.set_tape_speed(Speed::REAL);
        assert_eq!(session.present_speed(), Speed::REAL);

        session.set_tape_speed(Speed::MAX);
        let (speed, line) = run_to(&mut session, 60);
        assert!(speed == Speed::REAL && line.contains("tape 1 ended"), "{line}");
    }
}
