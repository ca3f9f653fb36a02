//! Everything but the CPU: the parts in their sockets, the wires between them, and the scheduler.
//!
//! A part lags behind the clock until something touches it or its own next event is due. Every touch goes
//! through [`Board::touch`], which brings the part up to date first and passes on its outputs afterwards.

mod access;
mod burst;
mod bus_master;
mod clocking;
mod fast_cycles;
mod feed;
mod gather;
mod marking;
mod probe;
mod resting;
mod resume;
mod stall;
mod timed_cycles;

use std::any::Any;
use std::collections::VecDeque;

use self::burst::Train;
use self::feed::Feed;
pub(crate) use self::gather::Gather;
use self::probe::Probe;
pub use self::probe::{Lead, Sample};
use self::resting::RestingWire;
use self::stall::Staller;
use crate::contract::{Access, Context, Levels, Part, Pin};
use crate::cpu_pins::{CPU_SOCKET, CpuPins, INTE};
use crate::layout::{Decoder, Field, Layout, Wire};
use crate::marks::Marks;
use crate::memory::Memory;
use crate::time::{ClockOutput, Edges, Time};
/// Wires that feed back on themselves might never settle; they are left as they are after this many changes.
const MOST_CHANGES_AT_ONCE: usize = 1000;

/// Everything but the CPU.
#[derive(Clone, Debug)]
pub struct Board {
    /// The present. A part may lag behind it.
    pub now: Time,
    /// Every RAM and ROM.
    pub memory: Memory,
    /// By socket. A change that the board must hear of goes through [`touch`](Self::touch).
    pub parts: Vec<Box<dyn Part>>,
    /// The levels that each part has been given.
    inputs: Vec<Levels>,
    /// How they are connected.
    pub layout: Layout,
    pub(crate) decoder: Decoder,
    /// The watched outputs of each part, as its wires last carried them.
    outputs: Vec<Levels>,
    /// What each of [`Wiring::dividers`] last carried.
    carried: Vec<Vec<ClockOutput>>,
    /// Edges on their way to clock pins. Empty once the board has settled.
    new_edges: VecDeque<(Field, Edges)>,
    /// When each part next needs attention.
    due: Vec<Time>,
    /// A bit for each socket whose `due` may ever come. Most parts have no events, and are not searched.
    waiting: u64,
    /// The earliest of `due`.
    pub next_due: Time,
    probe: Probe,
    /// What each part's latest fast read gave, until the part is next touched.
    polls: Vec<Option<(Access, u8)>>,
    /// What the CPU's pins last said of themselves, as every slow cycle asks.
    pub(crate) cpu_needs_attention: bool,
    pub(crate) is_hold_high: bool,
    /// The sockets whose parts can take the bus.
    masters: Vec<usize>,
    /// Between [`rest_wires`](Self::rest_wires) and [`wake_wires`](Self::wake_wires), unless it is probed.
    is_running_freely: bool,
    feed: Option<Feed>,
    train: Train,
    staller: Option<Staller>,
    resting: Vec<RestingWire>,
    /// A bit for each socket at either end of one of `resting`.
    resting_ends: u64,
    pub(crate) marks: Option<Marks>,
    /// A run may have come to one of its [marks](Self::set_marks). It left that cycle out, so the machine is spoilt.
    pub has_met_mark: bool,
}

impl Board {
    /// A board at power-on, with its wires settled.
    pub fn new(layout: Layout, parts: Vec<Box<dyn Part>>, memory: Memory) -> Self {
        let sockets = parts.len();
        let decoder = Decoder::new(&layout.decoding, &vec![0; sockets], &memory);
        let mut board = Self {
            now: Time::ZERO,
            memory,
            parts,
            inputs: vec![0; sockets],
            decoder,
            layout,
            outputs: vec![0; sockets],
            carried: Vec::new(),
            new_edges: VecDeque::new(),
            due: vec![Time::NEVER; sockets],
            waiting: 0,
            next_due: Time::NEVER,
            probe: Probe::default(),
            polls: vec![None; sockets],
            cpu_needs_attention: false,
            is_hold_high: false,
            masters: Vec::new(),
            is_running_freely: false,
            feed: None,
            train: Train::NONE,
            staller: None,
            resting: Vec::new(),
            resting_ends: 0,
            marks: None,
            has_met_mark: false,
        };
        board.connect();
        board
    }

    /// The levels that a part has been given.
    pub fn inputs_of(&self, socket: usize) -> Levels {
        self.inputs[socket]
    }

    /// The CPU's pins, if there is a CPU.
    #[inline]
    pub(crate) fn cpu_pins(&self) -> Option<&CpuPins> {
        (&**self.parts.get(CPU_SOCKET)? as &dyn Any).downcast_ref()
    }

    /// Does `action` to the CPU's pins, without passing their outputs on.
    #[inline]
    pub(crate) fn at_cpu_pins(&mut self, action: impl FnOnce(&mut CpuPins)) {
        let part = self.parts.get_mut(CPU_SOCKET).map(|part| &mut **part as &mut dyn Any);
        if let Some(pins) = part.and_then(|part| part.downcast_mut::<CpuPins>()) {
            action(pins);
            (self.cpu_needs_attention, self.is_hold_high) = (pins.need_attention(), pins.is_held());
        }
    }

    /// Whether a wire or a probe needs each change of INTE at its time.
    #[inline]
    pub(crate) fn follows_inte(&self) -> bool {
        INTE.is_high(self.layout.watched[CPU_SOCKET]) || self.is_probed()
    }

    /// Does `action` to the CPU's pins, and passes their outputs on.
    pub(crate) fn drive_cpu_pins(&mut self, action: impl FnOnce(&mut CpuPins)) {
        self.touch(CPU_SOCKET, |part, _| (part as &mut dyn Any).downcast_mut().map(action));
    }

    /// Takes over a new layout, with the same parts configured for it.
    pub fn rewire(&mut self, layout: Layout, parts: Vec<Box<dyn Part>>) {
        (self.layout, self.parts) = (layout, parts);
        self.connect();
    }

    /// Gives every pin what the layout wires it to, and derives the tables.
    fn connect(&mut self) {
        self.feed = Feed::find(&self.layout, &self.parts);
        self.staller = Staller::find(&self.layout, &self.parts);
        self.masters =
            (0..self.parts.len()).filter(|&at| self.parts[at].bus_master().is_some()).collect();
        self.connect_clocks();
        for (socket, part) in self.parts.iter().enumerate() {
            self.outputs[socket] = part.outputs() & self.layout.watched[socket];
            // A clock pin keeps its level until its wire is carried, so that a switch can make it fall.
            self.inputs[socket] &= self.layout.wiring.level_clocks[socket];
            self.inputs[socket] |= Pin::idle_levels(part.pins());
        }
        for wire in 0..self.layout.wiring.wires.len() {
            self.carry(wire);
        }
        self.decode();
        self.settle((1 << self.parts.len()) - 1);
    }

    /// Works the address decoding out again. Call it after changing a ROM, which may be a decoding PROM.
    pub fn decode(&mut self) {
        self.end_train();
        self.decoder = Decoder::new(&self.layout.decoding, &self.outputs, &self.memory);
        if self.marks.is_some() {
            self.decoder.mark(self.marks.as_ref());
        }
    }

    /// Runs the events up to and including `time`, in order, and moves the clock there.
    #[inline]
    pub fn run_to(&mut self, time: Time) {
        while self.next_due <= time {
            self.run_next_event();
        }
        self.now = self.now.max(time);
    }

    fn run_next_event(&mut self) {
        self.now = self.now.max(self.next_due);
        let socket = self.due.iter().position(|&due| due == self.next_due).unwrap_or(0);
        self.touch(socket, |_, _| ());
    }

    /// Does `action` to every part, each brought up to date first.
    pub fn touch_all(&mut self, action: impl Fn(&mut dyn Part, &mut Context)) {
        for socket in 0..self.parts.len() {
            self.touch(socket, &action);
        }
    }

    /// Brings a part up to date, does `action` to it, and lets the consequences spread.
    #[inline]
    pub fn touch<T>(
        &mut self,
        socket: usize,
        action: impl FnOnce(&mut dyn Part, &mut Context) -> T,
    ) -> T {
        self.prepare(socket);
        let context = &mut Context::new(self.now, &mut self.memory);
        let part = &mut *self.parts[socket];
        part.advance(context);
        let result = action(part, context);
        let unsettled = self.publish(socket);
        if unsettled != 0 {
            self.settle(unsettled);
        }
        result
    }

    /// Gives a part what the fast paths have kept from it. Call it before the part is brought up to date.
    #[inline]
    fn prepare(&mut self, socket: usize) {
        if (self.train.sockets | self.resting_ends) >> socket & 1 != 0 {
            if self.train.sockets >> socket & 1 != 0 {
                self.end_train();
            }
            self.wake_wires_to(socket);
        }
    }

    /// Hands new inputs to the sockets whose bits are set in `unsettled`, and to those that they change in turn.
    /// Clock edges go first, so an edge sees the levels from before it.
    fn settle(&mut self, mut unsettled: u64) {
        for _ in 0..MOST_CHANGES_AT_ONCE {
            if let Some((pin, edges)) = self.new_edges.pop_front() {
                self.set_clock(pin, edges);
                unsettled |= self.publish(pin.socket);
                continue;
            }
            if unsettled == 0 {
                return;
            }
            let socket = unsettled.trailing_zeros() as usize;
            unsettled &= unsettled - 1;
            self.prepare(socket);
            let context = &mut Context::new(self.now, &mut self.memory);
            self.parts[socket].advance(context);
            self.parts[socket].set_inputs(self.inputs[socket], context);
            unsettled |= self.publish(socket);
        }
        self.abandon_new_edges();
    }

    /// Reschedules a part and puts its outputs on their wires. Returns a bit for each socket with new inputs.
    #[inline]
    fn publish(&mut self, socket: usize) -> u64 {
        self.polls[socket] = None;
        if socket == CPU_SOCKET {
            self.at_cpu_pins(|_| ());
        }
        let probe_due = if self.probe.is_on() { self.sample(socket) } else { Time::NEVER };
        self.schedule(socket, probe_due);
        let changed =
            self.outputs[socket] ^ self.parts[socket].outputs() & self.layout.watched[socket];
        let clocked = if self.carried[socket].is_empty() { 0 } else { self.carry_dividers(socket) };
        if changed == 0 { clocked } else { clocked | self.spread(socket, changed) }
    }

    /// Notes when a part next needs attention, which is no later than `latest`.
    #[inline(always)]
    fn schedule(&mut self, socket: usize, latest: Time) {
        let due = self.parts[socket].next_event(self.layout.watched[socket]);
        let due = due.min(latest).max(self.now + Time(1));
        let was_due = std::mem::replace(&mut self.due[socket], due);
        if due == was_due {
            return;
        }
        self.waiting = self.waiting & !(1 << socket) | u64::from(due != Time::NEVER) << socket;
        if due <= self.next_due {
            self.next_due = due;
        } else if was_due == self.next_due {
            self.next_due = self.first_due();
        }
        self.retime_train();
    }

    #[inline]
    fn first_due(&self) -> Time {
        self.first_due_of(self.waiting)
    }

    /// The first event of any part but the one in `socket`.
    #[inline]
    fn others_due(&self, socket: usize) -> Time {
        self.first_due_of(self.waiting & !(1 << socket))
    }

    #[inline]
    fn first_due_of(&self, mut sockets: u64) -> Time {
        let mut first = u64::MAX;
        while sockets != 0 {
            first = first.min(self.due[sockets.trailing_zeros() as usize].0);
            sockets &= sockets - 1;
        }
        Time(first)
    }

    fn spread(&mut self, socket: usize, changed: Levels) -> u64 {
        self.outputs[socket] ^= changed;
        if changed & self.layout.steering[socket] != 0 {
            self.decode();
        }
        let mut unsettled = 0;
        for at in 0..self.layout.wiring.fan_out[socket].len() {
            let (sources, wire) = self.layout.wiring.fan_out[socket][at];
            if sources & changed != 0 {
                unsettled |= self.carry(wire);
            }
        }
        unsettled
    }

    /// Copies one wire's value to its end. Returns that socket's bit if this changed anything.
    fn carry(&mut self, wire: usize) -> u64 {
        let Wire { to, logic } = &self.layout.wiring.wires[wire];
        let inputs = &mut self.inputs[to.socket];
        let changed = (*inputs ^ logic.value(&self.outputs) << to.shift) & to.bits();
        if changed & *inputs & self.layout.wiring.level_clocks[to.socket] != 0 {
            self.new_edges.push_back((*to, Edges::single(self.now)));
        }
        *inputs ^= changed;
        u64::from(changed != 0) << to.socket
    }
}
