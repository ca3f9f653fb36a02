//! `glasstty FILE`.

use super::*;

/// Puts `GO` in the screen's last row, and stops.
const PROGRAM: [u8; 7] = [0x21, b'G', b'O', 0x22, 0xC0, 0xCF, 0x76];

#[test]
fn a_tape_is_known_by_its_content_and_started_at_its_own_speed() {
    let folder = Folder::new();
    for (name, baud) in [("a.cas", Baud::B1200), ("b.svt", Baud::B300), ("c.wav", Baud::B1200)] {
        let path = write_tape(&folder, name, &tape_of(baud, &PROGRAM));
        std::fs::rename(path, folder.path("game")).unwrap();
        headless("game:ro").inside(&folder).commands(["expect GO"]).stdout();
    }
}

#[test]
fn an_ent_file_is_started_at_its_first_address_though_that_is_not_its_lowest() {
    let folder = Folder::new();
    let file = folder.write("a.txt", "ENTER 2000\n21 47 4F 22 C0 CF 76\n1000: 76/\n");
    headless(file).commands(["expect GO"]).stdout();
}

#[test]
fn data_is_loaded_but_not_started() {
    let (folder, mut tape) = (Folder::new(), Tape::default());
    let header = Header { kind: 0xC2, ..Header::new("TEXT", 0x1000) };
    tape.push_record(Baud::B1200, header, &PROGRAM).unwrap();
    let file = write_tape(&folder, "a.cas", &tape);
    let outcome = headless(file).commands([PROMPT, "peek 1000 1", "peek CFC0 1"]).run();
    assert_eq!(outcome.stdout, "1000: 21\nCFC0: 20\n");
    assert!(outcome.stderr.contains("TEXT is not marked as a program"), "{outcome:?}");
}

#[test]
fn a_disk_is_booted() {
    let folder = Folder::new();
    let mut image = vec![0; 89_600];
    // The single-density boot enters the fifth sector at its fifth byte.
    image[4 * 256 + 4..][..PROGRAM.len()].copy_from_slice(&PROGRAM);
    headless(folder.write("disk", image)).commands(["expect GO"]).stdout();
}

#[test]
fn any_other_binary_file_is_refused_with_advice() {
    let folder = Folder::new();
    headless(folder.write("a.bin", [0xC3, 0, 0])).run().assert_error(&["a.bin: not a", "--load"]);
}

/// A tape of one record whose type says that it is machine code.
fn marked_as_code(folder: &Folder, data: &[u8]) -> PathBuf {
    write_tape(folder, "a.cas", &tape_of(Baud::B1200, data))
}

#[test]
fn a_basic_program_stays_on_its_tape_and_asks_for_basic() {
    let folder = Folder::new();
    let file = marked_as_code(&folder, b"\x08\x0A\x00\x9A\"A\"\r\x05\x14\x00\xA5\r\x01");
    let outcome = headless(file).commands([PROMPT, "peek 1000 1", "tape 1"]).run();
    assert!(outcome.stdout.contains("1000: 00") && outcome.stdout.contains("0:00 of"));
    assert!(outcome.stderr.contains("DATA is a BASIC program"), "{outcome:?}");
}

#[test]
fn text_is_loaded_but_not_run() {
    let folder = Folder::new();
    // As code, this would store `GO` at 4141.
    let file = marked_as_code(&folder, b"!GO\"AAv and some more words, to make a line\r");
    let outcome = headless(file).commands([PROMPT, "peek 1000 1", "peek 4141 1"]).run();
    assert_eq!(outcome.stdout, "1000: 21\n4141: 00\n");
    assert!(outcome.stderr.contains("DATA is text"), "{outcome:?}");
}

/// A personality module that ignores all before MODE, and then takes only `EX` and an address.
const SPARTAN: &str = "
        ORG 0C000H
        JMP START
START:  LXI SP,0CC00H
IDLE:   CALL KEY
        CPI 80H
        JNZ IDLE
LINE:   CALL KEY
        CPI 'E'
        JNZ IDLE
        CALL KEY
        CALL KEY
DIGIT:  CALL KEY
        SUI '0'
        JC GO
        DAD H
        DAD H
        DAD H
        DAD H
        ORA L
        MOV L,A
        JMP DIGIT
GO:     PCHL
KEY:    IN 0FAH
        RRC
        JC KEY
        IN 0FCH
        RET
";

#[test]
fn a_rom_that_needs_mode_and_reads_no_tape_starts_a_tape_and_an_ent_file() {
    let folder = Folder::new();
    folder.write("rom.asm", SPARTAN);
    glasstty(["asm", "rom.asm", "-o", "rom.hex"]).inside(&folder).stdout();
    marked_as_code(&folder, &PROGRAM);
    folder.write("a.ent", "ENTER 2000\n21 47 4F 22 C0 CF 76/\n");
    for (file, is_put) in [("a.cas", true), ("a.ent", false)] {
        let sol = headless(file).inside(&folder).option("--rom", "rom.hex");
        let outcome = sol.commands(["expect GO"]).run();
        assert_eq!(outcome.status, 0, "{outcome:?}");
        assert_eq!(outcome.stderr.contains("put straight into memory"), is_put, "{outcome:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_personality_module_starts_a_tape_and_an_ent_file() {
    let folder = Folder::new();
    let tape = marked_as_code(&folder, &PROGRAM);
    let ent = folder.write("a.ent", "ENTER 2000\n21 47 4F 22 C0 CF 76/\n");
    for (rom, has_xeq) in [("solos", true), ("bootload", true), ("consol", false), ("dpmon", false)]
    {
        for file in [&tape, &ent] {
            let sol = headless(file).option("--rom", corpus(&format!("sol/{rom}.bin")));
            let outcome = sol.commands(["expect GO"]).run();
            assert_eq!(outcome.status, 0, "{rom}: {outcome:?}");
            let is_put = outcome.stderr.contains("put straight into memory");
            assert_eq!(is_put, file == &tape && !has_xeq, "{rom}: {outcome:?}");
        }
    }
}
