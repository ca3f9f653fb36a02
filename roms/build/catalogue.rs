//! Turns `catalogue.tsv` into a table, so that a mistake in it fails the build.

use std::path::Path;
use std::{env, fs};

const CATALOGUE: &str = include_str!("../catalogue.tsv");

/// Writes `dumps.rs` for the library to include.
pub fn write() {
    let rows = CATALOGUE.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let table = format!("&[{}]", rows.map(entry).collect::<String>());
    let folder = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    fs::write(Path::new(&folder).join("dumps.rs"), table).expect("OUT_DIR is writable");
}

/// A `Dump` for each machine of a row.
fn entry(row: &str) -> String {
    let fields: Vec<_> = row.split('\t').collect();
    let [sha1, size, machines, place, title, ref doubt @ ..] = fields[..] else {
        panic!("catalogue.tsv: fewer than five fields in `{row}`");
    };
    let decimal = |field: &str| field.parse::<usize>().expect("catalogue.tsv: a number");
    let (slot, offset, is_chip) = match (place.split_once('+'), place.split_once(':')) {
        (Some((slot, offset)), _) => (slot, format!("0x{offset}"), false),
        (_, Some((slot, number))) => {
            (slot, ((decimal(number) - 1) * decimal(size)).to_string(), true)
        }
        _ => (place, "0".into(), false),
    };
    let doubt = doubt.first();
    let dump = |machine| {
        format!(
            "Dump {{ sha1: {sha1:?}, size: {size}, machine: {machine:?}, slot: {slot:?}, \
             offset: {offset}, is_chip: {is_chip}, title: {title:?}, doubt: {doubt:?} }},\n"
        )
    };
    machines.split(',').map(dump).collect()
}
