//! Takes what the user does at the host's keyboard to the machine's.

use glasstty_machine::Machine;

use super::fingers::Fingers;
use super::{Pasting, keypad, paste};
use crate::{ESCAPE, Event};

/// The codes of host keys to which a description gives no other meaning.
const DEFAULT_KEYS: [(&str, u8); 2] = [("Backspace", 0x08), ("Delete", 0x7F)];

/// The keys that change others, and that a matrix also shows by themselves.
const MODIFIERS: [&str; 2] = ["Shift", "Control"];

/// The user's hands on a machine's keyboard: the keys that are held, and any paste.
#[derive(Default)]
pub struct Hands {
    fingers: Fingers,
    pasting: Pasting,
}

impl Hands {
    /// For a machine that has taken another's place, and may be in the middle of a paste.
    pub fn on(machine: &Machine) -> Self {
        // One key is only the one that was down.
        let pasting = if machine.keys_waiting() > 1 { Pasting::of(machine) } else { Pasting::No };
        Self { pasting, ..Self::default() }
    }

    /// Whether a paste is being typed.
    pub fn pasting(&self) -> Pasting {
        self.pasting
    }

    /// Acts on an event of the keyboard, ignores any other, and may have something to tell the user.
    ///
    /// In a machine that `is_fast`, no finger is quick enough to keep a key from repeating, so each is tapped.
    pub fn take(&mut self, event: &Event, machine: &mut Machine, is_fast: bool) -> Option<String> {
        self.pasting.follow(machine);
        match event {
            Event::Character(code) => self.press(&char::from(*code).to_string(), false, machine),
            Event::Key(name) => self.press(name, false, machine),
            Event::Down(key) => self.press(key, !is_fast, machine),
            Event::Up(key) => self.lift(key, machine),
            Event::AllUp => {
                MODIFIERS.into_iter().for_each(|key| self.lift(key, machine));
                self.fingers.lift_all();
            }
            Event::Paste(text) => {
                let report = paste(machine, text);
                self.pasting = self.pasting.max(Pasting::of(machine));
                return report;
            }
            Event::CancelTyping => self.cancel_typing(machine),
            _ => {}
        }
        None
    }

    /// Taps a key by the machine's name for it, in its turn.
    pub fn tap(&mut self, key: &str, machine: &mut Machine) {
        self.fingers.press(key, false, false);
        self.fingers.play(machine);
    }

    /// Moves the keys whose time has come. Call it whenever the machine has run a little.
    pub fn follow(&mut self, machine: &mut Machine) {
        self.pasting.follow(machine);
        self.fingers.play(machine);
    }

    /// Takes a key of the host's, which `stays_down` until it is lifted or else is only tapped.
    fn press(&mut self, host_key: &str, stays_down: bool, machine: &mut Machine) {
        if host_key.as_bytes() == [ESCAPE] && self.pasting != Pasting::No {
            return self.cancel_typing(machine);
        }
        let Some(key) = machine_key(machine, host_key) else { return };
        if MODIFIERS.contains(&host_key) {
            return self.fingers.press_modifier(&key, machine);
        }
        let can_hold = stays_down && machine.can_hold_key(&key);
        // A character has its modifiers in it already.
        let takes_modifiers = key.len() > 1 && machine.can_hold_key(&key);
        self.fingers.press(&key, can_hold, takes_modifiers);
        self.fingers.play(machine);
    }

    fn lift(&mut self, host_key: &str, machine: &mut Machine) {
        match machine_key(machine, host_key) {
            Some(key) if MODIFIERS.contains(&host_key) => self.fingers.lift_modifier(&key, machine),
            Some(key) => self.fingers.lift(&key),
            None => {}
        }
    }

    fn cancel_typing(&mut self, machine: &mut Machine) {
        machine.cancel_typing();
        self.pasting = Pasting::No;
    }
}

/// What the machine calls the key that a host's key stands for, if it has a use for that.
pub fn machine_key(machine: &Machine, host_key: &str) -> Option<String> {
    let keys = machine.description().keys();
    if let Some(key) = keys.iter().find(|key| key.host.iter().any(|host| host == host_key)) {
        return Some(key.name.clone());
    }
    let default = DEFAULT_KEYS.iter().find(|(host, _)| *host == host_key);
    match default.map(|&(_, code)| code).or_else(|| keypad::code_of(host_key)) {
        Some(code) => Some(char::from(code).into()),
        None => (host_key.len() == 1 || MODIFIERS.contains(&host_key)).then(|| host_key.into()),
    }
}
