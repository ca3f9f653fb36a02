//! Running the machine in slices, against the wall clock.

use std::time::{Duration, Instant};

use glasstty_machine::{Machine, Time};

use super::Session;
use crate::Speed;
use crate::serial::Line;
use crate::speedometer::Speedometer;

/// Host time between polls of a line whose far end has stopped reading.
const STALL_PERIOD: Duration = Duration::from_millis(10);

/// A stall of so many polls is more than a slow reader, and is worth a message.
const LONG_STALL: u64 = 1000;

/// The emulated time between polls of whether a line has come to its end.
const END_PERIOD: Duration = Duration::from_millis(50);

/// Host time between polls of a machine that the user is holding still.
const HOLD_PERIOD: Duration = Duration::from_millis(40);

/// A slice with traps begins with a copy of the machine, so it is longer where nothing needs it to be short.
const TRAPPED_SLICE: Duration = Duration::from_millis(200);

/// Why [`Session::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The condition holds.
    Done,
    /// A debugger has stopped the machine.
    Hit,
    /// The time is up.
    Limit,
    /// The user has closed the view, or asked for a debugger's prompt, or a signal has come.
    Quit,
}

impl Session {
    /// Runs for `span` of emulated time, or until `done` holds.
    ///
    /// `done` is asked as by [`Machine::run_until`] and also after each slice of time, so for a run to
    /// repeat exactly its answer must change only at the machine's events.
    pub fn run(&mut self, span: Duration, done: impl FnMut(&Machine) -> bool) -> Stop {
        let stop = self.run_slices(span, done);
        self.progress.clear();
        stop
    }

    fn run_slices(&mut self, span: Duration, mut done: impl FnMut(&Machine) -> bool) -> Stop {
        let mut reached = self.machine.now();
        let mut limit = reached + self.machine.time(span);
        // A duration, because a slice may be shorter than a tick of a slow clock.
        let mut slice_end = self.elapsed();
        while self.await_leave() {
            if self.machine.now() != reached {
                // The user has rewound or restored it, and what was left of the span follows that.
                (limit, slice_end) = (self.machine.now() + (limit - reached), self.elapsed());
            }
            slice_end += self.slice();
            let target = self.machine.time(slice_end).min(limit);
            match self.run_slice(target, &mut done) {
                Stop::Limit => {}
                stop => return stop,
            }
            reached = self.machine.now();
            self.keep_pace();
            // A machine falls short of its target only when its clock can count no further.
            if !(target..limit).contains(&reached) {
                return Stop::Limit;
            }
        }
        Stop::Quit
    }

    /// Runs until the user closes the view; with no view, for ever. A [hit](Stop::Hit) also ends it.
    pub fn run_until_closed(&mut self) -> Stop {
        loop {
            match self.run(Duration::from_secs(3600), |_| false) {
                Stop::Limit => {}
                stop => return stop,
            }
        }
    }

    /// Runs until the user ends the run, or the line's input has ended for good and the guest has
    /// taken and answered it. A [hit](Stop::Hit) also ends it.
    pub fn run_until_line_ends(&mut self) -> Stop {
        loop {
            let stop = self.run(END_PERIOD, |_| false);
            if stop != Stop::Limit {
                return stop;
            } else if self.line.as_ref().is_some_and(|line| line.is_spent(&self.machine)) {
                return Stop::Done;
            }
        }
    }

    /// Runs to `target`, unless `done` or the hook cuts that short.
    fn run_slice(&mut self, target: Time, mut done: impl FnMut(&Machine) -> bool) -> Stop {
        let slice = self.slice();
        if let Some(line) = &mut self.line {
            line.feed(&mut self.machine, slice);
        }
        loop {
            let mut is_done = false;
            let stop = self.advance(target, |machine, line| {
                is_done = done(machine);
                is_done || line.is_some_and(|line| line.is_outdated(machine))
            });
            self.exchange();
            if is_done || stop != Stop::Done {
                return stop;
            }
        }
    }

    /// Holds the machine for the user, or while the line has no room for its output.
    /// Returns false if the run is over.
    fn await_leave(&mut self) -> bool {
        let mut polls = 0_u64;
        loop {
            let must_stop = self.must_stop();
            if self.is_held && !must_stop {
                // Disks are still saved, and the line still has news.
                self.exchange();
                self.attend(Instant::now() + HOLD_PERIOD);
                self.speedometer = Speedometer::new(self.elapsed(), Instant::now());
                continue;
            }
            if must_stop || self.line.as_mut().is_none_or(Line::pass_on) {
                return !must_stop;
            }
            polls += 1;
            if polls == LONG_STALL {
                self.notify("the machine is paused until its serial output is read");
            }
            self.attend(Instant::now() + STALL_PERIOD);
        }
    }

    fn slice(&self) -> Duration {
        let is_trapped = self.hook.as_ref().is_some_and(|hook| hook.is_armed());
        if is_trapped && self.speed == Speed::MAX && self.line.is_none() {
            return TRAPPED_SLICE;
        }
        let is_line_in_use = self.line.as_ref().is_some_and(|line| line.is_in_use(&self.machine));
        let is_moving = self.view.is_some() && self.showing.is_moving(Instant::now());
        self.pacer.slice(is_line_in_use || is_moving)
    }

    /// Lets the wall clock catch up, attending to the view meanwhile.
    fn keep_pace(&mut self) {
        self.follow_tapes();
        self.pacer.set_speed(self.present_speed(), self.elapsed(), Instant::now());
        let due = self.pacer.due(self.elapsed(), Instant::now());
        self.attend(due);
    }
}
