//! Finding that the CPU goes round a loop, and passing over further rounds.

use core::cell::Cell;

use super::{Cpu, Model};
use crate::execute::{self, Source};
use crate::{Bus, Clock};

/// One time round a loop that leaves the CPU as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Round {
    states: u64,
    instructions: u64,
}

impl Cpu {
    /// Runs a copy of the CPU for up to `states` T-states, to see whether it comes back to its present state.
    ///
    /// It gives up at a halt or an interrupt, or if the bus [stops](Clock::stop) the clock. Whether
    /// memory and the rest of the board are as they were is for the caller to tell.
    pub fn find_loop(&self, bus: &mut dyn Bus, states: u64) -> Option<Round> {
        let (lap, mut copy) = (Cell::default(), self.clone());
        let mut clock = Clock::new(&lap, self.states, self.states.saturating_add(states));
        let is_free = |cpu: &Self| !cpu.hold && !cpu.halted && cpu.interrupts.request().is_none();
        while is_free(&copy) {
            copy.interrupts.just_enabled = false;
            clock.budget = match self.model {
                Model::I8080 => execute::one::<false>(&mut copy, bus, clock, Source::Memory),
                Model::I8085 => execute::one::<true>(&mut copy, bus, clock, Source::Memory),
            };
            clock.budget -= clock.tail().budget();
            if clock.expired() {
                break;
            }
            if copy.registers == self.registers
                && copy.interrupts == self.interrupts
                && !copy.halted
            {
                let instructions = copy.instructions.wrapping_sub(self.instructions);
                return Some(Round { states: clock.now() - self.states, instructions });
            }
        }
        None
    }

    /// Counts as done as many rounds as end before T-state `deadline`. The loop must have just been
    /// [found](Self::find_loop).
    pub fn repeat(&mut self, round: Round, deadline: u64) {
        let rounds = deadline.saturating_sub(self.states).saturating_sub(1) / round.states;
        self.states += rounds * round.states;
        self.instructions = self.instructions.wrapping_add(rounds * round.instructions);
    }
}
