use glasstty_media::program::{read, warnings};
use glasstty_media::{hex, rom};

use crate::{encodings, segment};

fn error(bytes: impl AsRef<[u8]>, address: Option<u16>) -> String {
    read(bytes.as_ref(), address).unwrap_err().to_string()
}

#[test]
fn every_variation_of_ent_and_hex_gives_the_same_bytes() {
    for text in [
        "ENTER 0100\r\n0100: 11 AB\r\n0200: 33/\r\n",
        "EN 0\n0100: 11 AB \n0200: 33 /\n\n",
        "EN 100\r11\r\rAB 200:33",
        "en 0100\n0100: 11 ab   a remark\n0200: 33\n\x1A\x1A",
        "ENTR 0200\n33/\nEN 0100\n00 AB\n0100: 11/\nEXEC 0100\n",
        ":0201000011AB41\r\n:0102000033CA\r\n:00000001FF\r\n\x1A",
        "; a remark\n:0102000033ca \n\n:0201000011ab41\n:0000000000",
        ":020000040000FA\r:0201000011AB41\r:020000020020DC\r:0100000033CC\r:00000001FF",
    ] {
        for bytes in encodings(text) {
            let expected = [segment(0x100, &[0x11, 0xAB]), segment(0x200, &[0x33])];
            assert_eq!(read(&bytes, None).unwrap(), expected, "{text:?}");
        }
    }
}

#[test]
fn paper_tape_leader_is_skipped() {
    let tape = [&[0; 99][..], b":0102000033CA\r\n\0\0:00000001FF\r\n", &[0; 99]].concat();
    assert_eq!(read(&tape, None).unwrap(), [segment(0x200, &[0x33])]);
}

#[test]
fn damage_is_reported_with_its_line() {
    for (text, message) in [
        ("EN 0\n0000: 11 2G", "line 2: `2G` is not a hex byte"),
        ("EN 0\n0000 11 22", "line 2: `0000` is not a hex byte"),
        ("EN 0\n11 \x1B[", "line 2: `\\u{1b}[` is not a hex byte"),
        ("EN 0\n10000: 11", "line 2: `10000` is not a hex address"),
        ("EN 0O\n11", "line 1: `0O` is not a hex address"),
        ("EN FFFF\n11 22", "line 2: address 10000 is past FFFF"),
        ("EN 0\n11/22", "line 2: `22` follows the closing /"),
        ("EN 0\n11/\n22", "line 3: expected ENTER and an address, found `22`"),
        ("EN 0\n11   22", "line 2: three blanks end an ENT line, but data follows them"),
        ("XN 0\n0000: 11", "line 1: expected ENTER and an address, found `XN 0`"),
        ("EN 0\n/", "the ENT file holds no data"),
        (":00000001FF", "the Intel HEX file holds no data"),
        (":0102000033CA\n", "line 1: the Intel HEX file stops without an end record"),
        (":0102000033CB", "line 1: bad Intel HEX record: its checksum is CB but its bytes give CA"),
        ("0102000033CA\n:00000001FF", "line 1: bad Intel HEX record: missing start code ':'"),
        (":00000001FF\n:0102000033CA", "line 2: the Intel HEX file goes on after its end record"),
        (":020000040001F9\n:0100000033CC", "line 2: address 10000 is past FFFF"),
    ] {
        assert_eq!(error(text, None), message);
    }
}

#[test]
fn no_damaged_byte_makes_hex_or_ent_pass_as_raw() {
    for text in [":0102000033CA\n:00000001FF\n", "EN 0200\n0200: 33 44\n0202: 55/\n"] {
        for at in 0..text.len() {
            for byte in 0..=255 {
                let mut bytes = text.as_bytes().to_vec();
                bytes[at] = byte;
                assert_ne!(read(&bytes, None), Ok(vec![segment(0, &bytes)]), "{at}: {byte:02X}");
            }
        }
    }
}

#[test]
fn raw_bytes_go_to_their_address_or_to_zero() {
    let with_a_record_inside = b"\x01\x02\x03\x11\x04\x05\r\n:00000001FF\r\n";
    for bytes in [&b":00\xC9"[..], b"EN\xC9", b"\xFF\xFE\x01", b"HELLO\n", with_a_record_inside] {
        assert_eq!(read(bytes, None).unwrap(), [segment(0, bytes)]);
        assert_eq!(read(bytes, Some(0xCC00)).unwrap(), [segment(0xCC00, bytes)]);
    }
}

#[test]
fn raw_bytes_must_exist_and_fit() {
    assert_eq!(read(&[1], Some(0xFFFF)).unwrap(), [segment(0xFFFF, &[1])]);
    assert_eq!(error([1, 2], Some(0xFFFF)), "2 bytes at FFFF run past FFFF");
    assert_eq!(error([], None), "the file is empty");
}

#[test]
fn a_file_with_its_own_addresses_takes_no_other() {
    assert_eq!(error("EN 0\n11/", Some(0)), "an ENT file has its own addresses; leave out @ADDR");
}

#[test]
fn written_hex_wraps_at_the_end_of_memory() {
    let text = hex::write(&[segment(0xFFFF, &[1, 2])]);
    assert_eq!(text, ":01FFFF000100\n:0100000002FD\n:00000001FF\n");
}

#[test]
fn a_later_line_patches_an_earlier_one_with_a_warning() {
    for text in [":020000001122CB\n\n:0100010033CB\n:00000001FF", "EN 0\n11 22\n0001: 33/"] {
        assert_eq!(read(text.as_bytes(), None).unwrap(), [segment(0, &[0x11, 0x33])]);
        assert_eq!(rom::read(text.as_bytes(), 2, None).unwrap(), [0x11, 0x33]);
        let [warning] = &warnings(text.as_bytes())[..] else { panic!("{text}") };
        assert_eq!(
            warning.to_string(),
            "line 3: 0001 is given a second value; the later one is used"
        );
    }
}

#[test]
fn many_patches_make_one_warning_and_a_repeated_value_makes_none() {
    let [warning] = &warnings(b"EN 0\n1 2 3\n0: 4 5 6\n0: 7/")[..] else { panic!() };
    assert_eq!(
        warning.to_string(),
        "line 3: 0000 is given a second value, like 2 more; the later ones are used"
    );
    assert_eq!(warnings(b":0102000033CA\n:0102000033CA\n:00000001FF"), []);
    assert_eq!(warnings(&[0xC3, 0, 0]), []);
}
