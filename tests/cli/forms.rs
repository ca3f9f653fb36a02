//! Every kind of text file gives the same result however it was saved.

use crate::support::{Folder, Glasstty, glasstty, headless};

/// `text` as editors, shells and CP/M leave it.
fn saved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let dos = text.replace('\n', "\r\n");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let padded = |text: &str, filler| {
        let mut bytes = format!("{text}\x1A").into_bytes();
        bytes.resize(bytes.len().next_multiple_of(128), filler);
        bytes
    };
    vec![
        ("LF", text.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("UTF-8 with a mark", format!("\u{FEFF}{dos}").into()),
        ("UTF-16 with a mark", utf16(&format!("\u{FEFF}{dos}"), u16::to_le_bytes)),
        ("UTF-16 without", utf16(text, u16::to_be_bytes)),
        ("no-break spaces", text.replace(' ', "\u{A0}").into()),
        ("no final newline", text.trim_end().into()),
        ("Ctrl-Z padding", padded(dos.trim_end(), 0x1A)),
        ("a stale record", padded(&dos, 0xE5)),
    ]
}

/// Also with blank lines and trailing blanks, and as `other_case`.
fn edited(text: &str, other_case: &str) -> Vec<(&'static str, Vec<u8>)> {
    let mut forms = saved(text);
    forms.extend([
        ("blank lines", format!("\n \t\n{}", text.replace('\n', "\n\n")).into()),
        ("trailing blanks", text.replace('\n', "    \t\n").into()),
        ("the other case", other_case.into()),
    ]);
    forms
}

#[track_caller]
fn assert_all(forms: Vec<(&str, Vec<u8>)>, line: impl Fn(&Folder) -> Glasstty, expected: &str) {
    let folder = Folder::new();
    for (form, bytes) in forms {
        folder.write("file", bytes);
        let outcome = line(&folder).inside(&folder).run();
        assert!(outcome.status == 0 && outcome.stdout.contains(expected), "{form}: {outcome:#?}");
    }
}

#[test]
fn programs() {
    let load = |_: &Folder| headless("sol20").option("--load", "file").commands(["peek 1AB 4"]);
    for text in ["ENTER 01AB\n01AB: 3E 4A\nC9/\n", ":0301AB003E4AC900\n:00000001FF\n"] {
        assert_all(edited(text, &text.to_lowercase()), load, "01AB: 3E 4A C9 00\n");
    }
}

#[test]
fn tapes() {
    let text = "SVT1\nB 300\nH 42 00 0002 01AB 01AB\nD 3E4A\n";
    let mut forms = edited(text, &text.to_lowercase());
    let latin1 = [text.as_bytes(), b"L caf\xE9\x1A"].concat();
    forms.push(("Latin-1", [&latin1[..], &[b'?'; 128][latin1.len()..]].concat()));
    for (form, bytes) in forms {
        let folder = Folder::new();
        folder.write("file", bytes);
        glasstty(["tape", "extract", "file", "out"]).inside(&folder).stdout();
        let record = std::fs::read_dir(folder.path("out")).unwrap().next().unwrap().unwrap();
        let record = std::fs::read_to_string(record.path()).unwrap();
        assert_eq!(record, "ENTER 01AB\r\n01AB: 3E 4A/\r\n", "{form}");
    }
}

#[test]
fn scripts() {
    let text = "# enter two bytes\ntype EN 1AB\\r3\ntype E 4\ntype A/\\r\nwait 50ms\npeek 1ab 3\n";
    let upper = text.to_uppercase().replace("\\R", "\\r");
    let run = |_: &Folder| headless("sol20").option("--script", "file");
    assert_all(edited(text, &upper), run, "01AB: 3E 4A 00\n");
}

#[test]
fn a_script_can_still_type_blanks() {
    let text = "type EN\ntype  \ntype 1AB\\r3E\\x20\ntype 4A/\\r\nwait 50ms\npeek 1AB 2\n";
    let run = |_: &Folder| headless("sol20").option("--script", "file");
    assert_all(vec![("LF", text.into())], run, "01AB: 3E 4A\n");
}

#[test]
fn typed_text() {
    let run =
        |_: &Folder| headless("sol20").commands(["type-file file", "wait 50ms", "peek 1AB 3"]);
    assert_all(saved("EN 1AB\n3E 4A\n"), run, "01AB: 3E 4A 00\n");
}

#[test]
fn descriptions() {
    let text = "extends = 'sol20'\nbus.floating = '0x4a'\nram.extra.size = '1k'\n\
                [[map]]\nrange = 'd000'\nread = 'extra'\n";
    let upper =
        |(at, part): (usize, &str)| if at % 2 == 1 { part.to_uppercase() } else { part.into() };
    let upper: Vec<_> = text.split('\'').enumerate().map(upper).collect();
    let run = |folder: &Folder| {
        std::fs::rename(folder.path("file"), folder.path("board.toml")).unwrap();
        headless("board.toml").commands(["peek D000 2"])
    };
    assert_all(edited(text, &upper.join("'")), run, "D000: 00 4A\n");
}

#[test]
fn source_and_symbols() {
    let text = "N EQU 4AH ; é\n ORG 1ABH\nGO: MVI A,N\nDONE\n RET\n";
    let run = |folder: &Folder| {
        glasstty(["asm", "file", "-o", "out.hex"]).inside(folder).stdout();
        let commands = ["symbols file", "peek go 3", "peek DONE 1"];
        headless("sol20").option("--load", "out.hex").commands(commands)
    };
    assert_all(edited(text, &text.to_lowercase()), run, "01AB: 3E 4A C9\n01AD: C9\n");
}

#[test]
fn rom_dumps() {
    let mut whole = vec![0xFF; 0x800];
    whole[..2].copy_from_slice(&[0x3E, 0x4A]);
    let forms = vec![
        ("short", vec![0x3E, 0x4A]),
        ("doubled", whole.repeat(2)),
        ("from 0", b":020000003E4A76\n:00000001FF".into()),
        ("from its address", b":02C000003E4AB6\n:00000001FF".into()),
    ];
    let run =
        |_: &Folder| headless("SOL20").option("--rom", "PROGRAM=file").commands(["peek C000 3"]);
    assert_all(forms, run, "C000: 3E 4A FF\n");
}

#[test]
#[cfg(target_os = "linux")]
fn an_include_is_found_in_any_case_unless_that_is_ambiguous() {
    let folder = Folder::new();
    folder.write("all.svt", "SVT1\nF café.ent\n");
    folder.write("CAFÉ.ENT", "EN 1AB\n3E/");
    let list = || glasstty(["tape", "list", "all.svt"]).inside(&folder);
    assert!(list().stdout().contains("01AB"));
    folder.write("Café.ent", "EN 200\n3E/");
    list().run().assert_error(&["all.svt: line 2", "several files"]);
}

#[test]
fn a_comment_in_a_legacy_code_page_stops_nothing() {
    let folder = Folder::new();
    for words in [&b"\xD7\xD9\xD7\xCF\xC4"[..], b"\xE2\xFB\xE2\xEE\xE4", b"Zo\xEB\x92s"] {
        folder.write("board.toml", [b"extends = 'sol20' # ", words].concat());
        folder.write("source", [b" ORG 1ABH\nGO: RET ; ", words].concat());
        folder.write("script", [b"# ", words, b"\nsymbols source\npeek GO 1"].concat());
        let sol = headless("board.toml").inside(&folder).option("--script", "script");
        assert_eq!(sol.stdout(), "01AB: 00\n");
    }
}

#[test]
fn messages_show_letters_as_letters_and_control_codes_as_escapes() {
    let folder = Folder::new();
    for (text, shown) in [
        ("terminal.capabilities.kbs = 'ë'", "`ë`"),
        ("parts.a.type = 'Zoë'", "`Zoë`"),
        (r#"parts.a.type = "ё\u001B""#, r"`ё\u{1b}`"),
    ] {
        let file = folder.write("board.toml", format!("extends = 'sol20'\n{text}"));
        headless(file).run().assert_error(&[shown]);
    }
}

#[test]
fn settings() {
    let folder = Folder::new();
    let vt100 = |_: &Folder| headless("vt100").option("--nvram", "file").commands(["peek 2000 1"]);
    vt100(&folder).inside(&folder).stdout();
    assert_all(saved(&std::fs::read_to_string(folder.path("file")).unwrap()), vt100, "2000: ");
}

#[test]
fn patched_hex_is_disassembled_with_a_warning() {
    let folder = Folder::new();
    folder.write("file", ":0100000000FF\n:01000000C936\n:00000001FF\n");
    let outcome = glasstty(["disasm", "file"]).inside(&folder).run();
    assert!(outcome.stdout.contains("RET"), "{outcome:?}");
    assert!(outcome.stderr.contains("warning: file: line 2: 0000 is given"), "{outcome:?}");
}
