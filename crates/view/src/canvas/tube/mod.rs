//! The picture tube: from a frame's dots to pixels, with phosphor, scanlines and glow.

mod gun;
mod optics;

use std::ops::Range;

use glasstty_machine::Frame;

use self::gun::{Gun, is_monochrome};
use self::optics::Optics;
use super::span::hull;
use crate::Look;

/// Dots that are compared at once.
const STRIDE: usize = 16;

/// A picture of some size, which follows the frames that it is given.
#[derive(Default)]
pub struct Tube {
    width: usize,
    height: usize,
    look: Look,
    frame: Frame,
    /// The frame's dots as bytes, which are quicker to compare.
    codes: Vec<u8>,
    guns: Vec<Gun>,
    optics: Optics,
}

impl Tube {
    /// Changes its size or its look, and so every pixel.
    pub fn adjust(&mut self, width: usize, height: usize, look: Look) {
        (self.width, self.height, self.look) = (width, height, look);
        self.start_afresh();
    }

    /// Takes `frame`, at a cost that follows the dots that changed. Returns, for each row of
    /// pixels, the columns that did.
    pub fn draw(&mut self, mut frame: Frame) -> Vec<Range<usize>> {
        if frame.is_doubled {
            let lines = frame.dots.chunks(frame.width.max(1));
            frame.dots = lines.flat_map(|line| [line; 2]).collect::<Vec<_>>().concat();
            frame.height *= 2;
        }
        let codes = frame.dots.iter().map(|&dot| dot as u8).collect();
        let old_codes = std::mem::replace(&mut self.codes, codes);
        let old = std::mem::replace(&mut self.frame, frame);
        let is_alike = (old.width, old.height) == (self.frame.width, self.frame.height);
        if !is_alike || self.guns.len() != self.primaries().len() {
            self.start_afresh();
            return vec![0..self.width; self.height];
        }
        if old.dimming != self.frame.dimming {
            self.guns.iter_mut().for_each(Gun::forget_shades);
            return self.scan_all();
        }
        let lines = old_codes.chunks(old.width).zip(self.codes.chunks(old.width));
        let changed = lines.map(|(old, new)| self.optics.reach(difference(old, new)));
        self.scan(&changed.collect::<Vec<_>>())
    }

    /// Gives `pixels` the colours of some `columns` of row `y`, as `00RRGGBB`.
    pub fn paint(&mut self, y: usize, columns: Range<usize>, pixels: &mut [u32]) {
        let Some((first, others)) = self.guns.split_first_mut() else { return pixels.fill(0) };
        first.paint(y, columns.clone(), &self.optics, pixels, |_, part| part);
        for gun in others {
            gun.paint(y, columns.clone(), &self.optics, pixels, |pixel, part| pixel | part);
        }
    }

    fn primaries(&self) -> &'static [Option<usize>] {
        // With no early way out, it takes many dots at a time.
        let is_plain = self.frame.dots.iter().fold(true, |all, &dot| all & is_monochrome(dot));
        if is_plain { &[None] } else { &[Some(0), Some(1), Some(2)] }
    }

    fn start_afresh(&mut self) {
        self.guns.clear();
        if self.width * self.height == 0 || self.frame.dots.is_empty() {
            return;
        }
        let Frame { width: dots, height: lines, .. } = self.frame;
        self.optics = Optics::new((dots, lines), self.width, self.height, self.look.is_sharp);
        let gun = |&primary| Gun::new(primary, self.look.phosphor, lines, self.width);
        self.guns = self.primaries().iter().map(gun).collect();
        self.scan_all();
    }

    fn scan_all(&mut self) -> Vec<Range<usize>> {
        self.scan(&vec![0..self.width; self.frame.height])
    }

    /// Follows the `changed` columns of each scanline to those that they reach in each row of pixels.
    fn scan(&mut self, changed: &[Range<usize>]) -> Vec<Range<usize>> {
        let Self { guns, optics, .. } = self;
        guns.iter_mut().for_each(|gun| gun.scan(&self.frame, &self.codes, changed, optics));
        let mut reached = changed.to_vec();
        for (line, around) in optics.glow.iter().flat_map(|it| &it.between_lines).enumerate() {
            let columns = around.reach(changed);
            guns.iter_mut().for_each(|gun| gun.scatter(line, columns.clone(), around));
            reached[line] = hull(&reached[line], &columns);
        }
        optics.down.iter().map(|taps| taps.reach(&reached)).collect()
    }
}

/// A span that holds every dot in which two scanlines differ.
fn difference(old: &[u8], new: &[u8]) -> Range<usize> {
    if old == new {
        return 0..0;
    }
    let ((old_strides, old_rest), (new_strides, new_rest)) =
        (old.as_chunks::<STRIDE>(), new.as_chunks::<STRIDE>());
    let pairs = old_strides.iter().zip(new_strides);
    let first = pairs.clone().position(|(old, new)| old != new).unwrap_or(old_strides.len());
    let last = pairs.clone().rposition(|(old, new)| old != new).filter(|_| old_rest == new_rest);
    first * STRIDE..last.map_or(old.len(), |last| (last + 1) * STRIDE)
}

#[cfg(test)]
mod tests;
