//! Time during a run.

use core::cell::Cell;

/// The lowest bits of [`Clock::budget`] count instructions, of which a lap holds a quarter as many as T-states.
const COUNT_BITS: u32 = 12;

/// The bits of [`Clock::budget`] below its T-states: the count, and then a [`Tail`].
const LOW_BITS: u32 = 16;

/// The T-states in a lap. The interpreter's stack may grow with each instruction in one.
const LONGEST_LAP: i64 = if cfg!(debug_assertions) { 64 } else { 8192 };

/// The T-state count during a run, and the T-state at which the run should end.
///
/// It is passed to every bus call rather than stored, so that it stays in a host register. To keep it there, pass
/// it by value to a function that is not inlined, and assign what that returns: only the latest copy is right.
#[derive(Clone, Copy, Debug)]
pub struct Clock<'a> {
    /// One less than the T-states left in this lap of the run, and below that a [`Tail`] and the instructions
    /// done in it. So one addition keeps all three, and its sign says whether to stop.
    pub(crate) budget: i64,
    pub(crate) lap: &'a Cell<Lap>,
}

/// The part of a [`Clock`] that seldom changes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lap {
    ends: u64,
    deadline: u64,
}

/// When a machine cycle could have given up the bus, in T-states before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HoldWindow {
    /// HOLD counts if it was high by then: the start of T2, or of the last wait state.
    pub sampled: u32,
    /// If so HLDA rose then, and the rest of the cycle went on without the bus.
    pub granted: u32,
}

/// Some T-states, ready to be taken from a budget.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span(i64);

impl Span {
    #[inline(always)]
    pub fn of(states: u32) -> Self {
        Self(i64::from(states) << LOW_BITS)
    }

    #[inline(always)]
    pub fn states(self) -> u32 {
        (self.0 >> LOW_BITS) as u32
    }

    #[inline(always)]
    pub fn budget(self) -> i64 {
        self.0
    }
}

/// How a machine cycle ended: the T-states from T2 on, and whether it kept the bus through T3.
///
/// In each opcode's function it is a constant, which merges with those that are added to the budget anyway.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Tail(u32);

impl Tail {
    /// The cycle does not look at HOLD, or the bus has already been told of it.
    pub const NONE: Self = Self(0);
    const KEEPS_T3: u32 = 8;

    /// A cycle of three T-states.
    #[inline(always)]
    pub fn new(keeps_t3: bool) -> Self {
        Self(if keeps_t3 { 2 | Self::KEEPS_T3 } else { 2 })
    }

    /// The same cycle with more T-states, up to six in all.
    #[inline(always)]
    pub fn longer(self, states: u32) -> Self {
        if self == Self::NONE { self } else { Self(self.0 + states) }
    }

    /// What it adds to the budget.
    #[inline(always)]
    pub fn budget(self) -> i64 {
        i64::from(self.0) << COUNT_BITS
    }
}

impl<'a> Clock<'a> {
    #[inline]
    pub(crate) fn new(lap: &'a Cell<Lap>, now: u64, deadline: u64) -> Self {
        let mut clock = Self { budget: 0, lap };
        clock.restart(now, deadline);
        clock
    }

    /// T-states since power-on. In a bus call this is the start of the machine cycle.
    #[inline(always)]
    pub fn now(self) -> u64 {
        self.lap.get().ends.wrapping_sub(((self.budget >> LOW_BITS) + 1) as u64)
    }

    /// Lets `states` T-states pass: wait states, or time that the bus spends in HOLD.
    #[inline(always)]
    pub fn wait(&mut self, states: u32) {
        self.budget -= i64::from(states) << LOW_BITS;
    }

    /// Lets time pass until T-state `states`, if that is still to come.
    #[inline]
    pub fn wait_until(&mut self, states: u64) {
        self.restart(self.now().max(states), self.lap.get().deadline);
    }

    /// At the start of a bus call, when the machine cycle that has just ended could have given up the bus.
    /// A bus that finds HOLD to have been high then [waits](Self::wait_until) until a T-state after its fall.
    ///
    /// There is none after the 8080's INTA cycle or as a halt begins. A fetch has none either: the last cycle of
    /// an instruction is reported to [`Bus::idle`](crate::Bus::idle), if the clock has expired.
    #[inline]
    pub fn hold_window(self) -> Option<HoldWindow> {
        let Tail(tail) = self.tail();
        let sampled = tail & !Tail::KEEPS_T3;
        let granted = sampled.checked_sub(if tail & Tail::KEEPS_T3 == 0 { 1 } else { 2 })?;
        Some(HoldWindow { sampled, granted })
    }

    /// Whether the run ends when the current instruction does.
    #[inline(always)]
    pub fn expired(self) -> bool {
        !self.is_early() && self.now() >= self.lap.get().deadline
    }

    /// A quicker test for a bus's hottest path. It is false once the clock has [expired](Self::expired),
    /// and for an instruction now and then before that.
    #[inline(always)]
    pub fn is_early(self) -> bool {
        self.budget >= 0
    }

    /// Moves the deadline, whether forward or back.
    #[inline]
    pub fn set_deadline(&mut self, deadline: u64) {
        self.restart(self.now(), deadline);
    }

    /// Brings the deadline forward to `deadline`. A later one is ignored.
    #[inline]
    pub fn stop_by(&mut self, deadline: u64) {
        self.set_deadline(deadline.min(self.lap.get().deadline));
    }

    /// Ends the run after the current instruction.
    #[inline]
    pub fn stop(&mut self) {
        self.stop_by(self.now());
    }

    /// Lets the rest of the run pass with nothing on the bus.
    pub(crate) fn idle(&mut self) {
        self.wait_until(self.lap.get().deadline);
    }

    #[inline(always)]
    pub(crate) fn count_instruction(&mut self) {
        self.budget += 1;
    }

    #[inline(always)]
    pub(crate) fn tail(self) -> Tail {
        Tail((self.budget as u32 & ((1 << LOW_BITS) - 1)) >> COUNT_BITS)
    }

    /// Begins a new lap, and returns the instructions counted in the last.
    #[inline]
    pub(crate) fn next_lap(&mut self) -> u64 {
        let count = self.count();
        *self = Self::new(self.lap, self.now(), self.lap.get().deadline);
        count as u64
    }

    /// Whether more than a small part of a whole lap is left.
    #[inline(always)]
    pub(crate) fn is_far_from_lap_end(self) -> bool {
        self.budget >> LOW_BITS >= LONGEST_LAP / 64
    }

    /// The instructions done in this lap.
    #[inline(always)]
    pub(crate) fn count(self) -> i64 {
        self.budget & ((1 << COUNT_BITS) - 1)
    }

    /// Carries on this lap from `now`. It may be stretched, but never holds more than so many instructions.
    #[inline]
    fn restart(&mut self, now: u64, deadline: u64) {
        let room = (LONGEST_LAP - 4 * self.count()).max(0) as u64;
        let length = deadline.saturating_sub(now).min(room);
        self.lap.set(Lap { ends: now.wrapping_add(length), deadline });
        self.budget = (length as i64 - 1) << LOW_BITS | self.budget & ((1 << LOW_BITS) - 1);
    }
}
