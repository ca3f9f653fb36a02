//! The operators of expressions, and how tightly they bind.

use crate::dialect::Dialect;
use crate::token::Token;

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Whole,
    Or,
    And,
    Not,
    Relation,
    Sum,
    Product,
    Byte,
}

pub(crate) type Prefix = fn(u16) -> u16;
/// Gives `None` for a division by zero.
pub(crate) type Infix = fn(u16, u16) -> Option<u16>;

pub(crate) fn truth(holds: bool) -> u16 {
    if holds { 0xFFFF } else { 0 }
}

pub(crate) fn prefix(token: &Token, dialect: Dialect) -> Option<(Level, Prefix)> {
    let byte = match dialect {
        Dialect::Intel => Level::Byte,
        Dialect::Cpm => Level::Whole,
    };
    Some(match spelling(token)? {
        "+" => (Level::Sum, |a| a),
        "-" => (Level::Sum, u16::wrapping_neg),
        "NOT" => (Level::Not, |a| !a),
        "HIGH" => (byte, |a| a >> 8),
        "LOW" => (byte, |a| a & 0xFF),
        _ => return None,
    })
}

pub(crate) fn infix(token: &Token) -> Option<(Level, Infix)> {
    Some(match spelling(token)? {
        "*" => (Level::Product, |a, b| Some(a.wrapping_mul(b))),
        "/" => (Level::Product, u16::checked_div),
        "MOD" => (Level::Product, u16::checked_rem),
        "SHL" | "<<" => (Level::Product, |a, b| Some(a.unbounded_shl(b.into()))),
        "SHR" | ">>" => (Level::Product, |a, b| Some(a.unbounded_shr(b.into()))),
        "+" => (Level::Sum, |a, b| Some(a.wrapping_add(b))),
        "-" => (Level::Sum, |a, b| Some(a.wrapping_sub(b))),
        "EQ" | "=" | "==" => (Level::Relation, |a, b| Some(truth(a == b))),
        "NE" | "<>" => (Level::Relation, |a, b| Some(truth(a != b))),
        "LT" | "<" => (Level::Relation, |a, b| Some(truth(a < b))),
        "LE" | "<=" => (Level::Relation, |a, b| Some(truth(a <= b))),
        "GT" | ">" => (Level::Relation, |a, b| Some(truth(a > b))),
        "GE" | ">=" => (Level::Relation, |a, b| Some(truth(a >= b))),
        "AND" | "&" => (Level::And, |a, b| Some(a & b)),
        "&&" => (Level::And, |a, b| Some(truth(a != 0 && b != 0))),
        "OR" | "|" => (Level::Or, |a, b| Some(a | b)),
        "||" => (Level::Or, |a, b| Some(truth(a != 0 || b != 0))),
        "XOR" => (Level::Or, |a, b| Some(a ^ b)),
        _ => return None,
    })
}

fn spelling(token: &Token) -> Option<&str> {
    const MARKS: &str = "+-*/=<>&|";
    match token {
        Token::Word(word) => Some(word),
        Token::Digraph(marks) => Some(marks),
        Token::Mark(mark) => MARKS.matches(*mark).next(),
        _ => None,
    }
}
