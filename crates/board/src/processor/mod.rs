//! The CPU on the board: its T-states as machine time.

mod cycles;
mod hold;
mod idle;
mod marked;
mod step;
mod unmapped;

use glasstty_cpu::{Cpu, Model, Pin};
use serde::{Deserialize, Serialize};

use self::cycles::Cycles;
use self::hold::RELEASE_STATES;
use self::idle::IdleLoops;
pub use self::step::{BusAccess, StepKind};
pub use self::unmapped::Stray;
use self::unmapped::UnmappedAccesses;
use crate::board::Board;
use crate::time::Time;

/// Converts between T-states and time, from the moment at which the CPU's clock was last changed.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Pace {
    since: Time,
    states_then: u64,
    t_state: Time,
}

impl Pace {
    #[inline]
    fn time(self, states: u64) -> Time {
        self.since + self.t_state.times(states - self.states_then)
    }

    /// The first T-state that starts at or after `time`.
    #[inline]
    fn states(self, time: Time) -> u64 {
        self.states_then.saturating_add((time - self.since).0.div_ceil(self.t_state.0))
    }
}

/// A CPU with its clock.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Processor {
    /// The chip.
    pub cpu: Cpu,
    pace: Pace,
    #[serde(skip)]
    notes: Notes,
}

/// What has been seen on the bus. None of it affects the machine.
#[derive(Clone, Debug, Default)]
struct Notes {
    unmapped: UnmappedAccesses,
    idle_loops: IdleLoops,
    /// The cycles of the step under way, if this is one.
    cycles: Option<Vec<BusAccess>>,
}

impl Processor {
    /// One that is just out of reset.
    pub fn new(model: Model, t_state: Time) -> Self {
        Self {
            cpu: Cpu::new(model),
            pace: Pace { since: Time::ZERO, states_then: 0, t_state },
            notes: Notes::default(),
        }
    }

    /// The cycles that reached nothing or wrote to ROM, by address of the instruction.
    pub fn unmapped_accesses(&self) -> &[Stray] {
        &self.notes.unmapped.0
    }

    /// Whether it is the same model as `other`, on the same clock.
    pub fn is_like(&self, other: &Self) -> bool {
        self.cpu.model() == other.cpu.model() && self.pace.t_state == other.pace.t_state
    }

    /// Whether its counts, read from a snapshot, agree with the board's time.
    pub fn is_valid(&self, now: Time) -> bool {
        let states = self.cpu.states();
        self.pace.states_then <= states
            && self.cpu.instructions() <= states
            && states <= now.0
            && self.pace.time(states) == now
    }

    /// Changes its clock from now on.
    pub fn set_t_state(&mut self, t_state: Time) {
        self.pace = Pace {
            since: self.pace.time(self.cpu.states()),
            states_then: self.cpu.states(),
            t_state,
        };
    }

    /// Brings the INTE pin up to date. A run does so only if a wire or a probe follows it.
    pub fn drive_inte(&self, board: &mut Board) {
        board.drive_cpu_pins(|pins| pins.set_inte(self.cpu.interrupts_enabled()));
    }

    /// Runs whole instructions until `limit` or some earlier event, and brings the board to the same time.
    pub fn run(&mut self, board: &mut Board, limit: Time) {
        self.run_fetching(board, limit, !board.is_probed());
    }

    /// Runs one instruction or interrupt, or sleeps until something may end a halt.
    pub fn step(&mut self, board: &mut Board, limit: Time) -> (StepKind, Vec<BusAccess>) {
        let (instructions, next_event) = (self.cpu.instructions(), board.next_due);
        let was_held = self.cpu.is_held();
        self.notes.cycles = Some(Vec::new());
        let has_fetched = self.run_fetching(board, self.pace.time(self.cpu.states() + 1), false);
        let cycles = self.notes.cycles.take().unwrap_or_default();
        if self.cpu.instructions() != instructions {
            return (if has_fetched { StepKind::Instruction } else { StepKind::Interrupt }, cycles);
        }
        let is_waiting = if was_held { board.is_hold_high } else { !board.cpu_needs_attention };
        let is_undisturbed = board.now < next_event && is_waiting;
        if self.cpu.is_halted() && is_undisturbed {
            self.run_fetching(board, limit, false);
        }
        (StepKind::Idle, cycles)
    }

    /// Returns whether any instruction came from memory.
    #[inline]
    fn run_fetching(&mut self, board: &mut Board, limit: Time, takes_fast_paths: bool) -> bool {
        if self.cpu.is_held() {
            self.stay_off_bus(board, limit);
            return false;
        }
        if self.cpu.is_halted() {
            self.sample_halted(board, board.now);
        } else if board.cpu_needs_attention {
            board.at_cpu_pins(|pins| pins.drive_sid(&mut self.cpu));
        }
        let start = board.now;
        let mut cycles = Cycles::new(board, &mut self.notes, self.pace, limit, takes_fast_paths);
        let has_fetched = cycles.run(&mut self.cpu);
        let (has_driven_inte, is_interrupted) = (cycles.has_driven_inte, cycles.is_interrupted);
        let (hold, end) = (cycles.hold, self.pace.time(self.cpu.states()));
        if self.cpu.is_halted() {
            board.run_to(end);
            self.sample_halted(board, start);
            self.grant_halted(board);
        } else {
            // The 8080 samples in the last T-state before the next instruction, and the 8085 one sooner.
            let ago = if self.cpu.model() == Model::I8080 { 1 } else { 2 };
            self.sample_running(board, end - self.pace.t_state.times(ago));
            board.run_to(end);
            self.cpu.set_pin(Pin::Hold, hold.goes_on && board.is_hold_high);
        }
        if has_driven_inte {
            self.drive_inte(board);
        }
        if is_interrupted {
            board.has_met_mark |= board.may_return_to_mark(self.cpu.registers.sp);
        }
        has_fetched
    }

    /// Lets time pass while the bus is granted between instructions, or takes it back.
    #[cold]
    fn stay_off_bus(&mut self, board: &mut Board, limit: Time) {
        let start = board.now;
        let until = if !board.is_hold_high {
            self.cpu.set_pin(Pin::Hold, false);
            self.cpu.states() + RELEASE_STATES
        } else if board.grant_bus() {
            self.pace.states(board.now)
        } else {
            self.pace.states(limit.min(board.next_due))
        };
        self.cpu.stall(until.saturating_sub(self.cpu.states()));
        board.run_to(self.pace.time(self.cpu.states()));
        match (self.cpu.is_held(), self.cpu.is_halted()) {
            (true, _) => {}
            (false, true) => self.sample_halted(board, start),
            (false, false) => self.sample_running(board, start),
        }
    }

    /// Gives the CPU its interrupt pins as they were at `sampled`.
    #[inline]
    fn sample_running(&mut self, board: &mut Board, sampled: Time) {
        board.run_to(sampled);
        if board.cpu_needs_attention {
            let states = self.cpu.states();
            board.at_cpu_pins(|pins| pins.drive(&mut self.cpu, sampled, |_| states));
        }
    }

    /// A halted CPU samples in every T-state, unless HOLD is high. No change counts from before `start`.
    fn sample_halted(&mut self, board: &mut Board, start: Time) {
        if !board.is_hold_high {
            let (now, pace) = (board.now, self.pace);
            board.at_cpu_pins(|pins| {
                pins.drive(&mut self.cpu, now, |time| pace.states(time.max(start)))
            });
        }
    }

    /// A halted CPU grants the bus a T-state after HOLD rises.
    fn grant_halted(&mut self, board: &Board) {
        if let Some(pins) = board.cpu_pins() {
            self.cpu.set_pin(Pin::Hold, pins.is_held_since(board.now - self.pace.t_state));
        }
    }
}
