use glasstty_fuzz::Rng;
use glasstty_machine::Machine;

use super::*;
use crate::setup::{describe, fit_builtin_rom};

const PICTURES_A_SECOND: u32 = 60;

fn time(picture: u32) -> Duration {
    Duration::from_secs(1) * picture / PICTURES_A_SECOND
}

/// What is shown of frames whose rows are each one number, written in binary.
fn shown<const ROWS: usize>(
    is_fast: bool,
    pictures: impl IntoIterator<Item = [u8; ROWS]>,
) -> Vec<[u8; ROWS]> {
    let mut steadier = Steadier::default();
    let show = |(rows, picture): ([u8; ROWS], u32)| {
        let mut frame = Frame::blank(8, ROWS);
        for (at, dot) in frame.dots.iter_mut().enumerate() {
            *dot = [Dot::Unlit, Dot::Lit][usize::from(rows[at / 8] >> (at % 8) & 1)];
        }
        steadier.advance(time(picture), is_fast);
        steadier.steady_frame(&mut frame, ROWS);
        let number =
            |dots: &[Dot]| dots.iter().rfold(0, |n, &dot| n * 2 + u8::from(dot == Dot::Lit));
        std::array::from_fn(|row| number(&frame.dots[row * 8..][..8]))
    };
    pictures.into_iter().zip(0..).map(show).collect()
}

fn changes<T: PartialEq>(pictures: &[T]) -> usize {
    pictures.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

#[test]
fn one_blink_or_two_in_a_row_are_slowed_while_the_row_beside_them_counts() {
    for looks in [2, 4] {
        let mut rng = Rng::with_seed(1);
        let made: Vec<_> = (0..=240).map(|count| [rng.u8(..looks), count]).collect();
        let seen = shown(true, made.clone());
        assert!(seen.iter().zip(&made).all(|(seen, made)| seen[1] == made[1]));
        let blinks: Vec<_> = seen[60..].iter().map(|rows| rows[0]).collect();
        assert!((6..=9).contains(&changes(&blinks)), "{blinks:?}");
        assert_eq!(shown(false, made.clone()), made);
    }
}

#[test]
fn what_is_new_or_only_passes_through_is_shown_at_once() {
    let passing = [[0], [5], [0], [6], [0], [0]];
    assert_eq!(shown(true, passing), passing);
    assert_eq!(shown(true, [[0], [1], [0], [1], [0], [1], [7]])[3..], [[0], [0], [0], [7]]);
}

#[test]
fn a_row_that_stops_blinking_is_soon_shown_as_it_is() {
    let seen = shown(true, [[0], [1], [0]].into_iter().chain([[1]; 10]));
    assert_eq!((seen[3], seen[12]), ([0], [1]));
}

#[test]
fn a_picture_is_due_while_one_is_held_back_even_if_the_machine_has_slowed() {
    let (mut steadier, mut screen) = (Steadier::default(), Screen::default());
    for picture in 0..4 {
        assert!(!steadier.advance(time(picture), true));
        screen.cursor = (picture % 2 == 1).then_some((0, 0));
        steadier.steady_screen(&mut screen);
    }
    assert_eq!(screen.cursor, None);
    assert!(steadier.advance(time(4), false) && !steadier.advance(time(5), false));
}

#[test]
fn the_cursors_of_hardware_and_of_firmware_blink_at_about_their_usual_rate() {
    for name in ["bell", "vt100"] {
        let description = describe(name).unwrap();
        let mut machine = Machine::new(&description, &[]).unwrap();
        for slot in description.rom_slots() {
            fit_builtin_rom(&mut machine, slot).unwrap();
        }
        let (mut dots, mut text) = (Steadier::default(), Steadier::default());
        let (mut made, mut frames, mut screens) = (Vec::new(), Vec::new(), Vec::new());
        let mut rng = Rng::with_seed(2);
        for picture in 0..120 {
            let until = machine.now() + machine.time(Duration::from_millis(rng.u64(100..400)));
            machine.run_until(until, |_| false);
            let (mut frame, mut screen) = (machine.frame(), machine.screen());
            made.push(frame.clone());
            dots.advance(time(picture), true);
            text.advance(time(picture), true);
            dots.steady_frame(&mut frame, screen.rows.len());
            text.steady_screen(&mut screen);
            frames.push(frame);
            screens.push(screen);
        }
        assert!(changes(&made[60..]) > 20, "{name}");
        assert!((2..=3).contains(&changes(&frames[60..])), "{name}");
        assert!(changes(&screens[60..]) <= 3, "{name}");
    }
}
