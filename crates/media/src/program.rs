//! Programs to load into memory.

use crate::format::Format;
use crate::segment::MEMORY_SIZE;
use crate::{Error, RadioTape, Segment, ent, text};

/// Reads ENT, Intel HEX, a [`RadioTape`] or raw bytes, told apart by content, as segments in address order.
///
/// Raw bytes go to `address`, or to 0000 without one. With an `address`, a tape file is raw bytes.
///
/// # Errors
///
/// The file is empty, damaged or runs past FFFF; or it has addresses of its own and `address` is
/// given.
pub fn read(bytes: &[u8], address: Option<u16>) -> Result<Vec<Segment>, Error> {
    if address.is_none() && RadioTape::resembles(bytes) {
        let tape = RadioTape::read(bytes)?;
        return tape.verify().map(|()| vec![tape.segment]);
    }
    let Some(format) = Format::of(bytes) else {
        return raw(bytes, address.unwrap_or(0)).map(|segment| vec![segment]);
    };
    if address.is_some() {
        let name = format.name();
        return Err(Error::new(format!("an {name} file has its own addresses; leave out @ADDR")));
    }
    format.read(bytes)
}

/// What the user should hear of a file that [`read`] or [`rom::read`](crate::rom::read) accepts:
/// that a later line patches an earlier one. Raw bytes and damaged files give none.
pub fn warnings(bytes: &[u8]) -> Vec<Error> {
    Vec::from_iter(Format::of(bytes).and_then(|format| format.memory(bytes).ok()?.patches()))
}

/// Where the first byte of an ENT file goes, which is where such a program starts.
///
/// # Errors
///
/// The file is damaged, or holds no data.
pub fn first_ent_address(bytes: &[u8]) -> Result<u16, Error> {
    let address = ent::first_address(&text::decode_with_nuls(bytes)?)?;
    address.ok_or_else(|| Error::new("the ENT file holds no data"))
}

/// Takes `bytes` as they are, whatever they look like.
///
/// # Errors
///
/// The file is empty or runs past FFFF.
pub fn raw(bytes: &[u8], address: u16) -> Result<Segment, Error> {
    let segment = Segment { address, bytes: bytes.to_vec() };
    if bytes.is_empty() {
        return Err(Error::new("the file is empty"));
    }
    if segment.end() > MEMORY_SIZE {
        return Err(Error::new(format!("{} bytes at {address:04X} run past FFFF", bytes.len())));
    }
    Ok(segment)
}
