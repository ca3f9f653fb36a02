//! Ties emulated time to the wall clock.

use std::ops::RangeInclusive;
use std::str::FromStr;
use std::time::{Duration, Instant};

/// Host time between polls of the clock and the keyboard: just under a frame.
/// Waking costs the host more than emulating does.
const HOST_SLICE: Duration = Duration::from_millis(16);

/// The same while a serial line is in use, whose far end may be waiting for an answer, or while
/// the picture moves.
const BRISK_SLICE: Duration = Duration::from_millis(4);

/// Bounds the emulated time between those polls, for a host that cannot keep up.
const LONGEST_SLICE: Duration = Duration::from_millis(20);

/// A smaller lag is the scheduler's jitter, and is made up. A greater one is a stall, and is not.
const LONGEST_LAG: Duration = Duration::from_millis(100);

/// How fast a machine runs. It parses from a multiple of real time, or `max`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Speed(Option<f64>);

impl Speed {
    /// As fast as the real machine.
    pub const REAL: Speed = Speed(Some(1.0));
    /// As fast as the host can go.
    pub const MAX: Speed = Speed(None);

    const FACTORS: RangeInclusive<f64> = 0.001..=1e6;

    /// Whether a key that is tapped would seem to the machine to be held.
    pub(crate) fn is_fast(self) -> bool {
        self.0.is_none_or(|factor| factor > 2.0)
    }

    pub(crate) fn outruns_real_time(self) -> bool {
        self.0.is_none_or(|factor| factor > 1.0)
    }

    pub(crate) fn or_faster(self, other: Speed) -> Speed {
        Speed(self.0.zip(other.0).map(|(own, other)| own.max(other)))
    }
}

impl FromStr for Speed {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.parse() {
            Ok(factor) if Self::FACTORS.contains(&factor) => Ok(Speed(Some(factor))),
            _ if text.eq_ignore_ascii_case("max") => Ok(Speed::MAX),
            _ => {
                let (least, most) = Self::FACTORS.into_inner();
                Err(format!("a speed is `max`, or a number from {least} to {most}"))
            }
        }
    }
}

/// Says when each emulated moment is due. All are measured from one origin, so errors do not add up.
pub(crate) struct Pacer {
    speed: Speed,
    host_origin: Instant,
    emulated_origin: Duration,
}

impl Pacer {
    pub fn new(speed: Speed, emulated: Duration, now: Instant) -> Self {
        Self { speed, host_origin: now, emulated_origin: emulated }
    }

    pub fn speed(&self) -> Speed {
        self.speed
    }

    /// Goes on from here at `speed`.
    pub fn set_speed(&mut self, speed: Speed, emulated: Duration, now: Instant) {
        if speed != self.speed {
            *self = Self::new(speed, emulated, now);
        }
    }

    /// The emulated time to run in one go.
    pub fn slice(&self, is_brisk: bool) -> Duration {
        let host = if is_brisk { BRISK_SLICE } else { HOST_SLICE };
        self.speed.0.map_or(LONGEST_SLICE, |factor| host.mul_f64(factor).min(LONGEST_SLICE))
    }

    /// When a machine that has reached `emulated` may go on.
    pub fn due(&mut self, emulated: Duration, now: Instant) -> Instant {
        let Some(factor) = self.speed.0 else { return now };
        let due = emulated
            .checked_sub(self.emulated_origin)
            .map(|elapsed| self.host_origin + elapsed.div_f64(factor));
        match due {
            Some(due) if now <= due + LONGEST_LAG => due,
            _ => {
                *self = Self::new(self.speed, emulated, now);
                now
            }
        }
    }
}

/// Lets something happen at a steady rate, however often it is asked for.
pub(crate) struct Metronome {
    period: Duration,
    next: Instant,
}

impl Metronome {
    pub fn new(period: Duration, now: Instant) -> Self {
        Self { period, next: now }
    }

    /// Whether a beat has come since the last one. Missed beats are dropped.
    pub fn beats(&mut self, now: Instant) -> bool {
        if now < self.next {
            return false;
        }
        self.next += self.period;
        if self.next <= now {
            self.next = now + self.period;
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ms(count: u64) -> Duration {
        Duration::from_millis(count)
    }

    #[test]
    fn waking_late_every_time_causes_no_drift() {
        let start = Instant::now();
        let mut pacer = Pacer::new(Speed::REAL, ms(0), start);
        let mut now = start;
        for slice in 1..=10_000 {
            now = pacer.due(ms(4 * slice), now) + ms(1);
        }
        assert_eq!(now - start, ms(40_001));
    }

    #[test]
    fn speed_divides_host_time() {
        let start = Instant::now();
        for (speed, host) in [("4", 250), ("0.5", 2000), ("max", 0)] {
            let mut pacer = Pacer::new(speed.parse().unwrap(), ms(0), start);
            assert_eq!(pacer.due(ms(1000), start) - start, ms(host));
        }
    }

    #[test]
    fn a_stall_is_not_made_up() {
        let start = Instant::now();
        let mut pacer = Pacer::new(Speed::REAL, ms(0), start);
        let later = start + ms(5000);
        assert_eq!(pacer.due(ms(4), later), later);
        assert_eq!(pacer.due(ms(8), later), later + ms(4));
    }

    #[test]
    fn a_metronome_keeps_its_rate_and_drops_missed_beats() {
        let start = Instant::now();
        let mut metronome = Metronome::new(ms(10), start);
        assert_eq!((0..1000).step_by(3).filter(|&at| metronome.beats(start + ms(at))).count(), 100);
        assert_eq!((5000..5010).filter(|&at| metronome.beats(start + ms(at))).count(), 1);
    }
}
