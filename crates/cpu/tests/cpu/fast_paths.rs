//! Direct memory and the passing over of loops, against a bus that sees every cycle.

use std::ops::RangeInclusive;

use glasstty_cpu::{Bus, Clock, Cpu, DirectMemory, PageTable, Registers};

use crate::board::{HLT, MODELS};

/// Pages of memory in any order, some of which are not plain.
#[derive(Clone)]
struct Paged {
    bytes: Vec<u8>,
    reads: PageTable,
    writes: PageTable,
    barriers: Vec<RangeInclusive<u16>>,
    is_direct: bool,
    calls: u64,
    /// The cycles that were not plain, and the last of each instruction that reached the deadline.
    seen: Vec<(u64, Option<(u16, u8)>)>,
}

impl Paged {
    fn random(random: &mut fastrand::Rng) -> Self {
        let mut bytes = vec![0; 0x10000];
        random.fill(&mut bytes);
        bytes.iter_mut().filter(|byte| **byte == HLT).for_each(|byte| *byte = 0);
        let mut table = || {
            let mut place = Some((0, 0));
            PageTable::new(|page| {
                if random.u8(..8) == 0 {
                    place = (random.u8(..6) > 0).then(|| (random.usize(..2), random.u8(..3)));
                }
                place.map(|(mirror, wait)| (usize::from(page >> mirror) << 8, wait))
            })
        };
        let (mut reads, writes) = (table(), table());
        let barriers: Vec<_> =
            (0..12).map(|_| random.u16(..0xFF00)).map(|it| it..=it + it % 200).collect();
        reads.guard(|page| {
            barriers.iter().any(|it| (it.start() >> 8..=it.end() >> 8).contains(&page.into()))
        });
        Self { bytes, reads, writes, barriers, is_direct: false, calls: 0, seen: Vec::new() }
    }

    fn cycle(
        &mut self,
        place: (usize, u32),
        address: u16,
        value: u8,
        clock: &mut Clock,
    ) -> &mut u8 {
        self.calls += 1;
        let is_plain = place.0 < self.bytes.len();
        if !is_plain || clock.expired() {
            self.seen.push((clock.now(), Some((address, value))));
        }
        clock.wait(place.1);
        &mut self.bytes[if is_plain { place.0 } else { address.into() }]
    }
}

impl Bus for Paged {
    fn read(&mut self, address: u16, clock: &mut Clock) -> u8 {
        if self.barriers.iter().any(|barrier| barrier.contains(&address)) {
            self.seen.push((clock.now(), Some((address, 0))));
        }
        *self.cycle(self.reads.locate_unguarded(address), address, 0, clock)
    }

    fn write(&mut self, address: u16, value: u8, clock: &mut Clock) {
        *self.cycle(self.writes.locate_unguarded(address), address, value, clock) = value;
    }

    fn output(&mut self, port: u8, value: u8, clock: &mut Clock) {
        self.seen.push((clock.now(), Some((port.into(), value))));
    }

    fn idle(&mut self, clock: &mut Clock) {
        if let Some(window) = clock.hold_window().filter(|_| clock.expired()) {
            self.seen.push((clock.now() - u64::from(window.granted), None));
        }
    }

    fn direct_memory(&mut self) -> Option<DirectMemory<'_>> {
        self.is_direct
            .then(|| DirectMemory::new(&mut self.bytes, &self.reads, &self.writes, &self.barriers))
    }
}

#[test]
fn direct_memory_spares_calls_and_changes_nothing_else() {
    let (mut calls, mut direct_calls) = (0, 0);
    for (model, seed) in MODELS.into_iter().flat_map(|model| (0..40).map(move |seed| (model, seed)))
    {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut board = Paged::random(&mut random);
        let mut direct_board = Paged { is_direct: true, ..board.clone() };
        let (mut cpu, mut direct) = (Cpu::new(model), Cpu::new(model));
        for _ in 0..400 {
            // Random code soon falls into a loop or halts.
            let (pc, sp) = (random.u16(..), random.u16(..));
            let deadline = cpu.states() + random.u64(1..400);
            for (cpu, board) in [(&mut cpu, &mut board), (&mut direct, &mut direct_board)] {
                cpu.reset();
                cpu.registers = Registers { pc, sp, ..cpu.registers };
                cpu.run(board, deadline);
            }
            assert_eq!(cpu, direct, "seed {seed}");
        }
        assert!(
            board.bytes == direct_board.bytes && board.seen == direct_board.seen,
            "seed {seed}"
        );
        (calls, direct_calls) = (calls + board.calls, direct_calls + direct_board.calls);
    }
    assert!(direct_calls < calls * 3 / 4, "{direct_calls} of {calls}");
}

#[test]
fn repeating_a_loop_equals_running_it_and_one_that_counts_is_no_loop() {
    let flat = || PageTable::new(|page| Some((usize::from(page) << 8, 1)));
    let board_with = |code: &[u8]| {
        let mut board = Paged::random(&mut fastrand::Rng::with_seed(0));
        board.bytes[..code.len()].copy_from_slice(code);
        Paged { reads: flat(), writes: flat(), ..board }
    };
    for model in MODELS {
        // CMA; CMA; JMP 0
        let mut board = board_with(&[0x2F, 0x2F, 0xC3, 0, 0]);
        for deadline in 1000..1030 {
            let (mut run, mut passed) = (Cpu::new(model), Cpu::new(model));
            passed.repeat(passed.find_loop(&mut board, 100).unwrap(), deadline);
            assert!((deadline - 23..deadline).contains(&passed.states()));
            run.run(&mut board, deadline);
            passed.run(&mut board, deadline);
            assert_eq!(run, passed);
        }
        assert_eq!(Cpu::new(model).find_loop(&mut board, 23), None);
        // INX B; JMP 0
        assert_eq!(Cpu::new(model).find_loop(&mut board_with(&[0x03, 0xC3, 0, 0]), 4000), None);
    }
}
