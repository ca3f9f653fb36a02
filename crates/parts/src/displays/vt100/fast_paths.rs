//! Polling the flags, and holding the CPU for a row.

use glasstty_board::{Access, Context, FastPaths, Levels, Time};

use super::{HOLD, Vt100Video};

impl FastPaths for Vt100Video {
    fn timed_read(&self, access: Access, now: Time) -> Option<u8> {
        Some(self.read_at(access, now))
    }

    /// The first row of a field is left out, as the frame before ends with it.
    fn begin_stall(&mut self, pin: Levels, context: &mut Context) -> Option<Time> {
        let is_fetch = self.next_turn() == context.now && self.next_scan < self.field_scans();
        if pin != HOLD.bits() || !is_fetch {
            return None;
        }
        self.now = context.now;
        self.take_turns(context.memory);
        Some(self.holds_until).filter(|&end| self.now < end && end < self.next_turn())
    }
}
