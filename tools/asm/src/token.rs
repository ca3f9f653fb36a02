//! Splits a statement's operands into tokens.

use std::fmt;

use crate::dialect::{Dialect, canonical};

/// Operators of two characters.
const DIGRAPHS: &[&str] = &["<=", ">=", "<>", "==", "<<", ">>", "&&", "||"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// A symbol, mnemonic, register or operator, in capitals.
    Word(String),
    Number(u16),
    Text(Vec<u8>),
    Mark(char),
    Digraph(&'static str),
    /// Something unreadable, with the cause. As a token it is reported only if it is used.
    Bad(String),
}

impl Token {
    pub fn word(&self) -> Option<&str> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }

    pub fn is_sign(&self) -> bool {
        matches!(self, Self::Mark('+' | '-'))
    }

    fn nesting(&self) -> isize {
        isize::from(*self == Self::Mark('(')) - isize::from(*self == Self::Mark(')'))
    }

    /// The message for finding this token where `wanted` belongs.
    pub fn instead_of(&self, wanted: &str) -> String {
        match self {
            Self::Bad(cause) => cause.clone(),
            _ => format!("expected {wanted}, found {self}"),
        }
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Word(word) => write!(f, "`{word}`"),
            Self::Number(number) => write!(f, "the number {number}"),
            Self::Text(_) => f.write_str("a string"),
            Self::Mark(mark) => write!(f, "`{mark}`"),
            Self::Digraph(marks) => write!(f, "`{marks}`"),
            Self::Bad(cause) => f.write_str(cause),
        }
    }
}

/// The tokens of `operands`, which have no comment.
pub(crate) fn split(operands: &str, dialect: Dialect) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = operands.trim_start();
    while let Some(first) = rest.chars().next() {
        let (word, after_word) = dialect.split_word(rest);
        let (token, after) = if first.is_ascii_digit() {
            (number(&canonical(word)), after_word)
        } else if !word.is_empty() {
            (Token::Word(canonical(word)), after_word)
        } else if is_quote(first) {
            text(first, &rest[1..])
        } else if let Some(marks) = DIGRAPHS.iter().find(|&marks| rest.starts_with(marks)) {
            (Token::Digraph(marks), &rest[marks.len()..])
        } else {
            (Token::Mark(first), &rest[first.len_utf8()..])
        };
        tokens.push(token);
        rest = after.trim_start();
    }
    tokens
}

/// The operands that commas divide `tokens` into. A comma in parentheses divides nothing.
pub(crate) fn operands(tokens: &[Token]) -> Vec<&[Token]> {
    if tokens.is_empty() {
        return Vec::new();
    }
    let mut depth = 0;
    let divides = |token: &Token| {
        depth += token.nesting();
        depth <= 0 && *token == Token::Mark(',')
    };
    tokens.split(divides).collect()
}

/// How many of `tokens` come before the `)` that closes a parenthesis opened ahead of them.
pub(crate) fn enclosed(tokens: &[Token]) -> usize {
    let mut depth = 0;
    let is_inside = |token: &&Token| {
        depth += token.nesting();
        depth >= 0
    };
    tokens.iter().take_while(is_inside).count()
}

pub(crate) fn is_quote(character: char) -> bool {
    matches!(character, '\'' | '"')
}

fn number(word: &str) -> Token {
    let (digits, radix) = [('H', 16), ('D', 10), ('O', 8), ('Q', 8), ('B', 2)]
        .into_iter()
        .find_map(|(suffix, radix)| Some((word.strip_suffix(suffix)?, radix)))
        .unwrap_or((word, 10));
    if !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Token::Bad(format!("`{word}` is not a number in base {radix}"));
    }
    u16::from_str_radix(digits, radix)
        .map_or_else(|_| Token::Bad(format!("`{word}` does not fit in 16 bits")), Token::Number)
}

/// Reads a string from just after its opening quote. A doubled quote stands for one.
fn text(quote: char, mut rest: &str) -> (Token, &str) {
    let mut text = String::new();
    loop {
        let Some((part, after)) = rest.split_once(quote) else {
            return (Token::Bad("the string has no closing quote".into()), "");
        };
        text.push_str(part);
        match after.strip_prefix(quote) {
            Some(more) => rest = more,
            None => return (ascii(text), after),
        }
        text.push(quote);
    }
}

fn ascii(text: String) -> Token {
    match text.chars().find(|character| !character.is_ascii()) {
        Some(other) => Token::Bad(format!("a string may hold only ASCII, not `{other}`")),
        None => Token::Text(text.into_bytes()),
    }
}
