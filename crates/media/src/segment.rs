//! Bytes that have addresses.

use std::collections::BTreeSet;

use crate::Error;

pub(crate) const MEMORY_SIZE: usize = 0x1_0000;

/// Bytes at consecutive addresses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    /// The address of the first byte.
    pub address: u16,
    /// The bytes. Those read from a file never run past FFFF.
    pub bytes: Vec<u8>,
}

impl Segment {
    /// One past the last address.
    pub(crate) fn end(&self) -> usize {
        usize::from(self.address) + self.bytes.len()
    }
}

/// Gathers bytes, stored in any order, into segments. The last value for an address wins.
#[derive(Default)]
pub(crate) struct Memory {
    /// By address, up to the highest that has a byte.
    bytes: Vec<Option<u8>>,
    /// The line and the address of the first store that changed a value.
    first_patch: Option<(usize, u16)>,
    patched: BTreeSet<u16>,
}

impl Memory {
    /// Stores a byte that `line` of a file gives.
    pub fn store(&mut self, line: usize, address: u64, byte: u8) -> Result<(), String> {
        let address =
            u16::try_from(address).map_err(|_| format!("address {address:X} is past FFFF"))?;
        let at = usize::from(address);
        self.bytes.resize(self.bytes.len().max(at + 1), None);
        if self.bytes[at].replace(byte).is_some_and(|earlier| earlier != byte) {
            self.first_patch.get_or_insert((line, address));
            self.patched.insert(address);
        }
        Ok(())
    }

    /// One warning for all the addresses that were given a second value.
    pub fn patches(&self) -> Option<Error> {
        let (line, address) = self.first_patch?;
        let cause = match self.patched.len() - 1 {
            0 => format!("{address:04X} is given a second value; the later one is used"),
            more => format!(
                "{address:04X} is given a second value, like {more} more; the later ones are used"
            ),
        };
        Some(Error::on_line(line, cause))
    }

    pub fn into_segments(self) -> Vec<Segment> {
        let mut segments = Vec::<Segment>::new();
        let stored = (0..=u16::MAX).zip(self.bytes).filter_map(|(at, byte)| Some((at, byte?)));
        for (address, byte) in stored {
            match segments.last_mut() {
                Some(last) if last.end() == usize::from(address) => last.bytes.push(byte),
                _ => segments.push(Segment { address, bytes: vec![byte] }),
            }
        }
        segments
    }
}
