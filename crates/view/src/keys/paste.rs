//! Types text from the host on a machine's keyboard.

use glasstty_machine::Machine;
use glasstty_media::text::plain;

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
