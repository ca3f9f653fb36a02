//! `parts` and `diagnose`, and the walk-through in their page.

mod misleading;

use crate::support::*;

const PAGE: &str = include_str!("../../docs/guides/diagnosis.md");

/// The walk-through's fenced blocks in this language.
fn blocks(language: &str) -> Vec<&'static str> {
    let section = PAGE.split("\n## ").find(|section| section.starts_with("Walk-through")).unwrap();
    crate::support::code_blocks(section, language)
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

fn diagnosis_of(source: &str) -> String {
    let folder = Folder::new();
    let rom = folder.assemble("rom.bin", &format!("{source}\n ORG 7FFH\n DB 0\n"));
    headless("bell").option("--rom", rom).commands(["wait 100ms", "diagnose"]).stdout()
}

#[test]
fn the_walk_through_finds_the_misplaced_8251_and_mends_it() {
    let (folder, board) = (Folder::new(), blocks("toml")[0]);
    let (lines, outputs) = (blocks("sh"), blocks("text"));
    folder.write("board.toml", board);
    let found = from_page(lines[0], &folder).stdout();
    // `....` stands for what depends on the firmware's layout.
    assert_eq!(found.lines().count(), outputs[0].lines().count(), "{found}");
    for (line, shown) in found.lines().zip(outputs[0].lines()) {
        assert_has(line, &shown.split("....").collect::<Vec<_>>());
    }
    folder.write("board.toml", board.replace("A000-BFFF", "2000-3FFF"));
    assert!(from_page(lines[0], &folder).stdout().starts_with(outputs[1]));
}

#[test]
#[ignore = "needs the corpus"]
fn bells_own_rom_gives_the_misplaced_8251_away_and_is_healthy_otherwise() {
    let folder = Folder::new();
    let diagnose = |board: &str| {
        folder.write("board.toml", board);
        from_page(blocks("sh")[0], &folder).option("--rom", corpus("bell/a12.bin")).stdout()
    };
    let board = blocks("toml")[0];
    assert_has(
        &diagnose(board),
        &["2001 written", "usart (8251) was never initialised", "A000-BFFF"],
    );
    assert_has(&diagnose(&board.replace("A000-BFFF", "2000-3FFF")), &["No faults found."]);
}

#[test]
fn a_healthy_machine_has_no_faults_and_a_report_on_its_parts() {
    for machine in ["sol20", "bell", "bell-matrix", "tvt1", "th6416"] {
        let text = headless(machine).commands(["wait 500ms", "diagnose", "parts"]).stdout();
        assert!(text.starts_with("No faults found.\n"), "{machine}: {text}");
        assert_has(&text, &["  frames "]);
    }
}

#[test]
fn a_stuck_loop_is_named_with_what_it_polls() {
    let text = diagnosis_of(" STA 10H\nAGAIN: LDA 2001H\n ANI 2\n JZ AGAIN");
    assert_has(
        &text,
        &[
            "stuck, whatever is typed or sent, in a loop at 0003-0008",
            "2001 (usart status), always",
            "ROM was written to:\n   0010 written once, from 0000",
            "crtc (8275) shows nothing",
            "timer (8253) was never initialised",
        ],
    );
}

#[test]
fn a_masked_request_comes_before_the_halt_and_the_underruns_that_it_causes() {
    let text = diagnosis_of(" MVI A,20H\n STA 6001H\n LDA 6801H\n EI\n HLT");
    let place = |part| text.find(part).unwrap_or_else(|| panic!("no `{part}` in:\n{text}"));
    assert!(place("RST 6.5 is pending but never taken: it is masked") < place("halted at 0009"));
    assert!(place("halted at 0009") < place("had a DMA underrun"));
}

#[test]
fn a_long_delay_is_not_stuck_and_a_jump_into_nothing_is_a_fault() {
    assert_has(
        &diagnosis_of("AGAIN: DCX B\n MOV A,B\n ORA C\n JNZ AGAIN\n HLT"),
        &["Note: the CPU is busy"],
    );
    assert_has(&diagnosis_of(" JMP 9000H\n ORG 38H\n JMP 9000H"), &["1. The CPU runs at 9000"]);
}

#[test]
fn overruns_are_counted() {
    let folder = Folder::new();
    let rom = folder.assemble("rom.bin", "AGAIN: JMP AGAIN\n ORG 7FFH\n DB 0\n");
    let sol = headless("sol20").option("--rom", rom).args(["--overruns"]);
    let text = sol.commands(["wait 10ms", "send abcd", "wait 200ms", "diagnose"]).stdout();
    assert_has(&text, &["had an overrun 3 times"]);
}

#[test]
fn parts_speaks_as_the_data_sheets_do() {
    assert_has(
        &headless("bell").commands(["wait 200ms", "parts"]).stdout(),
        &[
            "80 characters by 25 rows of 10 lines",
            "58.82 Hz, 270 lines",
            "asynchronous, 16x, 8 bits, no parity, 2 stop bits",
            "9600 baud",
            "mode 3 (square wave)",
            "port A      input",
            "7000-77FF (dack)",
        ],
    );
    headless("bell").commands(["parts crt"]).run().assert_error(&["crt", "crtc"]);
}

#[test]
fn looking_feeds_the_8275_nothing() {
    let folder = Folder::new();
    // Starts the display, then reads one byte through the alias when DRQ first rises.
    let source =
        " MVI A,20H\n STA 6001H\n LDA 6801H\nAGAIN: RIM\n ANI 20H\n JZ AGAIN\n LDA 7000H\n HLT";
    let rom = folder.assemble("rom.bin", &format!("{source}\n ORG 7FFH\n DB 0\n"));
    let bell = || headless("bell").option("--rom", &rom).commands(["wait 1f", "wait 800us"]);
    let undisturbed = bell().commands(["parts"]).stdout();
    assert_has(&undisturbed, &["filling     1 of 80", "drq=1"]);
    let looked_at = bell().commands(["peek 7000 800", "peek 6800 2", "diagnose", "parts"]).stdout();
    assert!(looked_at.ends_with(&undisturbed), "{looked_at}");
}
