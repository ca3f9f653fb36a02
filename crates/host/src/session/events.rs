//! Showing the machine in its view, and taking what the user does there.

use std::thread;
use std::time::Instant;

use glasstty_view::DEBUGGER_KEY;

use super::Session;
use crate::Event;

impl Session {
    /// Shows the machine, and takes the user's keys until `due`.
    pub(super) fn attend(&mut self, due: Instant) {
        let now = Instant::now();
        let outruns = self.pacer.speed().outruns_real_time();
        let is_due = self.view.is_some()
            && self.showing.is_due(self.machine.picture_version(), outruns, now);
        let status = is_due.then(|| self.status());
        if let Some((view, status)) = self.view.as_mut().zip(status) {
            view.show(&self.machine, &status);
        }
        self.take_events(due);
    }

    /// Returns whether there was a request among them.
    pub(super) fn take_events(&mut self, due: Instant) -> bool {
        let time_left = || due.saturating_duration_since(Instant::now());
        if self.view.is_none() {
            thread::sleep(time_left());
        }
        let mut had_request = false;
        while let Some(event) = self.view.as_mut().and_then(|view| view.wait(time_left())) {
            match event {
                Event::Key(DEBUGGER_KEY) => match self.pausing.refusal.clone() {
                    Some(reason) => self.notify(&reason),
                    None => {
                        (self.pausing.is_requested, self.is_held) = (true, false);
                        break;
                    }
                },
                Event::Request(request) => {
                    self.grant(request);
                    had_request = true;
                }
                Event::Quit => {
                    self.is_closed = true;
                    break;
                }
                keys => {
                    let report = self.hands.take(&keys, &mut self.machine, self.speed.is_fast());
                    report.inspect(|report| self.notify(report));
                }
            }
        }
        self.hands.follow(&mut self.machine);
        had_request
    }
}
