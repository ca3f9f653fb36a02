//! Where CP/M's assemblers differ from Intel's.

use glasstty_asm::{Dialect, Options};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The bytes and the warnings, or the mistakes.
fn outcome(dialect: Option<Dialect>, source: &str) -> Result<(Vec<u8>, Vec<String>), String> {
    let assembly = Options::default().dialect(dialect).assemble(source);
    let assembly = assembly.map_err(|errors| errors.to_string())?;
    Ok((
        assembly.program.image(0xFF).1,
        assembly.warnings.iter().map(|it| it.to_string()).collect(),
    ))
}

const CPM: Option<Dialect> = Some(Dialect::Cpm);
const INTEL: Option<Dialect> = Some(Dialect::Intel);

#[test]
fn two_characters_are_stored_in_the_dialects_order_and_warned_of_if_none_was_chosen() {
    let source = " DB 'OK'\n DW 'TE'\n LXI H,'DU'";
    assert_eq!(outcome(CPM, source), Ok((b"OKTE!DU".into(), vec![])));
    assert_eq!(outcome(INTEL, source), Ok((b"OKET!UD".into(), vec![])));
    let warning = "line 2: warning: 'TE' (and 1 more) is stored as 45 54, in Intel's order; \
        CP/M's assemblers store 54 45";
    assert_eq!(outcome(None, source), Ok((b"OKET!UD".into(), vec![warning.into()])));
}

#[test]
fn cpm_accepts_what_intel_refuses() {
    for (source, expected) in [
        (" DB '!'! X: DB X ;go! RET ;at last! really", &[b'!', 1, 0xC9][..]),
        ("A$B EQU 1111$0000B\n DB AB,A$$B", &[0xF0, 0xF0]),
        ("* it's a comment\n0010 * too\n NOP", &[0]),
        (" MVI A,JMP\n DB LXI OR (D SHL 3)", &[0x3E, 0xC3, 0x11]),
        (" DB RET\nRET: DB JMP", &[1, 0xC3]),
        ("N EQU D\n MOV A,N\n INX N\n PUSH A", &[0x7A, 0x13, 0xF5]),
        ("X EQU 1\nX EQU 1\n DB X", &[1]),
        (" ORG 0FFFFH\n DB 1\n DS 9", &[1]),
        ("M MACRO X! DB X! ENDM! M <1! DB 2>! M 3^,4", &[1, 2, 3, 4]),
    ] {
        assert_eq!(outcome(CPM, source), Ok((expected.into(), vec![])), "{source}");
        assert!(outcome(INTEL, source).is_err(), "{source}");
    }
}

#[test]
fn high_and_low_bind_loosest_in_cpm() {
    assert_eq!(outcome(CPM, " DB HIGH 1FEH+3").unwrap().0, [2]);
    assert_eq!(outcome(INTEL, " DB HIGH 1FEH+3").unwrap().0, [4]);
}

#[test]
fn an_even_condition_is_false_in_cpm_and_never_passes_in_silence() {
    for (dialect, byte) in [(CPM, 2), (INTEL, 1)] {
        let (bytes, warnings) = outcome(dialect, " IF NOT 1\n DB 1\n ELSE\n DB 2\n ENDIF").unwrap();
        assert_eq!(bytes, [byte]);
        assert!(warnings[0].contains("only bit 0"));
    }
}

#[test]
fn a_patch_replaces_earlier_code_with_a_warning_in_cpm() {
    let warning = "line 3: warning: 0001H already holds code from line 1";
    assert_eq!(outcome(CPM, " DB 1,2\n ORG 1\n DB 3"), Ok((vec![1, 3], vec![warning.into()])));
}

#[test]
fn cpm_still_has_mistakes() {
    for (source, message) in [
        ("X EQU 1\nX EQU 2", "2: `X` is already defined on line 1"),
        (" LDAX H", "1: expected a register (B, D), found `H`"),
        (" INX 1", "1: 1 is not the number of a register (B, D, H, SP)"),
        (" ORG 0FFFFH\n DS 9\n NOP", "3: the program runs past FFFFH"),
        (" ORG RET\nRET:", "2: `RET` is used above as an opcode or register"),
    ] {
        assert_eq!(outcome(CPM, source), Err(format!("line {message}")));
    }
}

const PIECE: &str = "M MACRO X|ENDM|M |IRPC X,|IRP X,|EXITM|LOCAL X|IF |NUL|ELSE|DB |MOV |INCLUDE |\
    [ \n]|[X1$&%<>!^;:,'().*é]";

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(8080),
        failure_persistence: None,
        ..ProptestConfig::with_cases(1000)
    })]

    #[test]
    fn asking_for_a_listing_changes_nothing_whatever_the_source(
        pieces in prop::collection::vec(PIECE, 0..12),
        separator in "[ \n]?",
    ) {
        let source = pieces.join(&separator);
        for dialect in [CPM, INTEL] {
            let assemble = |listing| {
                let options = Options::default().dialect(dialect).listing(listing);
                options.assemble(&source).map(|assembly| assembly.program)
            };
            prop_assert_eq!(assemble(true), assemble(false));
        }
    }
}
