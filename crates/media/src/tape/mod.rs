//! Cassette tapes: what is on one, and the files that they are kept in.

pub mod audio;
mod cas;
mod ent;
mod fault;
mod format;
mod model;
mod payload;
mod record;
mod survey;
mod svt;
mod walk;

pub use fault::{Fault, FaultKind};
pub use format::{Format, Include};
pub use model::{Baud, Stretch, Tape};
pub use payload::Payload;
pub use record::{Header, Record};
