//! A macro assembler for the Intel 8080 and 8085, in the syntax of Intel's or CP/M's assemblers.
//!
//! ```
//! let program = glasstty_asm::assemble("  ORG 100H\nLOOP: JMP LOOP")?;
//! assert_eq!(program.image(0xFF), (0x100, vec![0xC3, 0x00, 0x01]));
//! assert_eq!(program.symbol("loop"), Some(0x100));
//! # Ok::<(), glasstty_asm::Errors>(())
//! ```
//!
//! [`Options`] chooses a dialect, supplies included files and asks for a listing. The crate opens
//! no file itself.

mod arguments;
mod assembler;
mod conditionals;
mod controls;
mod dialect;
mod directive;
mod error;
mod expression;
mod input;
mod instruction;
mod layout;
mod listing;
mod macros;
mod operator;
mod options;
mod place;
mod program;
mod register;
mod statement;
mod symbols;
mod token;

pub use dialect::Dialect;
pub use error::{Error, Errors};
pub use options::{Assembly, Includes, Options, assemble};
pub use program::{Program, Segment};
