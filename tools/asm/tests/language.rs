//! Expressions, labels, directives and mistakes.

use glasstty_asm::assemble;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn bytes(source: &str) -> Vec<u8> {
    assemble(source).unwrap().image(0xFF).1
}

fn errors(source: &str) -> String {
    assemble(source).unwrap_err().to_string()
}

#[test]
fn expressions_follow_intels_rules() {
    for (expression, value) in [
        ("10 + 10D + 0ah + 12O + 12q + 1010B", 60),
        ("0BH + 0DH", 24),
        ("'A'", 0x41),
        ("'AB'", 0x4142),
        ("''''", 0x27),
        ("2 + 3 * 4", 14),
        ("(2 + 3) * 4", 20),
        ("10 - 3 - 2", 5),
        ("-4 / 2", 0xFFFE),
        ("2 * -3 + 7", 1),
        ("17 MOD 5", 2),
        ("1 + 1 SHL 4", 17),
        ("8000H SHR 15", 1),
        ("1 SHL 16", 0),
        ("HIGH 1234H * 2", 0x24),
        ("LOW 12FFH + 1", 0x100),
        ("1234H >> 8 & 0FH | 1 << 4", 0x12),
        ("1 < 2 && 2 <= 2 && 3 <> 2 && (1 = 2 || 4)", 0xFFFF),
        ("(JMP 5) + (MOV A,B) + (RET)", 0xC3 + 0x78 + 0xC9),
        ("NOT 1 EQ 2", 0xFFFF),
        ("NOT 1 AND 3", 2),
        ("4 OR 3 AND 1", 5),
        ("1 OR 3 XOR 1", 2),
        ("1 + 1 NE 2", 0),
        ("1 LT 2 AND 2 LE 2 AND -1 GT 2 AND 2 GE 2", 0xFFFF),
        ("2 LT 2 OR 3 LE 2 OR 2 GT 2 OR 1 GE 2", 0),
    ] {
        assert_eq!(bytes(&format!(" DW {expression}")), u16::to_le_bytes(value), "{expression}");
    }
}

#[test]
fn labels_need_no_colon_and_have_no_case() {
    let source = "one NOP\r\nTwo\r\n  three: NOP\n four NOP\nout: DB ONE,two,Three,FOUR,OUT,$";
    assert_eq!(bytes(source), [0, 0, 0, 0, 1, 1, 2, 3, 3]);
}

#[test]
fn strings_keep_their_case_commas_and_semicolons() {
    assert_eq!(bytes(r#" DB 'a,;''', "'", 'A'+80H, -1, NOT 80H ; it's"#), b"a,;''\xC1\xFF\x7F");
}

#[test]
fn org_and_ds_leave_gaps() {
    let program = assemble(" ORG 14H\n DB 3\nGO ORG 10H\n DB 1\n DS 2\n DB 2\n DS 0").unwrap();
    assert_eq!(program.image(0xEE), (0x10, vec![1, 0xEE, 0xEE, 2, 3]));
    let addresses: Vec<_> = program.segments().iter().map(|segment| segment.address).collect();
    assert_eq!(addresses, [0x10, 0x13]);
    assert_eq!(program.symbols().collect::<Vec<_>>(), [("GO", 0x10)]);
}

#[test]
fn equ_and_set_may_look_forward() {
    let source = "X EQU Y+N1\nN SET Y\n DB N\nN SET N+1\nN1 EQU N\nN SET 9\n DB N,X\nY: END X\n?!";
    assert_eq!(bytes(source), [3, 9, 7]);
}

#[test]
fn conditionals_nest_and_skipped_lines_are_not_checked() {
    let source = " IF 0\n IF WHAT\n '\n ELSE\n DB 1\n ENDIF\n ELSE\n IF 2\n DB 2\n ELSE\n DB 3\n ENDIF\n ENDIF";
    assert_eq!(bytes(source), [2]);
}

#[test]
fn operators_registers_and_listing_directives_may_name_symbols() {
    let source = " DB LT,LOW,(LOW)+1,SP,SET,NAME,LT LT 9\nLT:\nLOW:\nSP:\nSET:\nNAME DB SET+1,0";
    assert_eq!(bytes(source), [7, 7, 8, 7, 7, 7, 0xFF, 8, 0]);
}

#[test]
fn a_label_may_come_before_set() {
    assert_eq!(bytes(" NOP\nGO: N SET 5\nN: SET N+1\n DB GO,N"), [0, 1, 6]);
    assert_eq!(bytes("X: DB SET+1\n DB SET SHL 1\n DB SET\nSET:"), [4, 6, 3]);
}

#[test]
fn listing_directives_and_controls_make_nothing_even_in_column_1() {
    let source =
        "$ TITLE ('A (B)') NOPAGING\n$-MACRO\nTITLE Bob's\n NAME X\nPAGE\nASEG\n.8080\n NOP";
    let program = assemble(source).unwrap();
    assert_eq!((program.image(0).1, program.symbols().count()), (vec![0], 0));
}

#[test]
fn line_numbers_page_breaks_odd_blanks_and_what_follows_ctrl_z_are_passed_over() {
    assert_eq!(bytes("0010 GO DB 1\n0020\n\x0CX\n\u{A0}DB\u{A0}X,GO ; ёж\n\x1A DB 3"), [1, 1, 0]);
}

#[test]
fn phased_code_is_labelled_where_it_will_run() {
    assert_eq!(bytes(" NOP\n .PHASE 80H\nX: DB X\n .DEPHASE\n DB $\n DS 2,7"), [0, 0x80, 2, 7, 7]);
}

#[test]
fn an_if_may_guard_on_what_comes_below_or_on_what_is_defined() {
    let source =
        " IF TOP/256\n TOO BIG\n ENDIF\n IFNDEF N\nN EQU 4\n ENDIF\n IFDEF N\n DB N\n ENDIF\nTOP:";
    assert_eq!(bytes(source), [4]);
}

#[test]
fn the_last_byte_of_memory_is_usable() {
    assert_eq!(bytes(" ORG 0FFFFH\nTOP: DB 1\n ASSERT $-TOP EQ 1"), [1]);
}

#[test]
fn each_mistake_is_reported_once_with_its_line_and_cause() {
    for (source, message) in [
        (" RTE", "1: unknown instruction `RTE`"),
        ("MVO A,B", "1: unknown instruction `MVO`"),
        ("JPM GO", "1: neither `JPM` nor `GO` is an instruction"),
        (" MOV A", "1: MOV takes 2 operands, not 1"),
        (" MOV M,M", "1: there is no MOV M,M: its code is HLT"),
        (" LDAX H", "1: expected a register (B, D), found `H`"),
        (" MVI A,B", "1: expected a value, found the register B"),
        (" MVI A,256", "1: 256 (0100H) does not fit in a byte"),
        (" DB -257", "1: 65279 (FEFFH) does not fit in a byte"),
        (" RST 8", "1: RST takes 0 to 7, not 8"),
        (" DW 65536", "1: `65536` does not fit in 16 bits"),
        (" DB 12B", "1: `12B` is not a number in base 2"),
        (" DB 1,", "1: a value is missing"),
        (" DB 1 \x1B", "1: expected an operator, found `\\u{1b}`"),
        (" DB 'é'", "1: a string may hold only ASCII, not `é`"),
        (" DB ё", "1: expected a value, found `ё`"),
        ("X: DB 'a\n DW X", "1: the string has no closing quote"),
        ("X EQU 1/0\n DW X", "1: division by zero"),
        ("X:\nX:", "2: `X` is already defined on line 1"),
        ("X EQU 1\nX SET 2", "2: `X` is already defined on line 1"),
        ("X EQU X", "1: `X` is defined in terms of itself"),
        ("X EQU Y\nY EQU X\n DW Y", "2: `X` is defined in terms of itself"),
        (" DB N\nN SET 1", "1: `N` is used before its first SET"),
        (" DS N\nN EQU 1", "1: `N` must be defined before ORG, DS or IF needs it"),
        (" IF N\n ENDIF\nN EQU 1", "1: the IF is true, so `N` must be defined before it"),
        (
            " DW LOW+1\nLOW:",
            "1: `LOW` is both a symbol and an operator: write `(LOW)` or `LOW(...)`",
        ),
        ("CSEG\n FOO", "1: CSEG needs a linker; only absolute code can be assembled"),
        ("PUBLIC OUT", "1: PUBLIC needs a linker; only absolute code can be assembled"),
        ("ENDM", "1: ENDM without MACRO, REPT, IRP or IRPC"),
        (".RADIX 16", "1: unknown instruction `.RADIX`"),
        ("$IF X", "1: unknown control `$IF`"),
        (" INCLUDE X", "1: cannot include `X`: this source can include no files"),
        (" DW 1,2\n ORG 1\n NOP\n NOP", "3: 0001H already holds code from line 1"),
        (" ORG 0FFFEH\n JMP 0\n NOP", "2: the program runs past FFFFH"),
        (" ORG 2\n DS 0FFFFH", "2: the program runs past FFFFH"),
        (" ASSERT TOP LT 1\n NOP\nTOP:", "1: the assertion is false"),
        (" IF 1", "1: IF without ENDIF"),
        (" ENDIF", "1: ENDIF without IF"),
        (" IF 1\n ELSE\n ELSE\n ENDIF", "3: the IF on line 1 already has an ELSE"),
    ] {
        assert_eq!(errors(source), format!("line {message}"));
    }
}

#[test]
fn mistakes_of_both_passes_come_in_line_order() {
    assert_eq!(errors(" JMP X\n Y"), "line 1: `X` is not defined\nline 2: unknown instruction `Y`");
}

#[test]
fn nesting_is_bounded_but_chains_are_not() {
    for opener in ["(", "-", "NOT ", "(JMP "] {
        assert!(errors(&format!(" DB {}1", opener.repeat(10_000))).contains("nests more than"));
    }
    assert_eq!(bytes(&format!(" DW 0{}", "+1".repeat(0x5000))), [0, 0x50]);
    let chain: String = (0..0x5000).map(|n| format!("S{n} EQU S{}+1\n", n + 1)).collect();
    assert_eq!(bytes(&format!("{chain}S20480 EQU 0\n DW S0")), [0, 0x50]);
}

const LINE: &str = "(X|Y:|Z|) (ORG|EQU|SET|DB|DW|DS|IF|ELSE|ENDIF|ASSERT|RST|MVI A,|JMP|MACRO|IRP X,|ENDM|EXITM|LOCAL|X|) \
    (X|Y|Z|0|1|0FFFFH|\\$|'a')( (\\+|-|/|\\*|SHL|MOD|,) (X|Y|Z|0|99|\\$)){0,2}";

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(8080),
        failure_persistence: None,
        ..ProptestConfig::with_cases(1000)
    })]

    #[test]
    fn any_source_gives_a_program_or_errors_on_its_lines(
        lines in prop::collection::vec(prop_oneof![9 => LINE, 1 => "[ -~é\t]{0,12}"], 0..6),
    ) {
        match assemble(&lines.join("\n")) {
            Ok(program) => {
                let (origin, image) = program.image(0);
                prop_assert!(usize::from(origin) + image.len() <= 0x1_0000);
            }
            Err(errors) => prop_assert!(errors.iter().all(|e| (1..=lines.len()).contains(&e.line))),
        }
    }
}
