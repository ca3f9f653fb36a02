//! Single steps, and the record of unmapped accesses.

use std::time::Duration;

use glasstty_machine::{Machine, StepKind, Time};
use proptest::prelude::*;

use crate::support::*;

/// All that the guest could know, and all that it has put out.
fn seen(machine: &mut Machine) -> impl PartialEq + use<> {
    let memory: Vec<u8> = (0..=0xFFFF).map(|address| machine.peek(address)).collect();
    (
        machine.now(),
        machine.cpu().cloned(),
        (machine.frames(), machine.underruns(), machine.picture_version()),
        machine.frame(),
        memory,
        machine.take_traffic(),
    )
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn the_fast_paths_of_a_free_run_agree_with_plain_steps(
        stages in prop::collection::vec((1..17_000u64, any::<u8>()), 12),
    ) {
        for (name, machine) in every_machine("sol20") {
            let mut stepped = with_input(name, machine);
            let mut free = stepped.clone();
            for &(micros, byte) in &stages {
                let end = free.now() + free.time(Duration::from_micros(micros));
                free.run_until(end, |_| false);
                while stepped.now() < end {
                    stepped.step(end);
                }
                prop_assert!(seen(&mut stepped) == seen(&mut free), "{} at {:?}", name, end);
                prop_assert_eq!(stepped.send(&[byte]), free.send(&[byte]));
            }
        }
    }
}

#[test]
fn a_step_lists_its_data_cycles_and_not_its_own_bytes() {
    let mut sol = sol_running("LXI H,1234H / SHLD 2000H / IN 0FFH", &[]);
    let steps: Vec<_> = (0..7).map(|_| sol.step(Time::NEVER)).collect();
    let cycles = |at: usize| -> Vec<_> {
        steps[at]
            .accesses
            .iter()
            .map(|cycle| (cycle.address, cycle.is_port, cycle.is_write, cycle.value))
            .collect()
    };
    assert_eq!((steps[2].pc, cycles(2)), (0xC004, vec![]));
    assert_eq!(cycles(3), [(0x2000, false, true, 0x34), (0x2001, false, true, 0x12)]);
    assert_eq!(cycles(4), [(0xFF, true, false, 0xFF)]);
    assert_eq!((steps[6].kind, sol.frames()), (StepKind::Idle, 1));
}

#[test]
fn taking_an_interrupt_is_a_step_of_its_own() {
    let mut bell = built_in("bell", &[]);
    (0..100_000).find(|_| bell.step(Time::NEVER).kind == StepKind::Interrupt).unwrap();
    assert_eq!(bell.cpu().unwrap().registers.pc, 0x34);
}

#[test]
fn unmapped_accesses_are_counted_by_instruction() {
    let mut sol = sol_running("LHLD 0D000H / STA 0C100H / OUT 0C8H / STA 0CC00H", &[]);
    run_millis(&mut sol, 1);
    let strays = sol.strays().iter();
    let strays: Vec<_> =
        strays.map(|it| (it.pc, it.access.address, it.last_address, it.count, it.is_rom)).collect();
    assert_eq!(
        strays,
        [
            (0xC004, 0xD000, 0xD001, 2, false),
            (0xC007, 0xC100, 0xC100, 1, true),
            (0xC00A, 0xC8, 0xC8, 1, false)
        ]
    );
}

/// Sets up an 8275 at C000 for 21 x 4 characters and an 8257 at E000 to feed it from 10F0. Then it keeps
/// changing that text, now and then to a special code, and the keyboard's scan lines.
fn dma_display(start_display: u8) -> String {
    format!(
        " ORG 0F800H / JMP $+3 / LXI H,0C001H / MVI M,0 / DCX H / MVI M,20 / MVI M,3 / MVI M,33H / \
        MVI M,93H / LXI H,0E008H / MVI M,80H / MVI L,4 / MVI M,0F0H / MVI M,10H / INX H / \
        MVI M,83 / MVI M,40H / MVI L,8 / MVI M,0A4H / MVI A,{start_display} / STA 0C001H / \
        MVI A,8AH / STA 8003H / TOP: LXI H,10F0H / MVI B,83 / NEXT: INR C / MOV A,C / CPI 0F1H / JZ PUT / \
        ANI 7FH / PUT: MOV M,A / INX H / ANI 0C0H / STA 8000H / LDA 8001H / XTHL / XTHL / DCR B / \
        JNZ NEXT / JMP TOP"
    )
}

/// The same from a CPU that answers each request with reads through the Bell's alias, across a page's end.
fn cpu_fed_display(start_display: u8) -> String {
    format!(
        " JMP START / ORG 34H / LXI SP,70F5H / POP H / POP H / POP H / POP H / POP H / POP H / POP H / \
        POP H / POP H / POP H / INR C / MOV A,C / ANI 0BFH / STA 60F9H / LXI SP,6400H / EI / \
        IDLE: LDA 2001H / LDA 4001H / JMP IDLE / \
        START: LXI SP,6400H / LXI H,9001H / MVI M,0 / DCX H / MVI M,19 / MVI M,3 / MVI M,0FFH / MVI M,9FH / \
        INX H / MVI M,{start_display} / MVI A,0DH / SIM / EI / JMP IDLE"
    )
}

proptest! {
    #![proptest_config(seeded(1))]

    #[test]
    fn rows_are_fed_alike_in_a_free_run_whatever_the_bursts(micros in 3000..9000u64) {
        for start_display in 0x20..0x40 {
            let boards = [
                (built_in("radio86rk", &[]), dma_display(start_display)),
                (build(OPEN_BELL, &[]), cpu_fed_display(start_display)),
            ];
            for (mut free, program) in boards {
                burn(&mut free, &program);
                follow_in_steps(free, micros)?;
            }
        }
    }
}

/// Runs `free` in stages of so many `micros`, beside a copy that is stepped.
fn follow_in_steps(mut free: Machine, micros: u64) -> Result<(), TestCaseError> {
    let mut stepped = free.clone();
    for _ in 0..8 {
        run_micros(&mut free, micros);
        while stepped.now() < free.now() {
            stepped.step(free.now());
        }
        prop_assert!(seen(&mut stepped) == seen(&mut free));
        prop_assert!(stepped.frame_so_far() == free.frame_so_far());
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_counter_gated_by_the_retrace_counts_the_same_in_a_free_run(
        mode in 0..6u8,
        count in 1..200u8,
        delay in 1..120u8,
        columns in 0..80u8,
        retrace in 0..16u8,
    ) {
        // It logs the count at uneven times, and changes the line's length after every fourth.
        let program = format!(
            " MVI A,{control} / STA 8003H / MVI A,{count} / STA 8000H / LXI H,6000H / \
            AGAIN: MOV A,L / ANI 15 / ADI {delay} / WAIT: DCR A / JNZ WAIT / MOV A,L / ANI 3 / JNZ LOG / \
            STA 9001H / MOV A,L / ANI 4 / XRI {columns} / STA 9000H / MVI A,24 / STA 9000H / \
            MVI A,99H / STA 9000H / MVI A,{retrace} / STA 9000H / \
            LOG: MOV A,L / ANI 1 / JNZ SKIP / LDA 8000H / MOV M,A / SKIP: INR L / JMP AGAIN",
            control = 0x10 | mode << 1,
        );
        let mut bell = build(OPEN_BELL, &[]);
        burn(&mut bell, &program);
        follow_in_steps(bell, 1900)?;
    }
}

#[test]
fn an_idle_loop_is_passed_over_exactly_and_one_that_only_seems_idle_is_run() {
    for program in [
        "LXI SP,1000H / POLL: CALL KEY / JNZ POLL / IN 0FCH / STA 2000H / JMP POLL / KEY: IN 0FAH / ANI 1 / RET",
        "LXI H,2000H / COUNT: INR M / XRA A / JMP COUNT",
        "LXI H,2000H / UNDO: INR M / DCR M / EI / DI / JMP UNDO",
        "LXI H,0CC00H / SHOW: INR M / DCR M / JMP SHOW",
    ] {
        let mut stepped = sol_running(program, &[]);
        stepped.type_codes(b"AB").unwrap();
        let mut free = stepped.clone();
        for millis in [3, 40, 17, 90] {
            let end = free.now() + free.time(Duration::from_millis(millis));
            free.run_until(end, |_| false);
            while stepped.now() < end {
                stepped.step(end);
            }
            assert!(seen(&mut stepped) == seen(&mut free), "{program} at {end:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn the_sols_rows_are_scanned_alike_in_a_free_run(
        micros in 33_000..40_000u64,
        pause in 1..12u8,
        snow in prop::sample::select(&["snow=on", "snow=off"][..]),
    ) {
        // Between pauses of up to two frames it changes a character, a cursor as often as not, and may scroll.
        let program = format!(
            "LXI H,0CC00H / AGAIN: MOV A,C / ADI 59H / MOV C,A / XRA M / MOV M,A / LXI D,97 / DAD D / \
            MOV A,H / ANI 3 / ORI 0CCH / MOV H,A / MOV A,C / ANI 3 / JNZ STILL / MOV A,L / ANI 1FH / OUT 0FEH / \
            STILL: MOV A,C / ANI {pause} / INR A / MOV D,A / WAIT: DCX D / MOV A,D / ORA A / JNZ WAIT / JMP AGAIN"
        );
        follow_in_steps(sol_running(&program, &["cursor=blink", snow]), micros)?;
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn the_vt100_stalls_and_shows_its_flags_alike_in_a_free_run(
        micros in 4000..9000u64,
        length in 1..130u8,
        dc011 in 0..4u8,
    ) {
        // One row links to itself. The flags are written into it as fast as can be, and the keyboard is kept busy.
        let program = format!(
            " MVI A,{dc011} / OUT 0C2H / LXI H,2000H+{length} / MVI M,7FH / INX H / MVI M,70H / \
            TOP: LXI H,2000H / MVI B,{length} / NEXT: IN 42H / ADD C / MOV C,A / ANI 3FH / MOV M,A / \
            INX H / DCR B / JNZ NEXT / MOV A,C / OUT 82H / JMP TOP",
            dc011 = dc011 << 4,
        );
        let mut vt100 = timed("vt100");
        burn(&mut vt100, &program);
        follow_in_steps(vt100, micros)?;
    }
}

#[test]
fn a_run_can_stop_at_each_of_the_vt100s_frames_while_its_interrupt_goes_unanswered() {
    let mut vt100 = timed("vt100");
    burn(&mut vt100, " MVI A,7FH / STA 2000H / MVI A,70H / STA 2001H / JMP $");
    let mut stepped = vt100.clone();
    for frames in 1..4 {
        vt100.run_until(vt100.time(Duration::from_secs(1)), |it| it.frames() >= frames);
        while stepped.frames() < frames {
            stepped.step(Time::NEVER);
        }
        assert_eq!(vt100.now(), stepped.now());
    }
}
