//! Keeps what blinks from strobing when a machine runs fast.
//!
//! A view then sees one frame in many, and so a blink at a random phase each time. Nothing here
//! knows what a cursor is: a row that keeps coming back to what it has just shown is blinking,
//! whether the hardware or the firmware does it.

use std::time::Duration;

use glasstty_machine::{Cell, Dot, Frame, Screen};

/// A blinking row changes once in this time, which is about what terminals do.
const BEAT: Duration = Duration::from_millis(400);
/// A row that has stayed the same for this long has stopped, and is shown as it is.
const SETTLING: Duration = Duration::from_millis(150);
/// A row's looks are remembered for this long, and so many of them: two blinks make four.
const MEMORY: Duration = Duration::from_secs(1);
const MOST_LOOKS: usize = 4;
/// One return is only something that has passed through the row.
const LEAST_RETURNS: u8 = 2;

/// Slows the blinking in a view's pictures to its usual rate. Whatever is new is shown at once.
#[derive(Default)]
pub struct Steadier {
    /// The host's time, while the machine runs fast.
    now: Option<Duration>,
    /// The width and height of the frame that `bands` are cut from.
    size: (usize, usize),
    bands: Vec<Row<Dot>>,
    rows: Vec<Row<Cell>>,
    cursor: Row<Option<(usize, usize)>>,
}

impl Steadier {
    /// Gives the host's time, from any origin. A machine that is not fast is shown just as it is.
    ///
    /// Returns whether something was being held back, so that a picture is due even if the
    /// machine's has not changed.
    pub fn advance(&mut self, now: Duration, is_fast: bool) -> bool {
        let is_holding = self.bands.iter().any(Row::is_held)
            || self.rows.iter().any(Row::is_held)
            || self.cursor.is_held();
        match is_fast {
            true => self.now = Some(now),
            false => *self = Self::default(),
        }
        is_holding
    }

    /// Steadies the dots of a frame that has so many `rows` of text, which may be none.
    pub fn steady_frame(&mut self, frame: &mut Frame, rows: usize) {
        let Some(now) = self.now else { return };
        let size = (frame.width, frame.height);
        // A row is held whole, so that no glyph is made of two.
        let band = (frame.width * frame.height.div_ceil(rows.max(1))).max(1);
        let bands = frame.dots.chunks_mut(band);
        if (std::mem::replace(&mut self.size, size), self.bands.len()) != (size, bands.len()) {
            self.bands = vec![Row::default(); bands.len()];
        }
        self.bands.iter_mut().zip(bands).for_each(|(row, dots)| row.steady(dots, now));
    }

    /// Steadies the same as text.
    pub fn steady_screen(&mut self, screen: &mut Screen) {
        let Some(now) = self.now else { return };
        self.rows.resize_with(screen.rows.len(), Row::default);
        self.rows.iter_mut().zip(&mut screen.rows).for_each(|(row, cells)| row.steady(cells, now));
        self.cursor.steady(std::slice::from_mut(&mut screen.cursor), now);
        if !screen.rows.is_empty() {
            // A view that has turned to text holds back no dots.
            self.bands.clear();
        }
    }
}

/// What one row has lately been.
#[derive(Clone)]
struct Row<T> {
    /// The latest first, each with the time at which the row took it or, for the others, left it.
    looks: Vec<(Vec<T>, Duration)>,
    /// How many changes on end have been to one of those.
    returns: u8,
    shown: Vec<T>,
    shown_since: Duration,
}

impl<T> Default for Row<T> {
    fn default() -> Self {
        Self { looks: Vec::new(), returns: 0, shown: Vec::new(), shown_since: Duration::ZERO }
    }
}

impl<T: Copy + PartialEq> Row<T> {
    fn is_held(&self) -> bool {
        self.returns >= LEAST_RETURNS && self.looks[0].0 != self.shown
    }

    /// Takes what the row is, and leaves what to show.
    fn steady(&mut self, row: &mut [T], now: Duration) {
        self.note(row, now);
        if self.shown == row {
            return;
        }
        // All rows share the beat, so that they blink together.
        let beat = |time: Duration| time.as_millis() / BEAT.as_millis();
        let is_blinking =
            self.returns >= LEAST_RETURNS && now.saturating_sub(self.looks[0].1) < SETTLING;
        if is_blinking && beat(now) == beat(self.shown_since) && self.shown.len() == row.len() {
            row.copy_from_slice(&self.shown);
        } else {
            (self.shown, self.shown_since) = (row.to_vec(), now);
        }
    }

    fn note(&mut self, row: &[T], now: Duration) {
        match self.looks.first_mut() {
            Some((look, _)) if look == row => return,
            Some((_, left)) => *left = now,
            None => {}
        }
        self.looks.retain(|(_, left)| now.saturating_sub(*left) < MEMORY);
        let known = self.looks.iter().position(|(look, _)| look == row);
        self.returns = known.map_or(0, |_| self.returns.saturating_add(1));
        let look = known.map_or_else(|| row.to_vec(), |at| self.looks.remove(at).0);
        self.looks.insert(0, (look, now));
        self.looks.truncate(MOST_LOOKS);
    }
}

#[cfg(test)]
mod tests;
