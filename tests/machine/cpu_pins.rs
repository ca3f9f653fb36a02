//! When the CPU sees its interrupt pins and HOLD.
//!
//! The 8080's figures were measured on vm80a, a model derived from the die. The 8085's are from its data sheets.

use glasstty_machine::{Machine, StepKind, Time};

use crate::support::*;

/// At 1 MHz. The timer's outputs are the signals under test, and the 8257 moves four bytes: a HOLD of 17 clocks.
const BOARD: &str = r#"
    clocks.cpu = "1 MHz"
    rom.program.size = "1K"
    ram.ram.size = "32K"
    parts.dma = { type = "8257", clock = "cpu" }
    parts.timer.type = "8253"
    parts.armed.type = "latch"
    map = [
        { range = "0000-03FF", read = "program" },
        { range = "4000-400F", write = "dma" },
        { range = "5000-5003", write = "timer" },
        { range = "6000", write = "armed" },
        { range = "8000-FFFF", read = "ram", write = "ram" },
    ]
    [wires]
    "timer.clk0" = "cpu"
    "timer.clk1" = "cpu"
"#;

const INTR: &str = "'cpu.intr' = 'timer.out0 & armed.q0'";
const DMA: &str = "'cpu.hold' = 'dma.hrq'\n'dma.drq0' = 'timer.out1 & armed.q0'";
/// Every program begins with a stack and eight NOPs, and times count from the end of those.
const PROLOGUE: u64 = 10 + 8 * 4;

/// A board on which `timer.out0` and `timer.out1` rise at these times.
fn board(model: &str, wires: &str, program: &str, rises: [u64; 2]) -> Machine {
    let mut board =
        build(&format!("cpu = {{ model = '{model}', clock = 'cpu' }}{BOARD}{wires}"), &[]);
    burn(&mut board, &format!(" LXI SP,0 / DW 0,0,0,0 / {program} / DW 0,0,0,0,0,0,0,0,0,0,0,0"));
    for (counter, rise) in (0..).zip(rises) {
        // In mode 0 the output rises a clock after the count runs out.
        board.poke(0x5003, (counter as u8) << 6 | 0x10).unwrap();
        board.poke(0x5000 + counter, (PROLOGUE + rise - 1) as u8).unwrap();
    }
    for (address, value) in [(0x4001, 3), (0x4001, 0), (0x4008, 0x41), (0x6000, 1)] {
        board.poke(address, value).unwrap();
    }
    board
}

const LATE: u64 = 200;

/// When the step that `is_last` picks ends. A free run to then must leave the same CPU.
fn end_of(mut board: Machine, is_last: impl Fn(&Machine, StepKind) -> bool) -> u64 {
    let mut free = board.clone();
    let limit: Time = board.time(std::time::Duration::from_millis(5));
    loop {
        let kind = board.step(limit).kind;
        if is_last(&board, kind) {
            break;
        }
        assert!(board.now() < limit);
    }
    free.run_until(board.now(), |_| false);
    assert_eq!(free.cpu(), board.cpu());
    board.cpu().unwrap().states() - PROLOGUE
}

/// When the CPU begins to answer an interrupt.
fn answered(model: &str, wires: &str, program: &str, rises: [u64; 2]) -> u64 {
    let entry = if model == "8080" { 11 } else { 12 };
    end_of(board(model, wires, program, rises), |_, kind| kind == StepKind::Interrupt) - entry
}

/// When eight instructions of the program are done.
fn finished(model: &str, wires: &str, program: &str, rises: [u64; 2]) -> u64 {
    end_of(board(model, wires, program, rises), |board, _| {
        board.cpu().unwrap().instructions() == 9 + 8
    })
}

/// What DMA costs when it asks for the bus at each of the first T-states of `NOP` and then `instruction`.
fn costs<const N: usize>(model: &str, instruction: &str) -> [u64; N] {
    let time = |rise| finished(model, DMA, &format!("NOP / {instruction}"), [LATE, rise]);
    std::array::from_fn(|state| time(4 + state as u64) - time(LATE))
}

#[test]
fn the_8080_samples_int_in_the_last_t_state_of_an_instruction() {
    let times = [7, 8, 11, 12].map(|rise| answered("8080", INTR, "EI", [rise, LATE]));
    assert_eq!(times, [8, 12, 12, 16]);
}

#[test]
fn the_8085_samples_every_interrupt_in_the_t_state_before_the_last() {
    for pin in ["intr", "trap", "rst5_5", "rst6_5", "rst7_5"] {
        let wires = INTR.replace("intr", pin);
        let time = |rise| answered("8085", &wires, "MVI A,18H / SIM / EI", [rise, LATE]);
        assert_eq!([17, 18, 21, 22].map(time), [19, 23, 23, 27], "{pin}");
    }
}

#[test]
fn a_run_stops_short_of_a_marked_instruction_that_an_interrupt_comes_before() {
    let restart = INTR.replace("intr", "rst5_5");
    for (model, wires, program, length) in [
        ("8080", INTR, "DW 0,0 / EI / NOP", 6),
        ("8085", &restart, "MVI A,8 / SIM / EI / NOP", 5),
        ("8085", &restart, "EI / NOP / MVI A,8 / SIM", 5),
    ] {
        let mut board = board(model, wires, program, [1, LATE]);
        let (mut stepped, address) = (board.clone(), 3 + 8 + length);
        let interrupt =
            (0..100).map(|_| stepped.step(Time::NEVER)).find(|it| it.kind == StepKind::Interrupt);
        assert_eq!(interrupt.unwrap().pc, address, "{program}");

        let mut marks = glasstty_machine::Marks::default();
        marks.mark_memory(address..=address, false);
        assert!(board.run_short_of(&marks, stepped.now(), |_| false).is_break(), "{program}");
        assert!(board.cpu().unwrap().registers.pc < address, "{program}");
    }
}

#[test]
fn a_halt_ends_3_t_states_after_a_request_and_no_sooner_than_1_after_hlt() {
    let time = |model, rise| answered(model, INTR, "EI / HLT", [rise, LATE]);
    assert_eq!([1, 9, 10, 11, 12, 20].map(|rise| time("8080", rise)), [12, 12, 13, 14, 15, 23]);
    assert_eq!([1, 7, 8, 9, 10, 20].map(|rise| time("8085", rise)), [10, 10, 11, 12, 13, 23]);
}

#[test]
fn what_a_hold_of_17_clocks_costs_the_8080_depends_on_the_cycle_that_grants_it() {
    assert_eq!(costs("8080", "MOV B,B"), [15, 15, 16, 16, 16]);
    assert_eq!(costs("8080", "MVI A,0"), [16, 16, 17, 17, 17, 17, 16]);
    assert_eq!(costs("8080", "PUSH B"), [15, 15, 18, 18, 18, 18, 18, 18, 18, 18, 16]);
    assert_eq!(costs("8080", "OUT 0"), [16, 16, 17, 17, 17, 17, 18, 18, 18, 16]);
    assert_eq!(costs("8080", "DAD B"), [16, 16, 18, 18, 18, 18, 18, 18, 18, 16]);
    assert_eq!(costs::<16>("8080", "XTHL")[8..], [17, 18, 18, 18, 16, 16, 16, 16]);
}

#[test]
fn the_8085_keeps_the_bus_through_t3_and_works_on_through_t6() {
    assert_eq!(costs("8085", "INX B"), [15, 15, 17, 17, 17, 17]);
    assert_eq!(costs("8085", "MVI A,0"), [17, 17, 18, 18, 18, 18, 17]);
    assert_eq!(costs("8085", "DAD B"), [17, 17, 18, 18, 18, 18, 18, 18, 18, 17]);
}

#[test]
fn the_8080_grants_the_bus_within_5_clocks_even_in_dad() {
    for (rise, granted) in [(5, 6), (6, 11), (9, 11), (10, 14), (12, 14)] {
        // The pulse ends at a fixed time, so what it costs shows which cycle granted it.
        let pulse = "'cpu.hold' = 'timer.out1 & !timer.out0 & armed.q0'";
        let time = |rises| finished("8080", pulse, "NOP / DAD B", rises);
        let free_until = if granted == 6 { 8 } else { granted };
        let cost = |fall| time([fall, rise]) - time([LATE, LATE]);
        assert_eq!(cost(granted + 10), granted + 11 - free_until, "{rise}");
    }
}

#[test]
fn a_hold_that_misses_every_sample_is_not_granted() {
    let pulse = "'cpu.hold' = 'timer.out1 & !timer.out0 & armed.q0'";
    assert_eq!(finished("8080", pulse, "NOP", [9, 6]), 8 * 4);
}

#[test]
fn a_hold_that_never_ends_stops_the_cpu_but_not_the_run() {
    let mut board = board("8080", "'cpu.hold' = 'timer.out1 & armed.q0'", "NOP", [LATE, 5]);
    run_millis(&mut board, 50);
    assert_eq!(board.cpu().unwrap().instructions(), 9 + 2);
    board.poke(0x6000, 0).unwrap();
    run_micros(&mut board, 1 + 4);
    assert_eq!(board.cpu().unwrap().instructions(), 9 + 3);
}

#[test]
fn only_the_8085_samples_interrupts_while_it_is_held() {
    let wires = format!("{INTR}\n{DMA}");
    // The third instruction grants the bus, and would have ended at 12.
    assert_eq!([8, 12, 22].map(|rise| answered("8080", &wires, "EI", [rise, 9])), [32, 32, 32]);
    assert_eq!([22, 27, 28].map(|rise| answered("8085", &wires, "EI", [rise, 9])), [29, 29, 33]);
}

#[test]
fn a_hold_delays_the_8080s_interrupt_only_if_it_outlasts_the_instruction() {
    let wires = "'cpu.hold' = 'timer.out1 & !timer.out0 & armed.q0'\n'cpu.intr' = 'armed.q0'";
    assert_eq!([8, 9].map(|fall| answered("8080", wires, "EI / MOV B,B", [fall, 5])), [9, 14]);
}

#[test]
fn the_8080_keeps_the_bus_through_inta() {
    // The first write grants it, which costs 18 where a 5-state fetch would cost 15.
    assert_eq!(answered("8080", &format!("{INTR}\n{DMA}"), "EI", [9, 13]), 12 + 18);
}

#[test]
fn a_halted_8080_grants_the_bus_in_a_clock_and_wakes_3_after_hold_falls() {
    let time = |rise| answered("8080", &format!("{INTR}\n{DMA}"), "EI / HLT", [rise, 20]);
    assert_eq!([20, 30, 38, 39].map(time), [41, 41, 41, 42]);
}
