//! Stored lines, and the substitution of parameters in them.

use std::collections::HashMap;
use std::rc::Rc;

use crate::dialect::{Dialect, canonical};
use crate::input::{LONGEST_LINE, Line};
use crate::token::is_quote;

pub(crate) struct Macro {
    pub parameters: Vec<String>,
    pub body: Rc<[Line]>,
}

pub(crate) type Macros = HashMap<String, Rc<Macro>>;

/// The text that stands for each parameter and `LOCAL` name.
pub(crate) type Bindings = HashMap<String, String>;

/// `line` with its parameters replaced. A `&` beside a parameter joins it to its neighbour, and in
/// a string only such a parameter is replaced. It stops short once the line is too long to use.
pub(crate) fn substitute(line: &str, bindings: &Bindings, dialect: Dialect) -> String {
    let mut result = String::new();
    let mut quote = None;
    // Whether a `&` comes just before `rest`, and whether it is still in `result`.
    let (mut joined, mut kept) = (false, false);
    let mut rest = line;
    while let Some(first) = rest.chars().next().filter(|_| result.len() <= LONGEST_LINE) {
        let (word, after) = dialect.split_word(rest);
        if word.is_empty() {
            if is_quote(first) {
                quote = if quote == Some(first) { None } else { quote.or(Some(first)) };
            }
            result.push(first);
            (joined, kept) = (first == '&', first == '&');
            rest = &rest[first.len_utf8()..];
            continue;
        }
        let joins = after.starts_with('&');
        match bindings.get(&canonical(word)).filter(|_| quote.is_none() || joined || joins) {
            Some(text) => {
                result.truncate(result.len() - usize::from(kept));
                result.push_str(text);
                rest = &after[usize::from(joins)..];
                (joined, kept) = (joins, false);
            }
            None => {
                result.push_str(word);
                rest = after;
            }
        }
    }
    result
}
