//! Chooses the times of one key, from rehearsals.
//!
//! A key waits until the guest is at home in its waiting loop, and stays down until the guest has passed the
//! landmarks of its [`Habit`]. Where that does not work out, the guest is studied afresh.

use std::time::Duration;

use glasstty_board::Time;
use glasstty_parts::{Habit, Plan, Pose, Request, STROKE, Stroke};

use super::rehearsal::{Rehearsal, Start};
use super::study::study;

/// A guest that reads no key for so long is not reading the keyboard.
const DEAFNESS: Duration = Duration::from_secs(4);

/// The longest that a guest is given to get over one key, or to show what it made of it.
const LONGEST_RESPONSE: Duration = Duration::from_secs(1);

/// A key that is held up for no longer than this is as good as pressed at once.
const MOMENT: Duration = STROKE.saturating_mul(2);

pub(super) struct Planner<'a> {
    pub start: Start<'a>,
    pub request: Request,
    pub habits: &'a mut Vec<Habit>,
}

impl Planner<'_> {
    pub fn plan(mut self) -> Plan {
        let request = self.request;
        if request.is_down {
            return Plan::Strike(self.confirm());
        }
        if request.is_timed || !self.start.has_cpu() {
            return Plan::Strike(self.timed(self.start.now()));
        }
        let patience = if request.is_break { MOMENT } else { Duration::MAX };
        let stroke = match self.known().and_then(|habit| self.follow(habit, patience)) {
            Some(stroke) => stroke,
            None if request.is_break => return Plan::Strike(self.at_once()),
            None => {
                let mut rested = self.start.rehearse();
                let listening = if rested.settle() { STROKE } else { DEAFNESS };
                let end = rested.now() + rested.time(listening);
                if !request.is_latched && rested.first_hears(end).is_none() {
                    let hears_at = self.start.rehearse().first_hears(end);
                    return match hears_at.unwrap_or(end + rested.time(DEAFNESS)) {
                        time if time > self.start.now() => Plan::AskAgain(time),
                        _ => Plan::Strike(self.at_once()),
                    };
                }
                self.learn_and_follow(&rested, patience)
            }
        };
        Plan::Strike(if self.should_not_wait_for(stroke) { self.at_once() } else { stroke })
    }

    /// The habit for this code, or else the latest that may do for any.
    fn known(&self) -> Option<&Habit> {
        let own = self.habits.iter().find(|habit| habit.code == self.request.code);
        let is_general = |habit: &&Habit| self.request.is_latched || !habit.landmarks.is_empty();
        own.or_else(|| self.habits.iter().rfind(is_general))
    }

    fn learn_and_follow(&mut self, guest: &Rehearsal, patience: Duration) -> Stroke {
        let habit = study(guest, &self.request);
        let stroke = self.follow(&habit, patience).unwrap_or_else(|| self.timed(guest.now()));
        self.habits.retain(|old| old.code != habit.code && old.home == habit.home);
        self.habits.push(habit);
        stroke
    }

    /// Keeps a key down until the guest passes its last landmark, which unforeseen input may have put off.
    fn confirm(&self) -> Stroke {
        let (now, pressed_at) = (self.start.now(), self.request.moved_at);
        // A guest that sees no edges would take the key again.
        let habit = self.known().filter(|habit| habit.hold > Time::ZERO);
        let Some(habit) = habit else { return Stroke::at(now) };
        let (mut guest, limit) = (self.start.rehearse(), now.max(pressed_at + habit.longest_hold));
        if !habit.landmarks.last().is_some_and(|&last| passes(&mut guest, last, limit)) {
            guest = self.start.rehearse();
        }
        // The input itself may lead past a landmark, so a terminal must also be seen to send the key.
        let (stroke, wanted) =
            (guest.time(STROKE), bytes_sent(&self.start.rehearse(), limit, limit));
        while guest.now() < limit && bytes_sent(&guest, guest.now(), limit) < wanted {
            let before = guest.now();
            guest.run_to(limit.min(before + stroke));
            if guest.now() == before {
                break;
            }
        }
        self.release(guest, habit, now, pressed_at)
    }

    /// Takes whatever the guest is doing now for its waiting loop.
    fn at_once(&mut self) -> Stroke {
        let stroke = self.learn_and_follow(&self.start.rehearse(), MOMENT);
        if self.request.is_latched { self.timed(self.start.now()) } else { stroke }
    }

    /// A stroke that pays no heed to the guest.
    fn timed(&self, earliest: Time) -> Stroke {
        let (request, stroke) = (self.request, self.start.time(STROKE));
        let gap = request.gap.unwrap_or(stroke);
        let shift_at = earliest.max(request.moved_at + gap);
        let press_at = if request.moves_modifiers { shift_at + gap } else { shift_at };
        let release_at = press_at + request.hold.unwrap_or(stroke);
        let lingers = request.is_last && request.gap.is_none();
        let done_at = if lingers { release_at + stroke } else { release_at };
        Stroke { shift_at, press_at, release_at, done_at }
    }

    /// The stroke that `habit` calls for, if the guest still keeps to it.
    fn follow(&self, habit: &Habit, patience: Duration) -> Option<Stroke> {
        let (request, mut guest) = (self.request, self.start.rehearse());
        guest.go_home(habit, patience).then_some(())?;
        if request.is_latched && request.is_fresh && guest.now() <= self.start.now() + habit.lap {
            return Some(self.finish(self.start.rehearse(), habit, self.start.now()));
        }
        // The guest must have seen the last key rise before the modifiers move, and those before this key falls.
        guest.run_for(habit.recovery);
        if request.moves_modifiers {
            guest.run_for(habit.lap);
        }
        let shift_at = guest.now();
        guest.pose(Pose::Shifted);
        guest
            .run_to((shift_at + habit.lap).max(request.moved_at + request.gap.unwrap_or_default()));
        let mut pause = STROKE / 4;
        loop {
            guest.go_home(habit, patience).then_some(())?;
            if request.is_latched {
                return Some(self.finish(guest, habit, shift_at));
            }
            let mut pressed = guest.posed(Pose::Down);
            if passes_landmarks(&mut pressed, habit) {
                return Some(self.release(pressed, habit, shift_at, guest.now()));
            }
            (pause < LONGEST_RESPONSE).then_some(())?;
            guest.run_for(guest.time(pause));
            pause *= 4;
        }
    }

    /// The stroke of a latched key that is pressed now.
    fn finish(&self, mut guest: Rehearsal, habit: &Habit, shift_at: Time) -> Stroke {
        let press_at = guest.now();
        guest.pose(Pose::Down);
        self.release(guest, habit, shift_at, press_at)
    }

    /// Completes the stroke of a key that has passed its landmarks.
    fn release(
        &self,
        mut guest: Rehearsal,
        habit: &Habit,
        shift_at: Time,
        press_at: Time,
    ) -> Stroke {
        let release_at = guest.now().max(press_at + self.request.hold.unwrap_or(habit.hold));
        let mut stroke = Stroke { shift_at, press_at, release_at, done_at: release_at };
        if self.request.is_last {
            guest.run_to(release_at);
            guest.pose(Pose::Shifted);
            stroke.done_at = self.acted(guest, habit);
        }
        stroke
    }

    /// When the guest will have acted on a key that has just come up: it is home again, or visibly at work.
    fn acted(&self, mut guest: Rehearsal, habit: &Habit) -> Time {
        let soon = guest.now() + guest.time(STROKE);
        let mut later = guest.clone();
        guest.run_for(habit.recovery + habit.lap.times(2));
        if !guest.go_home(habit, LONGEST_RESPONSE) {
            return soon;
        }
        if guest.now() <= soon {
            let is_quick = self.request.is_latched && self.request.code != b'\r';
            return if is_quick { guest.now() } else { soon };
        }
        let before = later.sight();
        later.run_to(soon);
        if later.sight() == before { guest.now() } else { soon }
    }

    /// Whether the key does something now that it would not do at the time of `stroke`, as in a game.
    fn should_not_wait_for(&self, stroke: Stroke) -> bool {
        let (request, now) = (self.request, self.start.now());
        let slack = self.known().map_or(Time::ZERO, |habit| habit.recovery + habit.lap.times(4));
        if stroke.press_at <= now + slack + self.start.time(MOMENT) {
            return false;
        }
        // The next line of a text is for when this one is done, even if any key would cut it short.
        let begins_line =
            request.code == b'\r' || !request.is_last && !request.code.is_ascii_control();
        if !request.is_fresh && request.previous == b'\r' && begins_line {
            return false;
        }
        let (mut never, mut at_once) = (self.start.rehearse(), self.start.rehearse());
        let quarter = Time((stroke.shift_at - now).0 / 4);
        let mut sights = vec![never.sight()];
        for quarters in 1..=4 {
            never.run_to(now + quarter.times(quarters));
            sights.push(never.sight());
        }
        // Behind a still picture, it could be taking the place of the key before.
        sights.dedup();
        if !request.is_fresh && sights.len() < 4 {
            return false;
        }
        let mut in_turn = never.clone();
        at_once.strike();
        for (time, pose) in [
            (stroke.shift_at, Pose::Shifted),
            (stroke.press_at, Pose::Down),
            (stroke.release_at, Pose::Shifted),
        ] {
            in_turn.run_to(time);
            in_turn.pose(pose);
        }
        let end = stroke.release_at + self.start.time(LONGEST_RESPONSE);
        let [never, at_once, in_turn] = [never, at_once, in_turn].map(|mut guest| {
            guest.run_to(end);
            guest.sight()
        });
        at_once != never && at_once != in_turn
    }
}

/// Whether a guest whose key has just gone down runs each of the landmarks, about as soon as it did before.
fn passes_landmarks(guest: &mut Rehearsal, habit: &Habit) -> bool {
    let limit = guest.now() + (habit.reach + habit.lap).times(2) + guest.time(STROKE / 50);
    habit.landmarks.iter().all(|&landmark| passes(guest, landmark, limit))
}

/// How many bytes a guest has sent soon after `end`, if its key comes up at `release_at`.
fn bytes_sent(guest: &Rehearsal, release_at: Time, end: Time) -> usize {
    let mut guest = guest.clone();
    guest.run_to(release_at);
    guest.pose(Pose::Shifted);
    guest.run_to(end + guest.time(STROKE));
    guest.sight().1
}

fn passes(guest: &mut Rehearsal, landmark: u16, limit: Time) -> bool {
    guest.step_until(limit - guest.now(), |(pc, _)| pc == landmark) && guest.step(limit).is_some()
}
