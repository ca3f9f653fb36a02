//! Counts the pictures that the window shows, for whoever wants to know if it drops any.

use crate::view::notify_on_stderr;

const VARIABLE: &str = "GLASSTTY_COUNT_PICTURES";

/// The pictures since the first that was shown, as a machine starts before its window is up.
#[derive(Default)]
pub struct Tally {
    has_begun: bool,
    shown: u64,
    made: u64,
}

impl Tally {
    /// Notes a picture that is shown, the last of so many that were `made`.
    pub fn note(&mut self, made: u64) {
        if std::mem::replace(&mut self.has_begun, true) {
            self.shown += made.min(1);
            self.made += made;
        }
    }

    /// Gives the count, if the user has asked for it.
    pub fn report(&self) {
        if std::env::var_os(VARIABLE).is_some_and(|value| !value.is_empty()) {
            notify_on_stderr(&format!("showed {} of {} pictures", self.shown, self.made));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_that_another_overtook_is_made_but_not_shown() {
        let mut tally = Tally::default();
        [9, 1, 3, 0, 1].into_iter().for_each(|made| tally.note(made));
        assert_eq!((tally.shown, tally.made), (3, 5));
    }
}
