//! Breakpoints and watchpoints.

use std::ops::RangeInclusive;

use glasstty_cpu::Registers;
use glasstty_machine::{BusAccess, Machine, Marks, Step, StepKind};

use super::{Condition, Moment, Symbols};

const IN: u8 = 0xDB;
const OUT: u8 = 0xD3;

/// A reason to stop the machine.
pub enum Trap {
    /// The CPU is about to run the instruction at an address.
    Breakpoint(u16, Option<Condition>),
    /// The CPU has touched one of some addresses or ports.
    Watchpoint(Watch, RangeInclusive<u16>),
    /// The CPU has taken an interrupt.
    Interrupt,
    /// An 8275 was not given a row in time.
    Underrun,
}

/// The kinds of cycle that a watchpoint sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Watch {
    pub ports: bool,
    pub reads: bool,
    pub writes: bool,
}

impl Trap {
    /// The trap, much as the user would type it.
    pub(super) fn show(&self, symbols: &Symbols) -> String {
        match self {
            Self::Breakpoint(address, None) => format!("break {}", symbols.show(*address)),
            Self::Breakpoint(address, Some(condition)) => {
                format!("break {} if {condition}", symbols.show(*address))
            }
            Self::Watchpoint(watch, range) => {
                let cycles = match (watch.reads, watch.writes) {
                    (true, false) => "read ",
                    (false, true) => "write ",
                    _ => "",
                };
                let (first, last) = (*range.start(), *range.end());
                match (first == last, watch.ports) {
                    (true, _) => format!("watch {cycles}{}", watch.place(first, symbols)),
                    (false, true) => format!("watch {cycles}port {first:02X}-{last:02X}"),
                    (false, false) => format!("watch {cycles}{first:04X}-{last:04X}"),
                }
            }
            Self::Interrupt => "break interrupt".into(),
            Self::Underrun => "break underrun".into(),
        }
    }

    /// Marks what a step must meet to spring it, unless any step may.
    pub(super) fn mark(&self, marks: &mut Marks) -> Option<()> {
        match self {
            &Self::Breakpoint(address, _) => marks.mark_memory(address..=address, false),
            Self::Watchpoint(watch, range) => {
                let kinds = [watch.reads.then_some(false), watch.writes.then_some(true)];
                for is_write in kinds.into_iter().flatten() {
                    if watch.ports {
                        marks.mark_ports(*range.start() as u8..=*range.end() as u8, is_write);
                    } else {
                        marks.mark_memory(range.clone(), is_write);
                    }
                }
            }
            Self::Interrupt | Self::Underrun => return None,
        }
        Some(())
    }

    /// Whether it stops the CPU ahead of its next instruction.
    pub(super) fn guards(&self, machine: &Machine, registers: &Registers) -> bool {
        matches!(self, Self::Breakpoint(address, condition) if *address == registers.pc
            && condition.as_ref().is_none_or(|condition| condition.holds(machine, registers)))
    }

    /// What a step did to spring it, if anything.
    pub(super) fn sprung_by(
        &self,
        before: &Moment,
        step: &Step,
        machine: &Machine,
        symbols: &Symbols,
    ) -> Option<String> {
        let pc = || symbols.show(step.pc);
        match self {
            Self::Breakpoint(..) => None,
            Self::Watchpoint(watch, range) => step.accesses.iter().find_map(|access| {
                let address = watch.sees(access, before, step).filter(|it| range.contains(it))?;
                let (verb, way) = if access.is_write { ("write", "to") } else { ("read", "from") };
                let place = watch.place(address, symbols);
                Some(format!("{verb} of {:02X} {way} {place} at {}", access.value, pc()))
            }),
            Self::Interrupt => {
                (step.kind == StepKind::Interrupt).then(|| format!("interrupt at {}", pc()))
            }
            Self::Underrun => (machine.underruns() > before.underruns).then(|| "underrun".into()),
        }
    }
}

impl Watch {
    /// The address or port of a cycle, if it is of this kind.
    fn sees(self, access: &BusAccess, before: &Moment, step: &Step) -> Option<u16> {
        if !(if access.is_write { self.writes } else { self.reads }) {
            return None;
        }
        match before.code {
            // A board that ignores IO/M makes memory cycles of these.
            [IN | OUT, port, _] if self.ports && step.kind == StepKind::Instruction => {
                Some(port.into())
            }
            _ => (access.is_port == self.ports).then_some(access.address),
        }
    }

    fn place(self, address: u16, symbols: &Symbols) -> String {
        if self.ports { format!("port {address:02X}") } else { symbols.show(address) }
    }
}
