//! The ways in.

use crate::assembler::Assembler;
use crate::{Dialect, Error, Errors, Program};

/// Assembles `source`, which is in Intel's syntax and includes no file. Lines end in LF or CR LF.
///
/// # Errors
///
/// The lines that have a mistake, up to a hundred, each with the cause.
pub fn assemble(source: &str) -> Result<Program, Errors> {
    Options::default().assemble(source).map(|assembly| assembly.program)
}

/// Supplies the files that a source includes.
pub trait Includes {
    /// The name for messages and the text of the file that the source calls `name`.
    ///
    /// # Errors
    ///
    /// Why the file cannot be had.
    fn read(&mut self, name: &str) -> Result<(String, String), String>;
}

/// How to assemble.
///
/// ```
/// use glasstty_asm::{Dialect, Options};
///
/// let assembly = Options::default().dialect(Dialect::Cpm).assemble(" DW 'GO' ! RET")?;
/// assert_eq!(assembly.program.image(0).1, b"GO\xC9");
/// # Ok::<(), glasstty_asm::Errors>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct Options<'a> {
    pub(crate) dialect: Option<Dialect>,
    pub(crate) includes: Option<&'a mut dyn Includes>,
    pub(crate) listing: bool,
}

impl<'a> Options<'a> {
    /// Follows `dialect`. With none it is Intel's, and a two-character value gets a warning.
    pub fn dialect(self, dialect: impl Into<Option<Dialect>>) -> Self {
        Self { dialect: dialect.into(), ..self }
    }

    /// Takes included files from `includes`. Without it, including a file is an error.
    pub fn includes(self, includes: &'a mut dyn Includes) -> Self {
        Self { includes: Some(includes), ..self }
    }

    /// Whether to make a listing.
    pub fn listing(self, listing: bool) -> Self {
        Self { listing, ..self }
    }

    /// Assembles `source`.
    ///
    /// # Errors
    ///
    /// As for [`assemble`].
    pub fn assemble(self, source: &str) -> Result<Assembly, Errors> {
        Assembler::new(self, source).run()
    }
}

/// All that comes of a source without mistakes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assembly {
    /// The code and the symbols.
    pub program: Program,
    /// The lines that may not mean what their author meant, up to a hundred.
    pub warnings: Vec<Error>,
    /// Each statement beside its address and bytes, then the symbols, if that was asked for.
    pub listing: Option<String>,
}
