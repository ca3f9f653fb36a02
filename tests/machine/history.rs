//! Going back: by time, by frames and by instructions.

use std::time::Duration;

use glasstty_machine::{Disk, Machine, Modem, StepKind, Time};
use glasstty_media::disk::Geometry;
use glasstty_media::tape::{Baud, Stretch, Tape};
use proptest::prelude::*;

use crate::support::*;

/// A wait in microseconds, and then a kind of input and its value.
type Action = (u64, u8, u8);

fn actions() -> impl Strategy<Value = Vec<Action>> {
    prop::collection::vec((prop_oneof![Just(0), 1..15_000u64], 0..14u8, any::<u8>()), 10..40)
}

/// A machine refuses what it has no part for, and that must leave no mark either.
fn give(machine: &mut Machine, kind: u8, value: u8) {
    let (description, pick) = (machine.description().clone(), usize::from(value));
    let is_odd = value & 1 == 1;
    match kind {
        0 => _ = machine.type_codes(&[b'A' + value % 26, b'\r']),
        1 => _ = machine.send(&[value; 3]),
        2 => _ = machine.send_break(),
        3 => machine.set_modem(Modem { cts: is_odd, dsr: value & 2 == 0, dcd: value & 4 == 0 }),
        4 => machine.set_overruns(is_odd),
        5 => _ = machine.poke(u16::from(value) * 257, value),
        6 => _ = machine.load(u16::from(value) * 256, &[value; 9]),
        7 => machine.cancel_typing(),
        8 => {
            if let Some(key) = description.keys().iter().cycle().nth(pick) {
                _ = machine.press(&key.name);
            }
        }
        9 => {
            if let Some(mut registers) = machine.cpu().map(|cpu| cpu.registers) {
                registers.a = value;
                machine.set_registers(registers).unwrap();
            }
        }
        10 => _ = machine.change_tape(0, is_odd.then(|| tape_of(pick))),
        11 => _ = machine.rewind_tape(0),
        12 => {
            if let Some(switch) = description.switches().iter().cycle().nth(pick / 4) {
                _ = machine.set(&switch.name, &switch.positions[pick % switch.positions.len()]);
            }
        }
        // The largest is too much for a journal.
        _ => _ = machine.send(&vec![value; if value < 16 { 1 << 20 } else { 1 }]),
    }
}

fn tape_of(bytes: usize) -> Tape {
    let mut tape = Tape::default();
    tape.stretches = vec![Stretch::Bytes(Baud::default(), vec![0x55; bytes])];
    tape
}

fn remembering(mut machine: Machine) -> Machine {
    machine.keep_history();
    machine
}

fn span(machine: &Machine, millis: u64) -> Time {
    machine.time(Duration::from_millis(millis))
}

fn drain(machine: &mut Machine) {
    machine.take_traffic();
    machine.take_printed();
    (0..2).for_each(|deck| _ = machine.take_recording(deck));
}

/// All of a machine's state, without the output that it has yet to hand over.
fn state(machine: &Machine) -> String {
    let mut machine = machine.clone();
    drain(&mut machine);
    format!("{machine:?}")
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn a_rewound_run_is_the_straight_run_and_continues_as_it_did(
        actions in actions(),
        percent in 0..100u64,
    ) {
        for (name, mut straight) in every_machine("sol20") {
            let mut whole = remembering(straight.clone());
            let mut inputs = Vec::new();
            for &(micros, kind, value) in &actions {
                run_micros(&mut whole, micros);
                give(&mut whole, kind, value);
                inputs.push((whole.now(), kind, value));
            }
            let end = whole.now();
            let back = whole.time(whole.duration(end) * percent as u32 / 100);
            let mut rewound = whole.rewound(back).unwrap();

            let (past, future): (Vec<_>, Vec<_>) =
                inputs.into_iter().partition(|input| input.0 <= rewound.now());
            let play = |machine: &mut Machine, inputs: Vec<(Time, u8, u8)>, end| {
                for (time, kind, value) in inputs {
                    machine.run_until(time, |_| false);
                    give(machine, kind, value);
                }
                machine.run_until(end, |_| false);
            };
            play(&mut straight, past, end - back);
            prop_assert_eq!(difference(&state(&rewound), &state(&straight)), None, "{} on arrival", name);
            play(&mut rewound, future, end);
            prop_assert_eq!(difference(&state(&rewound), &state(&whole)), None, "{} afterwards", name);
        }
    }

    #[test]
    fn stepping_back_and_the_recent_steps_agree_with_stepping_forward(actions in actions()) {
        for name in glasstty_machines::names() {
            let mut machine = remembering(timed(name));
            if machine.cpu().is_none() {
                continue;
            }
            run_millis(&mut machine, 70);
            let (first, mut steps) = (state(&machine), Vec::new());
            for &(_, kind, value) in &actions {
                for _ in 0..20 {
                    let before = (machine.now(), machine.cpu().unwrap().registers);
                    let step = machine.step(machine.now() + span(&machine, 1));
                    if step.kind != StepKind::Idle {
                        steps.push((before, step));
                    }
                }
                give(&mut machine, kind, value);
            }
            let (count, mut recent) = (steps.len() as u64, Vec::new());
            let note = |before: &Machine, step: &_, _: &Machine| {
                recent.push(((before.now(), before.cpu().unwrap().registers), Clone::clone(step)));
            };
            machine.recent(count, note).unwrap();
            prop_assert_eq!(&recent, &steps, "{}", name);

            let back = machine.stepped_back(count).unwrap();
            prop_assert_eq!(back.now(), steps[0].0.0);
            prop_assert!(state(&back) == first, "{name} differs");
        }
    }
}

#[test]
fn the_future_is_forgotten_and_one_can_rewind_again() {
    let mut sol = remembering(sol_running("NOP", &[]));
    for value in 1..=3 {
        run_millis(&mut sol, 7000);
        sol.poke(0x100, value).unwrap();
    }
    let mut sol = sol.rewound(span(&sol, 8000)).unwrap();
    assert_eq!(sol.peek(0x100), 1);
    run_millis(&mut sol, 10_000);
    let sol = sol.rewound(span(&sol, 500)).unwrap();
    assert_eq!(sol.peek(0x100), 1);
    assert_eq!(sol.stepped_back(1).unwrap().code(0xC005)[0], 0x76);
    assert!(seconds(&sol.stepped_back(1).unwrap()) < 0.001);
}

#[test]
fn frames_are_counted_back_to_the_end_of_one() {
    for name in glasstty_machines::names() {
        let mut machine = remembering(built_in(name, &[]));
        run_frames(&mut machine, 3);
        let then = state(&machine);
        run_frames(&mut machine, 4);
        run_millis(&mut machine, 1);
        assert!(state(&machine.rewound_frames(4).unwrap()) == then, "{name} differs");
        assert_eq!(machine.rewound_frames(7).unwrap().now(), Time::ZERO);
        assert!(machine.rewound_frames(8).is_err());
    }
}

#[test]
fn replay_puts_nothing_out_twice() {
    let program = "MVI A,80H / OUT 0FAH / MVI A,'X' / OUT 0F9H / OUT 0FDH / OUT 0FBH";
    let mut sol = remembering(sol_running(program, &[]));
    sol.change_tape(0, Some(Tape::default())).unwrap();
    run_millis(&mut sol, 500);
    let output = |sol: &mut Machine| {
        let recording = sol.take_recording(0).unwrap();
        (sent(sol), sol.take_printed().unwrap(), recording.stretches.is_empty())
    };
    assert_eq!(output(&mut sol), (b"X".to_vec(), b"X".to_vec(), false));
    let mut rewound = sol.rewound(span(&sol, 100)).unwrap();
    assert_eq!(output(&mut rewound), (vec![], vec![], true));
    assert_eq!(rewound.tape(0), sol.tape(0));
}

/// The most that the heap grows by during `work`.
fn peak_megabytes(work: impl FnOnce()) -> f64 {
    allocation_counter::measure(work).bytes_max as f64 / 1e6
}

#[test]
fn a_busy_minute_is_kept_in_under_32_megabytes() {
    // It echoes its line to the printer and the tape, for ever.
    let program = "MVI A,80H / OUT 0FAH / ECHO: IN 0F9H / OUT 0F9H / OUT 0FBH / OUT 0FDH / \
                   MVI B,0 / REST: XTHL / XTHL / DCR B / JNZ REST / JMP ECHO";
    let mut sol = sol_running(&format!("LXI SP,100H / {program}"), &["disk=double"]);
    let peak = peak_megabytes(|| {
        sol.keep_history();
        sol.change_tape(0, Some(tape_of(500_000))).unwrap();
        sol.send(&vec![b'x'; 1 << 20]).unwrap();
        sol.type_codes(&vec![b'x'; 1 << 20]).unwrap();
        for millis in (0..85_000).step_by(2) {
            if millis % 10_000 == 5000 {
                let disk = Disk::new(vec![0; Geometry::Quad.size()]).unwrap();
                sol.insert_disk(0, disk, false).unwrap();
            }
            sol.send(b"xy").unwrap();
            run_millis(&mut sol, 2);
            drain(&mut sol);
        }
        let rewound = sol.rewound(span(&sol, 60_000)).unwrap();
        assert!(rewound.bytes_waiting() > sol.bytes_waiting() / 2 && rewound.now() < sol.now());
    });
    println!("{peak} MB");
    assert!(peak < 32.0, "{peak} MB");
    let error = sol.rewound(span(&sol, 80_000)).unwrap_err().to_string();
    assert!(error.starts_with("the history goes back only 6"), "{error}");
}

#[test]
fn endless_pokes_take_bounded_memory() {
    let mut sol = remembering(sol_running("NOP", &[]));
    let peak = peak_megabytes(|| {
        for count in 0..1_200_000u32 {
            sol.poke(0x100, count as u8).unwrap();
            if count % 1000 == 0 {
                run_micros(&mut sol, 10);
            }
        }
    });
    println!("{peak} MB");
    assert!(peak < 32.0, "{peak} MB");
}
