//! The arguments of a macro call, `IRP` or `IRPC`.

use crate::dialect::Dialect;
use crate::token::is_quote;

pub(crate) enum Argument {
    Text(String),
    /// The expression after a `%`, whose value is to be passed.
    Value(String),
}

/// Splits `text` at its commas. Each argument loses its escapes and its outer `<>` and blanks.
pub(crate) fn split(text: &str, dialect: Dialect) -> Result<Vec<Argument>, String> {
    let mut arguments = Vec::new();
    let mut rest = Some(text);
    while let Some(text) = rest.map(str::trim_start) {
        let expression = text.strip_prefix('%');
        let argument;
        (argument, rest) = first(expression.unwrap_or(text), dialect)?;
        arguments.push(match expression {
            Some(_) => Argument::Value(argument),
            None => Argument::Text(argument),
        });
    }
    Ok(arguments)
}

/// The first argument, and what follows its comma.
fn first(text: &str, dialect: Dialect) -> Result<(String, Option<&str>), String> {
    let mut argument = String::new();
    let mut without_last_blanks = 0;
    let (mut quote, mut depth) = (None, 0_usize);
    let mut characters = text.chars();
    let rest = loop {
        let Some(character) = characters.next() else { break None };
        match character {
            _ if quote.is_some() || is_quote(character) => {
                quote = if quote == Some(character) { None } else { quote.or(Some(character)) };
                argument.push(character);
            }
            ',' if depth == 0 => break Some(characters.as_str()),
            '<' => {
                argument.extend((depth > 0).then_some(character));
                depth += 1;
            }
            '>' if depth > 0 => {
                depth -= 1;
                argument.extend((depth > 0).then_some(character));
            }
            _ if depth == 0 && character == dialect.escape() => argument.extend(characters.next()),
            _ if character == dialect.escape() => {
                argument.push(character);
                argument.extend(characters.next());
            }
            _ => argument.push(character),
        }
        if !character.is_whitespace() {
            without_last_blanks = argument.len();
        }
    };
    if depth > 0 {
        return Err("the argument has no closing `>`".into());
    }
    argument.truncate(without_last_blanks);
    Ok((argument, rest))
}
