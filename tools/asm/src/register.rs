//! The names of the registers, each list in the order of its codes.

pub(crate) const REGISTERS: &[&str] = &["B", "C", "D", "E", "H", "L", "M", "A"];
pub(crate) const PAIRS: &[&str] = &["B", "D", "H", "SP"];
pub(crate) const STACKED_PAIRS: &[&str] = &["B", "D", "H", "PSW"];
pub(crate) const POINTER_PAIRS: &[&str] = &["B", "D"];

/// The number that CP/M's assemblers give a register. A pair has that of its high half.
pub(crate) fn number(name: &str) -> Option<u16> {
    let name = if matches!(name, "SP" | "PSW") { "M" } else { name };
    REGISTERS.iter().zip(0..).find_map(|(&known, number)| (known == name).then_some(number))
}

/// The index in `names` of the register with this number. `PUSH A` means `PUSH PSW`.
pub(crate) fn numbered(names: &[&str], value: u16) -> Option<u8> {
    let has_value =
        |name| number(name) == Some(value) || (name == "PSW" && number("A") == Some(value));
    names.iter().zip(0..).find_map(|(&name, index)| has_value(name).then_some(index))
}

pub(crate) fn is_register(name: &str) -> bool {
    number(name).is_some()
}
