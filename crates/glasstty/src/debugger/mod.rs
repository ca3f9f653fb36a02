//! The debugger's state: traps, symbols and the trace. It lives in the session, as its hook.

mod condition;
mod goal;
pub mod listing;
mod register;
mod symbols;
#[cfg(test)]
mod tests;
mod trace;
mod trap;

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use glasstty_cpu::{Cpu, Registers};
use glasstty_host::{Hook, Session, files};
use glasstty_machine::{Machine, Marks, Step, StepKind, Time};

pub use condition::Condition;
pub use goal::Goal;
pub use register::Register;
pub use symbols::{Address, Symbols};
pub use trace::Trace;
pub use trap::{Trap, Watch};

/// All that the user has told the debugger. None of it is part of the machine, or of a snapshot.
#[derive(Default)]
pub struct Debugger {
    /// Names for addresses.
    pub symbols: Symbols,
    /// Where every instruction is written.
    pub trace: Option<Trace>,
    /// Where the command under way ends.
    pub goal: Option<Goal>,
    /// A user is there to interrupt a run, so none gives up.
    pub is_interactive: bool,
    /// By the numbers that the user knows them by.
    traps: BTreeMap<u32, Trap>,
    last_number: u32,
    /// Why the machine stopped, until that is reported.
    reasons: Vec<String>,
    before: Moment,
    /// The T-state and address at which the last step or stop left the CPU.
    left_at: (u64, u16),
    /// The PC and SP of the last stop. Breakpoints let that instruction by, even if an interrupt comes first.
    excused: Option<(u16, u16)>,
}

/// What a step is compared with.
#[derive(Default)]
struct Moment {
    registers: Registers,
    code: [u8; 3],
    underruns: u64,
}

/// The CPU, for a command that needs one.
pub fn cpu(machine: &Machine) -> Result<&Cpu> {
    machine.cpu().context("this machine has no CPU")
}

impl Debugger {
    /// The session's debugger, and its machine.
    pub fn of(session: &mut Session) -> (&mut Self, &Machine) {
        session.hook()
    }

    /// Sets a trap, under the next number.
    pub fn add(&mut self, trap: Trap) {
        self.last_number += 1;
        self.traps.insert(self.last_number, trap);
    }

    /// Removes one trap.
    pub fn delete(&mut self, number: u32) -> Result<()> {
        let trap = self.traps.remove(&number);
        trap.map(drop).with_context(|| format!("there is no breakpoint or watchpoint {number}"))
    }

    /// Removes every trap.
    pub fn delete_all(&mut self) {
        self.traps.clear();
    }

    /// A line for each trap.
    pub fn list(&self) -> String {
        let line = |(number, trap): (_, &Trap)| format!("{number}: {}\n", trap.show(&self.symbols));
        self.traps.iter().map(line).collect()
    }

    /// Why the machine has stopped, and where. Going on from here will not hit a breakpoint at once.
    pub fn report(&mut self, machine: &Machine) -> String {
        self.excuse(machine);
        let reasons: String = self.reasons.drain(..).map(|reason| reason + "\n").collect();
        reasons + &listing::state(machine, &self.symbols)
    }

    /// Lets the next instruction by any breakpoint.
    pub fn excuse(&mut self, machine: &Machine) {
        if let Some(cpu) = machine.cpu() {
            self.excused = Some((cpu.registers.pc, cpu.registers.sp));
            self.left_at = (cpu.states(), cpu.registers.pc);
        }
    }

    fn note_breakpoints(&mut self, machine: &Machine) {
        let Some(cpu) = machine.cpu().filter(|cpu| !cpu.is_halted()) else { return };
        if self.excused == Some((cpu.registers.pc, cpu.registers.sp)) {
            return;
        }
        for (number, trap) in &self.traps {
            if trap.guards(machine, &cpu.registers) {
                self.reasons.push(format!("hit {number}: {}", trap.show(&self.symbols)));
            }
        }
    }
}

impl Hook for Debugger {
    fn is_armed(&self) -> bool {
        !self.traps.is_empty() || self.goal.is_some() || self.trace.is_some()
    }

    fn marks(&self) -> Option<Marks> {
        self.trace.is_none().then_some(())?;
        let mut marks = Marks::default();
        self.goal.iter().try_for_each(|goal| goal.mark(&mut marks))?;
        self.traps.values().try_for_each(|trap| trap.mark(&mut marks))?;
        if let Some((pc, _)) = self.excused {
            marks.mark_memory(pc..=pc, false);
        }
        Some(marks)
    }

    fn pass_over(&mut self, machine: &Machine) {
        if let Some(cpu) = machine.cpu() {
            self.left_at = (cpu.states(), cpu.registers.pc);
        }
    }

    fn stops_before(&mut self, machine: &Machine) -> bool {
        let Some(cpu) = machine.cpu() else { return false };
        let registers = cpu.registers;
        // A CPU that has gone back in time is as good as stopped; one moved otherwise has left its stop.
        if cpu.states() < self.left_at.0 {
            self.excuse(machine);
        } else if (cpu.states(), registers.pc) != self.left_at {
            self.excused = None;
        }
        self.note_breakpoints(machine);
        let code = machine.code(registers.pc);
        self.before = Moment { registers, code, underruns: machine.underruns() };
        if let Some(trace) = &mut self.trace {
            trace.prepare(machine, &self.symbols);
        }
        !self.reasons.is_empty()
    }

    fn deadline(&self, machine: &Machine) -> Option<Time> {
        self.goal.as_ref()?.deadline(machine)
    }

    fn stops_after(&mut self, machine: &Machine, step: &Step) -> bool {
        self.pass_over(machine);
        if step.kind == StepKind::Instruction {
            self.excused.take_if(|&mut (pc, _)| pc == step.pc);
        }
        if let Some(trace) = &mut self.trace {
            trace.record(machine, step, &self.symbols);
        }
        for (number, trap) in &self.traps {
            if let Some(event) = trap.sprung_by(&self.before, step, machine, &self.symbols) {
                self.reasons.push(format!("hit {number}: {event}"));
            }
        }
        self.note_breakpoints(machine);
        let is_reached =
            self.goal.as_mut().is_some_and(|it| it.follow(&self.before, step, machine));
        is_reached || !self.reasons.is_empty()
    }

    fn flush(&mut self) -> Result<(), files::Error> {
        let flushed = self.trace.as_mut().map_or(Ok(()), Trace::flush);
        flushed.inspect_err(|_| self.trace = None)
    }
}
