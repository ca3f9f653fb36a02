//! Connects a glasstty machine to the host's display, clock and files.
//!
//! [`describe`] finds a machine, [`Setup`] builds it, and a [`Session`] runs it, with a [`View`] and
//! a [`serial::Line`] if it is given them.
//!
//! Items that are hidden from this documentation serve the `glasstty` command. They may change in
//! any release.

mod content;
mod description;
mod error;
pub mod files;
mod lock;
mod mounts;
mod pace;
mod progress;
mod recorder;
#[doc(hidden)] // For the command.
pub mod roms;
mod screenshot;
pub mod serial;
mod session;
mod setup;
#[doc(hidden)] // For the command: only a whole program may take over its signals.
pub mod signals;
mod sound;
mod speedometer;
pub mod tape_file;
#[doc(hidden)] // For the command, whose keys and prompt it assumes.
pub mod tui;
mod view;
mod wave;
#[cfg(feature = "window")]
#[doc(hidden)] // For the command, whose keys and prompt it assumes.
pub mod window;

pub use content::content_of;
pub use description::{describe, describe_snapshot};
pub use error::Error;
pub use glasstty_view::status::{DiskStatus, Status, TapeStatus};
pub use glasstty_view::{Content, Event, Look, Phosphor, Request};
pub use mounts::{Medium, Mounts};
pub use pace::Speed;
pub use recorder::Recorder;
pub use screenshot::save_screenshot;
pub use session::{Hook, Session, Stop};
pub use setup::{Note, Setup};
pub use sound::Audio;
pub use view::View;
