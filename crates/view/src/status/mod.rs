//! How a run is going, and the line that says so.

mod line;
mod rate;

use std::fmt;
use std::time::Duration;

use glasstty_machine::{DeckStatus, Disk, DriveStatus};
use glasstty_media::disk::Geometry;

pub use self::rate::host_rate;

/// What a session knows of a run that the machine does not.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Status {
    /// Times real time, as lately measured. There is none in the first second.
    pub speed: Option<f64>,
    /// It is set to run so fast that what blinks would strobe.
    pub is_fast: bool,
    /// The user is holding the machine still.
    pub is_paused: bool,
    /// Keys of a paste are waiting, which Esc would cancel.
    pub is_pasting: bool,
    /// The host's end of the serial line, if it has one.
    pub serial: Option<SerialStatus>,
    /// The tape decks.
    pub tapes: Vec<TapeStatus>,
    /// The disk drives.
    pub disks: Vec<DiskStatus>,
}

/// A disk drive. It displays as a line such as `drive 1: cpm.nsi, double density, track 2`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DiskStatus {
    /// Counted from 1.
    pub number: usize,
    /// What the user knows its disk by.
    name: Option<String>,
    /// The shape of its disk, if it has one.
    pub geometry: Option<Geometry>,
    /// The guest may not write to that disk.
    is_protected: bool,
    /// Its lamp is lit.
    is_active: bool,
    /// Where its head is.
    track: u8,
}

impl DiskStatus {
    /// The drive of that number, with the name of its disk.
    pub fn new(number: usize, name: Option<String>, drive: DriveStatus) -> Self {
        let DriveStatus { disk, is_protected, is_active, track, .. } = drive;
        Self { number, name, geometry: disk.map(Disk::geometry), is_protected, is_active, track }
    }

    /// A few words for a status line, if the lamp is lit.
    fn progress(&self) -> Option<String> {
        self.is_active.then(|| match self.geometry {
            Some(_) => format!("disk {} track {}", self.number, self.track),
            None => format!("no disk in drive {}", self.number),
        })
    }
}

impl fmt::Display for DiskStatus {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "drive {}: ", self.number)?;
        let Some(geometry) = self.geometry else { return f.write_str("empty") };
        let name = self.name.as_deref().unwrap_or("a disk").replace(char::is_control, " ");
        let tab = if self.is_protected { ", protected" } else { "" };
        write!(f, "{name}{tab}, {geometry}, track {}", self.track)
    }
}

/// A tape deck. It displays as a line such as `deck 1: game.cas, 0:12 of 1:30, stopped`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TapeStatus {
    /// Counted from 1.
    pub number: usize,
    /// What the user knows its tape by.
    name: Option<String>,
    /// What it is doing.
    pub deck: DeckStatus,
}

impl TapeStatus {
    /// The deck of that number, with the name of its tape.
    pub fn new(number: usize, name: Option<String>, deck: DeckStatus) -> Self {
        Self { number, name, deck }
    }

    /// A few words for a status line, if the motor is on.
    pub fn progress(&self) -> Option<String> {
        let Self { number, deck, .. } = self;
        deck.is_running.then(|| match deck.has_tape {
            true => format!("tape {number} {} {}", self.motion(), self.counter()),
            false => format!("no tape in deck {number}"),
        })
    }

    fn motion(&self) -> &'static str {
        match self.deck {
            DeckStatus { is_running: false, .. } => "stopped",
            DeckStatus { is_recording: true, is_protected: true, .. } => "not recording",
            DeckStatus { is_recording: true, .. } => "recording",
            DeckStatus { is_busy: false, .. } => "ended",
            _ => "playing",
        }
    }

    fn counter(&self) -> String {
        let clock = |time: Duration| format!("{}:{:02}", time.as_secs() / 60, time.as_secs() % 60);
        format!("{} of {}", clock(self.deck.position), clock(self.deck.length))
    }
}

impl fmt::Display for TapeStatus {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "deck {}: ", self.number)?;
        if !self.deck.has_tape {
            return f.write_str("empty");
        }
        let name = self.name.as_deref().unwrap_or("a tape").replace(char::is_control, " ");
        let tab = if self.deck.is_protected { ", protected" } else { "" };
        write!(f, "{name}{tab}, {}, {}", self.counter(), self.motion())
    }
}

/// The host's end of the serial line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SerialStatus {
    /// What the user knows it by, such as `/dev/ttyUSB0`.
    pub name: String,
    /// A word or two, such as `connected`.
    pub state: String,
    /// Bytes passed to the machine.
    pub received: u64,
    /// Bytes taken from the machine.
    pub sent: u64,
}

impl fmt::Display for SerialStatus {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}, {} in, {} out", self.name, self.state, self.received, self.sent)
    }
}
