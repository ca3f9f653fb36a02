//! The `[wires]` table: pin names and logic, resolved to bit fields.

use glasstty_board::{
    ClockSource, ClockWire, Field, Logic, Part, Pin, PinDirection, Term, Time, Wire, Wiring,
};
use glasstty_parts::{Named, Node, Result, integer, unknown};

const MOST_WIRES: usize = 1000;
const MOST_TERMS: usize = 64;

pub(super) fn read(
    section: Option<&Node>,
    parts: &Named<Box<dyn Part>>,
    clocks: &Named<Time>,
) -> Result<Wiring> {
    let (mut wires, mut clock_wires) = (Vec::new(), Vec::new());
    let mut driven = vec![0; parts.0.len()];
    for (count, (name, node)) in Node::entries_of(section)?.iter().enumerate() {
        if count == MOST_WIRES {
            return Err(node.error(format!("too many wires: the limit is {MOST_WIRES}")));
        }
        if node.entries().is_ok() {
            return Err(node.error(format!(
                "put the pin's whole name in quotes: \"{}.PIN\"",
                name.escape_debug()
            )));
        }
        let (to, pin) =
            field(name, parts, PinDirection::Input).map_err(|cause| node.error(cause))?;
        if driven[to.socket] & to.bits() != 0 {
            return Err(node.error(format!("`{name}` is wired twice")));
        }
        driven[to.socket] |= to.bits();
        if pin.is_clock {
            if to.width > 1 {
                return Err(node.error("wire clock pins one at a time"));
            }
            let from = clock_source(node, parts, clocks)?;
            clock_wires.push(ClockWire { to, from });
            if !matches!(from, ClockSource::Level) {
                continue;
            }
        }
        wires.push(Wire { to, logic: logic(node, to.width, parts)? });
    }
    Ok(Wiring::new(wires, clock_wires, parts.0.len()))
}

/// The `[lamps]` table: what each is called, and what lights it.
pub(super) fn lamps(
    section: Option<&Node>,
    parts: &Named<Box<dyn Part>>,
) -> Result<Vec<(String, Logic)>> {
    let lamp = |(label, node): &(String, Node)| match label.contains(char::is_control) {
        true => Err(node.error("a lamp's name cannot hold control characters")),
        false => Ok((label.clone(), logic(node, 1, parts)?)),
    };
    Node::entries_of(section)?.iter().map(lamp).collect()
}

/// A clock's name, a divider's output by itself, or else logic as for any other pin.
fn clock_source(
    node: &Node,
    parts: &Named<Box<dyn Part>>,
    clocks: &Named<Time>,
) -> Result<ClockSource> {
    let text = node.text()?.trim();
    let names_a_pin = text.contains('.') && !text.ends_with("Hz");
    if !names_a_pin && !text.contains(['!', '&', '|']) && integer(text).is_none() {
        return Ok(ClockSource::Crystal(*clocks.resolve("clock", node)?));
    }
    Ok(match field(text, parts, PinDirection::Output) {
        Ok((from, pin)) if pin.is_clock && from.width == 1 => ClockSource::Divider(from),
        _ => ClockSource::Level,
    })
}

/// Output pins and numbers, all `width` bits wide, joined by `!`, `&` and `|`, which bind in that order.
pub(super) fn logic(node: &Node, width: u32, parts: &Named<Box<dyn Part>>) -> Result<Logic> {
    let text = node.text()?;
    if text.matches(['&', '|']).count() >= MOST_TERMS {
        return Err(node.error(format!("too many terms: the limit is {MOST_TERMS}")));
    }
    let product = |text: &str| text.split('&').map(|text| term(text, width, parts)).collect();
    text.split('|')
        .map(product)
        .collect::<Result<_, String>>()
        .map(Logic)
        .map_err(|cause| node.error(cause))
}

pub(super) fn term(text: &str, width: u32, parts: &Named<Box<dyn Part>>) -> Result<Term, String> {
    let name = text.trim_start_matches(['!', ' ']).trim();
    let all = (1 << width) - 1;
    let flip = if text.matches('!').count() % 2 == 1 { all } else { 0 };
    if let Some(number) = integer(name) {
        let constant = Term { from: Field::default(), flip: number ^ flip };
        return if number <= all {
            Ok(constant)
        } else {
            Err(format!("{name} does not fit {}", pin_count(width)))
        };
    }
    let oscillator = Some(oscillator_of(name)).filter(|part| parts.position(part).is_some());
    let oscillator =
        oscillator.and_then(|part| field(&format!("{part}.out"), parts, PinDirection::Output).ok());
    let (from, _) = oscillator.map_or_else(|| field(name, parts, PinDirection::Output), Ok)?;
    if from.width != width {
        return Err(format!(
            "`{name}` is {}, but is wired to {}",
            pin_count(from.width),
            pin_count(width)
        ));
    }
    Ok(Term { from, flip })
}

fn pin_count(width: u32) -> String {
    if width == 1 { "one pin".into() } else { format!("{width} pins") }
}

/// `part.pin`, `part.bus`, `part.bus3` or `part.bus0..2`.
pub(super) fn field(
    text: &str,
    parts: &Named<Box<dyn Part>>,
    direction: PinDirection,
) -> Result<(Field, Pin), String> {
    let (part, name) = text
        .split_once('.')
        .ok_or_else(|| format!("expected `part.pin`, not `{}`", text.escape_debug()))?;
    let socket = parts.find("part", part)?;
    let pins = parts.0[socket].1.pins();
    let name = name.to_ascii_lowercase();
    let mut named =
        pins.iter().filter_map(|pin| Some((pin, bits(pin, name.strip_prefix(pin.name)?)?)));
    if let Some((pin, (first, width))) = named.clone().find(|(pin, _)| pin.direction == direction) {
        return Ok((Field { socket, shift: pin.shift + first, width }, *pin));
    }
    if named.next().is_some() {
        return Err(match direction {
            PinDirection::Input => {
                format!("`{text}` is an output: it belongs on the right of a wire")
            }
            PinDirection::Output => {
                format!("`{text}` is an input: it belongs on the left of a wire")
            }
        });
    }
    let known: Vec<String> =
        pins.iter().filter(|pin| pin.direction == direction).map(Pin::to_string).collect();
    Err(unknown(&format!("pin of `{part}`:"), &name, known.iter().map(String::as_str)))
}

/// The first bit and the count of bits that `suffix` picks out of `pin`.
fn bits(pin: &Pin, suffix: &str) -> Option<(u32, u32)> {
    if suffix.is_empty() {
        return Some((0, pin.width));
    }
    let (first, last) = suffix.split_once("..").unwrap_or((suffix, suffix));
    let (first, last): (u32, u32) = (first.parse().ok()?, last.parse().ok()?);
    (pin.width > 1 && first <= last && last < pin.width).then(|| (first, last - first + 1))
}

/// The part that shows a clock as a level.
pub(super) fn oscillator_of(clock: &str) -> String {
    format!("clock-{}", clock.to_ascii_lowercase())
}
