//! Running one instruction at a time, and seeing what each does.
//!
//! A step's deadline passes with its first machine cycle, so all its others go the long way round, where they
//! can be noted. A machine that is not being stepped pays nothing for this.

use std::ops::ControlFlow;

use glasstty_board::{BusAccess, Marks, StepKind, Stray, Time};
use glasstty_cpu::{Cpu, Instruction, Registers};
use glasstty_parts::{Error, Result};

use super::history::Input;
use super::{END_OF_TIME, Machine};

/// What [`Machine::step`] did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The program counter before it.
    pub pc: u16,
    /// What it was.
    pub kind: StepKind,
    /// Its cycles in order, apart from those that read the instruction itself.
    pub accesses: Vec<BusAccess>,
}

impl Machine {
    /// The CPU, if there is one.
    pub fn cpu(&self) -> Option<&Cpu> {
        self.processor.as_ref().map(|processor| &processor.cpu)
    }

    /// Changes the CPU's registers.
    pub fn set_registers(&mut self, registers: Registers) -> Result<()> {
        let processor =
            self.processor.as_mut().ok_or_else(|| Error::new("this machine has no CPU"))?;
        processor.cpu.registers = registers;
        self.record(Input::Registers(registers));
        Ok(())
    }

    /// The three bytes that the CPU would fetch from `address` now, even from a start-up overlay. No chip notices.
    pub fn code(&self, address: u16) -> [u8; 3] {
        [0, 1, 2].map(|offset| self.board.peek_as_cpu(address.wrapping_add(offset)))
    }

    /// Whether the clock can count no further, so that steps do nothing. That takes years of emulated time.
    pub fn is_out_of_time(&self) -> bool {
        self.board.now >= END_OF_TIME
    }

    /// Runs one instruction or takes one interrupt. A CPU that is halted, or absent, waits for the next event or
    /// for `limit`. Steps give the same run as [`run_until`](Self::run_until).
    pub fn step(&mut self, limit: Time) -> Step {
        let limit = limit.min(END_OF_TIME);
        let pc = self.cpu().map_or(0, |cpu| cpu.registers.pc);
        let code = self.code(pc);
        let mut step = Step { pc, kind: StepKind::Idle, accesses: Vec::new() };
        match &mut self.processor {
            Some(processor) if self.board.now < END_OF_TIME => {
                (step.kind, step.accesses) = processor.step(&mut self.board, limit);
                if step.kind == StepKind::Instruction {
                    let length = Instruction::decode(processor.cpu.model(), code).length();
                    drop_code_reads(&mut step.accesses, pc, length.into());
                }
            }
            Some(_) => {}
            None => self.board.run_to(limit.min(self.board.next_due)),
        }
        if let Some(socket) = self.keyboard_at_work() {
            self.plan_key(socket);
        }
        self.catch_up();
        self.checkpoint_if_due();
        step
    }

    /// As [`run_until`](Self::run_until), but it breaks off before the CPU makes a marked cycle or arrives at an
    /// instruction that is marked for reading. It may do so well before, or needlessly, and gives the time until
    /// which to [`step`](Self::step) and see.
    pub fn run_short_of(
        &mut self,
        marks: &Marks,
        limit: Time,
        mut done: impl FnMut(&Machine) -> bool,
    ) -> ControlFlow<Time, bool> {
        let limit = limit.min(END_OF_TIME);
        loop {
            let (mut earlier, mut clear_until) = (self.copy_of_present(), self.now());
            self.board.set_marks(Some(marks.clone()));
            let is_done = self.run(limit.min(self.checkpoint_due()), &mut |machine| {
                machine.has_met_mark() || {
                    clear_until = machine.now();
                    done(machine)
                }
            });
            if self.has_met_mark() {
                earlier.history = std::mem::take(&mut self.history);
                let met_by = std::mem::replace(self, earlier).now();
                self.run(clear_until, &mut |_| false);
                return ControlFlow::Break(met_by);
            }
            self.board.set_marks(None);
            self.checkpoint_if_due();
            if is_done || self.now() >= limit {
                return ControlFlow::Continue(is_done);
            }
        }
    }

    fn has_met_mark(&self) -> bool {
        let is_at_mark =
            |cpu: &Cpu| self.board.is_code_marked(cpu.registers.pc) && !cpu.is_halted();
        self.board.has_met_mark || self.cpu().is_some_and(is_at_mark)
    }
}

/// The opcode's own cycle may be missing, and the 8085 skips the last byte of a jump that it does not take.
fn drop_code_reads(accesses: &mut Vec<BusAccess>, pc: u16, length: usize) {
    for address in (0..length).map(|offset| pc.wrapping_add(offset as u16)) {
        if accesses.first().is_some_and(|first| {
            (first.address, first.is_port, first.is_write) == (address, false, false)
        }) {
            accesses.remove(0);
        }
    }
}

impl Machine {
    /// The unmapped accesses of the first 256 instructions to have made any, by address of the instruction.
    pub fn strays(&self) -> &[Stray] {
        self.processor.as_ref().map_or(&[], |processor| processor.unmapped_accesses())
    }
}
