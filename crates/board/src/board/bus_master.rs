//! The bus in the hands of a part.

use super::Board;
use crate::contract::Transfer;
use crate::layout::Space;

/// A request that never ends is served in pieces of this size, so that a run can still end.
const MOST_CYCLES_AT_ONCE: usize = 0x4000;

impl Board {
    /// Gives the bus, from now, to a part that wants it, and moves the clock on to when it is done.
    /// Returns whether there was one.
    pub(crate) fn grant_bus(&mut self) -> bool {
        let master = self.masters.iter().find_map(|&socket| {
            Some((socket, self.parts[socket].bus_master().filter(|it| it.wants_bus())?.timing()))
        });
        let Some((socket, (clock, clocks))) = master else { return false };
        // It takes a clock to see HLDA.
        self.run_to(self.now + clock);
        if self.is_running_freely && self.feed.is_some_and(|feed| feed.master == socket) {
            self.feed_block();
        }
        for _ in 0..MOST_CYCLES_AT_ONCE {
            let next = self.touch(socket, |part, _| part.bus_master_mut()?.next_transfer());
            let Some(transfer) = next else { break };
            let wait_states = self.transfer(transfer);
            self.run_to(self.now + clock.times((clocks + wait_states).into()));
        }
        true
    }

    /// Moves one byte between memory and a channel's peripheral, and returns the wait states.
    #[inline]
    fn transfer(&mut self, transfer: Transfer) -> u32 {
        let (memory, channel) =
            ((Space::Memory, transfer.address), (Space::Channels, transfer.channel.into()));
        let ((from, source), (to, destination)) = match transfer.reads_memory {
            None => return 0,
            Some(true) => (memory, channel),
            Some(false) => (channel, memory),
        };
        let (reading, writing) = (self.route(from, source), self.route(to, destination));
        let value = self.read(from, reading, source);
        self.write(to, writing, destination, value);
        reading.wait.max(writing.wait).into()
    }
}
