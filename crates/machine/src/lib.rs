//! Builds and runs a glasstty machine from its description.
//!
//! A [`Description`] is a board written down in TOML; a [`Machine`] is one of them switched on. Nothing here
//! sees a file, a thread or the wall clock, so the same input at the same emulated times gives the same run.

mod description;
mod inspection;
mod machine;
mod snapshot;

pub use description::{Description, Key, Launch, Quirks, RomSlot, Source, Switch, Terminal};
pub use glasstty_board::{BusAccess, Marks, StepKind, Stray, Time};
pub use glasstty_chips::serial::{Framing, Parity, StopBits};
pub use glasstty_parts::{
    BeamPosition, Cell, DeckStatus, Direction, Disk, Dot, DriveStatus, Error, FlowControl, Frame,
    LineStatus, LostWrite, Modem, Recording, Refusal, Screen, Symbol, Traffic, WriteFault,
    suggestion,
};
pub use inspection::{Diagnosis, PartReport, Signal, Transition};
pub use machine::{Machine, Microphone, Step};
