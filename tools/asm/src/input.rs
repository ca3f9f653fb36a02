//! The lines to assemble: the source's, with included files and expansions stacked on them.

use std::rc::Rc;

use crate::conditionals::Conditionals;
use crate::dialect::Dialect;
use crate::error::Fault;
use crate::macros::{Bindings, substitute};
use crate::place::{Caller, Place};

pub(crate) const LONGEST_LINE: usize = 0x1_0000;
const DEEPEST: usize = 64;
/// What macros, repeats and included files may add to a source, all told.
const MOST_LINES: usize = 500_000;
const MOST_MIB: usize = 8;

const CTRL_Z: char = '\x1A';
const FORM_FEED: char = '\x0C';

#[derive(Clone)]
pub(crate) struct Line {
    pub text: String,
    pub place: Place,
}

/// The bindings for each pass through a body.
pub(crate) type Rounds = Box<dyn Iterator<Item = Bindings>>;

enum Lines {
    File { name: Option<Rc<str>>, text: String, read: usize, number: usize },
    Expansion(Expansion),
}

pub(crate) struct Expansion {
    body: Rc<[Line]>,
    read: usize,
    rounds: Rounds,
    pub bindings: Bindings,
    /// How many conditionals were open when it began.
    pub conditionals: usize,
}

impl Lines {
    fn file(name: Option<Rc<str>>, text: &str) -> Self {
        let text = text.split(CTRL_Z).next().unwrap_or_default();
        Self::File { name, text: text.trim_start_matches('\u{FEFF}').into(), read: 0, number: 0 }
    }

    fn next(&mut self, dialect: Dialect, conditionals: &mut Conditionals) -> Option<Line> {
        match self {
            Self::File { name, text, read, number } => {
                let line = text[*read..].split_inclusive('\n').next()?;
                *read += line.len();
                *number += 1;
                let place = Place { file: name.clone(), line: *number, ..Place::default() };
                Some(Line { text: without_margin(line).into(), place })
            }
            Self::Expansion(it) => {
                if it.read == it.body.len() {
                    // CP/M's own DISKDEF.LIB leaves it to ENDM to close an IF.
                    conditionals.unwind(it.conditionals);
                    (it.bindings, it.read) = (it.rounds.next()?, 0);
                }
                let Line { text, place } = it.body.get(it.read)?;
                it.read += 1;
                Some(Line { text: substitute(text, &it.bindings, dialect), place: place.clone() })
            }
        }
    }
}

/// A line without its end, a page break before it, or the number that a line editor gave it.
fn without_margin(line: &str) -> &str {
    let line = line.trim_end_matches(['\n', '\r']).trim_start_matches(FORM_FEED);
    let rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let ends_number = |c: char| c.is_whitespace() || matches!(c, ';' | '*');
    if rest.chars().next().is_none_or(ends_number) { rest } else { line }
}

struct Frame {
    lines: Lines,
    /// The part of the last line that is still to be assembled.
    rest: Option<Line>,
    caller: Option<Rc<Caller>>,
}

pub(crate) struct Input {
    dialect: Dialect,
    frames: Vec<Frame>,
    statements: usize,
    added_lines: usize,
    added_bytes: usize,
}

impl Input {
    pub fn new(source: &str, dialect: Dialect) -> Self {
        let frames = vec![Frame { lines: Lines::file(None, source), rest: None, caller: None }];
        Self { dialect, frames, statements: 0, added_lines: 0, added_bytes: 0 }
    }

    /// The next line, which the caller must [`admit`](Self::admit).
    pub fn next_line(&mut self, conditionals: &mut Conditionals) -> Option<Line> {
        loop {
            let frame = self.frames.last_mut()?;
            let line = frame.rest.take().or_else(|| frame.lines.next(self.dialect, conditionals));
            if let Some(mut line) = line {
                line.place.order = self.statements;
                line.place.caller = frame.caller.clone();
                self.statements += 1;
                return Some(line);
            }
            self.frames.pop();
        }
    }

    /// Holds a line to the limits.
    pub fn admit(&mut self, line: &Line) -> Result<(), Fault> {
        if line.text.len() > LONGEST_LINE {
            return Err(Fault::Fatal(format!("the line is longer than {LONGEST_LINE} bytes")));
        }
        if line.place.caller.is_some() { self.add(1, line.text.len()) } else { Ok(()) }
    }

    /// Counts work that the size of the source does not bound.
    pub fn add(&mut self, lines: usize, bytes: usize) -> Result<(), Fault> {
        self.added_lines += lines;
        self.added_bytes += bytes;
        if self.added_lines > MOST_LINES || self.added_bytes > MOST_MIB << 20 {
            let limits = format!("{MOST_LINES} lines or {MOST_MIB} MiB");
            return Err(Fault::Fatal(format!("the source expands by more than {limits}")));
        }
        Ok(())
    }

    /// Keeps the statements after a `!` until all that the one before brings in has been read.
    pub fn put_back(&mut self, rest: &str, place: &Place) -> Result<(), Fault> {
        if let Some(frame) = self.frames.last_mut() {
            // The blank keeps them out of column 1.
            frame.rest = Some(Line { text: format!(" {rest}"), place: place.clone() });
        }
        self.add(0, rest.len())
    }

    pub fn include(&mut self, name: &str, text: &str, caller: Caller) -> Result<(), Fault> {
        // Its lines count as they are read, but what follows a Ctrl-Z is never read.
        self.add(0, text.find(CTRL_Z).map_or(0, |end| text.len() - end))?;
        self.push(Lines::file(Some(name.into()), text), caller)
    }

    pub fn expand(
        &mut self,
        body: Rc<[Line]>,
        rounds: Rounds,
        conditionals: usize,
        caller: Caller,
    ) -> Result<(), Fault> {
        let (read, bindings) = (body.len(), Bindings::new());
        self.push(
            Lines::Expansion(Expansion { body, read, rounds, bindings, conditionals }),
            caller,
        )
    }

    fn push(&mut self, lines: Lines, caller: Caller) -> Result<(), Fault> {
        if self.frames.len() > DEEPEST {
            return Err(Fault::Fatal(format!("macros and includes nest more than {DEEPEST} deep")));
        }
        self.frames.push(Frame { lines, rest: None, caller: Some(Rc::new(caller)) });
        Ok(())
    }

    /// The expansion that the last line came from, if it did not come from a file.
    pub fn expansion(&mut self) -> Option<&mut Expansion> {
        match &mut self.frames.last_mut()?.lines {
            Lines::Expansion(expansion) => Some(expansion),
            Lines::File { .. } => None,
        }
    }

    /// Drops the rest of the innermost expansion or file.
    pub fn leave(&mut self) {
        self.frames.pop();
    }

    /// Drops all the rest.
    pub fn end(&mut self) {
        self.frames.clear();
    }
}
