//! Random ROMs, switches, media and input on every machine. Nothing may panic or hang, and every way of running
//! must give the same machine.

mod boards;
mod input;
mod marks;
mod modes;
mod program;
mod sight;
mod twins;

use self::boards::Board;

/// The seed chooses among `boards` too.
fn fuzz(boards: &[Board], quick: impl Iterator<Item = u64>) {
    let boards = boards.to_vec();
    glasstty_fuzz::run_seeds(quick, move |rng| {
        let board = &boards[(rng.get_seed() % boards.len() as u64) as usize];
        let machine = board.build(rng);
        twins::compare(machine.clone(), rng);
        marks::compare(machine, rng);
        true
    });
}

#[test]
fn the_sol() {
    fuzz(&[Board::sol(false)], 0..4);
}

#[test]
fn the_sol_with_its_keys_rehearsed() {
    fuzz(&[Board::sol(true)], 0..1);
}

#[test]
fn the_bell() {
    fuzz(&[Board::bell("bell")], 0..4);
}

#[test]
fn the_bell_with_a_matrix() {
    fuzz(&[Board::bell("bell-matrix")], 0..4);
}

#[test]
fn the_vt100() {
    fuzz(&[Board::vt100()], 0..8);
}

#[test]
fn the_altair_with_a_vdm1() {
    fuzz(&[Board::vdm1()], 0..6);
}

#[test]
fn the_ap32() {
    fuzz(&[Board::ap32()], 0..4);
}

#[test]
fn the_radio() {
    fuzz(&[Board::radio()], 0..4);
}

#[test]
fn boards_that_give_the_fast_paths_more_to_get_wrong() {
    // An 8251 is reset during a byte, and takes the end of it for a start bit.
    let false_start = 151_217_713_362_057;
    fuzz(&[Board::open_bell(), Board::crowded_radio()], (0..8).chain([false_start]));
}

#[test]
fn the_sdk85() {
    fuzz(&[Board::sdk85()], 0..4);
}

#[test]
fn a_board_with_a_console() {
    fuzz(&[Board::with_console()], 0..8);
}

#[test]
fn the_machines_with_no_cpu() {
    let boards: Vec<_> = glasstty_machines::names().filter_map(Board::without_cpu).collect();
    assert_eq!(boards.len() + 8, glasstty_machines::names().count(), "a machine is not fuzzed");
    fuzz(&boards, 0..8);
}
