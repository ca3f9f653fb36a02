//! Shows a machine in a window, and takes its keys from there.
//!
//! One thread serves the window and another runs the machine, so neither a slow display
//! nor a machine at full speed holds up the other.

mod accents;
mod app;
mod clipboard;
mod display;
mod keys;
mod link;
mod mailbox;
mod open;
mod renderer;
mod tally;
mod view;

use std::fmt::Display;

use crate::{Look, View};

/// Why a window could not be opened or kept open.
#[derive(Clone, Debug, thiserror::Error)]
#[error("cannot {action}: {cause}")]
pub struct Error {
    action: &'static str,
    cause: String,
}

impl Error {
    fn opening(cause: impl Display) -> Self {
        Self::new("open a window", cause)
    }

    fn drawing(cause: impl Display) -> Self {
        Self::new("draw in the window", cause)
    }

    fn lost() -> Self {
        Self::new("keep the window open", "the connection to the display was lost")
    }

    fn new(action: &'static str, cause: impl Display) -> Self {
        Self { action, cause: without_source_location(&cause.to_string()).to_owned() }
    }
}

/// winit's messages start with `os error at FILE.rs:LINE: `, which tells a user nothing.
fn without_source_location(message: &str) -> &str {
    message
        .strip_prefix("os error at ")
        .and_then(|rest| rest.split_once(".rs:")?.1.split_once(": "))
        .map_or(message, |(_line, cause)| cause)
}

/// Whether there is a display to open a window on. Call it on the main thread, before [`run`].
pub fn available() -> bool {
    display::available()
}

/// Opens a window, and runs `machine_thread` on a new thread with a view of that window.
///
/// Call it once, on the main thread. It returns when `machine_thread` does, which should be soon
/// after the view gives [`Event::Quit`](crate::Event::Quit). If no window can be opened,
/// `machine_thread` is never called. If the display is lost, the view gives `Quit`, and the error
/// comes once `machine_thread` has returned.
///
/// Under Wayland and X11, this or [`available`] adds a panic hook, which acts only on the window's
/// thread, and sets the handlers for Xlib's I/O errors and libwayland's log.
pub fn run<T: Send + 'static>(
    title: &str,
    look: Look,
    machine_thread: impl FnOnce(Box<dyn View>) -> T + Send + 'static,
) -> Result<T, Error> {
    let (title, back_end) = (title.to_owned(), renderer::Choice::from_environment()?);
    let job = link::Job::new(machine_thread);
    let shared = job.share();
    let served = display::serve(move |event_loop| {
        app::run(event_loop, open::Settings { title: &title, look, back_end }, shared)
    });
    let result = job.finish();
    served.and(result.ok_or_else(Error::lost))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_gives_the_cause_and_no_place_in_a_library() {
        let error = Error::opening("os error at C:/a: b/mod.rs:788: no server: refused");
        assert_eq!(error.to_string(), "cannot open a window: no server: refused");
        assert_eq!(Error::drawing("lost").to_string(), "cannot draw in the window: lost");
    }
}
