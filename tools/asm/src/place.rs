//! Where a statement comes from.

use std::fmt;
use std::rc::Rc;

#[derive(Clone, Default)]
pub(crate) struct Place {
    /// How many statements were read before it.
    pub order: usize,
    /// `None` is the main source.
    pub file: Option<Rc<str>>,
    pub line: usize,
    pub caller: Option<Rc<Caller>>,
}

/// The macro call, repeat or include that brought a statement in.
pub(crate) struct Caller {
    /// Reads on into a place, as `in PRINT, called at` does.
    pub how: String,
    pub place: Place,
}

impl Place {
    /// Innermost first.
    pub fn callers(&self) -> impl Iterator<Item = &Caller> {
        std::iter::successors(self.caller.as_deref(), |caller| caller.place.caller.as_deref())
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}", self.line)?;
        self.file.iter().try_for_each(|file| write!(f, " of {file}"))
    }
}
