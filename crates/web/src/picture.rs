//! The window's tube, as rows for a page's canvas.

use std::time::Duration;

use glasstty_machine::Machine;
use glasstty_view::{Look, Steadier, Tube};
use serde_json::{Value, json};

/// Beyond this a browser would refuse the canvas anyway.
const LONGEST_SIDE: usize = 8192;

#[derive(Default)]
pub struct Picture {
    tube: Tube,
    width: usize,
    height: usize,
    steadier: Steadier,
    version_shown: Option<u64>,
    /// The page's canvas holds every row as it was last given.
    is_whole: bool,
}

impl Picture {
    pub fn adjust(&mut self, width: usize, height: usize, look: Look) {
        [self.width, self.height] = [width, height].map(|side| side.min(LONGEST_SIDE));
        self.tube.adjust(self.width, self.height, look);
        (self.version_shown, self.is_whole) = (None, false);
    }

    /// Says that the machine has been replaced, so that its picture is new whatever its version.
    pub fn forget(&mut self) {
        (self.version_shown, self.steadier) = Default::default();
    }

    /// Gives `rgba` the rows from the first to the last that has changed.
    pub fn show(
        &mut self,
        machine: &Machine,
        now: f64,
        is_fast: bool,
        rgba: &mut Vec<u8>,
    ) -> Value {
        let now = Duration::try_from_secs_f64(now / 1e3).unwrap_or_default();
        let version = Some(machine.picture_version());
        let is_new = std::mem::replace(&mut self.version_shown, version) != version;
        let mut rows = 0..0;
        if self.steadier.advance(now, is_fast) || is_new {
            let mut frame = machine.frame();
            if is_fast {
                self.steadier.steady_frame(&mut frame, machine.screen().rows.len());
            }
            let changes = self.tube.draw(frame);
            let mut changed = (0..changes.len()).filter(|&y| !changes[y].is_empty());
            rows = changed.next().map_or(0..0, |top| top..changed.next_back().unwrap_or(top) + 1);
        }
        if !std::mem::replace(&mut self.is_whole, true) {
            rows = 0..self.height;
        }
        let mut pixels = vec![0; self.width];
        rgba.resize(rows.len() * self.width * 4, 0);
        for (y, row) in rows.clone().zip(rgba.chunks_mut((self.width * 4).max(1))) {
            self.tube.paint(y, 0..self.width, &mut pixels);
            for (bytes, pixel) in row.as_chunks_mut().0.iter_mut().zip(&pixels) {
                *bytes = (pixel << 8 | 0xFF).to_be_bytes();
            }
        }
        json!({ "top": rows.start, "rows": rows.len() })
    }
}

/// Gives `rgba` a pixel for each of the machine's own dots.
pub fn dots(machine: &Machine, rgba: &mut Vec<u8>) -> Value {
    let frame = machine.frame();
    rgba.extend(frame.dots.iter().flat_map(|&dot| frame.rgb(dot).into_iter().chain([0xFF])));
    json!({ "width": frame.width, "height": frame.height })
}
