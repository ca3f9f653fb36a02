//! A copy of the machine that runs ahead of it, to try a key on.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use glasstty_board::{BusAccess, Part, StepKind, Time};
use glasstty_cpu::Registers;
use glasstty_parts::{AsDevice, Direction, Habit, Keyboard, Pose, Request, STROKE};

use crate::machine::{END_OF_TIME, Machine};

/// A guest that is busy for longer than this is taken to be doing what it always does.
const FURTHEST: Duration = Duration::from_secs(32);

/// A guest that is in the same state after so long is waiting for something from outside.
const STILLNESS: Duration = Duration::from_secs(1);

/// The most instructions in a loop that is found to be still.
const LONGEST_LOOP: usize = 2000;

/// The events and steps that the rehearsals of one key may take, so that no guest can hold the host up for long.
const BUDGET: u32 = 16_000_000;

/// What the user would see of a machine: the screen's text, and how many bytes it has sent.
pub(super) type Sight = (String, usize);

#[derive(Clone)]
pub(super) struct Rehearsal {
    /// A machine is too large to be passed about by value.
    machine: Box<Machine>,
    socket: usize,
    code: u8,
    sent: usize,
    /// Shared with every copy. Once it is spent, time stands still for them all.
    budget: Rc<Cell<u32>>,
}

/// The machine as it is when a key asks for its times. Most keys need only one copy of it.
pub(super) struct Start<'a> {
    machine: &'a Machine,
    socket: usize,
    request: Request,
    budget: Rc<Cell<u32>>,
}

impl<'a> Start<'a> {
    /// For a key of the keyboard in `socket`.
    pub fn new(machine: &'a Machine, socket: usize, request: Request) -> Self {
        Self { machine, socket, request, budget: Rc::new(BUDGET.into()) }
    }

    pub fn now(&self) -> Time {
        self.machine.now()
    }

    pub fn time(&self, duration: Duration) -> Time {
        self.machine.time(duration)
    }

    pub fn has_cpu(&self) -> bool {
        self.machine.processor.is_some()
    }

    /// A copy on which nothing else will be typed.
    pub fn rehearse(&self) -> Rehearsal {
        let mut machine = Box::new(self.machine.copy_of_present());
        machine.board.set_marks(None);
        machine.board.wake_wires();
        machine.take_traffic();
        machine.stop_noting_sound();
        let (socket, code, budget) = (self.socket, self.request.code, self.budget.clone());
        let mut rehearsal = Rehearsal { machine, socket, code, sent: 0, budget };
        rehearsal.pose(if self.request.is_down { Pose::Down } else { Pose::Waiting });
        rehearsal
    }
}

/// One step of the CPU.
pub(super) struct Footstep {
    pub before: Registers,
    pub kind: StepKind,
    /// It read a port, or anything else that is not plain memory.
    pub reads_input: bool,
}

impl Rehearsal {
    pub fn now(&self) -> Time {
        self.machine.now()
    }

    pub fn time(&self, duration: Duration) -> Time {
        self.machine.time(duration)
    }

    pub fn registers(&self) -> Registers {
        self.machine.cpu().map(|cpu| cpu.registers).unwrap_or_default()
    }

    /// PC and SP.
    pub fn place(&self) -> (u16, u16) {
        let Registers { pc, sp, .. } = self.registers();
        (pc, sp)
    }

    pub fn picture_version(&self) -> u64 {
        self.machine.picture_version()
    }

    pub fn sight(&mut self) -> Sight {
        let traffic = self.machine.take_traffic();
        self.sent += traffic.iter().filter(|it| it.direction == Direction::FromGuest).count();
        (self.machine.screen().to_string(), self.sent)
    }

    pub fn pose(&mut self, pose: Pose) {
        let code = self.code;
        self.machine
            .board
            .touch(self.socket, |part, _| keyboard_of(part).map(|it| it.pose(code, pose)));
    }

    /// A copy with the keys moved.
    pub fn posed(&self, pose: Pose) -> Self {
        let mut copy = self.clone();
        copy.pose(pose);
        copy
    }

    pub fn run_to(&mut self, time: Time) {
        if time > self.now() {
            self.machine.run_until(time, |_| !spend(&self.budget));
        }
    }

    pub fn run_for(&mut self, span: Time) {
        self.run_to(self.now() + span);
    }

    /// `None` once `limit` is reached.
    pub fn step(&mut self, limit: Time) -> Option<Footstep> {
        let limit = limit.min(END_OF_TIME);
        let Machine { processor, board, .. } = &mut *self.machine;
        let processor = processor.as_mut().filter(|_| board.now < limit && spend(&self.budget))?;
        let before = processor.cpu.registers;
        let (kind, accesses) = processor.step(board, limit);
        let is_input =
            |it: &BusAccess| !it.is_write && (it.is_port || !board.is_plain_memory(it.address));
        Some(Footstep { before, kind, reads_input: accesses.iter().any(is_input) })
    }

    /// Takes a step that nobody looks at, and so may take the fast paths. Returns false once `limit` is reached.
    fn pace(&mut self, limit: Time) -> bool {
        let Machine { processor, board, .. } = &mut *self.machine;
        match processor.as_mut().filter(|it| !it.cpu.is_halted() && !it.cpu.is_held()) {
            Some(processor) if board.now < limit.min(END_OF_TIME) && spend(&self.budget) => {
                processor.run(board, board.now + Time(1));
                true
            }
            Some(_) => false,
            None => self.step(limit).is_some(),
        }
    }

    /// Steps until `arrived` holds, and says whether it did within `span`.
    pub fn step_until(&mut self, span: Time, arrived: impl Fn((u16, u16)) -> bool) -> bool {
        let limit = self.now() + span;
        while !arrived(self.place()) {
            if !self.pace(limit) {
                return false;
            }
        }
        true
    }

    /// Runs on to the habit's home, and says whether the guest came there within `patience`.
    pub fn go_home(&mut self, habit: &Habit, patience: Duration) -> bool {
        let (start, patience) = (self.now(), self.time(patience.min(FURTHEST)));
        let window = habit.lap.times(2) + self.time(STROKE / 50);
        let mut stillness = None;
        // A guest at home stays there, so it is enough to look in now and then.
        while !self.step_until(window, |place| place == habit.home) {
            let waited = self.now() - start;
            if waited >= patience || self.is_over() || self.is_still(&mut stillness) {
                return false;
            }
            self.run_for(Time(waited.0 / 8));
        }
        true
    }

    /// Runs on until the guest has finished whatever it is busy with, as far as that can be told.
    /// Returns whether it was then seen to stand still.
    pub fn settle(&mut self) -> bool {
        let end = self.now() + self.time(FURTHEST);
        let (mut span, mut stillness) = (self.time(STROKE * 5), None);
        self.run_for(span);
        while self.now() < end && !self.is_over() {
            if self.is_still(&mut stillness) {
                return true;
            }
            let (before, mut struck) = (self.sight(), self.clone());
            self.run_for(span);
            if self.sight() == before {
                struck.strike();
                struck.run_to(self.now());
                if struck.sight() != before {
                    break;
                }
            }
            span = span.times(2).min(end - self.now());
        }
        false
    }

    /// Presses and releases the key as a person would.
    pub fn strike(&mut self) {
        for pose in [Pose::Shifted, Pose::Down] {
            self.pose(pose);
            self.run_for(self.time(STROKE));
        }
        self.pose(Pose::Shifted);
    }

    /// A moment shortly before some key, held from now until `end`, first makes a difference to the CPU or to memory.
    pub fn first_hears(&self, end: Time) -> Option<Time> {
        let mut baseline = self.clone();
        // An encoder that locks out chords passes on nothing of all the keys at once.
        let mut noisy = [Pose::Everything, Pose::Down].map(|pose| self.posed(pose));
        while baseline.now() < end {
            let before = baseline.now();
            let after = before + self.time(STROKE / 5);
            baseline.run_to(after);
            let differs = noisy.iter_mut().any(|guest| {
                guest.run_to(after);
                let (one, other) = (&baseline.machine, &guest.machine);
                one.cpu() != other.cpu() || one.board.memory != other.board.memory
            });
            if differs || baseline.is_over() {
                return Some(before);
            }
        }
        None
    }

    fn is_over(&self) -> bool {
        self.now() >= END_OF_TIME || self.budget.get() == 0
    }

    /// Whether the guest comes round to the state that is in `mark`, which this keeps up.
    fn is_still(&mut self, mark: &mut Option<Box<Self>>) -> bool {
        if let Some(earlier) = mark {
            if self.now() < earlier.now() + self.time(STILLNESS) {
                return false;
            }
            let limit = self.now() + self.time(STROKE);
            for _ in 0..LONGEST_LOOP {
                if self.registers() == earlier.registers()
                    && self.machine.board.memory == earlier.machine.board.memory
                {
                    return true;
                }
                self.pace(limit);
            }
        }
        *mark = Some(Box::new(self.clone()));
        false
    }
}

/// Takes one from the budget, unless it is spent.
fn spend(budget: &Cell<u32>) -> bool {
    budget.replace(budget.get().saturating_sub(1)) > 0
}

pub(super) fn keyboard_of(part: &mut dyn Part) -> Option<&mut dyn Keyboard> {
    part.device_mut().keys_mut()?.keyboard()
}
