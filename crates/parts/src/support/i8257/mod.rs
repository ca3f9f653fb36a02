//! An 8257 in its socket. The board runs its cycles while the CPU is held.

mod report;

use glasstty_board::{
    Access, BusMaster, Context, Levels, ONE_SELECT, Part, Pin, Time, Transfer, offers,
};
use glasstty_chips::i8257::{Cycle, I8257, Operation};
use serde::{Deserialize, Serialize};

use crate::abilities::{Device, abilities};
use crate::error::Result;
use crate::options::{Opt, Options, Spec};

const DRQ: Pin = Pin::input("drq", 0).wide(4);
const HRQ: Pin = Pin::output("hrq", 0);
const TC: Pin = Pin::output("tc", 1);
const MARK: Pin = Pin::output("mark", 2);

const CLOCK: Opt<Time> = Opt::clock("clock", "its CLK");
const MEMORY_MAPPED: Opt<bool> = Opt::flag(
    "memory_mapped",
    "the board takes I/OW for its memory read strobe, and I/OR for the write",
);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Dma {
    #[serde(skip)]
    clock: Time,
    /// The board takes I/OW for its memory read strobe, and I/OR for the write.
    #[serde(skip)]
    is_memory_mapped: bool,
    chip: I8257,
    /// TC and MARK, during a cycle.
    strobes: Levels,
}

impl Dma {
    #[inline]
    fn transfer(&self, cycle: Cycle) -> Transfer {
        let reads_memory = match cycle.operation {
            Operation::Verify => None,
            Operation::Read => Some(!self.is_memory_mapped),
            Operation::Write => Some(self.is_memory_mapped),
        };
        Transfer { channel: cycle.channel, address: cycle.address, reads_memory }
    }
}

/// Whether a read finds no register.
fn floats(access: Access) -> bool {
    access.address & 0x0F > 8
}

impl Part for Dma {
    offers!(BusMaster);

    fn pins(&self) -> &'static [Pin] {
        &[DRQ, HRQ, TC, MARK]
    }

    fn selects(&self) -> &'static [&'static str] {
        ONE_SELECT
    }

    fn reset(&mut self, _: &mut Context) {
        self.chip.reset();
    }

    fn peek(&self, access: Access) -> u8 {
        if floats(access) { access.floating } else { self.chip.peek(access.address as u8) }
    }

    fn read(&mut self, access: Access, _: &mut Context) -> u8 {
        if floats(access) { access.floating } else { self.chip.read(access.address as u8) }
    }

    fn write(&mut self, access: Access, value: u8, _: &mut Context) {
        self.chip.write(access.address as u8, value);
    }

    fn set_inputs(&mut self, levels: Levels, _: &mut Context) {
        self.chip.set_drq(DRQ.byte(levels));
    }

    fn outputs(&self) -> Levels {
        HRQ.at(self.chip.hrq()) | self.strobes
    }
}

impl Device for Dma {
    abilities!(Report);

    fn options(&self) -> &'static [Spec] {
        const { &[CLOCK.spec, MEMORY_MAPPED.spec] }
    }

    fn configure(&mut self, options: &Options) -> Result<()> {
        self.clock = options.get(&CLOCK)?;
        self.is_memory_mapped = options.get(&MEMORY_MAPPED)?;
        Ok(())
    }
}

impl BusMaster for Dma {
    fn request_pins(&self) -> (Pin, Pin) {
        (HRQ, DRQ)
    }

    fn timing(&self) -> (Time, u32) {
        (self.clock, I8257::CLOCKS_PER_CYCLE)
    }

    fn wants_bus(&self) -> bool {
        self.chip.hrq()
    }

    fn next_transfer(&mut self) -> Option<Transfer> {
        let cycle = self.chip.cycle();
        self.strobes = cycle.map_or(0, |cycle| TC.at(cycle.terminal_count) | MARK.at(cycle.mark));
        cycle.map(|cycle| self.transfer(cycle))
    }

    fn block_address(&self, channel: u8, bytes: u8) -> Option<u16> {
        let first = self.transfer(self.chip.clone().cycles(channel, bytes)?);
        first.reads_memory?.then_some(first.address)
    }

    fn pass_block(&mut self, channel: u8, bytes: u8) {
        self.chip.cycles(channel, bytes);
    }
}
