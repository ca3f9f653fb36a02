//! Which branch of each open `IF` is assembled.

use crate::error::Log;
use crate::place::Place;

/// An `IF` whose `ENDIF` is still to come.
struct Conditional {
    place: Place,
    /// `None` skips both branches: the `IF` is itself skipped, or has a mistake.
    holds: Option<bool>,
    in_else: bool,
}

#[derive(Default)]
pub(crate) struct Conditionals(Vec<Conditional>);

impl Conditionals {
    pub fn are_skipping(&self) -> bool {
        self.0.last().is_some_and(|open| open.holds != Some(!open.in_else))
    }

    pub fn open(&mut self, place: &Place, holds: Option<bool>) {
        self.0.push(Conditional { place: place.clone(), holds, in_else: false });
    }

    pub fn turn(&mut self) -> Result<(), String> {
        let open = self.0.last_mut().ok_or("ELSE without IF")?;
        if std::mem::replace(&mut open.in_else, true) {
            return Err(format!("the IF on {} already has an ELSE", open.place));
        }
        Ok(())
    }

    pub fn close(&mut self) -> Result<(), &'static str> {
        self.0.pop().map(drop).ok_or("ENDIF without IF")
    }

    pub fn depth(&self) -> usize {
        self.0.len()
    }

    /// Closes all but the outer `depth`.
    pub fn unwind(&mut self, depth: usize) {
        self.0.truncate(depth);
    }

    pub fn finish(self, log: &mut Log) {
        for open in self.0 {
            log.report(&open.place, "IF without ENDIF");
        }
    }
}
