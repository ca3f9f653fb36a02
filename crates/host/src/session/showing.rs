//! When a view is offered the machine.

use std::time::{Duration, Instant};

use crate::pace::Metronome;

/// The host time between two offers, unless the machine sets the pace: 60 a second.
const SHOW_PERIOD: Duration = Duration::from_micros(16_666);

/// Pictures that come closer together than this are motion, rather than a blink or typing.
const MOTION_PERIOD: Duration = Duration::from_millis(50);

/// Follows the machine's own frames where it can, as a second clock would beat against them.
pub(super) struct Showing {
    beats: Metronome,
    version: u64,
    /// When the last two new pictures came, the later one last.
    changes: [Option<Instant>; 2],
}

impl Showing {
    pub fn new(now: Instant) -> Self {
        Self { beats: Metronome::new(SHOW_PERIOD, now), version: 0, changes: [None; 2] }
    }

    /// Whether to show a machine whose picture has that `version`.
    /// One that `outruns` real time makes more pictures than can be seen.
    pub fn is_due(&mut self, version: u64, outruns: bool, now: Instant) -> bool {
        let is_new = std::mem::replace(&mut self.version, version) != version && !outruns;
        if is_new {
            self.changes = [self.changes[1], Some(now)];
        }
        self.beats.beats(now) || is_new
    }

    /// Whether the picture is in motion, so that each frame should be shown close to its time.
    pub fn is_moving(&self, now: Instant) -> bool {
        let [Some(before), Some(last)] = self.changes else { return false };
        (last - before).max(now - last) < MOTION_PERIOD
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many of 1,000 pictures, one every `period` microseconds, are shown in slices of 4 ms.
    fn shown(period: u64, outruns: bool) -> usize {
        let start = Instant::now();
        let mut showing = Showing::new(start);
        let times = (period..1001 * period).step_by(4000);
        let mut versions: Vec<u64> = times
            .filter(|&at| showing.is_due(at / period, outruns, start + Duration::from_micros(at)))
            .map(|at| at / period)
            .collect();
        versions.dedup();
        versions.len()
    }

    #[test]
    fn every_picture_is_shown_at_any_frame_rate_unless_the_machine_outruns_real_time() {
        assert_eq!([20_000, 16_667, 16_600, 14_000].map(|it| shown(it, false)), [1000; 4]);
        // The beats of five seconds, with both ends.
        assert_eq!(shown(5000, true), 5 * 60 + 1);
    }

    #[test]
    fn scrolling_is_motion_until_it_stops_and_a_blink_is_none() {
        let start = Instant::now();
        let at = |ms| start + Duration::from_millis(ms);
        let mut showing = Showing::new(start);
        for (version, ms, is_moving) in [(1, 0, false), (2, 270, false), (3, 287, true)] {
            showing.is_due(version, false, at(ms));
            assert_eq!(showing.is_moving(at(ms + 4)), is_moving);
        }
        assert!(!showing.is_moving(at(400)));
    }
}
