//! How the light of dots reaches pixels, in 16-bit fixed point.
//!
//! Every step is a sum of shares over a run of pixels, which compilers turn into vector instructions.

use std::ops::Range;

use crate::canvas::scale::Cover;
use crate::canvas::span::hull;

/// How far the light swings between the middle of a scanline and the gap.
const SCANLINE_DEPTH: f32 = 0.8;
/// The pixels to a scanline between which the gaps fade in. With fewer they could only beat with the pixels.
const SCANLINE_ROOM: Range<f32> = 1.5..3.0;
/// The light of the beam itself, and what is scattered around it.
const BEAM: f32 = 0.85;
const GLOW: f32 = 0.11;
/// The standard deviation of the glow, as a part of the picture's height.
const GLOW_WIDTH: f32 = 0.007;

/// Full light along a scanline, and in a pixel, where the middle of a scanline is overdriven.
pub const LINE_UNIT: f32 = 32768.0;
pub const PIXEL_UNIT: f32 = 16384.0;

/// The pixels in a vector of 128 bits.
const LANES: usize = 8;

/// `share` 65536ths of a light.
#[inline]
fn part(light: u16, share: u16) -> u16 {
    ((u32::from(light) * u32::from(share)) >> u16::BITS) as u16
}

/// Adds to `sums` a share of each of some rows of light, which are as long.
#[inline]
pub fn add_rows<'a>(sums: &mut [u16], mut rows: impl Iterator<Item = (&'a [u16], u16)>) {
    // Two at a time halve the traffic to the sums.
    while let Some((one, one_share)) = rows.next() {
        let (other, other_share) = rows.next().unwrap_or((one, 0));
        for (sum, (&one, &other)) in sums.iter_mut().zip(one.iter().zip(other)) {
            *sum = sum.wrapping_add(part(one, one_share)).wrapping_add(part(other, other_share));
        }
    }
}

fn fixed(share: f32) -> u16 {
    (share * 65536.0).round() as u16
}

/// The beam's way from dots to pixels: first along each scanline, then down the picture.
#[derive(Default)]
pub struct Optics {
    pub across: Stamps,
    pub down: Vec<Taps>,
    pub glow: Option<Glow>,
}

/// The same for the light that is scattered.
pub struct Glow {
    pub across: Stamps,
    /// From scanlines to scanlines.
    pub between_lines: Vec<Taps>,
    pub down: Vec<Taps>,
}

impl Optics {
    /// For a frame of `dots` by `lines`, on `width` by `height` pixels.
    pub fn new((dots, lines): (usize, usize), width: usize, height: usize, is_sharp: bool) -> Self {
        let Range { start, end } = SCANLINE_ROOM;
        let room = (height as f32 / lines as f32 - start) / (end - start);
        let (beam, depth) =
            if is_sharp { (1.0, 0.0) } else { (BEAM, SCANLINE_DEPTH * room.clamp(0.0, 1.0)) };
        let down = |depth, gain: f32| {
            Taps::of(&Cover::spread(lines, height, depth), gain * PIXEL_UNIT / LINE_UNIT)
        };
        // Under about half a dot, a bell curve would miss some dots' light.
        let in_dots = |dots: f32| (GLOW_WIDTH * dots).max(0.6);
        let glow = || Glow {
            across: Stamps::new(&Cover::blur(dots, width, in_dots(dots as f32 * 0.75)), dots),
            between_lines: Taps::of(&Cover::blur(lines, lines, in_dots(lines as f32)), 1.0),
            down: down(0.0, GLOW),
        };
        Self {
            across: Stamps::new(&Cover::spread(dots, width, 0.0), dots),
            down: down(depth, beam),
            glow: (!is_sharp).then(glow),
        }
    }

    /// The columns of pixels that get light from some `dots` of a scanline.
    pub fn reach(&self, dots: Range<usize>) -> Range<usize> {
        let glow = self.glow.as_ref().map(|glow| glow.across.reach(dots.clone()));
        hull(&self.across.reach(dots), &glow.unwrap_or_default())
    }
}

/// The scanlines that light one row.
pub struct Taps {
    first: usize,
    shares: Vec<u16>,
}

impl Taps {
    fn of(covers: &[Cover], gain: f32) -> Vec<Self> {
        let taps = |cover: &Cover| Self {
            first: cover.dots().start,
            shares: cover.shares().map(|(_, share)| fixed(share * gain)).collect(),
        };
        covers.iter().map(taps).collect()
    }

    /// Each scanline, and its share.
    pub fn shares(&self) -> impl Iterator<Item = (usize, u16)> {
        (self.first..).zip(self.shares.iter().copied())
    }

    /// The columns that a change reaches in this row, given those that it does in each scanline.
    pub fn reach(&self, changed: &[Range<usize>]) -> Range<usize> {
        changed[self.first..][..self.shares.len()].iter().fold(0..0, |all, one| hull(&all, one))
    }
}

/// The mark that each dot of a scanline leaves on a row of pixels. Only lit dots cost anything.
#[derive(Default)]
pub struct Stamps {
    width: usize,
    stamps: Vec<Stamp>,
}

/// It covers whole vectors, so that each is read back just as its neighbour wrote it.
#[derive(Clone, Default)]
struct Stamp {
    first: usize,
    shares: Vec<[u16; LANES]>,
}

impl Stamps {
    fn new(covers: &[Cover], dots: usize) -> Self {
        let mut stamps = vec![Stamp::default(); dots];
        for (pixel, cover) in covers.iter().enumerate() {
            for (dot, share) in cover.shares() {
                let Stamp { first, shares } = &mut stamps[dot];
                if shares.is_empty() {
                    *first = pixel / LANES;
                }
                let vector = pixel / LANES - *first;
                shares.resize(vector + 1, [0; LANES]);
                shares[vector][pixel % LANES] = fixed(share);
            }
        }
        Self { width: covers.len(), stamps }
    }

    /// The light along the row, given the place and the light of each `lit` dot. Empty for none.
    pub fn print(&self, lit: &[(usize, u16)]) -> Vec<u16> {
        if lit.is_empty() {
            return Vec::new();
        }
        let mut row = vec![[0; LANES]; self.width.div_ceil(LANES)];
        for &(dot, light) in lit {
            let Stamp { first, shares } = &self.stamps[dot];
            let sums = row[*first..][..shares.len()].iter_mut();
            for (sums, shares) in sums.zip(shares) {
                *sums = std::array::from_fn(|at| part(light, shares[at]).wrapping_add(sums[at]));
            }
        }
        row.into_flattened()
    }

    fn reach(&self, dots: Range<usize>) -> Range<usize> {
        // In a tiny picture, the glow of some dots falls between the pixels.
        let mut marks = self.stamps[dots].iter().filter(|stamp| !stamp.shares.is_empty());
        let Some(left) = marks.next() else { return 0..0 };
        let right = marks.next_back().unwrap_or(left);
        left.first * LANES..self.width.min((right.first + right.shares.len()) * LANES)
    }
}
