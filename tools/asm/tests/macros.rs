//! Macros, repeats, includes, their limits and the listing.

use glasstty_asm::{Includes, Options, assemble};

fn bytes(source: &str) -> Vec<u8> {
    assemble(&source.replace(" / ", "\n ")).unwrap().image(0xFF).1
}

fn errors(source: &str) -> String {
    assemble(&source.replace(" / ", "\n ")).unwrap_err().to_string()
}

struct OneFile(&'static str);

impl Includes for OneFile {
    fn read(&mut self, name: &str) -> Result<(String, String), String> {
        if name == "X.LIB" { Ok(("x.lib".into(), self.0.into())) } else { Err("absent".into()) }
    }
}

#[test]
fn parameters_are_replaced_as_whole_words_and_in_strings_only_when_joined() {
    assert_eq!(
        bytes("M MACRO X,Y / DB X,XX,'X&Y',X&Y,'X' / ENDM / XX EQU 9 / M 1,2"),
        b"\x01\x0912\x0CX"
    );
    assert_eq!(bytes("M MACRO C / L&C: J&C L&C / ENDM / M NZ / M Z"), [0xC2, 0, 0, 0xCA, 3, 0]);
}

#[test]
fn arguments_may_be_bracketed_quoted_escaped_evaluated_or_missing() {
    let put = "PUT MACRO X,Y / DB X / IF NOT NUL Y / DB Y / ENDIF / ENDM / ";
    for (call, expected) in [
        ("PUT <1,2>,3 ; <", &[1, 2, 3][..]),
        ("PUT 'a,<;'", b"a,<;"),
        ("PUT 1!,2", &[1, 2]),
        ("PUT <4 ; five>,", &[4]),
        ("N SET 2 / PUT %N*3", &[6]),
    ] {
        assert_eq!(bytes(&format!("{put}{call}")), expected, "{call}");
    }
}

#[test]
fn local_names_are_new_in_each_expansion() {
    assert_eq!(
        bytes("M MACRO / LOCAL X / X: DB X / ENDM / M / M / REPT 2 / LOCAL Y / Y: DB Y / ENDM"),
        [0, 1, 2, 3]
    );
}

#[test]
fn repeats_nest_and_exitm_leaves_only_the_innermost() {
    let source =
        "IRP X,<1,<2,3>> / IRPC Y,abc / IF '&Y' EQ 'c' / EXITM / ENDIF / DB X,'&Y' / ENDM / ENDM";
    assert_eq!(bytes(source), b"\x01a\x01b\x02\x03a\x02\x03b");
    assert_eq!(bytes("REPT 0 / DB 1 / ENDM / REPT 9 / ENDM / DB 2"), [2]);
}

#[test]
fn a_macro_may_call_itself_define_another_and_replace_an_instruction() {
    assert_eq!(bytes("M MACRO N / IF N GT 0 / DB N / M %N-1 / ENDIF / ENDM / M 3"), [3, 2, 1]);
    assert_eq!(bytes("M MACRO N / N MACRO / DB 7 / ENDM / ENDM / M NOP / NOP"), [7]);
}

#[test]
fn endm_closes_an_if_that_its_macro_left_open() {
    assert_eq!(bytes("M MACRO / IF 0 / ENDM / M / DB 1"), [1]);
}

#[test]
fn a_mistake_names_its_file_line_and_every_call() {
    let mut file = OneFile("IN1 MACRO\n RST 9\n ENDM\nOUT1 MACRO\n IN1\n ENDM\n FOO");
    let result = Options::default().includes(&mut file).assemble("\n MACLIB B:X\n OUT1");
    let messages: Vec<_> = result.unwrap_err().iter().map(|it| it.located("a.asm")).collect();
    assert_eq!(
        messages,
        [
            "x.lib:7: unknown instruction `FOO`\n  included at a.asm:2",
            "x.lib:2: RST takes 0 to 7, not 9\n  in IN1, called at x.lib:5\n  in OUT1, called at a.asm:3",
        ]
    );
}

#[test]
fn a_misplaced_or_unended_block_is_one_mistake() {
    assert_eq!(errors("JMP X / M MACRO / X: NOP"), "line 2: MACRO without ENDM");
    assert_eq!(errors("LOCAL X"), "line 1: LOCAL outside a macro");
    assert_eq!(errors("EXITM"), "line 1: EXITM outside a macro");
    assert_eq!(
        errors("REPT 500 / FOO / ENDM"),
        "line 2: unknown instruction `FOO`\n  in the REPT at line 1"
    );
}

#[test]
fn nesting_and_expansion_are_bounded() {
    for (source, limit) in [
        ("M MACRO / M / M / ENDM / M", "nest more than 64 deep"),
        ("M MACRO X / M X&X&X&X / ENDM / M A", "longer than 65536 bytes"),
        ("REPT 65535 / REPT 65535 /  / ENDM / ENDM", "expands by more than"),
        ("REPT 65535 / ORG 0 / DS 65535,0 / ENDM", "more than 1 MiB of code"),
    ] {
        assert!(errors(source).contains(limit), "{source}");
    }
    let mut file = OneFile("$INCLUDE(:F1:X.LIB)");
    let errors = Options::default().includes(&mut file).assemble(" INCLUDE X.LIB").unwrap_err();
    assert!(errors.to_string().contains("nest more than 64 deep"));
}

#[test]
fn the_listing_shows_addresses_bytes_values_expansions_and_symbols() {
    let source = "N EQU TOP\n ORG 100H\n REPT 1\n DB 'HELLO' ; \x1B\n ENDM\nTOP:";
    let listing = Options::default().listing(true).assemble(source).unwrap().listing.unwrap();
    let expected = r"0105 =               1  N EQU TOP
0100                 2   ORG 100H
                     3   REPT 1
                     4   DB 'HELLO' ; \u{1b}
                     5   ENDM
0100 48 45 4C 4C     4+  DB 'HELLO' ; \u{1b}
0104 4F
0105                 6  TOP:

0105 N
0105 TOP
";
    assert_eq!(listing, expected);
}
