//! The chip as its board sees it: pins, time, and what happens between instructions.

mod rounds;

use core::cell::Cell;

use serde::{Deserialize, Serialize};

pub use self::rounds::Round;
use crate::execute::{self, Source};
use crate::interrupts::{Interrupts, Request};
use crate::{Bus, Clock, Registers, flags};

/// The T-states from a request's rise until a halted CPU begins to answer it.
const WAKING_STATES: u64 = 3;

/// Which chip to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Model {
    /// The Intel 8080A.
    I8080,
    /// The Intel 8085A.
    I8085,
}

/// An input, active high. The 8080 has only `Intr` and `Hold`, and ignores the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Pin {
    /// INT on the 8080: a level, answered with an instruction from [`Bus::acknowledge`].
    Intr,
    /// Keeps the CPU off the bus while high.
    Hold,
    /// Restarts at 0024, enabled or not. It needs a rising edge, and must stay high until taken.
    Trap,
    /// A level that restarts at 002C.
    Rst5_5,
    /// A level that restarts at 0034.
    Rst6_5,
    /// A rising edge, latched even while masked, that restarts at 003C.
    Rst7_5,
    /// Serial input, read by `RIM`.
    Sid,
}

/// An 8080 or 8085. It is plain data: clone it, compare it or serialise it between runs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cpu {
    /// The programmer's registers.
    pub registers: Registers,
    model: Model,
    states: u64,
    pub(crate) instructions: u64,
    pub(crate) interrupts: Interrupts,
    pub(crate) halted: bool,
    /// While halted, the first T-state at which the answer to a request may begin.
    #[serde(default)]
    pub(crate) wakes_at: u64,
    hold: bool,
}

impl Cpu {
    /// A chip just out of reset, with its registers cleared and every input low.
    pub fn new(model: Model) -> Self {
        let flags = flags::as_stored(0, model == Model::I8085);
        let mut cpu = Self {
            registers: Registers { flags, ..Registers::default() },
            model,
            states: 0,
            instructions: 0,
            interrupts: Interrupts::default(),
            halted: false,
            wakes_at: 0,
            hold: false,
        };
        cpu.reset();
        cpu
    }

    /// The RESET pin: clears PC, ends a halt, disables and masks interrupts and lowers SOD.
    /// The other registers and the counts are kept.
    pub fn reset(&mut self) {
        self.registers.pc = 0;
        self.halted = false;
        self.interrupts.reset();
    }

    /// Drives an input. To change one during a run, the bus calls [`Clock::stop`] and leaves the
    /// change to the caller of [`run`](Self::run).
    ///
    /// A running CPU takes the level as sampled by the instruction that has just ended.
    #[inline]
    pub fn set_pin(&mut self, pin: Pin, level: bool) {
        self.set_pin_since(pin, level, self.states);
    }

    /// Like [`set_pin`](Self::set_pin), for a change at the earlier T-state `since`, from which waking is timed.
    #[inline]
    pub fn set_pin_since(&mut self, pin: Pin, level: bool, since: u64) {
        let was_asleep = self.halted && self.interrupts.request().is_none();
        match pin {
            Pin::Intr => self.interrupts.intr = level,
            Pin::Hold => self.hold = level,
            _ if self.model == Model::I8080 => {}
            Pin::Trap => self.interrupts.set_trap(level),
            Pin::Rst5_5 => self.interrupts.rst5_5 = level,
            Pin::Rst6_5 => self.interrupts.rst6_5 = level,
            Pin::Rst7_5 => self.interrupts.set_rst7_5(level),
            Pin::Sid => self.interrupts.sid = level,
        }
        if was_asleep && self.interrupts.request().is_some() {
            self.wakes_at = self.wakes_at.max(since.saturating_add(WAKING_STATES));
        }
    }

    /// Runs whole instructions until [`states`](Self::states) reaches `deadline`, which the bus may
    /// move. A halted or held CPU idles to the deadline exactly.
    ///
    /// One long run and any series of shorter ones give the same result.
    pub fn run<B: Bus>(&mut self, bus: &mut B, deadline: u64) {
        let lap = Cell::default();
        let mut clock = Clock::new(&lap, self.states, deadline);
        // No pin changes in a run, so interrupts need a look only here and after EI, SIM and HLT.
        while !clock.expired() {
            let request = self.interrupts.request();
            if self.hold || (self.halted && request.is_none()) {
                clock.idle();
                break;
            }
            let delayed = core::mem::take(&mut self.interrupts.just_enabled);
            clock.budget = match (request, self.model) {
                (Some(request), _) => self.answer(request, delayed, bus, clock),
                (None, Model::I8080) => execute::many::<B, false>(self, bus, clock),
                (None, Model::I8085) => execute::many::<B, true>(self, bus, clock),
            };
            if clock.expired() {
                let ended = clock.now();
                bus.idle(&mut clock);
                // An 8080 that is still held when an instruction ends takes no interrupt before the next.
                self.interrupts.just_enabled |= self.model == Model::I8080 && clock.now() != ended;
            }
            clock.budget -= clock.tail().budget();
        }
        self.states = clock.now();
    }

    /// Takes an interrupt, or runs the one instruction by which `EI` or HOLD delays it. Returns the clock's budget.
    ///
    /// The bus is `dyn` so that this rare path is compiled once, not once for each board.
    #[inline(never)]
    fn answer(
        &mut self,
        request: Request,
        delayed: bool,
        bus: &mut dyn Bus,
        mut clock: Clock,
    ) -> i64 {
        let source = if delayed && request != Request::Trap {
            Source::Memory
        } else {
            if core::mem::take(&mut self.halted) {
                clock.wait(self.wakes_at.saturating_sub(clock.now()).min(WAKING_STATES) as u32);
            }
            self.interrupts.accept(request).map_or(Source::Acknowledge, Source::Restart)
        };
        match self.model {
            Model::I8080 => execute::one::<false>(self, bus, clock, source),
            Model::I8085 => execute::one::<true>(self, bus, clock, source),
        }
    }

    /// Runs one instruction or takes one interrupt. A halted or held CPU idles for one T-state.
    pub fn step<B: Bus>(&mut self, bus: &mut B) {
        self.run(bus, self.states.saturating_add(1));
    }

    /// Lets `states` T-states pass between runs, with the CPU off the bus.
    pub fn stall(&mut self, states: u64) {
        self.states = self.states.saturating_add(states);
    }

    /// T-states since power-on, including those spent waiting, held or halted.
    #[inline]
    pub fn states(&self) -> u64 {
        self.states
    }

    /// Instructions since power-on. Taking an interrupt counts as one.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    /// Whether the CPU has run `HLT` and waits for an interrupt or a reset.
    pub fn is_halted(&self) -> bool {
        self.halted
    }

    /// Whether [`Pin::Hold`] is high.
    #[inline]
    pub fn is_held(&self) -> bool {
        self.hold
    }

    /// The interrupt enable flip-flop: the 8080's INTE pin.
    pub fn interrupts_enabled(&self) -> bool {
        self.interrupts.enabled
    }

    /// The byte that `RIM` would load, without its side effect.
    pub fn interrupt_status(&self) -> u8 {
        self.interrupts.clone().read_masks()
    }

    /// The maskable interrupts that are being requested, whether or not they can be taken.
    pub fn pending_interrupts(&self) -> impl Iterator<Item = Pin> + use<> {
        let status = self.interrupt_status();
        let requests = [
            (Pin::Rst7_5, status & 0x40 != 0),
            (Pin::Rst6_5, status & 0x20 != 0),
            (Pin::Rst5_5, status & 0x10 != 0),
            (Pin::Intr, self.interrupts.intr),
        ];
        requests.into_iter().filter_map(|(pin, is_pending)| is_pending.then_some(pin))
    }

    /// The level of the 8085's SOD pin.
    pub fn sod(&self) -> bool {
        self.interrupts.sod
    }

    /// Which chip this is.
    pub fn model(&self) -> Model {
        self.model
    }
}
