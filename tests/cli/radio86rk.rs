//! The Radio-86RK: an 8275 fed by an 8257.

use crate::support::*;

const TWO_ROWS: &str = include_str!("radio86rk.asm");

fn monitor() -> Glasstty {
    headless("radio86rk")
        .option("--rom", corpus("radio86rk/monitor.bin"))
        .option("--font", corpus("radio86rk/font.bin"))
}

fn lines(radio: Glasstty) -> Vec<String> {
    let screen = radio.commands(["wait 20f", "screen"]).stdout();
    screen.lines().map(|line| line.trim().to_owned()).filter(|line| !line.is_empty()).collect()
}

#[test]
fn one_message_asks_for_all_the_roms_that_are_missing() {
    headless("radio86rk").run().assert_error(&["radio86rk needs", "--rom FILE", "--font FILE"]);
    let folder = Folder::new();
    let outcome = headless("radio86rk").option("--rom", folder.write("rom.bin", [0x76])).run();
    outcome.assert_error(&["--font FILE"]);
    assert!(!outcome.stderr.contains("--rom FILE"), "{}", outcome.stderr);
}

#[test]
fn the_8257_feeds_the_8275_and_the_screen_prints_in_cyrillic() {
    let folder = Folder::new();
    let radio = headless("radio86rk")
        .option("--rom", folder.assemble("rom.bin", TWO_ROWS))
        .option("--font", folder.write("font.bin", [0xFF; 1024]));
    assert_eq!(lines(radio), ["МИР!", "AB▘█"]);
}

#[test]
#[ignore = "needs the corpus"]
fn the_monitor_shows_its_banner_and_dumps_memory() {
    let radio = monitor().commands(["poke 100 12 34 56", r"type d100,102\r"]);
    assert_eq!(lines(radio), ["РАДИО-86РК", "-->D100,102", "0100 12 34 56", "-->"]);
}

#[test]
#[ignore = "needs the corpus"]
fn keys_typed_during_a_long_dump_are_not_lost_and_f4_stops_one() {
    let shown = lines(monitor().commands([r"type D0,FF\rD1100,1100\r"]));
    assert_eq!(shown[shown.len() - 3..], ["-->D1100,1100", "1100 00", "-->"]);
    let shown = lines(monitor().commands([r"type D0,FFFF\r", "expect 0020", "key f4"]));
    assert_eq!(shown.last().unwrap(), "-->");
}

#[test]
#[ignore = "needs the corpus"]
fn the_rus_lat_key_changes_alphabet() {
    let radio = monitor().commands(["type da", "key rus-lat", "type da"]);
    assert_eq!(lines(radio)[1], "-->DAДА");
}

#[test]
#[ignore = "needs the corpus"]
fn every_key_gives_the_monitor_the_code_that_the_layout_says() {
    let folder = Folder::new();
    let source = " LXI H,100H\nNEXT: CALL 0F803H\n MOV M,A\n INX H\n JMP NEXT";
    let logger = folder.assemble("log.hex", source);
    let codes = (0..0x80).filter(|&code| code != 0x1F && code != 0x5F).chain([0x1F]);
    let typed: String = codes.clone().map(|code| format!(r"\x{code:02X}")).collect();
    let radio = monitor().set("upper-case=off").option("--load", logger);
    let dump = radio
        .commands([r"type G0\r", "wait 1s", &format!("type {typed}"), "wait 1s", "peek 100 7F"])
        .stdout();
    let bytes = dump.split_whitespace().filter(|word| !word.ends_with(':'));
    let logged: Vec<u8> = bytes.map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect();
    assert_eq!(logged, codes.collect::<Vec<u8>>());
}

#[test]
fn press_and_release_hold_several_keys_of_the_matrix() {
    // Keeps the returns of row 1 at 0000 and port C at 0001.
    let source = " ORG 0F800H\n JMP $+3\n MVI A,8BH\n STA 8003H\n MVI A,0FDH\n STA 8000H\n\
                  LOOP: LHLD 8001H\n SHLD 0\n JMP LOOP";
    let folder = Folder::new();
    let changes =
        ["press left", "press up", r"press \r", "release left", "press shift", "press rus-lat"];
    let radio = headless("radio86rk")
        .option("--rom", folder.assemble("rom.bin", source))
        .option("--font", folder.write("font.bin", [0xFF; 1024]))
        .commands(changes.into_iter().flat_map(|change| [change, "wait 1s", "peek 0 2"]));
    let seen = radio.stdout().replace("0000: ", "");
    assert_eq!(seen, "EF EF\nCF EF\nCB EF\nDB EF\nDB CF\nDB 4F\n");
}

#[test]
#[ignore = "needs the corpus"]
fn a_game_that_polls_twice_a_second_takes_a_typed_key() {
    let folder = Folder::new();
    // The tape file has five bytes before the program, which lies at 0000.
    let game = std::fs::read(corpus("radio86rk/LORUNNER.GAM")).unwrap();
    let load = format!("{}@0", folder.write("game.bin", &game[5..]).display());
    let after = |command| {
        lines(monitor().option("--load", &load).commands([
            r"type G0\r",
            "wait 3s",
            command,
            "wait 20s",
        ]))
    };
    assert_ne!(after(r"type \x20"), after("wait 2s"));
}
