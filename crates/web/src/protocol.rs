//! The page's calls. `page/src/protocol.ts` says what each means, and what it is answered with.

use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(tag = "op", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Call {
    Machines,
    Start { machine: String, switches: Vec<(String, String)> },
    Open { name: String },
    Keep { name: String },
    Fit { slot: String, name: String },
    Info,
    Set { name: String, position: String },
    Insert { place: Place, name: String },
    Eject { place: Place },
    Rewind { place: Place },
    Read { place: Place },
    Snapshot,
    Key(KeyEvent),
    Blur,
    Tap { name: String },
    Paste { text: String },
    CancelTyping,
    Run { milliseconds: f64, wants_sound: bool },
    GoBack,
    Look { width: usize, height: usize, phosphor: String, is_sharp: bool },
    Show { now: f64, is_fast: bool },
    Describe,
    Dots,
    Line { modem: Option<Signals> },
}

/// Where a machine keeps a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Place {
    Deck(usize),
    Drive(usize),
    Settings,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct KeyEvent {
    pub is_down: bool,
    pub key: String,
    pub code: String,
    pub shift: bool,
    pub control: bool,
    pub alt: bool,
    pub meta: bool,
    pub repeat: bool,
}

#[derive(Deserialize)]
pub struct Signals {
    pub cts: bool,
    pub dsr: bool,
    pub dcd: bool,
}
