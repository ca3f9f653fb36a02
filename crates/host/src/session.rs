//! A machine running against the wall clock, and the view that shows it.

mod events;
mod hook;
mod media;
mod opening;
mod pausing;
mod replace;
mod requests;
mod running;
mod showing;
mod waves;

use std::time::{Duration, Instant};

use glasstty_machine::{Direction, Machine, Traffic};
use glasstty_view::dumps::Dumps;
use glasstty_view::keys::{Hands, Pasting};

pub use self::hook::Hook;
use self::pausing::Pausing;
pub use self::running::Stop;
use self::showing::Showing;
use crate::pace::Pacer;
use crate::progress::ProgressLine;
use crate::serial::Line;
use crate::speedometer::Speedometer;
use crate::view::notify_on_stderr;
use crate::{Audio, Mounts, Recorder, Speed, Status, View, files};

/// Runs a machine at a chosen speed, shows it, and passes it the user's keys.
///
/// Speed and view decide only where the run pauses, never what it computes.
pub struct Session {
    machine: Machine,
    view: Option<Box<dyn View>>,
    line: Option<Line>,
    hook: Option<Box<dyn Hook>>,
    recorder: Recorder,
    audio: Audio,
    mounts: Mounts,
    /// The ROM dumps that the user has shown it.
    dumps: Dumps,
    progress: ProgressLine,
    /// The first file that could not be written.
    failure: Option<files::Error>,
    speed: Speed,
    /// What the user goes back to from full speed.
    first_speed: Speed,
    /// The user has paused the machine in its view.
    is_held: bool,
    was_unheard: bool,
    hands: Hands,
    tape_speed: Speed,
    pacer: Pacer,
    showing: Showing,
    speedometer: Speedometer,
    is_closed: bool,
    pausing: Pausing,
}

impl Session {
    /// Starts the clock. With no view, the session is headless.
    pub fn new(mut machine: Machine, speed: Speed, view: Option<Box<dyn View>>) -> Self {
        machine.keep_history();
        let now = Instant::now();
        let pacer = Pacer::new(speed, machine.duration(machine.now()), now);
        let speedometer = Speedometer::new(machine.duration(machine.now()), now);
        Self {
            machine,
            view,
            line: None,
            hook: None,
            recorder: Recorder::default(),
            audio: Audio::default(),
            mounts: Mounts::default(),
            dumps: Dumps::default(),
            progress: ProgressLine::new(),
            failure: None,
            speed,
            first_speed: speed,
            is_held: false,
            was_unheard: false,
            hands: Hands::default(),
            tape_speed: Speed::MAX,
            pacer,
            speedometer,
            showing: Showing::new(now),
            is_closed: false,
            pausing: Pausing::default(),
        }
    }

    /// Joins the machine's serial line to the host. Its last output is sent when the session is dropped.
    pub fn attach(&mut self, line: Line) {
        self.detach();
        self.line = Some(line);
        self.exchange();
    }

    /// Writes the machine's output to the recorder's files from now on.
    pub fn record(&mut self, recorder: Recorder) {
        self.recorder = recorder;
    }

    /// Sends the machine's sound to `audio` from now on.
    pub fn set_audio(&mut self, audio: Audio) {
        self.audio = audio;
        self.exchange_sound();
    }

    /// Ends the session. It fails if a file could not be written on the way, which does not stop a run.
    pub fn finish(mut self) -> Result<(), files::Error> {
        self.exchange();
        // The view goes first, so that the last messages can still be read afterwards.
        self.view = None;
        self.close_media();
        let closed = self.stop_wave();
        self.failure.take().map_or(closed, Err)
    }

    /// Tells the user something in passing: in the view, or else on standard error.
    pub fn notify(&mut self, message: &str) {
        self.progress.clear();
        match &mut self.view {
            Some(view) => view.notify(message),
            None => notify_on_stderr(message),
        }
    }

    /// How the run is going, as a view is told.
    pub(crate) fn status(&mut self) -> Status {
        let mut status = Status::default();
        status.speed = self.speedometer.read(self.elapsed(), Instant::now());
        (status.is_paused, status.is_pasting) = (self.is_held, self.hands.pasting() != Pasting::No);
        status.is_fast = self.pacer.speed().is_fast() && !self.is_held;
        status.serial = self.line.as_ref().map(Line::status);
        (status.tapes, status.disks) = (self.tapes(), self.disks());
        status
    }

    /// The machine.
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The machine, to change between runs.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    /// Passes on what the machine has put out, and what the line has to tell the user.
    fn exchange(&mut self) {
        self.exchange_media();
        self.flush_hook();
        self.exchange_sound();
        let traffic = self.machine.take_traffic();
        if let Err(failure) = self.recorder.record(&mut self.machine, &traffic) {
            self.give_up_file(failure);
        }
        let Some(line) = &mut self.line else { return self.note_unheard(&traffic) };
        line.collect(&self.machine, &traffic);
        for notice in line.take_notices() {
            self.notify(&notice);
        }
    }

    fn exchange_sound(&mut self) {
        let is_real_time = self.present_speed() == Speed::REAL;
        if let Err(failure) = self.audio.pass_on(&mut self.machine, is_real_time) {
            self.give_up_file(failure);
        }
    }

    /// A terminal with nothing on its line seems dead, so its user is told why, once.
    fn note_unheard(&mut self, traffic: &[Traffic]) {
        let has_sent = traffic.iter().any(|it| it.direction == Direction::FromGuest);
        let is_unheard = has_sent && self.machine.line().is_some_and(|line| !line.has_console);
        if is_unheard && self.view.is_some() && !std::mem::replace(&mut self.was_unheard, true) {
            self.notify("nothing is on the serial line to hear that: see F1, or use --serial");
        }
    }

    /// The run goes on, and fails at its end.
    fn give_up_file(&mut self, failure: files::Error) {
        self.notify(&format!("{failure}; nothing more will be written to it"));
        self.failure.get_or_insert(failure);
    }

    fn detach(&mut self) {
        for notice in self.line.take().map(Line::close).unwrap_or_default() {
            self.notify(&notice);
        }
    }

    fn elapsed(&self) -> Duration {
        self.machine.duration(self.machine.now())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        // The view goes first, so that the last messages can still be read afterwards.
        self.view = None;
        self.close_media();
        if let Some(failure) = self.failure.take() {
            self.notify(&failure.to_string());
        }
        self.detach();
    }
}
