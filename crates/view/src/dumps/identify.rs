//! Finds a dump in a file as an EPROM programmer or an archive may have left it.

use std::collections::BTreeMap;

use glasstty_media::{Segment, program};
use glasstty_roms::Dump;

pub(super) const ERASED: u8 = 0xFF;

/// The ROMs of these machines start at a multiple of this.
const ALIGNMENT: u16 = 0x400;

/// How a file differs from the plain dump.
type Remarks = Vec<&'static str>;

/// A known dump, as a file holds it.
#[derive(Clone, Debug)]
pub struct Match {
    /// Its entry in the catalogue.
    pub dump: Dump,
    /// How the file differs from the plain dump.
    pub remarks: Remarks,
    pub(super) bytes: Vec<u8>,
}

/// The SHA-1 of `bytes`, in lower-case hex.
pub fn sha1(bytes: &[u8]) -> String {
    sha1_smol::Sha1::from(bytes).digest().to_string()
}

/// The entries of `catalogue` for the dump that `file` holds, with nothing else but padding and copies.
pub fn identify(catalogue: &[Dump], file: &[u8]) -> Vec<Match> {
    let plain = matches(catalogue, file);
    if plain.is_empty() { as_hex_text(catalogue, file).unwrap_or_default() } else { plain }
}

fn as_hex_text(catalogue: &[Dump], file: &[u8]) -> Option<Vec<Match>> {
    let segments = program::read(file, None).ok()?;
    let first = segments.first()?.address;
    // Addressed files may leave out erased bytes, even at the start.
    let bases = [first, first - first % ALIGNMENT].into_iter();
    let mut tries = bases.map(|base| matches(catalogue, &flatten(&segments, base)));
    let mut found = tries.find(|found| !found.is_empty())?;
    found.iter_mut().for_each(|it| it.remarks.insert(0, "as hex text"));
    Some(found)
}

fn matches(catalogue: &[Dump], image: &[u8]) -> Vec<Match> {
    // Many dumps have one size, and a folder may hold thousands of files.
    let mut openings = BTreeMap::new();
    let compare = |&dump: &Dump| {
        let (bytes, hash) = openings.entry(dump.size).or_insert_with(|| {
            let mut bytes = image[..dump.size.min(image.len())].to_vec();
            bytes.resize(dump.size, ERASED);
            let hash = sha1(&bytes);
            (bytes, hash)
        });
        let remarks = (hash == dump.sha1).then(|| surroundings(image, bytes))??;
        Some(Match { dump, remarks, bytes: bytes.clone() })
    };
    catalogue.iter().filter_map(compare).collect()
}

fn flatten(segments: &[Segment], base: u16) -> Vec<u8> {
    let mut image = Vec::new();
    for segment in segments {
        image.resize((segment.address - base).into(), ERASED);
        image.extend(&segment.bytes);
    }
    image
}

/// `None` unless `image`, which begins with `dump`, holds nothing else but padding and copies.
fn surroundings(mut image: &[u8], dump: &[u8]) -> Option<Remarks> {
    let size = dump.len();
    if image.len() < size {
        return Some(vec!["without its last FF bytes"]);
    }
    let length = image.len();
    while let (low, high) = image.split_at(image.len() / 2)
        && low.len() >= size
        && low == high
    {
        image = low;
    }
    let copies = image.chunks(size).take_while(|&copy| copy == dump).count();
    let mut remarks = Vec::from_iter((copies > 1 || image.len() < length).then_some("repeated"));
    match &image[copies * size..] {
        [] => {}
        rest if rest.iter().all(|&byte| byte == ERASED) => remarks.push("padded with FF"),
        rest if rest.iter().all(|&byte| byte == 0) => remarks.push("padded with 00"),
        _ => return None,
    }
    Some(remarks)
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROM: &[u8] = &[0xFF, 0xC3, 0x01, 0x80, 0x00, 0xFF];

    fn remarks(file: &[u8]) -> Option<String> {
        let mut dump = glasstty_roms::DUMPS[0];
        (dump.size, dump.sha1) = (ROM.len(), sha1(ROM).leak());
        identify(&[dump], file).first().map(|found| found.remarks.join(", "))
    }

    #[test]
    fn padding_and_copies_are_seen_through() {
        let padded = [ROM, &[0xFF; 2]].concat();
        assert_eq!(remarks(ROM).unwrap(), "");
        assert_eq!(remarks(&padded).unwrap(), "padded with FF");
        assert_eq!(remarks(&[ROM, &[0; 9]].concat()).unwrap(), "padded with 00");
        assert_eq!(remarks(&ROM.repeat(3)).unwrap(), "repeated");
        assert_eq!(remarks(&padded.repeat(4)).unwrap(), "repeated, padded with FF");
        assert_eq!(remarks(&ROM[..5]).unwrap(), "without its last FF bytes");
    }

    #[test]
    fn hex_is_known_at_any_address_and_without_its_erased_bytes() {
        for (address, bytes) in [(0, ROM), (0x1234, ROM), (0xF801, &ROM[1..5])] {
            let text = glasstty_media::hex::write(&[Segment { address, bytes: bytes.to_vec() }]);
            assert!(remarks(text.as_bytes()).unwrap().starts_with("as hex text"));
        }
    }

    #[test]
    fn a_changed_bit_or_other_data_in_the_padding_makes_it_unknown() {
        for place in 0..2 * ROM.len() {
            let mut file = ROM.repeat(2);
            file[place] ^= 4;
            assert_eq!(remarks(&file), None);
        }
        assert_eq!(remarks(&[ROM, &[0xFF, 0]].concat()), None);
        assert_eq!(remarks(&ROM[..4]), None);
    }
}
