//! File formats of early microcomputers, as pure functions over bytes.
//!
//! ```
//! use glasstty_media::{Segment, hex, program};
//!
//! let segments = program::read(b"ENTER 0100\r\n0100: C3 00 01/", None)?;
//! assert_eq!(segments, [Segment { address: 0x100, bytes: vec![0xC3, 0x00, 0x01] }]);
//! assert_eq!(hex::write(&segments), ":03010000C3000138\n:00000001FF\n");
//! # Ok::<(), glasstty_media::Error>(())
//! ```

mod code_page;
pub mod disk;
mod ent;
mod error;
mod format;
pub mod hex;
pub mod program;
mod radio_tape;
pub mod rom;
mod segment;
pub mod tape;
pub mod text;
pub mod zip;

pub use error::Error;
pub use radio_tape::RadioTape;
pub use segment::Segment;
