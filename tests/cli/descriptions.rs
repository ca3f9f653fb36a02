//! The examples of the reference for descriptions.

use crate::support::*;

const REFERENCE: &str = include_str!("../../docs/reference/descriptions.md");

/// The contents of the page's code blocks in `language`.
fn blocks(language: &str) -> Vec<&'static str> {
    crate::support::code_blocks(REFERENCE, language)
}

#[test]
fn the_worked_example_shows_what_it_is_sent_at_either_rate() {
    let folder = Folder::new();
    folder.write("board.toml", blocks("toml")[0]);
    folder.assemble("board.bin", blocks("asm")[0]);
    for baud in ["baud=300", "baud=9600"] {
        let board = headless("board.toml").inside(&folder).option("--rom", "board.bin").set(baud);
        assert_eq!(
            board.commands(["send HELLO", "expect HELLO", "screen"]).stdout().trim(),
            "HELLO"
        );
    }
}

#[test]
fn the_extension_adds_its_ram_to_a_sol() {
    let folder = Folder::new();
    let sol = headless(folder.write("more.toml", blocks("toml")[1]));
    assert_eq!(
        sol.commands(["poke DFFF 5A", "peek DFFF 1", "peek 4000 1"]).stdout(),
        "DFFF: 5A\n4000: FF\n"
    );
}
