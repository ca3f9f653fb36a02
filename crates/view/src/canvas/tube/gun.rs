//! An electron gun: the light that it puts on the tube, and the pixels that this comes to.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use glasstty_machine::{Dot, Frame};

use super::optics::{LINE_UNIT, Optics, PIXEL_UNIT, Taps, add_rows};
use crate::Phosphor;
use crate::canvas::scale;

/// A pixel's light, less this many bits, still tells apart the darkest sRGB levels.
const SPARE_BITS: u32 = 2;
const STEPS: usize = 1 << (u16::BITS - SPARE_BITS);

/// The light of a row of dots at the picture's width, wherever the row is. Empty if it is dark.
#[derive(Default)]
struct Shade {
    beam: Vec<u16>,
    /// What is scattered sideways.
    glow: Vec<u16>,
}

/// A monochrome picture needs one gun, and is three times as quick to draw as one in colour.
pub struct Gun {
    /// The primary that it lights, if it does not light all three.
    primary: Option<usize>,
    phosphor: Phosphor,
    /// The pixel for each step of light.
    palette: Box<[u32; STEPS]>,
    /// Each distinct row of dots on the tube, so that one which only moves is not shaded again.
    shades: BTreeMap<Vec<u8>, Arc<Shade>>,
    lines: Vec<Arc<Shade>>,
    /// For each scanline, the glow that falls on it from all around.
    halos: Vec<Vec<u16>>,
    /// Room for one row of pixels' light.
    lights: Vec<u16>,
}

impl Gun {
    /// One for a dark tube of so many scanlines, `width` pixels wide.
    pub fn new(primary: Option<usize>, phosphor: Phosphor, lines: usize, width: usize) -> Self {
        let colour = match primary {
            Some(primary) => std::array::from_fn(|at| f32::from(at == primary)),
            None => tint(phosphor),
        };
        let mut palette = Box::new([0; STEPS]);
        for (step, pixel) in palette.iter_mut().enumerate() {
            let light = (step << SPARE_BITS) as f32 / PIXEL_UNIT;
            let [red, green, blue] = colour.map(|part| scale::level(part * light));
            *pixel = u32::from_be_bytes([0, red, green, blue]);
        }
        Self {
            primary,
            phosphor,
            palette,
            shades: BTreeMap::new(),
            lines: vec![Arc::default(); lines],
            halos: vec![vec![0; width]; lines],
            lights: vec![0; width],
        }
    }

    /// Forgets how rows were shaded, as their dots have another brightness.
    pub fn forget_shades(&mut self) {
        self.shades.clear();
    }

    /// Takes up the scanlines of `frame` that have `changed` columns. `codes` are its dots as bytes.
    pub fn scan(&mut self, frame: &Frame, codes: &[u8], changed: &[Range<usize>], optics: &Optics) {
        let mut known = [None; 1 << u8::BITS];
        let mut light = |dot: Dot| {
            *known[usize::from(dot as u8)].get_or_insert_with(|| {
                (light_of(frame, dot, self.primary, self.phosphor) * LINE_UNIT).round() as u16
            })
        };
        let rows = frame.dots.chunks(frame.width).zip(codes.chunks(frame.width));
        for (line, (dots, codes)) in rows.enumerate().filter(|it| !changed[it.0].is_empty()) {
            self.lines[line] = self.shades.get(codes).cloned().unwrap_or_else(|| {
                let lit = dots.iter().enumerate().filter(|it| *it.1 != Dot::Unlit);
                let lit: Vec<_> = lit.map(|(at, &dot)| (at, light(dot))).collect();
                let glow = optics.glow.as_ref().map(|glow| glow.across.print(&lit));
                let shade =
                    Shade { beam: optics.across.print(&lit), glow: glow.unwrap_or_default() };
                self.shades.entry(codes.into()).or_insert(Arc::new(shade)).clone()
            });
        }
        self.shades.retain(|_, shade| Arc::strong_count(shade) > 1);
    }

    /// Works out some `columns` of a scanline's halo again, from the lines around it.
    pub fn scatter(&mut self, line: usize, columns: Range<usize>, around: &Taps) {
        let halo = &mut self.halos[line][columns.clone()];
        halo.fill(0);
        let glow =
            |(line, share): (usize, _)| Some((self.lines[line].glow.get(columns.clone())?, share));
        add_rows(halo, around.shares().filter_map(glow));
    }

    /// Works out its part of the `pixels` in some `columns` of row `y`, and has `mix` put it in.
    pub fn paint(
        &mut self,
        y: usize,
        columns: Range<usize>,
        optics: &Optics,
        pixels: &mut [u32],
        mix: impl Fn(u32, u32) -> u32,
    ) {
        let lights = &mut self.lights[..columns.len()];
        // Half a step, to round to the nearest.
        lights.fill(1 << (SPARE_BITS - 1));
        let beam =
            |(line, share): (usize, _)| Some((self.lines[line].beam.get(columns.clone())?, share));
        add_rows(lights, optics.down[y].shares().filter_map(beam));
        if let Some(glow) = &optics.glow {
            let halo = |(line, share): (usize, _)| (&self.halos[line][columns.clone()], share);
            add_rows(lights, glow.down[y].shares().map(halo));
        }
        let palette = &*self.palette;
        for (pixel, light) in pixels.iter_mut().zip(&*lights) {
            *pixel = mix(*pixel, palette[usize::from(light >> SPARE_BITS)]);
        }
    }
}

pub fn is_monochrome(dot: Dot) -> bool {
    matches!(dot, Dot::Unlit | Dot::Dim | Dot::Lit | Dot::Bright)
}

fn light_of(frame: &Frame, dot: Dot, primary: Option<usize>, phosphor: Phosphor) -> f32 {
    let light = scale::light(frame.rgb(dot)[primary.unwrap_or(0)]);
    match primary {
        Some(primary) if is_monochrome(dot) => light * tint(phosphor)[primary],
        _ => light,
    }
}

fn tint(phosphor: Phosphor) -> [f32; 3] {
    let levels = match phosphor {
        Phosphor::White => [0xF4, 0xFA, 0xFF],
        Phosphor::Green => [0x48, 0xFF, 0x68],
        Phosphor::Amber => [0xFF, 0xB0, 0x20],
    };
    levels.map(scale::light)
}
