//! Taking a row in blocks, and foretelling the retrace pulses.

use glasstty_board::{Bursts, FastPaths, Levels, Part, Pulses, Room, Time};

use super::{CrtController, DACK, DRQ, HRTC};

/// The bit that sets attributes and special codes apart from ordinary characters.
const SPECIAL: u8 = 0x80;

impl FastPaths for CrtController {
    /// While DRQ is watched and high, the end of the row is an event, so the chip cannot be a row behind.
    fn room(&self, select: u8, watched: Levels) -> Room {
        let is_asking = select == DACK && DRQ.is_high(watched & self.forecast.levels);
        let bytes = if is_asking { self.chip.rest_of_request().saturating_sub(1) } else { 0 };
        Room { bytes, special: SPECIAL }
    }

    fn take_block(&mut self, bytes: &[u8]) {
        self.chip.write_dack_many(bytes);
    }

    fn burst_pin(&self) -> Levels {
        DRQ.bits()
    }

    fn coming_bursts(&self, now: Time, watched: Levels) -> Option<Bursts> {
        let has_risen = !DRQ.is_high(self.forecast.levels) && self.forecast.drq_changes() <= now;
        let (bytes, first) = self.chip.rest_of_row().filter(|_| has_risen)?;
        let row_ends = self.cclk.when(self.chip.row_due());
        Some(Bursts {
            select: DACK,
            room: Room { bytes, special: SPECIAL },
            lengths: (first, self.chip.burst_length()),
            clock: self.cclk,
            space: self.cclk.period.times(self.chip.burst_space().checked_sub(1)?.into()),
            undisturbed_until: self.next_event(watched & !DRQ.bits()).min(row_ends),
        })
    }

    fn take_bursts(&mut self, bytes: &[u8], paused: Time, watched: Levels) -> Time {
        self.now = paused;
        self.catch_up();
        self.chip.write_dack_many(bytes);
        // The rest of the forecast still holds, or is unwatched and will be renewed when the chip is next touched.
        self.forecast.changes[DRQ.shift as usize] = self.cclk.when(self.chip.drq_due());
        self.next_event(watched)
    }

    fn pulses(&self, pin: Levels) -> Option<Pulses> {
        let format = self.chip.format();
        let first = self.chip.hrtc_due().filter(|_| pin == HRTC.bits())?;
        let (high, low) = (u32::from(format.retrace_clocks()), u32::from(format.row_length()));
        let (rise, fall) =
            if self.chip.hrtc() { (first + low, first) } else { (first, first + high) };
        let every_line = |first| self.cclk.divide(first, Some(high + low));
        Some(Pulses { rises: every_line(rise), falls: every_line(fall) })
    }
}
