//! Lines that start with `$`: Intel's controls, and MAC's `$+PRINT` and the like.

use crate::token::is_quote;

/// These choose the assembler's files and the look of its listing. `NO` may come before each.
const IGNORED: &[&str] = &[
    "COND",
    "DEBUG",
    "EJECT",
    "GEN",
    "LIST",
    "MACRODEBUG",
    "MACROFILE",
    "MOD85",
    "OBJECT",
    "PAGELENGTH",
    "PAGEWIDTH",
    "PAGING",
    "PRINT",
    "RESTORE",
    "SAVE",
    "SYMBOLS",
    "TITLE",
    "TTY",
    "XREF",
];

/// Checks the controls after a `$`, and gives the file that they include.
pub(crate) fn included_file(controls: &str) -> Result<Option<&str>, String> {
    if controls.starts_with(['+', '-', '*']) {
        return Ok(None);
    }
    let mut rest = controls;
    while let Some(first) = rest.chars().next() {
        let length = rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(rest.len());
        if length == 0 {
            return Err(format!("expected a control, found `{first}`"));
        }
        let name = rest[..length].to_ascii_uppercase();
        let (parameter, after) = split_parameter(rest[length..].trim_start())?;
        rest = after.trim_start();
        match name.as_str() {
            "INCLUDE" if parameter.is_empty() => return Ok(Some(rest)),
            "INCLUDE" if rest.is_empty() => return Ok(Some(parameter)),
            "INCLUDE" => return Err("INCLUDE must be the last control on its line".into()),
            name if IGNORED.contains(&name.strip_prefix("NO").unwrap_or(name)) => {}
            _ => return Err(format!("unknown control `${name}`")),
        }
    }
    Ok(None)
}

/// What is in the parentheses that `text` may start with, and what follows.
fn split_parameter(text: &str) -> Result<(&str, &str), String> {
    let Some(inside) = text.strip_prefix('(') else { return Ok(("", text)) };
    let mut quoted = false;
    let closes = |character| {
        quoted ^= is_quote(character);
        character == ')' && !quoted
    };
    let (parameter, rest) = inside.split_once(closes).ok_or("`)` is missing")?;
    Ok((parameter.trim(), rest))
}
