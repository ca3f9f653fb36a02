//! Which instructions a guest runs in a stretch of time, and how often.

use std::cmp::Reverse;
use std::collections::HashSet;

use glasstty_board::{StepKind, Time};

use super::rehearsal::{Rehearsal, Sight};

/// The runs of one instruction.
#[derive(Clone, Copy, Default)]
struct Visits {
    count: u32,
    last: Time,
    longest_gap: Time,
    /// At the last of them: the calls that had yet to return, and SP.
    depth: i32,
    sp: u16,
    reads_input: bool,
}

/// A guest that is left alone, under observation.
pub(super) struct Trace {
    guest: Rehearsal,
    start: Time,
    /// Of each instruction that has run, with its address.
    visits: Vec<(u16, Visits)>,
    /// For each address, one more than its place in `visits`, or 0.
    places: Vec<u32>,
    depth: i32,
    sights: HashSet<Sight>,
    picture_version: Option<u64>,
}

impl Trace {
    pub fn new(guest: Rehearsal) -> Self {
        Self {
            start: guest.now(),
            guest,
            visits: Vec::new(),
            places: vec![0; 1 << 16],
            depth: 0,
            sights: HashSet::new(),
            picture_version: None,
        }
    }

    /// Goes on until it has lasted for `span`.
    pub fn extend(&mut self, span: Time) {
        while let Some(step) = self.guest.step(self.start + span) {
            let (before, (pc, sp), now) = (step.before, self.guest.place(), self.guest.now());
            if step.kind == StepKind::Instruction {
                let place = &mut self.places[usize::from(before.pc)];
                if *place == 0 {
                    self.visits.push((before.pc, Visits::default()));
                    *place = self.visits.len() as u32;
                }
                let (_, visits) = &mut self.visits[*place as usize - 1];
                if visits.count > 0 {
                    visits.longest_gap = visits.longest_gap.max(now - visits.last);
                }
                (visits.last, visits.depth, visits.sp) = (now, self.depth, before.sp);
                visits.count = visits.count.saturating_add(1);
                visits.reads_input |= step.reads_input;
            }
            // PUSH and POP move SP too, but go on to the next byte.
            if pc != before.pc.wrapping_add(1) {
                self.depth += i32::from(sp == before.sp.wrapping_sub(2));
                self.depth -= i32::from(sp == before.sp.wrapping_add(2));
            }
            let version = Some(self.guest.picture_version());
            if std::mem::replace(&mut self.picture_version, version) != version {
                self.sights.insert(self.guest.sight());
            }
        }
        self.sights.insert(self.guest.sight());
    }

    pub fn has_run(&self, pc: u16) -> bool {
        self.places[usize::from(pc)] > 0
    }

    pub fn has_shown(&self, sight: &Sight) -> bool {
        self.sights.contains(sight)
    }

    /// The instructions that it is still running, again and again.
    fn recurring(&self) -> impl Iterator<Item = &(u16, Visits)> {
        let midway = self.start + Time((self.guest.now() - self.start).0 / 2);
        self.visits.iter().filter(move |(_, it)| it.count > 1 && it.last >= midway)
    }

    /// PC and SP in the busiest part of its outermost loop. A subroutine may serve other callers too.
    pub fn home(&self) -> (u16, u16) {
        let outermost = self.recurring().min_by_key(|(pc, it)| (it.depth, Reverse(it.count), *pc));
        outermost.map_or(self.guest.place(), |&(pc, visits)| (pc, visits.sp))
    }

    /// The time in which it reads each of its inputs, if it polls any.
    pub fn polling_period(&self) -> Option<Time> {
        self.recurring().filter(|(_, it)| it.reads_input).map(|(_, it)| it.longest_gap).max()
    }

    /// The time in which it passes home and reads each of its inputs.
    pub fn lap(&self) -> Time {
        let (home, _) = self.home();
        let at_home = self.visits.iter().find(|(pc, _)| *pc == home);
        let at_home = at_home.map_or(Time::ZERO, |(_, it)| it.longest_gap);
        at_home.max(self.polling_period().unwrap_or_default())
    }
}
