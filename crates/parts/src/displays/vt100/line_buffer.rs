//! The bytes that the DC012 reads for one row.

use super::ADDRESSES;

const TERMINATOR: u8 = 0x7F;

/// Enough for the longest row and its link, in whole words.
pub(super) const MOST_BYTES: usize = 176;

type Bytes = [u8; MOST_BYTES];

/// The bytes from `start` on, which are FF beyond the end of `ram` until the addresses wrap round.
#[inline]
pub(super) fn wrapped<'a>(ram: &'a [u8], start: usize, spare: &'a mut Option<Bytes>) -> &'a Bytes {
    if let Some(bytes) = ram.get(start..).and_then(<[u8]>::first_chunk) {
        return bytes;
    }
    let bytes = spare.insert([0xFF; MOST_BYTES]);
    let (before, after) = bytes.split_at_mut((ADDRESSES - start).min(MOST_BYTES));
    let fitted = ram.get(start..).unwrap_or_default();
    before[..fitted.len()].copy_from_slice(fitted);
    after.copy_from_slice(&ram[..after.len()]);
    bytes
}

/// How many come before the first terminator, whose top bit does not count.
#[inline]
pub(super) fn length_of(codes: &Bytes) -> usize {
    let each = |byte| u64::from_ne_bytes([byte; 8]);
    let place = |(at, &word): (usize, &[u8; 8])| {
        // Only a terminator carries into the top bit of its byte.
        let found = ((u64::from_le_bytes(word) & each(TERMINATOR)) + each(1)) & each(0x80);
        (found != 0).then(|| at * 8 + found.trailing_zeros() as usize / 8)
    };
    codes.as_chunks().0.iter().enumerate().find_map(place).unwrap_or(MOST_BYTES)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_reads_as_the_addresses_count_wherever_it_starts() {
        let ram: Vec<u8> = (0..ADDRESSES).map(|at| (at * at / 7) as u8).collect();
        for ram in [&ram[..], &ram[..0xC00]] {
            for start in 0..ADDRESSES {
                let byte = |at| ram.get((start + at) % ADDRESSES).copied().unwrap_or(0xFF);
                let expected: Bytes = std::array::from_fn(byte);
                assert_eq!(wrapped(ram, start, &mut None), &expected);
                let length = expected.iter().position(|code| code & 0x7F == TERMINATOR);
                assert_eq!(length_of(&expected), length.unwrap_or(MOST_BYTES));
            }
        }
    }
}
