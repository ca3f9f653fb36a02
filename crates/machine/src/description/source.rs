//! The text of a description, and the chain of descriptions that it extends.

use glasstty_parts::{Error, Node, Result, Table};

use super::tree;

/// The version of the format that this build reads.
const FORMAT: u64 = 1;
const MOST_BASES: usize = 16;
const LONGEST_TEXT: usize = 1 << 20;
const SECTIONS: [&str; 20] = [
    "format", "title", "extends", "switches", "clocks", "cpu", "bus", "ram", "rom", "parts", "map",
    "ports", "channels", "wires", "keys", "terminal", "tips", "lamps", "console", "launch",
];

/// The text of a description.
#[derive(Clone, Debug)]
pub struct Source {
    /// What messages call it: a path, or a built-in machine's name.
    pub name: String,
    /// The TOML.
    pub text: String,
}

impl Source {
    pub(super) fn machine_name(&self) -> String {
        let file = self.name.rsplit(['/', '\\']).next().unwrap_or_default();
        let split = file.rsplit_once('.').filter(|(_, ending)| ending.eq_ignore_ascii_case("toml"));
        split.map_or(file, |(name, _)| name).to_string()
    }
}

type FindBase<'a> = dyn FnMut(&str, &Source) -> Result<Source, String> + 'a;

/// `source` laid over its bases. `values` counts those of all the files.
pub(super) fn read_with_bases(
    source: &Source,
    find_base: &mut FindBase,
    depth: usize,
    values: &mut usize,
) -> Result<Node> {
    if source.text.len() > LONGEST_TEXT {
        return Err(Error::new(format!("{}: a description is at most 1 MiB long", source.name)));
    }
    let root = tree::parse(&source.name, &source.text, values)?;
    let mut table = Table::new(&root)?;
    // The version comes first, because a later format may have keys that this one lacks.
    if let Some(format) = table.optional("format")
        && format.number::<u64>(1..=u32::MAX.into())? > FORMAT
    {
        return Err(format.error(format!(
            "this description needs a later glasstty; this one reads format {FORMAT}"
        )));
    }
    for section in &SECTIONS[1..] {
        table.optional(section);
    }
    table.finish()?;

    let Some(extends) = root.get("extends") else { return Ok(root) };
    if depth == MOST_BASES {
        return Err(extends.error(format!(
            "descriptions extend each other in a circle, or more than {MOST_BASES} deep"
        )));
    }
    let base = find_base(extends.label()?, source).map_err(|cause| extends.error(cause))?;
    let mut merged = read_with_bases(&base, find_base, depth + 1, values)?;
    tree::extend(&mut merged, root);
    Ok(merged)
}
