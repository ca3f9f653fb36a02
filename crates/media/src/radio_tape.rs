//! The Radio-86RK's tape files, named `.rk`, `.rkr`, `.gam` or `.pki`: the bytes that its monitor records.
//!
//! After an optional sync byte come the first and last address, high byte first, and the data. Zeros,
//! another sync byte and a check end the file.

use crate::{Error, Segment};

const SYNC: u8 = 0xE6;
const ENDINGS: [&str; 4] = ["rk", "rkr", "gam", "pki"];
/// What BASIC's CSAVE begins with.
const BASIC_MARK: &[u8] = &[0xD3; 3];
/// The monitor records two.
const MOST_ZEROS: usize = 8;
/// An archive may have filled the file's last block.
const MOST_PADDING: usize = 512;

/// A program from such a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RadioTape {
    /// The program. It starts at its first byte.
    pub segment: Segment,
    /// The check that the file states, unless it stops before that.
    stated: Option<u16>,
    /// The bytes after the check, or else after the data.
    surplus: usize,
}

impl RadioTape {
    /// Whether names of such files end so. `ending` has no dot.
    pub fn has_ending(ending: &str) -> bool {
        ENDINGS.iter().any(|known| known.eq_ignore_ascii_case(ending))
    }

    /// Whether `bytes` have the whole form of such a file, whatever its check says.
    pub fn resembles(bytes: &[u8]) -> bool {
        Self::read(bytes).is_ok_and(|tape| tape.stated.is_some() && tape.surplus <= MOST_PADDING)
    }

    /// Reads a file, but does not [verify](Self::verify) it.
    ///
    /// # Errors
    ///
    /// It holds a BASIC program, its addresses are out of order, or it is cut short.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let bytes = bytes.strip_prefix(&[SYNC]).unwrap_or(bytes);
        if bytes.starts_with(BASIC_MARK) {
            return Err(Error::new(
                "a program saved by the Radio-86RK's BASIC, which only that BASIC can read; \
                 the machine's cassette interface is not modelled",
            ));
        }
        let [first_high, first_low, last_high, last_low, ref rest @ ..] = *bytes else {
            return Err(Error::new("the Radio-86RK tape file stops within its header"));
        };
        let address = u16::from_be_bytes([first_high, first_low]);
        let last = u16::from_be_bytes([last_high, last_low]);
        let range = format!("the Radio-86RK tape file's header gives {address:04X}-{last:04X}");
        let length = last.checked_sub(address).map(|span| usize::from(span) + 1);
        let length = length.ok_or_else(|| Error::new(format!("{range}, which runs backwards")))?;
        let (data, tail) = rest.split_at_checked(length).ok_or_else(|| {
            Error::new(format!("{range}, but it holds only {} of those {length} bytes", rest.len()))
        })?;
        let zeros = tail.iter().take(MOST_ZEROS).take_while(|&&byte| byte == 0).count();
        let (stated, surplus) = match tail[zeros..] {
            [SYNC, high, low, ref after @ ..] => (Some(u16::from_be_bytes([high, low])), after),
            _ => (None, tail),
        };
        Ok(Self {
            segment: Segment { address, bytes: data.to_vec() },
            stated,
            surplus: surplus.len(),
        })
    }

    /// Compares the file's check with its data.
    ///
    /// # Errors
    ///
    /// The check is missing or wrong.
    pub fn verify(&self) -> Result<(), Error> {
        let computed = check(&self.segment.bytes);
        match self.stated {
            Some(stated) if stated == computed => Ok(()),
            Some(stated) => Err(Error::new(format!(
                "the Radio-86RK tape file's checksum is {stated:04X}, but its data gives {computed:04X}"
            ))),
            None => Err(Error::new("the Radio-86RK tape file has no checksum after its data")),
        }
    }
}

/// Each byte is added to both halves of the sum, but the last to the low half alone.
fn check(data: &[u8]) -> u16 {
    let Some((&last, rest)) = data.split_last() else { return 0 };
    let sum = rest.iter().fold(0_u16, |sum, &byte| sum.wrapping_add(u16::from_be_bytes([byte; 2])));
    let [high, low] = sum.to_be_bytes();
    u16::from_be_bytes([high, low.wrapping_add(last)])
}
