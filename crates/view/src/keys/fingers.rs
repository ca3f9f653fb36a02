//! Keeps the machine's keys down for as long as the host's are.
//!
//! The host's events come in bursts and a program may send them with no time between, so a key is never held
//! too briefly to be seen, and one that has come up before its turn is typed instead. A named key that was
//! pressed with Shift or Control keeps them until it comes up, however soon the host lets them go.

use std::collections::{BTreeSet, VecDeque};
use std::time::Duration;

use glasstty_machine::{Machine, Time};

/// The least emulated time that a key stays down, and that passes before the next goes down once it is up.
const LEAST_DOWN: Duration = Duration::from_millis(80);
const LEAST_UP: Duration = Duration::from_millis(40);

struct Finger {
    /// As [`Machine::hold_key`] knows it.
    key: String,
    /// The host's key has come up.
    is_lifted: bool,
    /// The modifiers that go with it.
    chord: BTreeSet<String>,
    down_at: Time,
}

impl Finger {
    /// Typing would lose a chord.
    fn is_typed(&self) -> bool {
        self.is_lifted && self.chord.is_empty()
    }
}

#[derive(Default)]
pub(super) struct Fingers {
    waiting: VecDeque<Finger>,
    down: Vec<Finger>,
    free_at: Time,
    /// The modifiers that are down on the host, and in the machine.
    host_modifiers: BTreeSet<String>,
    modifiers: BTreeSet<String>,
}

impl Fingers {
    /// A key that `stays_down` waits to be lifted, and the host's repeats of it change nothing.
    pub fn press(&mut self, key: &str, stays_down: bool, takes_modifiers: bool) {
        if !stays_down || self.find(key).is_none() {
            let (key, is_lifted) = (key.into(), !stays_down);
            let chord = if takes_modifiers { self.host_modifiers.clone() } else { BTreeSet::new() };
            self.waiting.push_back(Finger { key, is_lifted, chord, down_at: Time::ZERO });
        }
    }

    pub fn press_modifier(&mut self, key: &str, machine: &mut Machine) {
        self.host_modifiers.insert(key.into());
        self.move_modifiers(machine);
    }

    pub fn lift_modifier(&mut self, key: &str, machine: &mut Machine) {
        self.host_modifiers.remove(key);
        self.move_modifiers(machine);
    }

    fn move_modifiers(&mut self, machine: &mut Machine) {
        let chords = self.down.iter().flat_map(|finger| &finger.chord);
        let wanted: BTreeSet<String> = chords.chain(&self.host_modifiers).cloned().collect();
        self.modifiers.difference(&wanted).for_each(|key| _ = machine.release_key(key));
        wanted.difference(&self.modifiers).for_each(|key| _ = machine.hold_key(key));
        self.modifiers = wanted;
    }

    pub fn lift(&mut self, key: &str) {
        if let Some(finger) = self.find(key) {
            finger.is_lifted = true;
        }
    }

    pub fn lift_all(&mut self) {
        self.waiting.iter_mut().chain(&mut self.down).for_each(|finger| finger.is_lifted = true);
    }

    fn find(&mut self, key: &str) -> Option<&mut Finger> {
        self.waiting.iter_mut().chain(&mut self.down).find(|it| it.key == key && !it.is_lifted)
    }

    /// Moves the keys whose time has come. Like a real keyboard, the machine ignores one that it does not have.
    pub fn play(&mut self, machine: &mut Machine) {
        let (now, least) = (machine.now(), machine.time(LEAST_DOWN));
        for finger in self.down.extract_if(.., |it| it.is_lifted && now >= it.down_at + least) {
            _ = machine.release_key(&finger.key);
            self.free_at = now + machine.time(LEAST_UP);
        }
        self.move_modifiers(machine);
        while !self.down.iter().any(|finger| finger.is_lifted) {
            let is_free = machine.keys_waiting() == 0 && now >= self.free_at;
            match self.waiting.pop_front_if(|finger| finger.is_typed() || is_free) {
                Some(finger) if finger.is_typed() => tap(machine, &finger.key),
                Some(finger) => self.hold(finger, machine),
                None => break,
            }
        }
    }

    fn hold(&mut self, finger: Finger, machine: &mut Machine) {
        let key = finger.key.clone();
        self.down.push(Finger { down_at: machine.now(), ..finger });
        self.move_modifiers(machine);
        if machine.hold_key(&key).is_err() {
            self.down.pop();
        }
    }
}

/// Presses a key for as long as the guest needs.
fn tap(machine: &mut Machine, key: &str) {
    _ = match key.as_bytes() {
        _ if !machine.can_hold_key(key) => machine.hold_key(key),
        &[code] => machine.type_codes(&[code]),
        _ => machine.press(key),
    };
}
