use glasstty_media::program;
use glasstty_media::tape::Format;
use glasstty_media::text::decode;

use crate::{encodings, segment};

#[test]
fn every_encoding_line_end_and_padding_gives_the_same_text() {
    for end in ["\n", "\r", "\r\n"] {
        for padding in ["", "\x1A", "\x1A\x1A\0\0", "\x1A\r\n"] {
            for bytes in encodings(&format!("one{end}{end}twö 𝄞{end}{padding}")) {
                assert_eq!(decode(&bytes).unwrap(), "one\n\ntwö 𝄞\n", "{bytes:02X?}");
                let padded = [bytes, vec![0x1A; 41]].concat();
                assert_eq!(decode(&padded).unwrap(), "one\n\ntwö 𝄞\n", "{padded:02X?}");
            }
        }
    }
}

#[test]
fn the_rest_of_a_cpm_record_is_dropped() {
    let mut bytes = b"text\r\n\x1Astale".to_vec();
    bytes.resize(128, 0xE5);
    assert_eq!(decode(&bytes).unwrap(), "text\n");
}

#[test]
fn a_ctrl_z_within_text_is_kept() {
    assert_eq!(decode(b"a\x1Ab").unwrap(), "a\x1Ab");
}

#[test]
fn what_is_not_text_is_refused_with_its_line() {
    for (bytes, line, found) in [
        (&b"a\r\nb\r\x01\xE9"[..], 3, "the byte E9"),
        (b"\x3E\x41\xC9", 1, "the byte C9"),
        (b"\xFF\xFE\0\0a\0\0\0", 1, "a NUL byte"),
        (b"\xFF\xFE\n\0\x00\xD8a\0", 2, "an unpaired surrogate"),
        (b"a\0\n\0b", 2, "half a character"),
    ] {
        let expected = format!("line {line}: not UTF-8 or UTF-16 text (found {found})");
        assert_eq!(decode(bytes).unwrap_err().to_string(), expected);
    }
}

#[test]
fn a_legacy_code_page_is_told_by_its_letters() {
    for (bytes, text) in [
        (&b"; \xD7\xD9\xD7\xCF\xC4 \xD3\xD4\xD2\xCF\xCB\xC9"[..], "; вывод строки"),
        (b"; \xE2\xFB\xE2\xEE\xE4 \xF1\xF2\xF0\xEE\xEA\xE8", "; вывод строки"),
        (b"; \xF7\xF9\xF7\xEF\xE4 \xF3\xF4\xF2\xEF\xEB\xE9", "; ВЫВОД СТРОКИ"),
        (b"; \xC2\xDB\xC2\xCE\xC4 \xD1\xD2\xD0\xCE\xCA\xC8", "; ВЫВОД СТРОКИ"),
        (b"; Zo\xEB\x92s gr\xF6\xDFe", "; Zoë’s größe"),
        (b"; \xE0 5 \x80, \xFF", "; à 5 €, ÿ"),
        (b"; \xE5\xF9\xB8 \xDA\xDF\xFF", "; ещё ЪЯя"),
    ] {
        assert_eq!(decode(bytes).unwrap(), text);
    }
}

#[test]
fn every_byte_of_every_code_page_is_one_character() {
    for words in [&b"caf\xE9 "[..], b"\xCF\xCE\xC1 ", b"\xEE\xED\xE0 "] {
        let bytes = [words.repeat(200), (0x80..=0xFF).collect()].concat();
        assert_eq!(decode(&bytes).unwrap().chars().count(), bytes.len());
    }
}

#[test]
fn a_line_in_a_code_page_leaves_the_lines_in_utf_8_as_they_are() {
    let bytes = ["Zoë\r\n".as_bytes(), b"#\xA0caf\xE9"].concat();
    assert_eq!(decode(&bytes).unwrap(), "Zoë\n# café");
}

/// `text` indented, and with the blanks of a web page, in every encoding.
fn from_the_web(text: &str) -> Vec<Vec<u8>> {
    let lines: String = text.lines().map(|line| format!(" {line} \r\n")).collect();
    let latin1 = lines.bytes().map(|byte| if byte == b' ' { 0xA0 } else { byte }).collect();
    let blanks = ["\u{A0}", "\u{202F}", "\u{200B} "];
    blanks.iter().flat_map(|blank| encodings(&lines.replace(' ', blank))).chain([latin1]).collect()
}

#[test]
fn programs_from_a_web_page_read_as_the_clean_files_do() {
    for text in [":020100001122CA\n:00000001FF", "ENTER 0100\n0100: 11 22/"] {
        for bytes in from_the_web(text) {
            let expected = vec![segment(0x100, &[0x11, 0x22])];
            assert_eq!(program::read(&bytes, None), Ok(expected), "{bytes:02X?}");
        }
    }
}

#[test]
fn a_tape_from_a_web_page_reads_as_the_clean_file_does() {
    for bytes in from_the_web("SVT1\nH A 00 0002 0100 0100\nD 11 22") {
        assert_eq!(Format::of(&bytes), Some(Format::Svt), "{bytes:02X?}");
        let tape = Format::Svt.read(&bytes, "", &mut |_, _| Ok(None)).unwrap();
        assert_eq!(tape.records()[0].data, [0x11, 0x22]);
    }
}

#[test]
fn hex_may_open_with_a_comment_in_any_language() {
    let comments = ["; строку рисует тут\n".as_bytes(), b"; \xD3\xD4\xD2\xCF\xCB\xC1\n"];
    for comment in comments {
        let bytes = [comment, b":0102000033CA\n:00000001FF\n"].concat();
        assert_eq!(program::read(&bytes, None), Ok(vec![segment(0x200, &[0x33])]));
    }
}

#[test]
fn a_message_shows_letters_as_letters() {
    let error = program::read("EN 0\n11 Zoë".as_bytes(), None).unwrap_err();
    assert_eq!(error.to_string(), "line 2: `Zoë` is not a hex byte");
}
