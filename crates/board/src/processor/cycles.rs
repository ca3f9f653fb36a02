//! The CPU's machine cycles as bus accesses.
//!
//! A cycle takes the first way that is open to it: plain memory, a fast cycle, or the long way round.

use glasstty_cpu::{Bus, Clock, Cpu, DirectMemory};

use super::{BusAccess, Notes, Pace};
use crate::board::{Board, Gather};
use crate::cpu_pins::{CPU_SOCKET, CpuPins, INTA};
use crate::layout::{Route, Space};
use crate::marks::Marks;
use crate::time::Time;

/// No part can stretch a cycle by more than this, so none can stop the CPU for good.
const MOST_WAIT_STATES: u64 = 1 << 20;

/// Marks [`Cycles::instruction`] until the first fetch of a run.
pub(super) const NOT_FETCHED: u32 = 1 << 16;

/// What came of the latest sample of HOLD.
#[derive(Clone, Copy, Default)]
pub(super) struct Hold {
    /// It was granted, and has outlasted the wait.
    pub goes_on: bool,
    /// The request for a burst is due but has missed the sample, and is left for the next cycle's.
    pub is_put_off: bool,
}

/// The board as the CPU sees it.
pub(super) struct Cycles<'a> {
    pub board: &'a mut Board,
    pub pace: Pace,
    pub limit: Time,
    /// The limit, or the next event if that is sooner.
    pub deadline: Time,
    /// Not in a step, and not under a probe.
    pub takes_fast_paths: bool,
    notes: &'a mut Notes,
    /// The address of the instruction under way.
    pub instruction: u32,
    /// What the last slow read gave. To return it beside the clock would take the stack.
    data: u8,
    pub gather: Gather,
    pub hold: Hold,
    /// The run has been ended so that INTE can be passed on.
    pub has_driven_inte: bool,
    /// A run with marks has been ended by an interrupt in its midst.
    pub is_interrupted: bool,
}

impl<'a> Cycles<'a> {
    #[inline]
    pub(super) fn new(
        board: &'a mut Board,
        notes: &'a mut Notes,
        pace: Pace,
        limit: Time,
        takes_fast_paths: bool,
    ) -> Self {
        let deadline = limit.min(board.next_due);
        Self {
            board,
            pace,
            limit,
            deadline,
            takes_fast_paths,
            notes,
            instruction: 0,
            data: 0,
            gather: Gather::CLOSED,
            hold: Hold::default(),
            has_driven_inte: false,
            is_interrupted: false,
        }
    }

    /// Runs whole instructions until the limit or an event, but carries on through plain DMA bursts.
    /// Pins that need attention get it after one. Returns whether any instruction came from memory.
    #[inline]
    pub fn run(&mut self, cpu: &mut Cpu) -> bool {
        self.instruction = NOT_FETCHED | u32::from(cpu.registers.pc);
        let first_only = self.board.cpu_needs_attention;
        let deadline = if first_only { cpu.states() + 1 } else { self.pace.states(self.deadline) };
        if self.takes_fast_paths {
            self.notes.idle_loops.pass_over(cpu, self.board, deadline);
        }
        cpu.run(self, deadline);
        self.gather.close(self.board);
        self.instruction & NOT_FETCHED == 0
    }
}

// Inlining the fast paths into every opcode is what makes a release fast, and a debug build slow to compile.
impl Bus for Cycles<'_> {
    #[inline(always)]
    fn fetch(&mut self, address: u16, clock: &mut Clock) -> u8 {
        self.instruction = address.into();
        self.read(address, clock)
    }

    #[cfg_attr(debug_assertions, inline(never))]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&mut self, address: u16, clock: &mut Clock) -> u8 {
        let (index, wait) = self.board.decoder.read_pages.locate(address);
        match self.board.memory.bytes.get(index) {
            Some(&value) if clock.is_early() => {
                clock.wait(wait);
                value
            }
            _ => {
                *clock = self.read_memory(address, *clock);
                self.data
            }
        }
    }

    #[cfg_attr(debug_assertions, inline(never))]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, address: u16, value: u8, clock: &mut Clock) {
        let (index, wait) = self.board.decoder.write_pages.locate(address);
        match self.board.memory.bytes.get_mut(index) {
            Some(byte) if clock.is_early() => {
                clock.wait(wait);
                *byte = value;
            }
            _ => *clock = self.write_memory(address, value, *clock),
        }
    }

    #[inline(always)]
    fn direct_memory(&mut self) -> Option<DirectMemory<'_>> {
        let Board { memory, decoder, marks, .. } = self.board;
        let bytes = if self.takes_fast_paths { &mut memory.bytes[..] } else { &mut [] };
        let barriers = marks.as_ref().map_or(&[][..], Marks::read_addresses);
        Some(DirectMemory::new(bytes, &decoder.read_pages, &decoder.write_pages, barriers))
    }

    #[inline(always)]
    fn input(&mut self, port: u8, clock: &mut Clock) -> u8 {
        let (space, address) = self.board.layout.decoding.port(port);
        *clock = self.read_cycle(space, address, *clock);
        self.data
    }

    #[inline(always)]
    fn output(&mut self, port: u8, value: u8, clock: &mut Clock) {
        let (space, address) = self.board.layout.decoding.port(port);
        *clock = self.write_cycle(space, address, value, *clock);
    }

    #[inline(always)]
    fn acknowledge(&mut self, clock: &mut Clock) -> u8 {
        *clock = self.acknowledge_cycle(*clock);
        self.data
    }

    #[inline(always)]
    fn idle(&mut self, clock: &mut Clock) {
        *clock = self.end_last_cycle(*clock);
    }

    #[inline(always)]
    fn serial_output(&mut self, level: bool, clock: &mut Clock) {
        *clock = self.sod_cycle(level, *clock);
    }

    #[inline(always)]
    fn interrupt_enable(&mut self, is_enabled: bool, clock: &mut Clock) {
        if !is_enabled && self.board.marks.is_some() {
            *clock = self.check_restart(*clock);
        }
        if self.board.follows_inte() {
            *clock = self.stop_for_inte(*clock);
        }
    }
}

// The long way round takes and returns the clock by value, so that the fast paths can keep it in a register.
impl Cycles<'_> {
    /// It calls nothing but what it ends with, so it saves no host registers.
    #[cold]
    #[inline(never)]
    fn read_memory<'a>(&mut self, address: u16, mut clock: Clock<'a>) -> Clock<'a> {
        if let Some(marks) = &self.board.marks {
            if marks.has(Space::Memory, address, false) {
                return self.meet_mark(clock);
            }
            let (index, wait) = self.board.decoder.read_pages.locate_unguarded(address);
            if clock.is_early()
                && let Some(&value) = self.board.memory.bytes.get(index)
            {
                self.data = value;
                clock.wait(wait);
                return clock;
            }
        }
        if clock.is_early()
            && let Some((value, wait)) = self.gather.read(self.board, address)
        {
            self.data = value;
            clock.wait(wait.into());
            return clock;
        }
        self.read_cycle(Space::Memory, address, clock)
    }

    #[cold]
    #[inline(never)]
    fn read_cycle<'a>(&mut self, space: Space, address: u16, mut clock: Clock<'a>) -> Clock<'a> {
        if self.board.is_marked(space, address, false) {
            return self.meet_mark(clock);
        }
        if self.may_reach_parts()
            && clock.is_early()
            && let Some((value, wait)) = self.board.fast_read(space, address)
        {
            self.data = value;
            clock.wait(wait.into());
            return clock;
        }
        self.read_in_full(space, address, clock)
    }

    #[inline(never)]
    fn read_in_full<'a>(&mut self, space: Space, address: u16, mut clock: Clock<'a>) -> Clock<'a> {
        if self.may_reach_parts() && space == Space::Memory && !clock.expired() {
            self.gather.open(self.board, address);
            if let Some((value, wait)) = self.gather.read(self.board, address) {
                self.data = value;
                return self.end(clock, wait);
            }
        }
        if let Some((route, now)) = self.time_cycle(space, address, clock)
            && let Some(value) = self.board.timed_read(space, route, address, now)
        {
            self.data = value;
            clock.wait(route.wait.into());
            return clock;
        }
        clock = self.end_last_cycle(clock);
        // A request for a burst cannot change what plain memory holds.
        if !self.hold.is_put_off {
            self.catch_up(clock);
        }
        if self.takes_fast_paths
            && space == Space::Memory
            && let Some((index, wait)) = self.board.decoder.plain_span(address, 1)
            && let Some(&value) = self.board.memory.bytes.get(index)
        {
            self.data = value;
            return self.end(clock, wait as u8);
        }
        if self.hold.is_put_off {
            self.catch_up(clock);
        }
        let route = self.board.route(space, address);
        let (value, ready_at) = self.board.read_when_ready(space, route, address);
        self.note(
            space,
            route,
            BusAccess { address, is_port: space == Space::Ports, is_write: false, value },
        );
        if ready_at > self.board.now {
            clock.wait_until(self.pace.states(ready_at).min(clock.now() + MOST_WAIT_STATES));
        }
        self.data = value;
        self.end(clock, route.wait)
    }

    /// Like [`read_memory`](Self::read_memory), it saves no host registers.
    #[cold]
    #[inline(never)]
    fn write_memory<'a>(&mut self, address: u16, value: u8, mut clock: Clock<'a>) -> Clock<'a> {
        if let Some(marks) = &self.board.marks
            && !marks.has(Space::Memory, address, true)
            && clock.is_early()
        {
            let (index, wait) = self.board.decoder.write_pages.locate_unguarded(address);
            if let Some(byte) = self.board.memory.bytes.get_mut(index) {
                *byte = value;
                clock.wait(wait);
                return clock;
            }
        }
        self.write_cycle(Space::Memory, address, value, clock)
    }

    #[cold]
    #[inline(never)]
    fn write_cycle<'a>(
        &mut self,
        space: Space,
        address: u16,
        value: u8,
        mut clock: Clock<'a>,
    ) -> Clock<'a> {
        if self.board.is_marked(space, address, true) {
            return self.meet_mark(clock);
        }
        if self.may_reach_parts()
            && clock.is_early()
            && let Some(wait) = self.board.fast_write(space, address, value)
        {
            clock.wait(wait.into());
            return clock;
        }
        if let Some((route, now)) = self.time_cycle(space, address, clock)
            && self.board.timed_write(space, route, address, value, now).is_some()
        {
            clock.wait(route.wait.into());
            return clock;
        }
        clock = self.end_last_cycle(clock);
        if self.hold.is_put_off && space == Space::Memory {
            let (index, wait) = self.board.decoder.write_pages.locate_unguarded(address);
            if let Some(byte) = self.board.memory.bytes.get_mut(index) {
                *byte = value;
                clock.wait(wait);
                return clock;
            }
        }
        self.catch_up(clock);
        let route = self.board.route(space, address);
        self.board.write(space, route, address, value);
        self.note(
            space,
            route,
            BusAccess { address, is_port: space == Space::Ports, is_write: true, value },
        );
        self.end(clock, route.wait)
    }

    #[cold]
    #[inline(never)]
    fn sod_cycle<'a>(&mut self, level: bool, clock: Clock<'a>) -> Clock<'a> {
        let clock = self.begin(clock);
        self.board.drive_cpu_pins(|pins| pins.set_sod(level));
        self.end(clock, 0)
    }

    #[cold]
    #[inline(never)]
    fn stop_for_inte<'a>(&mut self, clock: Clock<'a>) -> Clock<'a> {
        self.has_driven_inte = true;
        self.end_run(clock)
    }

    /// Makes this instruction's end the run's limit, which unlike a deadline no DMA burst can move.
    pub(super) fn end_run<'a>(&mut self, mut clock: Clock<'a>) -> Clock<'a> {
        self.limit = self.limit.min(self.pace.time(clock.now()));
        self.deadline = self.deadline.min(self.limit);
        clock.stop();
        clock
    }

    #[cold]
    #[inline(never)]
    fn acknowledge_cycle<'a>(&mut self, clock: Clock<'a>) -> Clock<'a> {
        let mut clock = self.begin(clock);
        if self.board.follows_inte() {
            self.board.drive_cpu_pins(|pins| pins.set_inte(false));
        }
        self.data =
            self.board.cpu_pins().map_or(self.board.layout.decoding.floating, CpuPins::instruction);
        if self.board.marks.is_some() {
            clock = self.check_acknowledge(self.data, clock);
        }
        if INTA.is_high(self.board.layout.outputs_in_use(CPU_SOCKET)) {
            let until = self.board.now + self.pace.t_state.times(2);
            self.board.drive_cpu_pins(|pins| pins.pulse_inta(until));
        }
        self.end(clock, 0)
    }

    /// Brings the board to the start of this machine cycle, which a HOLD puts off.
    #[inline]
    fn begin<'a>(&mut self, clock: Clock<'a>) -> Clock<'a> {
        let clock = self.end_last_cycle(clock);
        self.catch_up(clock);
        clock
    }

    #[inline(always)]
    fn end_last_cycle<'a>(&mut self, clock: Clock<'a>) -> Clock<'a> {
        if clock.expired() { self.offer_bus(clock) } else { clock }
    }

    #[inline]
    fn catch_up(&mut self, clock: Clock) {
        self.gather.close(self.board);
        self.board.run_to(self.pace.time(clock.now()));
    }

    /// The route and the time of a cycle, if no event is due, so that it may be a timed one.
    #[inline(always)]
    fn time_cycle(&mut self, space: Space, address: u16, clock: Clock) -> Option<(Route, Time)> {
        (self.may_reach_parts() && clock.is_early()).then(|| {
            self.catch_up(clock);
            (self.board.route(space, address), self.board.now)
        })
    }

    /// Whether a fast path may reach a part. It may not while a request that is due has been put off.
    #[inline(always)]
    fn may_reach_parts(&self) -> bool {
        self.takes_fast_paths && !self.hold.is_put_off
    }

    /// Adds the cycle's wait states, and ends the run early if the cycle gave it reason to.
    #[inline]
    fn end<'a>(&mut self, mut clock: Clock<'a>, wait: u8) -> Clock<'a> {
        clock.wait(wait.into());
        if self.board.next_due < self.deadline {
            self.deadline = self.board.next_due;
            clock.stop_by(self.pace.states(self.deadline));
        }
        if self.board.cpu_needs_attention {
            clock.stop();
        }
        clock
    }

    #[inline(always)]
    fn note(&mut self, space: Space, route: Route, access: BusAccess) {
        if self.board.is_unmapped(space, route, access.address, access.is_write) {
            let is_rom =
                access.is_write && !access.is_port && self.board.rom_at(access.address).is_some();
            self.notes.unmapped.note(access, is_rom, self.instruction as u16);
        }
        if let Some(cycles) = &mut self.notes.cycles {
            cycles.push(access);
        }
    }
}
