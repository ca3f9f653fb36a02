//! `glasstty asm`.

use std::fs;

use crate::support::{Folder, Outcome, glasstty};

const SOURCE: &str = " ORG 100H\nGO: JMP GO\n DS 1\n DB 7\n";

fn asm(folder: &Folder, source: &str, output: &str) -> Outcome {
    glasstty(["asm", source, "-o", output]).inside(folder).run()
}

#[test]
fn a_binary_starts_at_the_lowest_address_and_has_ff_in_its_gaps() {
    let folder = Folder::new();
    assert_eq!(fs::read(folder.assemble("a.bin", SOURCE)).unwrap(), [0xC3, 0, 1, 0xFF, 7]);
}

#[test]
fn a_name_that_ends_in_hex_gives_intel_hex() {
    let folder = Folder::new();
    for name in ["a.hex", "B.HEX"] {
        let text = fs::read_to_string(folder.assemble(name, SOURCE)).unwrap();
        assert_eq!(text, ":03010000C3000138\n:0101040007F3\n:00000001FF\n");
    }
}

#[test]
fn every_mistake_is_listed_and_the_old_output_stays() {
    let folder = Folder::new();
    folder.write("a.asm", " JMP X\r\n NOP\r\n RST 9\r\n");
    let output = folder.write("a.bin", "old");
    let outcome = asm(&folder, "a.asm", "a.bin");
    assert_eq!(outcome.status, 2);
    assert_eq!(outcome.stderr, "a.asm:1: `X` is not defined\na.asm:3: RST takes 0 to 7, not 9\n");
    assert_eq!(fs::read(output).unwrap(), b"old");
}

#[test]
fn the_source_is_never_overwritten() {
    let folder = Folder::new();
    let source = folder.write("a.asm", SOURCE);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("a.asm", folder.path("link")).unwrap();
        asm(&folder, "a.asm", "link").assert_error(&["link", "overwrite the source"]);
    }
    asm(&folder, "a.asm", "./a.asm").assert_error(&["a.asm", "overwrite the source"]);
    fs::hard_link(&source, folder.path("twin")).unwrap();
    assert_eq!(asm(&folder, "a.asm", "twin").status, 0);
    assert_eq!(fs::read_to_string(source).unwrap(), SOURCE);
}

#[test]
fn a_missing_or_codeless_source_is_named_and_nothing_is_written() {
    let folder = Folder::new();
    asm(&folder, "a.asm", "a.bin").assert_error(&["a.asm"]);
    folder.write("a.asm", "X EQU 1\n");
    asm(&folder, "a.asm", "a.bin").assert_error(&["a.asm", "no code"]);
    assert!(!folder.path("a.bin").exists());
}

#[test]
fn the_dialect_decides_the_bytes_and_choosing_none_gets_advice() {
    let folder = Folder::new();
    folder.write("a.asm", " DW 'TE'\n");
    for (dialect, bytes) in [("cpm", b"TE"), ("intel", b"ET")] {
        let run = glasstty(["asm", "a.asm", "-o", "a.bin", "--dialect", dialect]);
        assert_eq!(run.inside(&folder).run().stderr, "");
        assert_eq!(fs::read(folder.path("a.bin")).unwrap(), bytes);
    }
    let Outcome { status, stderr, .. } = asm(&folder, "a.asm", "a.bin");
    assert_eq!(status, 0);
    assert!(stderr.starts_with("a.asm:1: warning: 'TE'") && stderr.contains("--dialect cpm"));

    folder.write("a.asm", " NOP ! RET\n");
    let Outcome { status, stderr, .. } = asm(&folder, "a.asm", "a.bin");
    assert_eq!(status, 2);
    assert!(stderr.ends_with("a.asm: it assembles with `--dialect cpm`\n"), "{stderr}");
}

#[test]
fn includes_come_from_the_sources_folder_in_any_letter_case_and_no_other() {
    let folder = Folder::new();
    fs::create_dir(folder.path("src")).unwrap();
    folder.write("outside.lib", " DB 2\n");
    let library = folder.write("src/Defs.lib", b" DB 1 ; \xD0\xD2\xC9\xD7\xC5\xD4\r\n");
    folder.write("src/a.asm", " MACLIB DEFS\n");
    assert_eq!(asm(&folder, "src/a.asm", "a.bin").stderr, "");
    assert_eq!(fs::read(folder.path("a.bin")).unwrap(), [1]);
    asm(&folder, "src/a.asm", "src/Defs.lib").assert_error(&["overwrite the source"]);
    assert!(fs::read(library).unwrap().starts_with(b" DB 1"));

    let mut refusals = vec![("../outside.lib", "own folder"), ("outside.lib", "no such file")];
    #[cfg(unix)]
    std::os::unix::fs::symlink("../outside.lib", folder.path("src/link.lib")).unwrap();
    refusals.extend(cfg!(unix).then_some(("link.lib", "leads out")));
    for (name, cause) in refusals {
        folder.write("src/a.asm", format!(" INCLUDE {name}\n"));
        let Outcome { status, stderr, .. } = asm(&folder, "src/a.asm", "a.bin");
        assert!(status == 2 && stderr.contains("a.asm:1: ") && stderr.contains(cause), "{stderr}");
    }
}

#[test]
fn a_listing_is_written_but_not_over_the_source_or_the_output() {
    let folder = Folder::new();
    folder.write("a.asm", SOURCE);
    let list = |name| glasstty(["asm", "a.asm", "-o", "a.bin", "--listing", name]).inside(&folder);
    list("a.asm").run().assert_error(&["overwrite the source"]);
    list("./a.bin").run().assert_error(&["one file"]);
    list("a.prn").stdout();
    let listing = fs::read_to_string(folder.path("a.prn")).unwrap();
    assert!(listing.contains("0100 C3 00 01        2  GO: JMP GO\n"), "{listing}");
}

#[test]
fn parity_bits_tape_leader_and_what_follows_ctrl_z_are_passed_over() {
    let folder = Folder::new();
    let text = b" DB 'Hi'\r\n DB 1\r\n";
    let with_bit_7 = |rule: fn(u8) -> u32| text.map(|it| it | (rule(it) as u8) << 7).to_vec();
    for bytes in [
        with_bit_7(u8::count_ones),
        with_bit_7(|byte| byte.count_ones() + 1),
        with_bit_7(|_| 1),
        b"\0\0 DB 'Hi'\r\n\0\0 DB 1\r\n\x1A\x01\0\xFF".to_vec(),
    ] {
        folder.write("a.asm", bytes);
        assert_eq!(asm(&folder, "a.asm", "a.bin").stderr, "");
        assert_eq!(fs::read(folder.path("a.bin")).unwrap(), b"Hi\x01");
    }
}
