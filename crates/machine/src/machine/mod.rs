//! A machine that is switched on: its time, its runs and its switches.
//!
//! Whatever else can be done to one is in the file for that subject, such as `display.rs` or `decks.rs`.

mod decks;
mod display;
mod drives;
mod history;
mod line;
mod memory;
mod settings_memory;
mod sound;
mod stepping;
mod typing;

use std::any::Any;
use std::time::Duration;

use glasstty_board::{Board, CPU_SOCKET, CpuPins, Memory, Processor, Time};
use glasstty_parts::{AsDevice, Device, DriveStatus, Medium, Result};

use self::history::{History, Input};
pub use self::sound::Microphone;
pub use self::stepping::Step;
use crate::description::{Description, Settings};

/// Time stops here, well short of overflow: after years of emulated time.
pub(crate) const END_OF_TIME: Time = Time(u64::MAX - (1 << 56));

/// A running machine. A clone is a complete copy that runs on by itself.
#[derive(Clone, Debug)]
pub struct Machine {
    pub(crate) description: Description,
    pub(crate) settings: Settings,
    pub(crate) processor: Option<Processor>,
    pub(crate) board: Board,
    history: History,
}

impl Machine {
    /// Switches a machine on, with the given switches moved and its ROM sockets empty.
    pub fn new(description: &Description, switches: &[(String, String)]) -> Result<Self> {
        let mut settings = Settings::defaults(description.switches());
        for (name, position) in switches {
            settings.set(description.switches(), name, position)?;
        }
        let mut parts = description.new_parts();
        let layout = description.resolve(&settings, &mut parts)?;
        let processor = description.model().map(|model| Processor::new(model, layout.t_state));
        let mut memory = Memory::new(description.regions());
        for slot in description.rom_slots() {
            let bytes = slot.contents.as_deref().unwrap_or_default();
            memory[description.rom(&slot.name)?][..bytes.len()].copy_from_slice(bytes);
        }
        let board = Board::new(layout, parts, memory);
        let mut machine = Self {
            description: description.clone(),
            settings,
            processor,
            board,
            history: History::default(),
        };
        machine.reset_cpu();
        machine.set_flow_control(description.terminal().flow);
        Ok(machine)
    }

    /// The same machine switched off and on again: it keeps its switches, ROMs, media and saved settings.
    pub fn restarted(&self) -> Result<Self> {
        let position = |name: &String| Some((name.clone(), self.position(name)?.to_owned()));
        let switches = self.description.switches().iter().filter_map(|it| position(&it.name));
        let mut new = Self::new(&self.description, &switches.collect::<Vec<_>>())?;
        for slot in self.description.rom_slots() {
            new.fit_rom(&slot.name, &self.board.memory[self.description.rom(&slot.name)?])?;
        }
        for deck in 0..self.decks().count() {
            new.change_tape(deck, self.tape(deck).cloned())?;
        }
        for drive in 0..self.drive_count() {
            if let Some(DriveStatus { disk: Some(disk), is_protected, .. }) = self.drive(drive) {
                new.insert_disk(drive, disk.clone(), is_protected)?;
            }
        }
        self.nvram().iter().try_for_each(|settings| new.set_nvram(settings))?;
        new.set_flow_control(self.flow_control());
        new.set_line_delay(self.line_delay());
        Ok(new)
    }

    /// What it was built from.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// The time since power-on.
    pub fn now(&self) -> Time {
        self.board.now
    }

    /// `duration` in this machine's ticks, rounded up.
    pub fn time(&self, duration: Duration) -> Time {
        self.description.rate().time(duration)
    }

    /// `time` in seconds and nanoseconds, rounded down.
    pub fn duration(&self, time: Time) -> Duration {
        self.description.rate().duration(time)
    }

    /// Runs to the first instruction boundary at or after `limit`, or until `done` holds, and says whether it did.
    ///
    /// `done` is asked at the start and after every event, so it should be cheap. Cutting a run into
    /// several changes nothing.
    pub fn run_until(&mut self, limit: Time, mut done: impl FnMut(&Machine) -> bool) -> bool {
        let limit = limit.min(END_OF_TIME);
        loop {
            let is_done = self.run(limit.min(self.checkpoint_due()), &mut done);
            self.checkpoint_if_due();
            if is_done || self.now() >= limit {
                return is_done;
            }
        }
    }

    fn run(&mut self, limit: Time, done: &mut dyn FnMut(&Machine) -> bool) -> bool {
        let mut is_done = done(self);
        let typed_at = self.keyboard_at_work();
        self.board.rest_wires();
        while !is_done && self.board.now < limit {
            match &mut self.processor {
                Some(processor) => processor.run(&mut self.board, limit),
                None => self.board.run_to(limit.min(self.board.next_due)),
            }
            if let Some(socket) = typed_at {
                self.plan_key(socket);
            }
            is_done = done(self);
        }
        self.board.wake_wires();
        self.catch_up();
        is_done
    }

    /// Whoever looks at the machine next should find no part lagging.
    fn catch_up(&mut self) {
        self.drive_inte();
        self.board.touch_all(|_, _| ());
    }

    /// The CPU is shown its pins first, since one that rose during the reset has made no edge.
    fn reset_cpu(&mut self) {
        let Some(Processor { cpu, .. }) = &mut self.processor else { return };
        let part: &mut dyn Any = &mut *self.board.parts[CPU_SOCKET];
        if let Some(pins) = part.downcast_mut::<CpuPins>() {
            let states = cpu.states();
            pins.drive(cpu, self.board.now, |_| states);
        }
        cpu.reset();
    }

    pub(crate) fn drive_inte(&mut self) {
        if let Some(processor) = &self.processor {
            processor.drive_inte(&mut self.board);
        }
    }

    /// Moves a switch.
    pub fn set(&mut self, switch: &str, position: &str) -> Result<()> {
        let mut settings = self.settings.clone();
        settings.set(self.description.switches(), switch, position)?;
        self.apply(settings)?;
        self.record(Input::Set { switch: switch.into(), position: position.into() });
        Ok(())
    }

    /// Where a switch stands, if there is one of that name.
    pub fn position(&self, switch: &str) -> Option<&str> {
        self.settings.position(self.description.switches(), switch)
    }

    /// A copy that has no history.
    fn copy_of_present(&self) -> Self {
        Self {
            description: self.description.clone(),
            settings: self.settings.clone(),
            processor: self.processor.clone(),
            board: self.board.clone(),
            history: History::default(),
        }
    }

    pub(crate) fn device(&self, socket: usize) -> &dyn Device {
        self.board.parts[socket].device()
    }

    /// Brings a part up to date, does `action` to it, and lets the consequences spread.
    fn at_device<T>(
        &mut self,
        socket: usize,
        action: impl FnOnce(&mut dyn Device, Time) -> T,
    ) -> T {
        self.board.touch(socket, |part, context| action(part.device_mut(), context.now))
    }

    /// Each part that has a medium, with its socket.
    fn media(&self) -> impl Iterator<Item = (usize, &dyn Medium)> {
        let sockets = self.description.roles().media.iter();
        sockets.filter_map(|&socket| Some((socket, self.device(socket).medium()?)))
    }

    /// The first answer that a medium gives to `take`, which must not matter to the board.
    fn take_from_media<T>(&mut self, take: impl Fn(&mut dyn Medium) -> Option<T>) -> Option<T> {
        let mut sockets = self.description.roles().media.iter();
        sockets.find_map(|&socket| take(self.board.parts[socket].device_mut().medium_mut()?))
    }

    /// What the guest has written to its parallel port since the last call (at most the latest megabyte),
    /// or `None` if it has no such port.
    pub fn take_printed(&mut self) -> Option<Vec<u8>> {
        self.take_from_media(|medium| medium.take_printed())
    }

    pub(crate) fn apply(&mut self, settings: Settings) -> Result<()> {
        let mut parts = self.board.parts.clone();
        let layout = self.description.resolve(&settings, &mut parts)?;
        if let Some(processor) = &mut self.processor {
            processor.set_t_state(layout.t_state);
        }
        self.board.rewire(layout, parts);
        self.settings = settings;
        Ok(())
    }
}
