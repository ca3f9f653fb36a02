//! A run with marks, beside plain steps.

use std::ops::ControlFlow;
use std::time::Duration;

use fastrand::Rng;
use glasstty_machine::{BusAccess, Machine, Marks, Step, Time};

use super::sight::assert_alike;

/// Something to stop for.
#[derive(Clone, Copy, Debug)]
enum Place {
    Code(u16),
    Cycle(BusAccess),
}

impl Place {
    fn mark(self, marks: &mut Marks) {
        match self {
            Self::Code(pc) => marks.mark_memory(pc..=pc, false),
            Self::Cycle(it) if it.is_port => {
                marks.mark_ports(it.address as u8..=it.address as u8, it.is_write);
            }
            Self::Cycle(it) => marks.mark_memory(it.address..=it.address, it.is_write),
        }
    }

    fn is_met_by(self, (step, arrival, _): &Footstep) -> bool {
        let kind = |it: &BusAccess| (it.address, it.is_port, it.is_write);
        match self {
            Self::Code(pc) => *arrival == Some(pc),
            Self::Cycle(cycle) => step.accesses.iter().any(|it| kind(it) == kind(&cycle)),
        }
    }
}

/// A step, the instruction that it leads to, and when it ends.
type Footstep = (Step, Option<u16>, Time);

fn step_to(machine: &mut Machine, until: Time, end: Time, steps: &mut Vec<Footstep>) {
    while machine.now() < until.min(end) {
        let step = machine.step(end);
        let arrival = machine.cpu().filter(|cpu| !cpu.is_halted()).map(|cpu| cpu.registers.pc);
        steps.push((step, arrival, machine.now()));
    }
}

/// Asserts that a run which steps only where it is told to sees every step that meets a mark.
pub fn compare(mut start: Machine, rng: &mut Rng) {
    start.run_until(start.time(Duration::from_micros(rng.u64(..20_000))), |_| false);
    let end = start.now() + start.time(Duration::from_millis(5));
    let (mut stepped, mut all) = (start.clone(), Vec::new());
    step_to(&mut stepped, end, end, &mut all);

    for _ in 0..6 {
        let (step, ..) = &all[rng.usize(..all.len())];
        let place = match rng.choice(&step.accesses) {
            Some(&access) if rng.bool() => Place::Cycle(access),
            // Its neighbours are in a marked page, and are not met.
            _ => Place::Code(step.pc ^ if rng.bool() { rng.u16(..256) } else { 0 }),
        };
        let (mut marked, mut marks, mut seen) = (start.clone(), Marks::default(), Vec::new());
        place.mark(&mut marks);
        while marked.now() < end
            && let ControlFlow::Break(time) = marked.run_short_of(&marks, end, |_| false)
        {
            step_to(&mut marked, time + Time(1), end, &mut seen);
        }
        let is_met = |step: &&Footstep| place.is_met_by(step);
        assert!(all.iter().filter(is_met).eq(seen.iter().filter(is_met)), "{place:?}");
        assert_alike("Marked", [&stepped, &marked]);
    }
}
