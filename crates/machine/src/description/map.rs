//! The `[[map]]`, `[[ports]]` and `[[channels]]` lists and the `[bus]` table: address decoding.

use glasstty_board::{Bits, Decoding, Entry, Field, Part, Region, Space, Target};
use glasstty_parts::{Named, Node, Result, Table, unknown};

use super::{steering, wires};

const MOST_ENTRIES: usize = 128;
const MOST_TARGETS: usize = 8;

pub(super) struct Reader<'a> {
    pub parts: &'a Named<Box<dyn Part>>,
    pub memories: &'a Named<Region>,
}

impl Reader<'_> {
    pub fn read(&self, root: &Node) -> Result<Decoding> {
        let mut decoding = Decoding {
            memory: self.entries(root, "map", Space::Memory)?.into(),
            ports: self.entries(root, "ports", Space::Ports)?.into(),
            channels: self.entries(root, "channels", Space::Channels)?.into(),
            ports_are_memory: false,
            floating: 0xFF,
        };
        if let Some(bus) = root.get("bus") {
            let mut table = Table::new(bus)?;
            decoding.floating = table.or("floating", decoding.floating, Node::byte)?;
            decoding.ports_are_memory = table.or("ports_are_memory", false, Node::flag)?;
            table.finish()?;
            if decoding.ports_are_memory && !decoding.ports.is_empty() {
                return Err(bus.error(
                    "with `ports_are_memory`, IN and OUT follow [[map]]: there can be no [[ports]]",
                ));
            }
        }
        Ok(decoding)
    }

    fn entries(&self, root: &Node, list: &str, space: Space) -> Result<Vec<Entry>> {
        let items = root.get(list).map_or(&[][..], Node::items);
        if let Some(excess) = items.get(MOST_ENTRIES) {
            return Err(excess.error(format!("too many entries: the limit is {MOST_ENTRIES}")));
        }
        items.iter().map(|item| self.entry(root, item, space)).collect()
    }

    fn entry(&self, root: &Node, node: &Node, space: Space) -> Result<Entry> {
        let mut table = Table::new(node)?;
        let range = table.required("range")?.range([0xFFFF, 0xFF, 3][space as usize])?;
        table.optional("drop");
        let prom = |node| steering::prom(node, root, (self.parts, self.memories), space).map(Some);
        let bank =
            table.or("bank", Bits::default(), |node| steering::bits(node, self.parts, None, 8))?;
        let when = table.or("when", None, |node| wires::logic(node, 1, self.parts).map(Some))?;
        let is_transient = |from: Field| {
            let mut pins = self.parts.0[from.socket].1.pins().iter();
            pins.any(|pin| pin.is_transient && pin.bits() & from.bits() != 0)
        };
        let is_start_up = when
            .iter()
            .flat_map(|when| &when.0)
            .all(|terms| terms.iter().any(|term| term.flip == 0 && is_transient(term.from)));
        let entry = Entry {
            start: *range.start(),
            length: table.or("fitted", usize::MAX, Node::size)?.min(range.len()),
            is_start_up: when.is_some() && is_start_up,
            when,
            prom: table.or("select", None, prom)?,
            offset: table.or("offset", 0, Node::size)?,
            bank: (bank, table.or("bank_size", range.len(), Node::size)?),
            read: table.or("read", None, |node| self.targets(node).map(Some))?,
            write: table.or("write", None, |node| self.targets(node).map(Some))?,
            wait: table.or("wait", None, |node| node.byte().map(Some))?,
            shift: table.or("shift", 0, |node| node.number(0..=15))?,
        };
        table.finish()?;
        Ok(entry)
    }

    fn targets(&self, list: &Node) -> Result<Vec<Target>> {
        if list.items().len() > MOST_TARGETS {
            return Err(list.error(format!("too many names: the limit is {MOST_TARGETS}")));
        }
        list.items()
            .iter()
            .map(|item| self.target(item.text()?).map_err(|cause| item.error(cause)))
            .collect()
    }

    /// A memory, a part, or `part.select`.
    fn target(&self, text: &str) -> Result<Target, String> {
        if let Some(&region) = self.memories.get(text) {
            return Ok(Target::Memory(region));
        }
        let (name, select) = text.split_once('.').unwrap_or((text, ""));
        if self.memories.get(name).is_some() {
            return Err(format!("`{name}` is a memory: leave out the `.` and what follows it"));
        }
        let known = self.memories.names().chain(self.parts.names());
        let socket =
            self.parts.position(name).ok_or_else(|| unknown("memory or part", name, known))?;
        let selects = self.parts.0[socket].1.selects();
        match selects.iter().position(|known| known.eq_ignore_ascii_case(select)) {
            Some(select) => Ok(Target::Part { socket, select: select as u8 }),
            None if selects.is_empty() => Err(format!("`{name}` has no connection to the bus")),
            None => {
                let known: Vec<String> =
                    selects.iter().map(|select| select_name(name, select)).collect();
                Err(unknown("select", text, known.iter().map(String::as_str)))
            }
        }
    }
}

pub(super) fn select_name(part: &str, select: &str) -> String {
    if select.is_empty() { part.into() } else { format!("{part}.{select}") }
}
