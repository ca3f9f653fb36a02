use glasstty_machine::Dot;

use super::*;
use crate::Phosphor;
use crate::canvas::scale::{Cover, level};

const SHARP: Look = Look { phosphor: Phosphor::White, is_sharp: true, is_full_screen: false };
const GLOWING: Look = Look { is_sharp: false, ..SHARP };

/// A 36 x 13 frame.
fn frame(dot: Dot, is_lit: impl Fn(usize, usize) -> bool) -> Frame {
    let mut frame = Frame::blank(36, 13);
    for (index, place) in frame.dots.iter_mut().enumerate() {
        if is_lit(index % 36, index / 36) {
            *place = dot;
        }
    }
    frame
}

fn tube(width: usize, height: usize, look: Look, frame: Frame) -> Tube {
    let mut tube = Tube::default();
    tube.adjust(width, height, look);
    tube.draw(frame);
    tube
}

/// The rows of pixels of a tube that has drawn `frame`.
fn picture(width: usize, height: usize, look: Look, frame: Frame) -> Vec<Vec<u32>> {
    pixels(&mut tube(width, height, look, frame))
}

fn pixels(tube: &mut Tube) -> Vec<Vec<u32>> {
    let mut rows = vec![vec![1; tube.width]; tube.height];
    rows.iter_mut().enumerate().for_each(|(y, row)| tube.paint(y, 0..row.len(), row));
    rows
}

fn rgb(picture: &[Vec<u32>], x: usize, y: usize) -> [u8; 3] {
    let [_, red, green, blue] = picture[y][x].to_be_bytes();
    [red, green, blue]
}

fn rows_of(changed: Vec<Range<usize>>) -> Vec<usize> {
    (0..changed.len()).filter(|&y| !changed[y].is_empty()).collect()
}

#[test]
fn the_sharp_look_fills_a_lit_frame_evenly_with_the_phosphors_colour() {
    let colours = [
        (Phosphor::White, 0xF4_FA_FF),
        (Phosphor::Green, 0x48_FF_68),
        (Phosphor::Amber, 0xFF_B0_20),
    ];
    for (phosphor, colour) in colours {
        let shown = picture(101, 77, Look { phosphor, ..SHARP }, frame(Dot::Bright, |_, _| true));
        assert_eq!(shown.concat(), [colour; 101 * 77]);
    }
}

#[test]
fn a_colour_picture_keeps_its_colours_on_any_phosphor() {
    let look = Look { phosphor: Phosphor::Amber, ..SHARP };
    assert_eq!(rgb(&picture(72, 52, look, frame(Dot::Blue, |_, _| true)), 9, 9), Dot::Blue.rgb());
}

#[test]
fn scanlines_show_where_there_is_room_for_them() {
    let column = |height| {
        let shown = picture(144, height, GLOWING, frame(Dot::Lit, |_, _| true));
        (0..height).map(|y| rgb(&shown, 72, y)[2]).collect::<Vec<_>>()
    };
    let [gap, slope, middle, ..] = column(65)[30..] else { unreachable!() };
    assert!(gap < 160 && gap < slope && slope < middle && middle > 240, "{gap} {slope} {middle}");
    let cramped = column(18);
    assert!(cramped[5..13].iter().all(|level| level.abs_diff(cramped[5]) <= 1), "{cramped:?}");
}

#[test]
fn a_line_that_is_drawn_twice_is_two_scanlines() {
    let mut doubled = Frame::blank(36, 6);
    doubled.is_doubled = true;
    doubled.dots[2 * 36..3 * 36].fill(Dot::Lit);
    let mut plain = Frame::blank(36, 12);
    plain.dots[4 * 36..6 * 36].fill(Dot::Lit);
    assert!(picture(72, 60, GLOWING, doubled) == picture(72, 60, GLOWING, plain));
}

#[test]
fn a_dot_glows_faintly_and_not_far_unless_the_look_is_sharp() {
    let dot = || frame(Dot::Lit, |x, y| (x, y) == (18, 6));
    let (glowing, sharp) = (picture(144, 52, GLOWING, dot()), picture(144, 52, SHARP, dot()));
    for (x, y) in [(77, 26), (74, 29)] {
        assert!((5..70).contains(&rgb(&glowing, x, y)[2]), "{:?}", rgb(&glowing, x, y));
        assert_eq!(rgb(&sharp, x, y), [0; 3]);
    }
    assert_eq!(rgb(&glowing, 100, 26), [0; 3]);
}

#[test]
fn one_changed_scanline_repaints_only_the_rows_that_its_light_reaches() {
    for (look, rows) in [(SHARP, 30..36), (GLOWING, 18..48)] {
        let mut tube = tube(104, 78, look, frame(Dot::Lit, |_, _| false));
        assert_eq!(rows_of(tube.draw(frame(Dot::Lit, |_, y| y == 5))), Vec::from_iter(rows));
        assert!(rows_of(tube.draw(frame(Dot::Lit, |_, y| y == 5))).is_empty());
    }
}

#[test]
fn one_changed_dot_repaints_only_the_columns_near_it() {
    let dot = |is_lit| {
        let mut frame = Frame::blank(160, 10);
        frame.dots[70] = if is_lit { Dot::Lit } else { Dot::Unlit };
        frame
    };
    assert_eq!(tube(320, 30, SHARP, dot(false)).draw(dot(true))[0], 128..160);
    assert_eq!(tube(320, 30, GLOWING, dot(true)).draw(dot(false))[0], 120..168);
}

#[test]
fn fixed_point_is_within_two_levels_of_the_exact_light() {
    let (dots, lines, width, height) = (200, 40, 311, 130);
    let mut rng = glasstty_fuzz::Rng::with_seed(0);
    let mut frame = Frame::blank(dots, lines);
    // From dark at the left to solid at the right.
    for (at, dot) in frame.dots.iter_mut().enumerate() {
        *dot = if rng.usize(30..170) < at % dots { Dot::Bright } else { Dot::Unlit };
    }
    let shown = picture(width, height, GLOWING, frame.clone());
    let lit: Vec<f32> = frame.dots.iter().map(|&dot| f32::from(dot == Dot::Bright)).collect();
    let (across, glow_across) = (Cover::spread(dots, width, 0.0), Cover::blur(dots, width, 1.05));
    let [down, glow_down] = [0.8, 0.0].map(|depth| Cover::spread(lines, height, depth));
    let between = Cover::blur(lines, lines, 0.6);
    for (x, (across, glow_across)) in across.iter().zip(&glow_across).enumerate() {
        let column = |cover: &Cover| lit.chunks(dots).map(|it| cover.mix(it)).collect::<Vec<_>>();
        let (beam, glow) = (column(across), column(glow_across));
        let halos: Vec<f32> = between.iter().map(|cover| cover.mix(&glow)).collect();
        for (y, (down, glow_down)) in down.iter().zip(&glow_down).enumerate() {
            let exact = level(0.85 * down.mix(&beam) + 0.11 * glow_down.mix(&halos));
            assert!(rgb(&shown, x, y)[2].abs_diff(exact) <= 2, "{x}, {y}");
        }
    }
}

#[test]
fn a_frame_with_no_dots_is_black() {
    for (width, height) in [(0, 0), (0, 13), (36, 0)] {
        let mut tube = tube(80, 60, GLOWING, frame(Dot::Lit, |_, _| true));
        tube.draw(Frame::blank(width, height));
        tube.draw(Frame::blank(width, height));
        assert_eq!(pixels(&mut tube).concat(), [0; 80 * 60]);
    }
}

#[test]
fn dim_dots_take_the_phosphors_colour_and_are_darker_than_lit_ones() {
    let green = Look { phosphor: Phosphor::Green, ..SHARP };
    let [dim, lit] =
        [Dot::Dim, Dot::Lit].map(|dot| rgb(&picture(72, 52, green, frame(dot, |_, _| true)), 9, 9));
    assert!(dim[0] < dim[1] && dim[1] < lit[1], "{dim:?} {lit:?}");
}

#[test]
fn turning_the_brightness_down_darkens_dots_that_have_not_changed() {
    let mut dimmed = frame(Dot::Lit, |_, _| true);
    let mut turned = tube(72, 52, GLOWING, dimmed.clone());
    let before = rgb(&pixels(&mut turned), 9, 9);
    dimmed.dimming = 128;
    assert_eq!(turned.draw(dimmed.clone()), vec![0..72; 52]);
    assert!(
        rgb(&pixels(&mut turned), 9, 9) < before
            && pixels(&mut turned) == picture(72, 52, GLOWING, dimmed)
    );
}
