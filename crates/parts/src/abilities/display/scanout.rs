//! What a display has scanned out.
//!
//! A display records, for each scanline, the codes and modes that went into it, not its dots. Dots are worked
//! out only for the frames that somebody looks at, which at full speed is one in hundreds.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::picture::{Dot, Frame};

/// A display's count of its frames.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Progress {
    /// Whole frames so far.
    pub frames: u64,
    /// How many of them differed from the one before.
    pub version: u64,
}

/// One of the two frames that a display holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The one under the beam.
    Drawing,
    /// The last whole one.
    Shown,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Scanout<L> {
    /// The frame under the beam. Below the beam it still holds the frame before.
    pub drawing: Vec<L>,
    /// The last whole frame.
    pub shown: Vec<L>,
    pub progress: Progress,
}

impl<L: Clone + PartialEq> Scanout<L> {
    pub fn new(blank: L, lines: usize) -> Self {
        Self {
            drawing: vec![blank.clone(); lines],
            shown: vec![blank; lines],
            progress: Progress::default(),
        }
    }

    pub fn lines(&self, stage: Stage) -> &[L] {
        match stage {
            Stage::Drawing => &self.drawing,
            Stage::Shown => &self.shown,
        }
    }

    /// A frame with a line of `width` dots for each of its lines. `draw` is also given the line's number.
    pub fn frame(&self, stage: Stage, width: usize, draw: impl Fn(&L, usize, &mut [Dot])) -> Frame {
        let lines = self.lines(stage);
        let mut frame = Frame::blank(width, lines.len());
        for (number, (line, dots)) in
            lines.iter().zip(frame.dots.chunks_exact_mut(width)).enumerate()
        {
            draw(line, number, dots);
        }
        frame
    }

    /// Whether both frames have a right number of lines, and the counts have room to grow.
    pub fn is_valid(&self, is_right: impl Fn(usize) -> bool) -> bool {
        let Progress { frames, version } = self.progress;
        is_right(self.drawing.len())
            && is_right(self.shown.len())
            && frames.max(version) < u64::MAX / 2
    }

    pub fn finish_frame(&mut self) {
        self.progress.frames += 1;
        if self.drawing != self.shown {
            self.shown.clone_from(&self.drawing);
            self.progress.version += 1;
        }
    }

    /// The same, if the two frames are as long as each other and can differ only in these runs of lines.
    pub fn finish_frame_in(&mut self, runs: impl Iterator<Item = Range<usize>>) {
        let mut has_changed = false;
        for run in runs {
            let (drawing, shown) = (&self.drawing[run.clone()], &mut self.shown[run]);
            if drawing != shown {
                shown.clone_from_slice(drawing);
                has_changed = true;
            }
        }
        self.progress.frames += 1;
        self.progress.version += u64::from(has_changed);
    }
}

/// The character that stands for a 7-bit code in text. Control codes become Unicode's pictures of them.
pub(crate) fn ascii_glyph(code: u8) -> char {
    match code & 0x7F {
        0x7F => '␡',
        control @ ..0x20 => char::from_u32(u32::from('␀') + u32::from(control)).unwrap_or(' '),
        printable => printable.into(),
    }
}
