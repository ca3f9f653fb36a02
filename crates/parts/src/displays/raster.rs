//! The chain of counters that sweeps a beam down a screen, in every display that was built of TTL.

use std::ops::Range;

use glasstty_board::Time;
use serde::{Deserialize, Serialize};

use crate::abilities::BeamPosition;

/// What the counters count to. Line 0 is the first that shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Timing {
    /// The time of one character position.
    pub character: Time,
    pub characters_per_line: u64,
    /// Character times from the start of a line to its first column.
    pub left_margin: u64,
    pub columns: usize,
    pub shown_lines: usize,
    pub lines_per_frame: usize,
}

impl Timing {
    #[inline]
    pub fn line_time(&self) -> Time {
        self.character.times(self.characters_per_line)
    }
}

/// Something that the beam has just done.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Sweep {
    /// It has fetched these columns of its line, which is one that shows.
    Fetched(Range<usize>),
    /// It has begun a line. If that is [`Timing::shown_lines`], a frame is whole.
    NewLine,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Beam {
    pub line: usize,
    pub line_start: Time,
    /// Character times that it is into its line.
    pub position: u64,
    /// Columns of its line that have been fetched.
    fetched: usize,
}

impl Beam {
    /// Moves towards `now`, and stops at the next thing that a display must attend to. `None` once it is there.
    #[inline]
    pub fn sweep(&mut self, timing: &Timing, now: Time) -> Option<Sweep> {
        let line_end = self.line_start + timing.line_time();
        let is_line_over = line_end <= now;
        let mut reached = timing.columns;
        if !is_line_over {
            self.position = (now - self.line_start).0 / timing.character.0;
            reached = reached.min((self.position + 1).saturating_sub(timing.left_margin) as usize);
        }
        if self.line < timing.shown_lines && self.fetched < reached {
            return Some(Sweep::Fetched(std::mem::replace(&mut self.fetched, reached)..reached));
        }
        is_line_over.then(|| {
            self.pass_lines(timing, 1);
            Sweep::NewLine
        })
    }

    /// The lines, up to `most`, that it will sweep from end to end by `now`.
    #[inline]
    pub fn whole_lines(&self, timing: &Timing, now: Time, most: usize) -> usize {
        let (span, line) = ((now - self.line_start).0, timing.line_time().0);
        match self.fetched {
            0 if span >= line.saturating_mul(most as u64) => most,
            0 if span >= line => (span / line) as usize,
            _ => 0,
        }
    }

    /// Moves on to the start of a line, so many further down but no further than the next frame's first.
    #[inline]
    pub fn pass_lines(&mut self, timing: &Timing, count: usize) {
        let line = if self.line + count >= timing.lines_per_frame { 0 } else { self.line + count };
        let line_start = self.line_start + timing.line_time().times(count as u64);
        *self = Self { line, line_start, position: 0, fetched: 0 };
    }

    /// Where it will be at `now`, on a display of so many `dots` to a character.
    pub fn place(&self, timing: &Timing, now: Time, dots: usize) -> BeamPosition {
        let characters = now.0.saturating_sub(self.line_start.0) / timing.character.0;
        let line = self.line as u64 + characters / timing.characters_per_line;
        let column = (characters % timing.characters_per_line).saturating_sub(timing.left_margin);
        BeamPosition {
            line: (line % timing.lines_per_frame as u64) as usize,
            dot: timing.columns.min(column as usize) * dots,
        }
    }

    /// Whether it is on the raster, and has been swept up to `now`.
    pub fn is_valid(&self, timing: &Timing, now: Time) -> bool {
        self.line < timing.lines_per_frame
            && self.position < timing.characters_per_line
            && self.fetched <= timing.columns
            && (self.line_start..self.line_start + timing.line_time()).contains(&now)
    }

    /// When `line` next begins, after the present line's start.
    pub fn start_of(&self, timing: &Timing, line: usize) -> Time {
        let line = if self.line < line { line } else { line + timing.lines_per_frame };
        self.line_start + timing.line_time().times(line.saturating_sub(self.line) as u64)
    }

    /// When the next frame is whole.
    pub fn frame_ends(&self, timing: &Timing) -> Time {
        self.start_of(timing, timing.shown_lines)
    }

    /// The column being fetched, if the beam is between the margins.
    pub fn column(&self, timing: &Timing) -> Option<usize> {
        let column = self.position.checked_sub(timing.left_margin)? as usize;
        (column < timing.columns).then_some(column)
    }
}
