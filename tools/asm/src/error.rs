//! What is wrong with a source, and where.

use std::fmt;

use crate::place::Place;

/// A file with more is most likely not assembler source at all.
const MOST_ERRORS: usize = 100;

/// One mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The line it is on, counted from 1.
    pub line: usize,
    /// What is wrong.
    pub cause: String,
    /// The included file that the line is in, or `None` for the main source.
    pub file: Option<String>,
    /// How the line was reached, with the file and line of each step, innermost first.
    callers: Vec<(String, Option<String>, usize)>,
}

impl Error {
    fn new(place: &Place, cause: &str) -> Self {
        let file = |place: &Place| place.file.as_deref().map(printable);
        let callers = place.callers().map(|it| (it.how.clone(), file(&it.place), it.place.line));
        let mut callers: Vec<_> = callers.collect();
        // A macro that calls itself would fill the screen.
        callers.dedup();
        Self { line: place.line, cause: printable(cause), file: file(place), callers }
    }

    /// `FILE:LINE: cause`, then an indented line for each macro call and include that led there.
    /// `source` is the name of the main source.
    pub fn located(&self, source: &str) -> String {
        self.describe(|file, line| format!("{}:{line}", file.unwrap_or(source)))
    }

    fn describe(&self, place: impl Fn(Option<&str>, usize) -> String) -> String {
        let mut text = format!("{}: {}", place(self.file.as_deref(), self.line), self.cause);
        for (how, file, line) in &self.callers {
            text += &format!("\n  {how} {}", place(file.as_deref(), *line));
        }
        text
    }
}

/// The mistakes in a source, in the order of its lines. Displays each on a new line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Errors(Vec<Error>);

impl Errors {
    /// Each mistake. There is at least one.
    pub fn iter(&self) -> impl Iterator<Item = &Error> {
        self.0.iter()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.describe(|file, line| match file {
            Some(file) => format!("line {line} of {file}"),
            None => format!("line {line}"),
        }))
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.iter().map(Error::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Error {}
impl std::error::Error for Errors {}

/// `text` with escapes for what a terminal would obey or hide. Letters and tabs stay as they are.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            '\t' | '\\' | '\'' | '"' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}

/// Why a step failed.
pub(crate) enum Fault {
    Cause(String),
    /// A limit is reached, and reading on would only reach it again.
    Fatal(String),
    /// It needs a symbol whose own line has the error.
    AlreadyReported,
}

impl From<String> for Fault {
    fn from(cause: String) -> Self {
        Self::Cause(cause)
    }
}

impl From<&str> for Fault {
    fn from(cause: &str) -> Self {
        Self::Cause(cause.into())
    }
}

/// The mistakes and warnings found so far.
#[derive(Default)]
pub(crate) struct Log {
    errors: Notes,
    warnings: Notes,
    fatal: bool,
}

impl Log {
    pub fn report(&mut self, place: &Place, fault: impl Into<Fault>) {
        let fault = fault.into();
        self.fatal |= matches!(fault, Fault::Fatal(_));
        if let Fault::Cause(cause) | Fault::Fatal(cause) = fault {
            self.errors.add(place, &cause);
        }
    }

    pub fn warn(&mut self, place: &Place, cause: &str) {
        self.warnings.add(place, &format!("warning: {cause}"));
    }

    /// Whether to stop reading.
    pub fn is_hopeless(&self) -> bool {
        self.fatal || self.errors.is_full()
    }

    /// The value, or `None` with the fault reported.
    pub fn check<T>(&mut self, place: &Place, result: Result<T, impl Into<Fault>>) -> Option<T> {
        result.map_err(|fault| self.report(place, fault)).ok()
    }

    /// The warnings, if there is no mistake.
    pub fn finish(self) -> Result<Vec<Error>, Errors> {
        if self.errors.0.is_empty() {
            Ok(self.warnings.sorted("warnings"))
        } else {
            Err(self.into_errors())
        }
    }

    /// Something must have been reported.
    pub fn into_errors(self) -> Errors {
        Errors(self.errors.sorted("mistakes"))
    }
}

/// Distinct messages, each with the order of its statement.
#[derive(Default)]
struct Notes(Vec<(usize, Error)>);

impl Notes {
    fn add(&mut self, place: &Place, cause: &str) {
        if self.is_full() {
            return;
        }
        let error = Error::new(place, cause);
        if self.0.iter().all(|(_, known)| *known != error) {
            self.0.push((place.order, error));
        }
    }

    fn is_full(&self) -> bool {
        self.0.len() > MOST_ERRORS
    }

    fn sorted(mut self, what: &str) -> Vec<Error> {
        self.0.sort_by_key(|&(order, _)| order);
        if let Some((_, excess)) = self.0.get_mut(MOST_ERRORS) {
            excess.cause = format!("there are over {MOST_ERRORS} {what}; no more are listed");
        }
        self.0.into_iter().map(|(_, error)| error).collect()
    }
}
