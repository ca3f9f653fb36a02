//! The notation of terminfo strings: escapes, and the arithmetic that cursor addresses need.

const LONGEST_STRING: usize = 48;

/// Decodes `\E`, `^X`, `\177` and the like.
pub(super) fn unescape(text: &str) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let mut rest = text.as_bytes();
    while !rest.is_empty() {
        let (byte, length) = match *rest {
            [b'\\', high @ b'0'..=b'3', middle @ b'0'..=b'7', low @ b'0'..=b'7', ..] => {
                ((high & 7) << 6 | (middle & 7) << 3 | low & 7, 4)
            }
            [b'\\', b'E' | b'e', ..] => (0x1B, 2),
            [b'\\', b'b', ..] => (0x08, 2),
            [b'\\', b'f', ..] => (0x0C, 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b's', ..] => (b' ', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', plain @ (b'\\' | b'^' | b',' | b':'), ..] => (plain, 2),
            [b'^', b'?', ..] => (0x7F, 2),
            [b'^', letter @ (b'@'..=b'_' | b'a'..=b'z'), ..] => (letter & 0x1F, 2),
            [plain, ..] if plain.is_ascii() && !b"\\^".contains(&plain) => (plain, 1),
            _ => return Err(format!("expected ASCII or a terminfo escape at `{}`", quote(rest))),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
    if bytes.contains(&0) {
        return Err("a terminfo string cannot hold NUL; `\\200` usually serves".into());
    }
    if !(1..=LONGEST_STRING).contains(&bytes.len()) {
        return Err(format!("a terminfo string is 1 to {LONGEST_STRING} bytes long"));
    }
    Ok(bytes)
}

/// Fills in the parameters. Whether it fails does not depend on their values.
pub(super) fn expand(string: &[u8], parameters: [u8; 2]) -> Result<Vec<u8>, String> {
    let mut parameters = parameters.map(i32::from);
    let (mut bytes, mut stack) = (Vec::new(), Vec::<i32>::new());
    let mut rest = string;
    while let [first, ..] = *rest {
        let fault = move || format!("cannot work out `{}`", quote(rest));
        let mut pop = || stack.pop().ok_or_else(fault);
        let (pushed, length) = match *rest {
            [b'%', b'p', number @ (b'1' | b'2'), ..] => {
                (Some(parameters[usize::from(number - b'1')]), 3)
            }
            [b'%', b'\'', character, b'\'', ..] => (Some(character.into()), 4),
            [b'%', b'{', ..] => {
                let end = rest.iter().position(|&byte| byte == b'}').ok_or_else(fault)?;
                let number: u8 = quote(&rest[2..end]).parse().map_err(|_| fault())?;
                (Some(number.into()), end + 1)
            }
            [b'%', b'+', ..] => (Some(pop()? + pop()?), 2),
            [b'%', b'-', ..] => (Some(-pop()? + pop()?), 2),
            [b'%', b'i', ..] => {
                parameters = parameters.map(|parameter| parameter + 1);
                (None, 2)
            }
            [b'%', b'c', ..] => {
                // As in curses, where a NUL would end the string.
                bytes.push(Some(pop()? as u8).filter(|&byte| byte != 0).unwrap_or(0x80));
                (None, 2)
            }
            [b'%', b'd', ..] => {
                bytes.extend(pop()?.to_string().bytes());
                (None, 2)
            }
            [b'%', width @ (b'2' | b'3'), b'd', ..] => {
                bytes.extend(format!("{:1$}", pop()?, usize::from(width - b'0')).bytes());
                (None, 3)
            }
            [b'%', b'0', width @ (b'2' | b'3'), b'd', ..] => {
                bytes.extend(format!("{:01$}", pop()?, usize::from(width - b'0')).bytes());
                (None, 4)
            }
            [b'%', b'%', ..] => {
                bytes.push(b'%');
                (None, 2)
            }
            [b'%', ..] => return Err(fault()),
            _ => {
                bytes.push(first);
                (None, 1)
            }
        };
        stack.extend(pushed);
        rest = &rest[length..];
    }
    Ok(bytes)
}

fn quote(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).escape_debug().to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_decoded() {
        assert_eq!(unescape(r"\E^B^?\101\s\^x").unwrap(), b"\x1B\x02\x7FA ^x");
        for bad in ["", r"\q", "^", "^@", r"\000", "é", &"x".repeat(49)] {
            assert!(unescape(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn parameters_are_filled_in() {
        assert_eq!(expand(b"[%i%p1%d;%p2%03dH%%", [4, 9]).unwrap(), b"[5;010H%");
        assert_eq!(expand(b"%p1%' '%+%c%{99}%p2%-%c", [1, 2]).unwrap(), b"!a");
        assert_eq!(expand(b"%p1%c%p2%2d", [0, 7]).unwrap(), b"\x80 7");
        for bad in ["%", "%c", "%p1%+", "%p3", "%p1%s", "%{1", "%{256}"] {
            assert!(expand(bad.as_bytes(), [0, 0]).is_err(), "{bad}");
        }
    }
}
