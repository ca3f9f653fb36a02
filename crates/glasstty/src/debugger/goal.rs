//! Where `step`, `next` and `until` end.

use std::time::Duration;

use glasstty_cpu::Instruction;
use glasstty_machine::{Machine, Marks, Step, StepKind, Time};

use super::Moment;

/// Well under a scanline.
const BEAM_PERIOD: Duration = Duration::from_micros(4);

/// The end of a run, and how near it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// So many more instructions or interrupts.
    Steps(u32),
    /// The end of the instruction at `pc`, and of any subroutine that it calls.
    Over { pc: u16, sp: u16 },
    /// The return from a call that was made with the stack at `sp`, and is followed by `pc`.
    Return { pc: u16, sp: u16 },
    /// An arrival at an address.
    Address(u16),
    /// The beam's next entry to the scanline `wanted`.
    Line { wanted: usize, last: Option<usize> },
}

impl Goal {
    /// The next time that the beam enters a scanline.
    pub fn line(wanted: usize, machine: &Machine) -> Self {
        Self::Line { wanted, last: beam_line(machine) }
    }

    pub(super) fn deadline(&self, machine: &Machine) -> Option<Time> {
        matches!(self, Self::Line { .. }).then(|| machine.now() + machine.time(BEAM_PERIOD))
    }

    /// Marks what its last step will meet, unless it must see them all.
    pub(super) fn mark(&self, marks: &mut Marks) -> Option<()> {
        let read = match *self {
            Self::Address(address) => [address; 2],
            Self::Return { pc, sp } => [pc, sp.wrapping_sub(2)],
            Self::Steps(_) | Self::Over { .. } | Self::Line { .. } => return None,
        };
        read.into_iter().for_each(|address| marks.mark_memory(address..=address, false));
        Some(())
    }

    /// Takes account of a step, and says whether it was the last.
    pub(super) fn follow(&mut self, before: &Moment, step: &Step, machine: &Machine) -> bool {
        let has_moved = step.kind != StepKind::Idle;
        match (*self, machine.cpu()) {
            (Self::Line { wanted, last }, _) => {
                let line = beam_line(machine);
                *self = Self::Line { wanted, last: line };
                last.zip(line).is_some_and(|(last, line)| has_entered(wanted, last, line))
            }
            (_, None) => false,
            (Self::Steps(left), _) => {
                *self = Self::Steps(left.saturating_sub(has_moved.into()));
                *self == Self::Steps(0)
            }
            (Self::Address(address), Some(cpu)) => {
                has_moved && !cpu.is_halted() && cpu.registers.pc == address
            }
            (Self::Over { pc, sp }, Some(cpu)) => {
                if (step.kind, step.pc, before.registers.sp) != (StepKind::Instruction, pc, sp) {
                    return false;
                }
                let instruction = Instruction::decode(cpu.model(), before.code);
                *self = Self::Return { pc: pc.wrapping_add(instruction.length()), sp };
                !instruction.is_call() || cpu.registers.sp == sp
            }
            (Self::Return { pc, sp }, Some(cpu)) => {
                let now = cpu.registers;
                // A subroutine that takes its arguments from after the call returns somewhere else.
                let popped = step.accesses.iter().map(|access| access.value);
                let has_returned = now.sp == sp
                    && before.registers.sp == sp.wrapping_sub(2)
                    && popped.eq(now.pc.to_le_bytes());
                has_returned || (now.pc == pc && now.sp.wrapping_sub(sp).cast_signed() >= 0)
            }
        }
    }
}

fn beam_line(machine: &Machine) -> Option<usize> {
    machine.beam().map(|beam| beam.line)
}

/// A step that waits for the bus may span several lines, and the end of a frame.
fn has_entered(wanted: usize, last: usize, line: usize) -> bool {
    wanted <= line && (last < wanted || line < last)
}
