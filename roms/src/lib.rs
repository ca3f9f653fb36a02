//! The firmware, fonts and tape that glasstty's machines run by default.
//!
//! Each image is built from its source in this crate. A ROM's image fills it exactly.
//!
//! | Name | Bytes | Content |
//! |---|---|---|
//! | `ap32-font` | 1024 | the glyphs of `tvt-font`, for the AP-32's 2708 |
//! | `bell-font` | 1024 | 128 glyphs of 5 x 7 dots, for the John Bell board's character EPROM |
//! | `bell-firmware` | 2048 | that board's terminal program, for an ASCII keyboard |
//! | `bell-matrix-firmware` | 2048 | the same, for a matrix keyboard |
//! | `north-star-single` | 256 | the boot PROM of North Star's single-density disk controller, at E800 |
//! | `north-star-double` | 256 | the same, for the double-density controller |
//! | `sol20-demo` | | a CAS tape of two programs for the Sol-20, LIFE and SNAKE |
//! | `sol20-font` | 2048 | 128 glyphs of 7 x 9 dots, for the Sol-20's character generator |
//! | `sol20-monitor` | 2048 | the Sol-20's monitor, at C000 |
//! | `tvt-color-picture` | 2048 | a sailing boat, for the 96 x 96 colour display |
//! | `th6416-font` | 1024 | 128 glyphs of 5 x 7 dots, for the Cybernex TH6416 |
//! | `tvt-font` | 512 | 64 glyphs of 5 x 7 dots, for the TV Typewriters' 2513 |
//! | `vt100-firmware` | 8192 | the VT100's terminal program, for its four sockets |
//! | `vt100-font` | 2048 | 128 glyphs of 8 x 10 dots, with the special graphics, for the VT100 |

const IMAGES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/images.rs"));

/// The built-in image called `name`, if there is one.
///
/// ```
/// assert_eq!(glasstty_roms::image("sol20-font").map(<[u8]>::len), Some(2048));
/// ```
pub fn image(name: &str) -> Option<&'static [u8]> {
    IMAGES.iter().find(|(known, _)| *known == name).map(|&(_, bytes)| bytes)
}

/// The period ROMs that are known by hash, from `catalogue.tsv`. Their bytes are not here.
///
/// Of the dumps for one place, the usual one comes first.
pub const DUMPS: &[Dump] = include!(concat!(env!("OUT_DIR"), "/dumps.rs"));

/// A known dump of a period ROM.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Dump {
    /// The SHA-1 of its bytes, in lower-case hex.
    pub sha1: &'static str,
    /// How many bytes it has.
    pub size: usize,
    /// The built-in machine that it belongs to.
    pub machine: &'static str,
    /// The ROM slot that it belongs in.
    pub slot: &'static str,
    /// Where in that slot its first byte goes.
    pub offset: usize,
    /// It is one of several chips of its size, all of which are needed to fill the slot.
    pub is_chip: bool,
    /// What it is, in a few words.
    pub title: &'static str,
    /// Why it may differ from the original chip, if there is a reason to think so.
    pub doubt: Option<&'static str>,
}
