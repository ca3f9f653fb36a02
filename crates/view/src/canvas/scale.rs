//! Scaling in linear light.
//!
//! A dot is seldom a whole number of pixels. A pixel that straddles two dots takes light from each
//! in proportion, so every dot gives the same light wherever it falls.

use std::f32::consts::TAU;
use std::ops::Range;

/// The light of an sRGB level, from 0 to 1.
pub fn light(level: u8) -> f32 {
    match f32::from(level) / 255.0 {
        dark @ ..0.04045 => dark / 12.92,
        level => ((level + 0.055) / 1.055).powf(2.4),
    }
}

/// The sRGB level that gives `light`, or the brightest.
pub fn level(light: f32) -> u8 {
    let level = match light {
        dark @ ..0.003_130_8 => dark * 12.92,
        light => 1.055 * light.powf(1.0 / 2.4) - 0.055,
    };
    (level * 255.0).round() as u8
}

/// The dots that light one pixel, along one axis.
#[derive(Debug, PartialEq)]
pub struct Cover {
    first: usize,
    /// How much of each dot's light it gets.
    shares: Vec<f32>,
}

impl Cover {
    /// The cover of each pixel, when `dots` are spread over `pixels`.
    ///
    /// Within a dot, the light swings by `depth` about its mean, and is greatest in the middle.
    pub fn spread(dots: usize, pixels: usize, depth: f32) -> Vec<Cover> {
        // Measured so that a pixel is `dots` long and a dot is `pixels` long, every edge is whole.
        let light_up_to = |place: usize| {
            let swing = (TAU * place as f32 / pixels as f32).sin() * pixels as f32 / TAU;
            (place as f32 - depth * swing) / dots as f32
        };
        let cover = |pixel: usize| {
            let (start, end) = (pixel * dots, (pixel + 1) * dots);
            let share = |dot: usize| {
                let within = |place: usize| place.saturating_sub(dot * pixels).min(pixels);
                light_up_to(within(end)) - light_up_to(within(start))
            };
            let covered = start / pixels..end.div_ceil(pixels);
            Cover { first: covered.start, shares: covered.map(share).collect() }
        };
        (0..pixels).map(cover).collect()
    }

    /// The same through a bell curve, whose standard deviation is `width` dots.
    pub fn blur(dots: usize, pixels: usize, width: f32) -> Vec<Cover> {
        let cover = |pixel: usize| {
            let middle = (pixel as f32 + 0.5) * dots as f32 / pixels as f32;
            let share = |dot: usize| {
                let distance = (dot as f32 + 0.5 - middle) / width;
                (-distance * distance / 2.0).exp() / (width * TAU.sqrt())
            };
            let first = (middle - 3.0 * width) as usize;
            let end = dots.min((middle + 3.0 * width).ceil() as usize);
            Cover { first, shares: (first..end).map(share).collect() }
        };
        (0..pixels).map(cover).collect()
    }

    pub fn dots(&self) -> Range<usize> {
        self.first..self.first + self.shares.len()
    }

    /// Each of those dots, and its share.
    pub fn shares(&self) -> impl Iterator<Item = (usize, f32)> {
        self.dots().zip(self.shares.iter().copied())
    }

    /// The pixel's light, given that of each dot.
    #[cfg(test)]
    pub fn mix(&self, lights: &[f32]) -> f32 {
        self.shares().map(|(dot, share)| lights[dot] * share).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_survives_the_trip_through_light() {
        (0..=255).for_each(|at| assert_eq!(level(light(at)), at));
        assert_eq!([0.5, 1.5].map(level), [188, 255]);
    }

    #[test]
    fn a_pixel_between_two_dots_takes_half_of_each() {
        let cover = |first, shares: &[f32]| Cover { first, shares: shares.to_vec() };
        assert_eq!(
            Cover::spread(2, 3, 0.0),
            [cover(0, &[1.0]), cover(0, &[0.5, 0.5]), cover(1, &[1.0])]
        );
    }

    #[test]
    fn every_dot_gives_the_same_light_at_any_size_and_depth_of_scanline() {
        const DOTS: usize = 36;
        for (pixels, depth) in (1..150).zip([0.0, 0.7, 1.0].into_iter().cycle()) {
            let covers = Cover::spread(DOTS, pixels, depth);
            for lit in 0..DOTS {
                let lights: [f32; DOTS] = std::array::from_fn(|dot| f32::from(dot == lit));
                let total: f32 = covers.iter().map(|cover| cover.mix(&lights)).sum();
                let width = pixels as f32 / DOTS as f32;
                assert!((total - width).abs() < 1e-4, "dot {lit} in {pixels} pixels: {total}");
            }
        }
    }
}
