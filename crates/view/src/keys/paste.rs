//! Types text from the host on a machine's keyboard.

use glasstty_machine::Machine;
use glasstty_media::text::plain;

/// More keys than this, which is a line's worth, are not worth watching.
const LONGEST_SHORT_PASTE: usize = 80;

/// Whether a paste is being typed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pasting {
    /// None is.
    #[default]
    No,
    /// One that may be meant for a program that runs in real time.
    Short,
    /// One that began with more than a line's worth of keys.
    Long,
}

impl Pasting {
    /// Takes the keys that are waiting for a paste that has just begun.
    pub fn of(machine: &Machine) -> Self {
        match machine.keys_waiting() {
            0 => Self::No,
            1..=LONGEST_SHORT_PASTE => Self::Short,
            _ => Self::Long,
        }
    }

    /// Ends once its last key is done.
    pub fn follow(&mut self, machine: &Machine) {
        if machine.keys_waiting() == 0 {
            *self = Self::No;
        }
    }

    /// Whether the machine should run at full speed for it. Whatever is on a line keeps to real time.
    pub fn hurries(self, machine: &Machine, is_line_attached: bool) -> bool {
        self == Self::Long && !is_line_attached && machine.keys_waiting() > 0
    }
}

/// Queues `text`, with one return for each line end, and words a report if any of it was skipped.
pub fn paste(machine: &mut Machine, text: &str) -> Option<String> {
    let text = plain(text).replace("\r\n", "\r").replace('\n', "\r");
    // Codes from 80 are keys such as the Sol's MODE SELECT, which no text means.
    let mut skipped = text.chars().filter(|&character| {
        !character.is_ascii() || machine.type_codes(&[character as u8]).is_err()
    });
    let first = skipped.next()?;
    Some(match skipped.count() {
        0 => format!("paste: skipped {first:?}, which the keyboard lacks"),
        more => format!("paste: skipped {first:?} and {more} more that the keyboard lacks"),
    })
}
