use glasstty_media::tape::{Baud, Format, Header, Payload, Record, Tape};

fn payload(kind: u8, data: &[u8]) -> Payload {
    let mut tape = Tape::default();
    tape.push_record(Baud::B1200, Header { kind, ..Header::new("A", 0x1000) }, data).unwrap();
    tape.records()[0].payload()
}

#[test]
fn basic_and_text_are_known_whatever_their_type() {
    for (data, expected) in [
        (&b"\x08\x0A\x00\x9A\"A\"\r\x05\x14\x00\xA5\r\x01"[..], Payload::Basic),
        (b"\x07\x10\x0A\x00\x91\x41\x00\x0D\x10\x14\x00\x80\x00\x00\x00", Payload::Basic),
        (b"\x0A0010 NOP\r\x0A0020 RET\r\x01", Payload::Text),
        (b"T:WHAT IS YOUR NAME?\rA:\rT:HELLO THERE\rE:\r\x01", Payload::Text),
        (b"", Payload::Empty),
    ] {
        for kind in [0x43, 0xC2] {
            assert_eq!(payload(kind, data), expected, "{data:02X?}");
        }
    }
}

#[test]
fn anything_else_is_what_its_type_says() {
    let greeting = [&b"\x21\x09\x10\xCD\x00\x20\xC3\x04\xC0"[..], &b"HELLO THERE\r".repeat(8)];
    let falling_numbers = b"\x05\x14\x00\xA5\r\x05\x0A\x00\xA5\r\x01";
    for data in [&b"\x01"[..], b"\0\0", b"!GO\r\x76", &[0; 99], falling_numbers, &greeting.concat()]
    {
        assert_eq!(payload(0x43, data), Payload::Code, "{data:02X?}");
        assert_eq!(payload(0xC2, data), Payload::Data, "{data:02X?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_period_tape_holds_basic_and_then_programs_in_it() {
    let bytes = std::fs::read(glasstty_testbed::corpus("sol/basic5.cas")).unwrap();
    let tape = Format::Cas.read(&bytes, "", &mut |_, _| Ok(None)).unwrap();
    let payloads: Vec<_> = tape.records().iter().map(Record::payload).collect();
    assert_eq!(payloads, [Payload::Code, Payload::Basic, Payload::Basic].repeat(2));
}
