//! The meeting point of a running machine and whatever shows it.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use glasstty_machine::Machine;
use glasstty_view::Event;
use glasstty_view::status::Status;

/// A place where a machine is shown and typed at. It is driven from the machine's thread.
pub trait View {
    /// Offers the machine's present state, about 60 times a host second and, unless it runs faster
    /// than real time, for each new picture. It must not block.
    fn show(&mut self, machine: &Machine, status: &Status);

    /// Says that the machine has been replaced, so that its picture is new whatever its version.
    fn forget_picture(&mut self) {}

    /// Sleeps until the user does something, for at most `timeout`, which may be zero.
    fn wait(&mut self, timeout: Duration) -> Option<Event>;

    /// Tells the user something in passing: by default, on standard error.
    fn notify(&mut self, message: &str) {
        notify_on_stderr(message);
    }

    /// Shows a machine that stands still, and leaves the terminal to a prompt until
    /// [`resume`](Self::resume). It is called again whenever the machine may have changed.
    fn pause(&mut self, _machine: &Machine) {}

    /// Takes back what [`pause`](Self::pause) gave up.
    fn resume(&mut self) {}
}

/// Prints `glasstty: MESSAGE` on standard error, with blanks for control codes.
pub(crate) fn notify_on_stderr(message: &str) {
    // `--serial stdio` may have made the terminal raw.
    let end = if io::stderr().is_terminal() { "\r\n" } else { "\n" };
    let line = format!("glasstty: {}{end}", message.replace(char::is_control, " "));
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(line.as_bytes());
}
