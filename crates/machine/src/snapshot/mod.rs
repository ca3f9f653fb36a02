//! Snapshots: a whole machine as bytes.
//!
//! A snapshot holds state, keyed by the description's names. Options and wiring come from the description again.

mod format;

use std::any::Any;
use std::collections::BTreeMap;

use glasstty_board::{ClockSource, Levels, Part, Processor, Time};
use glasstty_parts::{AsDevice, Error, Result, SavedPart};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use self::format::damaged;
use crate::description::{Description, Settings};
use crate::machine::{END_OF_TIME, Machine};

type Parts = Vec<Box<dyn Part>>;

/// Enough of a [`State`] to tell whose it is.
#[derive(Deserialize)]
struct Label {
    machine: String,
    ticks_per_second: u64,
}

#[derive(Serialize, Deserialize)]
struct State {
    machine: String,
    ticks_per_second: u64,
    now: Time,
    switches: BTreeMap<String, String>,
    processor: Option<Processor>,
    memories: BTreeMap<String, ByteBuf>,
    parts: BTreeMap<String, Socket>,
}

#[derive(Serialize, Deserialize)]
struct Socket {
    inputs: Levels,
    part: SavedPart,
}

/// Snapshots.
impl Machine {
    /// What every snapshot begins with.
    pub const SNAPSHOT_MAGIC: &[u8] = format::MAGIC;

    /// The whole machine, with its ROMs, tapes and disks. Equal machines give equal bytes.
    pub fn snapshot(&self) -> Result<Vec<u8>> {
        let description = self.description();
        let mut board = self.board.clone();
        board.touch_all(|_, _| ());
        let position = |name: &String| Some((name.clone(), self.position(name)?.to_owned()));
        let memories = description
            .memories()
            .map(|(name, at)| (name.into(), ByteBuf::from(&board.memory[at])));
        let sockets =
            board.sockets().map(|(part, inputs)| Socket { inputs, part: SavedPart::of(part) });
        format::seal(&State {
            machine: description.name().into(),
            ticks_per_second: description.rate().0,
            now: board.now,
            switches: description.switches().iter().filter_map(|it| position(&it.name)).collect(),
            processor: self.processor.clone(),
            memories: memories.collect(),
            parts: description.part_names().map(String::from).zip(sockets).collect(),
        })
    }

    /// The name of the description that `snapshot` needs.
    pub fn name_in_snapshot(snapshot: &[u8]) -> Result<String> {
        Ok(format::decode::<Label>(&format::open(snapshot)?)?.machine)
    }

    /// The machine that `snapshot` was taken of, which must have been built from `description`.
    /// A switch that the description has gained since then is in its default position, and a part is as at
    /// power-on.
    pub fn from_snapshot(description: &Description, snapshot: &[u8]) -> Result<Self> {
        let cbor = format::open(snapshot)?;
        check_label(&format::decode(&cbor)?, description)?;
        let State { now, switches, processor, memories, parts, .. } = format::decode(&cbor)?;
        if now > END_OF_TIME {
            return Err(damaged("its time is out of range"));
        }

        let switches: Vec<_> = switches.into_iter().collect();
        let mut machine = Machine::new(description, &switches).map_err(mismatch)?;
        machine.fill_memories(memories)?;
        let has_gained_parts = description.part_names().any(|name| !parts.contains_key(name));
        let (parts, inputs) = fit_parts(description, &machine.settings, parts, now)?;
        machine.board.resume(now, parts, inputs);
        match (&machine.processor, &processor) {
            (None, None) => {}
            (Some(new), Some(saved)) if saved.is_like(new) && saved.is_valid(now) => {}
            _ => return Err(mismatch("its CPU is of another model or keeps another time")),
        }
        machine.processor = processor;
        if has_gained_parts {
            // They get their clocks and levels as if a switch had moved.
            machine.apply(machine.settings.clone())?;
        }
        machine.drive_inte();
        Ok(machine)
    }

    fn fill_memories(&mut self, saved: BTreeMap<String, ByteBuf>) -> Result<()> {
        let description = self.description().clone();
        let names = description.memories().map(|(name, _)| name);
        for ((name, region), bytes) in description.memories().zip(in_order("memory", names, saved)?)
        {
            if bytes.len() != region.size {
                let (saved, size) = (bytes.len(), region.size);
                return Err(mismatch(format!("its `{name}` holds {saved} bytes, not {size}")));
            }
            self.board.memory[region].copy_from_slice(&bytes);
        }
        Ok(())
    }
}

fn check_label(label: &Label, description: &Description) -> Result<()> {
    let (saved, name) = (label.machine.escape_debug(), description.name());
    if !label.machine.eq_ignore_ascii_case(name) {
        return Err(Error::new(format!("this is a snapshot of {saved}, not of {name}")));
    }
    if label.ticks_per_second != description.rate().0 {
        return Err(mismatch("it has other clocks"));
    }
    Ok(())
}

/// The saved parts in socket order, checked and given their options, and the levels on their inputs.
fn fit_parts(
    description: &Description,
    settings: &Settings,
    mut saved: BTreeMap<String, Socket>,
    now: Time,
) -> Result<(Parts, Vec<Levels>)> {
    let mut gained = Vec::new();
    let cpus = description.model().iter().count();
    for (name, new) in description.part_names().zip(description.new_parts()).skip(cpus) {
        if !saved.contains_key(name) {
            saved.insert(name.into(), Socket { inputs: 0, part: SavedPart::of(&*new) });
            gained.push(name);
        }
    }
    let sockets = in_order("part", description.part_names(), saved)?;
    let (mut parts, inputs): (Vec<_>, _) =
        sockets.into_iter().map(|it| (it.part.into_part(), it.inputs)).unzip();
    for ((name, part), new) in description.part_names().zip(&parts).zip(description.new_parts()) {
        if (&**part as &dyn Any).type_id() != (&*new as &dyn Any).type_id()
            || part.pins().len() != new.pins().len()
        {
            return Err(mismatch(format!("its `{name}` is another type of part")));
        }
    }
    let layout = description.resolve(settings, &mut parts)?;
    let crystals = layout.wiring.clocks.iter().filter_map(|wire| match wire.from {
        ClockSource::Crystal(period) => Some(period),
        ClockSource::Divider(_) | ClockSource::Level => None,
    });
    // Every train of edges is divided from one of these.
    let shortest = crystals.fold(Time::NEVER, Time::min);
    if parts.iter().filter_map(|part| part.clocked()).any(|part| part.shortest_period() < shortest)
    {
        return Err(mismatch("it has other clocks"));
    }
    match description.part_names().zip(&parts).find(|(_, part)| !part.device().is_valid(now)) {
        Some((name, _)) if gained.contains(&name) => {
            Err(mismatch(format!("it has no part `{name}`, which cannot start so late")))
        }
        Some((name, _)) => Err(damaged(format!("`{name}` is in a state that it cannot reach"))),
        None => Ok((parts, inputs)),
    }
}

/// The values of `saved`, which must have just these `names`.
fn in_order<'a, T>(
    kind: &str,
    names: impl Iterator<Item = &'a str>,
    mut saved: BTreeMap<String, T>,
) -> Result<Vec<T>> {
    let take =
        |name| saved.remove(name).ok_or_else(|| mismatch(format!("it has no {kind} `{name}`")));
    let values = names.map(take).collect::<Result<_>>()?;
    match saved.keys().next() {
        Some(name) => Err(mismatch(format!("it has an extra {kind}, `{}`", name.escape_debug()))),
        None => Ok(values),
    }
}

fn mismatch(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the snapshot does not fit this machine's description: {cause}"))
}
