//! The host's end of a machine's serial line.
//!
//! A [`Spec`] names an endpoint, and a [`Line`] joins it to a machine. One thread connects and
//! reads, another writes, and each meets the machine through a ring, so the machine never waits
//! for a system call.

#[cfg(unix)]
mod backlog;
mod device;
mod endpoint;
#[cfg(unix)]
mod exec;
mod flow;
mod line;
mod marks;
mod outbox;
#[cfg(any(test, not(unix)))]
mod polled;
mod port;
#[cfg(unix)]
mod pty;
mod reader;
mod settings;
mod shared;
mod spec;
mod stdio;
mod tcp;
mod telnet;
#[cfg(unix)]
mod terminfo;
#[cfg(test)]
mod tests;
#[cfg(unix)]
mod tty;
mod width;
mod writer;

use std::fmt::Display;

pub use line::Line;
pub use port::{PortInfo, ports};
pub use spec::Spec;

use crate::lock::lock;

/// Why a line could not be opened. It displays as a whole message, with any cure on a second line.
#[derive(Debug, thiserror::Error)]
#[error("{subject}: {cause}{}", cure.map(|cure| format!("\n{cure}")).unwrap_or_default())]
pub struct Error {
    subject: String,
    cause: String,
    cure: Option<&'static str>,
}

impl Error {
    fn new(subject: impl Display, cause: impl Display) -> Self {
        Self { subject: subject.to_string(), cause: plainly(cause), cure: None }
    }

    fn with_cure(self, cure: Option<&'static str>) -> Self {
        Self { cure, ..self }
    }
}

/// An error's message without the system's number for it, or the full stop that Windows adds.
fn plainly(error: impl Display) -> String {
    let message = error.to_string();
    message.split(" (os error ").next().unwrap_or_default().trim_end_matches('.').to_owned()
}
