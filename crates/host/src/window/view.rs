//! The window as the machine's thread sees it.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use glasstty_machine::{Frame, Machine, Screen};
use glasstty_view::{Report, Steadier, marked_frame};

use super::mailbox::Mailbox;
use crate::pace::Metronome;
use crate::view::notify_on_stderr;
use crate::{Event, Status, View};

/// How often the status is worded.
const REPORT_PERIOD: Duration = Duration::from_millis(100);

/// The text of a picture that moves is read only this often, as it is seldom wanted.
const TEXT_PERIOD: Duration = Duration::from_millis(100);

/// Bounds the messages that wait for a window which is not being drawn.
const MOST_MESSAGES: usize = 16;

pub struct WindowView {
    events: Receiver<Event>,
    mailbox: Mailbox,
    reports: Metronome,
    version_shown: Option<u64>,
    /// The version of the picture whose text was last read, and when.
    text_read: Option<(u64, Instant)>,
    /// The rows in that text.
    rows: usize,
    steadier: Steadier,
    /// The start of the steadier's time.
    opened: Instant,
    reported: Option<(Vec<usize>, String)>,
}

impl WindowView {
    pub fn new(events: Receiver<Event>, mailbox: Mailbox) -> Self {
        let (opened, steadier) = (Instant::now(), Steadier::default());
        let reports = Metronome::new(REPORT_PERIOD, opened);
        Self {
            events,
            mailbox,
            reports,
            version_shown: None,
            text_read: None,
            rows: 0,
            steadier,
            opened,
            reported: None,
        }
    }

    fn post_picture(&self, frame: Frame, screen: Option<Screen>, made: u64) {
        self.mailbox.post(|news| {
            news.picture = Some(frame);
            news.screen = screen.or(news.screen.take());
            news.pictures_made += made;
        });
    }

    fn report(&mut self, machine: &Machine, status: String) {
        let report = Report::new(machine, status);
        let gist = Some((report.positions.clone(), report.status.clone()));
        if gist != self.reported {
            self.reported = gist;
            self.mailbox.post(|news| news.report = Some(report));
        }
    }
}

impl View for WindowView {
    fn show(&mut self, machine: &Machine, status: &Status) {
        let (version, now) = (machine.picture_version(), Instant::now());
        let before = self.version_shown.replace(version);
        let is_text_due =
            self.text_read.is_none_or(|(read, time)| read != version && now >= time + TEXT_PERIOD);
        let screen = is_text_due.then(|| machine.screen());
        if let Some(screen) = &screen {
            (self.text_read, self.rows) = (Some((version, now)), screen.rows.len());
        }
        if self.steadier.advance(now - self.opened, status.is_fast) || before != Some(version) {
            let mut frame = machine.frame();
            self.steadier.steady_frame(&mut frame, self.rows);
            // The version leaps when the machine turns to another display.
            let made = before.and_then(|before| u32::try_from(version.wrapping_sub(before)).ok());
            self.post_picture(frame, screen, made.unwrap_or(1).into());
        } else if screen.is_some() {
            self.mailbox.post(|news| news.screen = screen);
        }
        if self.reports.beats(now) || self.reported.is_none() {
            self.report(machine, status.full_line(machine));
        }
    }

    fn pause(&mut self, machine: &Machine) {
        (self.version_shown, self.text_read) = (None, None);
        self.post_picture(marked_frame(machine), Some(machine.screen()), 0);
        let name = machine.description().name();
        self.report(machine, format!("{name} | at the debugger's prompt, in the terminal"));
    }

    fn forget_picture(&mut self) {
        (self.version_shown, self.text_read, self.steadier) = Default::default();
    }

    fn wait(&mut self, timeout: Duration) -> Option<Event> {
        let event = match self.events.recv_timeout(timeout) {
            Ok(event) => event,
            Err(RecvTimeoutError::Timeout) => return None,
            Err(RecvTimeoutError::Disconnected) => Event::Quit,
        };
        if matches!(event, Event::Request(_)) {
            self.reported = None;
        }
        Some(event)
    }

    fn notify(&mut self, message: &str) {
        notify_on_stderr(message);
        self.mailbox.post(|news| {
            news.messages.drain(..news.messages.len().saturating_sub(MOST_MESSAGES));
            news.messages.push(message.into());
        });
    }
}
