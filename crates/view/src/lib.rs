//! What a glasstty front end does without an operating system: it sees no file, thread or clock.
//!
//! [`setup`] builds a machine from bytes. A [`keys::Press`] becomes [`Event`]s, unless it is a
//! [`Shortcut`]. With the feature `canvas`, `Controls` hold the help, the panel and the messages, and
//! a `Canvas` turns those and the machine's frames into pixels.

mod beam;
#[cfg(feature = "canvas")]
mod canvas;
mod content;
#[cfg(feature = "canvas")]
mod controls;
pub mod dumps;
mod event;
pub mod keys;
pub mod launch;
mod look;
#[cfg(feature = "canvas")]
mod page;
mod report;
pub mod setup;
mod shortcuts;
pub mod status;
mod steady;

pub use beam::marked_frame;
pub use content::Content;
pub use event::{DEBUGGER_KEY, ESCAPE, Event, REWIND_SPAN, Request};
pub use look::{Look, Phosphor};
pub use report::{Report, keys_to_list, place_of};
pub use shortcuts::Shortcut;
pub use steady::Steadier;
#[cfg(feature = "canvas")]
pub use {
    canvas::{Canvas, Place, Tube},
    controls::Controls,
    page::{Click, Page},
};
