//! Descriptions: reading one, and resolving it for a setting of its switches.
//!
//! What a machine is made of (its memories, the types of its parts, its keys) is read once. How those are
//! clocked, decoded and wired may depend on switches, and is worked out again whenever one moves.

mod clocks;
mod console;
mod expansion;
mod hiding;
mod keys;
mod launch;
mod map;
mod memories;
mod names;
mod outline;
mod roles;
mod source;
mod steering;
mod switches;
mod terminal;
mod terminfo;
mod tree;
mod wires;

use std::sync::Arc;

use glasstty_board::{CpuPins, Layout, Logic, Part, Region, Target, TickRate, Time};
use glasstty_cpu::Model;
use glasstty_parts::{
    AsDevice, Error, Named, NewPart, Node, Options, Result, TYPES, Table, suggestion, unknown,
};

use self::source::read_with_bases;
pub(crate) use keys::Action;
pub use keys::Key;
pub use launch::Launch;
pub(crate) use memories::Preset;
pub use memories::RomSlot;
pub(crate) use roles::Roles;
pub use source::Source;
pub(crate) use switches::Settings;
pub use switches::Switch;
pub use terminal::{Quirks, Terminal};

/// A machine as written down, checked and ready to be built. Clones share their contents.
#[derive(Clone, Debug)]
pub struct Description(Arc<Contents>);

#[derive(Debug)]
struct Contents {
    name: String,
    /// The names of the descriptions that it extends, nearest first.
    bases: Vec<String>,
    title: String,
    tips: Vec<String>,
    root: Node,
    rate: TickRate,
    model: Option<Model>,
    switches: Vec<Switch>,
    memories: Named<Region>,
    rom_slots: Vec<RomSlot>,
    presets: Vec<Preset>,
    /// Each part as it is at power-on, before it is configured. A CPU's pins come first.
    parts: Named<Box<dyn Part>>,
    roles: Roles,
    keys: Vec<Key>,
    lamps: Vec<(String, Logic)>,
    terminal: Terminal,
    launch: Launch,
}

impl Description {
    /// Reads a description. If it extends another, `base` is given that one's name and the description that
    /// asks for it, and finds its text or says why it cannot.
    pub fn parse(
        source: Source,
        mut base: impl FnMut(&str, &Source) -> Result<Source, String>,
    ) -> Result<Self> {
        let name = source.machine_name();
        let mut bases = Vec::new();
        let mut noted_base = |name: &str, from: &Source| {
            base(name, from).inspect(|found| bases.push(found.machine_name()))
        };
        let mut root = read_with_bases(&source, &mut noted_base, 0, &mut 0)?;
        expansion::drop_entries(&mut root)?;

        let switches = Named::read(root.get("switches"), Switch::read)?.into_values();
        let (memories, rom_slots, presets) = memories::read(&root)?;
        let model = root.get("cpu").map(read_model).transpose()?;
        let mut parts = read_parts(&root, model, &memories)?;
        if expansion::add_oscillators(&mut root, &parts)? {
            parts = read_parts(&root, model, &memories)?;
        }
        let roles = Roles::of(parts.values().cloned());
        let keys = Named::read(root.get("keys"), |name, node| {
            Key::read(name, node, &switches, &parts, &roles)
        })?
        .into_values();
        let lamps = wires::lamps(root.get("lamps"), &parts)?;
        let rate = clocks::tick_rate(root.get("clocks"), &switches)?;
        let title = root.get("title").map_or(Ok(name.as_str()), Node::label)?.into();
        let tips = root.get("tips").into_iter().flat_map(Node::items);
        let tips = tips.map(|tip| tip.label().map(String::from)).collect::<Result<_>>()?;
        let terminal = root.get("terminal").map(Terminal::read).transpose()?.unwrap_or_default();
        let launch = root.get("launch").map(Launch::read).transpose()?.unwrap_or_default();
        let mut contents = Contents {
            name,
            bases,
            title,
            tips,
            root,
            rate,
            model,
            switches,
            memories,
            rom_slots,
            presets,
            parts,
            roles,
            keys,
            lamps,
            terminal,
            launch,
        };

        let layout =
            contents.resolve(&Settings::defaults(&contents.switches), &mut contents.new_parts())?;
        for slot in &mut contents.rom_slots {
            let rom = contents.memories.get(&slot.name).map(|&region| Target::Memory(region));
            let entries = layout.decoding.memory.iter();
            let mut showing = entries
                .filter(|entry| entry.read.iter().flatten().any(|&target| Some(target) == rom));
            slot.address = showing.next().map(|entry| entry.start);
        }
        Ok(Self(Arc::new(contents)))
    }

    /// Its file's name, without folder or ending.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Whether it is the machine called `name`, or extends it, however indirectly.
    pub fn is_or_extends(&self, name: &str) -> bool {
        self.name() == name || self.0.bases.iter().any(|base| base == name)
    }

    /// What the machine is, in a few words.
    pub fn title(&self) -> &str {
        &self.0.title
    }

    /// What a newcomer might try first, a line each.
    pub fn tips(&self) -> &[String] {
        &self.0.tips
    }

    /// Its switches and jumpers.
    pub fn switches(&self) -> &[Switch] {
        &self.0.switches
    }

    /// Its ROM sockets.
    pub fn rom_slots(&self) -> &[RomSlot] {
        &self.0.rom_slots
    }

    /// The keys that are pressed by name.
    pub fn keys(&self) -> &[Key] {
        &self.0.keys
    }

    /// What it is to a program at the other end of its line.
    pub fn terminal(&self) -> &Terminal {
        &self.0.terminal
    }

    /// What its owner types to start a file.
    pub fn launch(&self) -> &Launch {
        &self.0.launch
    }

    pub(crate) fn rate(&self) -> TickRate {
        self.0.rate
    }

    pub(crate) fn lamps(&self) -> &[(String, Logic)] {
        &self.0.lamps
    }

    pub(crate) fn roles(&self) -> &Roles {
        &self.0.roles
    }

    pub(crate) fn model(&self) -> Option<Model> {
        self.0.model
    }

    pub(crate) fn regions(&self) -> impl Iterator<Item = Region> {
        self.0.memories.values().copied()
    }

    pub(crate) fn memories(&self) -> impl Iterator<Item = (&str, Region)> {
        self.0.memories.names().zip(self.regions())
    }

    /// In socket order.
    pub(crate) fn part_names(&self) -> impl Iterator<Item = &str> {
        self.0.parts.names()
    }

    pub(crate) fn presets(&self) -> &[Preset] {
        &self.0.presets
    }

    pub(crate) fn rom(&self, slot: &str) -> Result<Region> {
        let slots = self.rom_slots().iter().map(|slot| slot.name.as_str());
        let region = self.0.memories.get(slot).filter(|region| region.is_rom);
        region.copied().ok_or_else(|| Error::new(unknown("ROM slot", slot, slots)))
    }

    /// The parts as they are at power-on, in socket order, not yet configured.
    pub(crate) fn new_parts(&self) -> Vec<Box<dyn Part>> {
        self.0.new_parts()
    }

    /// Configures `parts` for `settings`, keeping their state, and works out how they are connected.
    pub(crate) fn resolve(
        &self,
        settings: &Settings,
        parts: &mut [Box<dyn Part>],
    ) -> Result<Layout> {
        self.0.resolve(settings, parts)
    }
}

impl Contents {
    fn new_parts(&self) -> Vec<Box<dyn Part>> {
        self.parts.values().cloned().collect()
    }

    fn resolve(&self, settings: &Settings, parts: &mut [Box<dyn Part>]) -> Result<Layout> {
        let root = settings.apply(&self.switches, &self.root)?;
        let clocks = clocks::periods(root.get("clocks"), self.rate)?;
        for (name, part) in self.parts.names().zip(&mut *parts) {
            if let Some(node) = root.get("parts").and_then(|section| section.get(name)) {
                let device = part.device_mut();
                device.configure(&Options::new(
                    node,
                    device.options(),
                    self.rate,
                    &clocks,
                    &self.memories,
                )?)?;
            }
        }
        console::fit(root.get("console"), &self.roles, self.rate, parts)?;
        let mut t_state = Time::NEVER;
        if let Some(node) = root.get("cpu") {
            let mut table = Table::new(node)?;
            table.optional("model");
            t_state = *clocks.resolve("clock", table.required("clock")?)?;
            table.finish()?;
        }
        let decoding = map::Reader { parts: &self.parts, memories: &self.memories }.read(&root)?;
        let wiring = wires::read(root.get("wires"), &self.parts, &clocks)?;
        Ok(Layout::new(t_state, decoding, wiring))
    }
}

fn read_model(cpu: &Node) -> Result<Model> {
    Table::new(cpu)?
        .required("model")?
        .choice("CPU", &[("8080", Model::I8080), ("8085", Model::I8085)])
}

fn read_parts(
    root: &Node,
    model: Option<Model>,
    memories: &Named<Region>,
) -> Result<Named<Box<dyn Part>>> {
    let mut parts = Named(
        model.iter().map(|&model| ("cpu".into(), Box::new(CpuPins::new(model)) as _)).collect(),
    );
    for (name, node) in Node::entries_of(root.get("parts"))? {
        if memories.get(name).is_some() {
            return Err(node.error(format!("the name `{name}` is already taken by a memory")));
        }
        let new = part_type(Table::new(node)?.required("type")?)?;
        parts.add(name, node, new())?;
    }
    if parts.0.is_empty() {
        return Err(root.error("this describes no machine: it has neither [cpu] nor [parts]"));
    }
    Ok(parts)
}

/// A name that is near a type's may well be another chip's, so the message lists them all besides.
fn part_type(node: &Node) -> Result<NewPart> {
    let (name, types) = (node.text()?, TYPES.iter().map(|&(name, _)| name));
    node.choice("type", TYPES).map_err(|_| {
        let hint = suggestion(name, types.clone());
        let stop = if hint.is_empty() { "." } else { "" };
        let (name, types) = (name.escape_debug(), types.collect::<Vec<_>>().join(", "));
        node.error(format!("unknown type of part `{name}`{hint}{stop} The types are {types}"))
    })
}
