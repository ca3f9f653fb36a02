//! `glasstty FILE` with ROM sets, snapshots and programs, and the advice that other files get.

use std::fs;
use std::io::Write;

use glasstty_media::{Segment, hex};
use rawzip::{CompressionMethod, ZipArchiveWriter};

use crate::support::{Folder, corpus, glasstty, headless};

/// `MVI A,5AH / STA 1000H / HLT`
const MARKER: [u8; 6] = [0x3E, 0x5A, 0x32, 0x00, 0x10, 0x76];

pub fn zip<N: AsRef<str>>(files: impl IntoIterator<Item = (N, Vec<u8>)>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = ZipArchiveWriter::new(&mut bytes);
    for (name, content) in files {
        let file = archive.new_file(name.as_ref()).compression_method(CompressionMethod::DEFLATE);
        let (mut entry, config) = file.start().unwrap();
        let mut counter = config.wrap(std::io::sink());
        counter.write_all(&content).unwrap();
        entry.write_all(&miniz_oxide::deflate::compress_to_vec(&content, 1)).unwrap();
        entry.finish(counter.finish().unwrap().1).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

/// Files of the corpus, under names that tell nothing.
pub fn set(files: &[&str]) -> Vec<u8> {
    let file = |(at, name): (usize, &&str)| (format!("d/{at}"), fs::read(corpus(name)).unwrap());
    zip(files.iter().enumerate().map(file))
}

/// FF + FF + 02 at 1234: the check is FFFE, with 02 added to its low half alone.
const RADIO_TAPE: &[u8] = b"\x12\x34\x12\x36\xFF\xFF\x02\0\0\xE6\xFF\x00";

fn radio_loading(folder: &Folder, spec: &str) -> crate::support::Outcome {
    folder.write("halt", [0x76]);
    let radio = headless("radio86rk").args(["--rom", "halt", "--font", "halt", "--load", spec]);
    radio.commands(["peek 1233 5"]).inside(folder).run()
}

#[test]
fn a_radio_tape_file_loads_at_its_own_address_under_any_name() {
    let folder = Folder::new();
    folder.write("a.rkr", RADIO_TAPE);
    folder.write("b", [b"\xE6", RADIO_TAPE, &[0x1A; 99]].concat());
    for spec in ["a.rkr", "b", "a.rkr@1234"] {
        let outcome = radio_loading(&folder, spec);
        assert_eq!((&*outcome.stdout, &*outcome.stderr), ("1233: 00 FF FF 02 00\n", ""));
    }
    let raw = radio_loading(&folder, "a.rkr@1233");
    assert_eq!(raw.stdout, "1233: 12 34 12 36 FF\n");
    assert!(raw.stderr.contains("its header is loaded too"));
}

#[test]
fn a_damaged_radio_tape_file_is_refused_unless_the_user_insists() {
    let folder = Folder::new();
    folder.write("bad", [&RADIO_TAPE[..11], &[1]].concat());
    folder.write("short.RK", &RADIO_TAPE[..6]);
    folder.write("bare.gam", &RADIO_TAPE[..7]);
    folder.write("basic.rk", b"\xD3\xD3\xD3\xD3GAME\0\0");
    radio_loading(&folder, "bad").assert_error(&["bad: ", "is FF01", "gives FF00", "@1234"]);
    radio_loading(&folder, "short.RK").assert_error(&["1234-1236", "only 2 of those 3"]);
    radio_loading(&folder, "bare.gam").assert_error(&["no checksum"]);
    radio_loading(&folder, "basic.rk").assert_error(&["BASIC"]);
    let insisted = radio_loading(&folder, "bad@1234");
    assert_eq!(insisted.stdout, "1233: 00 FF FF 02 00\n");
    assert!(insisted.stderr.contains("warning: bad: "));
}

#[test]
fn a_hex_program_starts_where_it_says_or_else_at_its_first_byte() {
    let folder = Folder::new();
    let code = Segment { address: 0x200, bytes: MARKER.into() };
    let halt = Segment { address: 0x100, bytes: vec![0x76] };
    let halt_first = hex::write(&[halt.clone(), code.clone()]);
    let ending = |records| halt_first.replace(":00000001FF", records);
    for (text, marker) in [
        (halt_first.clone(), "00"),
        (hex::write(&[code, halt]), "5A"),
        (ending(":00020001FD"), "5A"),
        (ending(":00020000FE"), "5A"),
        (ending(":0400000300000200F7\n:00000001FF"), "5A"),
    ] {
        let run = headless(folder.write("program", &text)).commands(["wait 1s", "peek 1000 1"]);
        assert_eq!(run.stdout(), format!("1000: {marker}\n"), "{text}");
    }
}

#[test]
fn a_patch_in_a_hex_file_is_loaded_and_warned_of() {
    let folder = Folder::new();
    let file = folder.write("p.hex", ":0101000011ED\n:0101000022DC\n:00000001FF\n");
    let outcome = headless("sol20").option("--load", &file).commands(["peek 100 1"]).run();
    assert_eq!(outcome.stdout, "0100: 22\n");
    assert!(outcome.stderr.contains("warning: ") && outcome.stderr.contains("p.hex: line 2"));
}

#[test]
fn a_snapshot_opens_on_its_own_machine_with_its_own_roms() {
    let folder = Folder::new();
    folder.write("rom", MARKER);
    folder.write("sub/mine.toml", "extends = 'radio86rk'");
    for machine in ["radio86rk", "sub/mine.toml"] {
        let first = headless(machine).args(["--rom", "rom", "--font", "rom"]).inside(&folder);
        first.commands(["poke 2000 A5", "save sub/state"]).stdout();
        let again = headless("sub/state").commands(["peek 2000 1", "peek F800 1"]);
        assert_eq!(again.inside(&folder).stdout(), "2000: A5\nF800: 3E\n");
    }
    fs::remove_file(folder.path("sub/mine.toml")).unwrap();
    headless("sub/state").inside(&folder).run().assert_error(&["`mine`, which is not built in"]);
}

#[test]
fn a_file_that_cannot_be_run_is_told_what_it_needs() {
    let folder = Folder::new();
    let rom = hex::write(&[Segment { address: 0xC000, bytes: MARKER.into() }]);
    for (name, content, parts) in [
        ("a", &b"10 PRINT \"HI\"\r\n20 GOTO 10"[..], &["a BASIC listing", "type-file"][..]),
        ("B.COM", &MARKER, &["glasstty cputest"]),
        ("c", b"abc", &["SHA-1 a9993e364706816aba3e25717850c26c9cd0d89d", "sol20 --rom c"]),
        ("d", rom.as_bytes(), &["no RAM at C000", "SHA-1", "sol20 --rom d"]),
        ("e", b"7z\xBC\xAF\x27\x1C\0", &["unpack it first"]),
        ("f", &zip([("g/h", b"abc".into())]), &["no known dump", "f/g/h: 3 bytes, SHA-1 a9993e"]),
    ] {
        folder.write(name, content);
        headless(name).inside(&folder).run().assert_error(parts);
    }
}

#[test]
fn no_option_takes_a_file_of_another_kind_for_its_own() {
    let folder = Folder::new();
    folder.write("small.zip", zip([("a", MARKER.into())]));
    folder.write("game.rk", RADIO_TAPE);
    headless("bell").commands(["save state"]).inside(&folder).stdout();
    for (option, file, part) in [
        ("--rom", "small.zip", "no known dump for sol20"),
        ("--font", "small.zip", "no known dump for sol20's font slot"),
        ("--load", "small.zip", "this is a zip"),
        ("--rom", "state", "this is a snapshot"),
        ("--load", "state", "this is a snapshot"),
        ("--tape", "game.rk", "This is a Radio-86RK tape file"),
        ("--disk", "small.zip", "This is a zip"),
    ] {
        headless("sol20").option(option, file).inside(&folder).run().assert_error(&[file, part]);
    }
    for text in ["\tORG 100H\n\tRET\n", ":0101000011ED\n:00000001FF\n", "10 PRINT 1"] {
        let file = folder.write("text.com", text);
        glasstty(["cputest"]).args([file]).run().assert_error(&["not a CP/M program", "text"]);
    }
}

#[test]
fn a_zip_that_is_damaged_or_beyond_a_limit_is_refused() {
    let folder = Folder::new();
    let nested = (0..4).fold(b"abc".to_vec(), |inner, _| zip([("z", inner)]));
    let whole = zip([("a", b"some bytes to spoil".into())]);
    let mut spoilt = whole.clone();
    spoilt[36] ^= 1;
    for (bytes, part) in [
        (nested, "nested more than 3 deep"),
        (zip((0..=10_000).map(|at| (at.to_string(), Vec::new()))), "over 10000 files"),
        (zip((0..65).map(|at| (at.to_string(), vec![0; 1 << 20]))), "over 64 MiB"),
        (whole[..whole.len() - 9].to_vec(), "the zip is damaged"),
        (spoilt, "set.zip/a: the zip is damaged"),
    ] {
        glasstty(["roms"]).args([folder.write("set.zip", bytes)]).run().assert_error(&[part]);
    }
}

pub const VT100_CHIPS: [&str; 5] = [
    "vt100/23-034E2.bin",
    "vt100/23-018E2.bin",
    "vt100/23-061E2.bin",
    "vt100/23-033E2.bin",
    "vt100/23-032E2.bin",
];

#[test]
#[ignore = "needs the corpus"]
fn a_set_picks_its_machine_and_is_put_together() {
    let folder = Folder::new();
    let chip = |at: usize| fs::read(corpus(VT100_CHIPS[at])).unwrap();
    folder.write("joined", [2, 4, 3, 0].map(chip).concat());
    folder.write("set", set(&VT100_CHIPS));
    let peek =
        |line: crate::support::Glasstty| line.commands(["peek 0 2000"]).inside(&folder).run();
    let joined = peek(headless("vt100").option("--rom", "joined")).stdout;
    let one_by_one = [0, 2, 3, 4].map(|at| corpus(VT100_CHIPS[at]));
    let one_by_one = one_by_one.iter().fold(headless("vt100"), |it, at| it.option("--rom", at));
    for line in [headless("set"), headless("vt100").option("--rom", "set"), one_by_one] {
        let outcome = peek(line);
        assert!(
            outcome.stdout == joined && outcome.stderr.contains("23-033E2 from"),
            "{outcome:?}"
        );
    }
    folder.write("some", set(&VT100_CHIPS[..3]));
    peek(headless("some")).assert_error(&["lacks 23-032E2, 23-033E2"]);
    peek(headless("sol20").option("--rom", "set")).assert_error(&["only for vt100"]);
    assert!(
        glasstty(["roms", "set"]).inside(&folder).stdout().ends_with("5 known among 5 files\n")
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_usual_version_is_chosen_and_several_machines_are_listed() {
    let folder = Folder::new();
    let sol = ["sol/consol.bin", "sol/6575.bin", "sol/solos.bin", "sol/6574.bin"];
    let told = headless(folder.write("sol", set(&sol))).run().stderr;
    for part in ["sol20", "program: SOLOS from", "CONSOL)", "font: the 6574", "6575"] {
        assert!(told.contains(part), "{told}");
    }
    let mixed = folder.write("mixed", set(&["sol/solos.bin", "bell/a12.bin"]));
    headless(mixed).run().assert_error(&["several machines: sol20, bell"]);
}

#[test]
#[ignore = "needs the corpus"]
fn the_users_folders_fill_only_what_is_not_named() {
    let run = |line: crate::support::Glasstty| {
        let folders = ["vt100", "nonesuch", "radio86rk", "sol"];
        let solos = corpus("sol/solos.bin");
        let folders = folders.map(|it| solos.ancestors().nth(2).unwrap().join(it));
        let mut process = line.process();
        let output = process.env("GLASSTTY_ROMS", std::env::join_paths(folders).unwrap()).output();
        let output = output.unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    };
    let told = run(headless(corpus("sol/consol.bin")));
    assert!(told.contains("program: CONSOL") && told.contains("font: the 6574"), "{told}");
    assert!(told.contains("warning: GLASSTTY_ROMS: ") && !told.contains("SOLOS"), "{told}");
    assert!(!run(headless("sol20").option("--rom", corpus("sol/dpmon.bin"))).contains("program:"));
    run(headless(corpus("radio86rk/OTELLO.RKR")).commands(["expect УРОВЕНЬ ИГРЫ"]));
}

#[test]
#[cfg(all(feature = "window", target_os = "linux"))]
#[ignore = "needs Xvfb and the corpus"]
fn dropped_roms_restart_their_machine_or_bring_it() {
    crate::window::dropping::assert_roms_restart_their_machine_or_bring_it();
}
