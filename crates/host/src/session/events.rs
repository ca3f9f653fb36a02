//! Showing the machine in its view, and taking what the user does there.

use std::thread;
use std::time::Instant;

use glasstty_machine::Machine;
use glasstty_view::keys::{Pasting, keypad, paste};
use glasstty_view::{DEBUGGER_KEY, ESCAPE};

use super::Session;
use crate::Event;

/// The codes of host keys to which a description gives no other meaning.
const DEFAULT_KEYS: [(&str, u8); 2] = [("Backspace", 0x08), ("Delete", 0x7F)];

/// The keys that change others, and that a matrix also shows by themselves.
const MODIFIERS: [&str; 2] = ["Shift", "Control"];

impl Session {
    /// Shows the machine, and takes the user's keys until `due`.
    pub(super) fn attend(&mut self, due: Instant) {
        let now = Instant::now();
        self.pasting.follow(&self.machine);
        let outruns = self.pacer.speed().outruns_real_time();
        let is_due = self.view.is_some()
            && self.showing.is_due(self.machine.picture_version(), outruns, now);
        let status = is_due.then(|| self.status());
        if let Some((view, status)) = self.view.as_mut().zip(status) {
            view.show(&self.machine, &status);
        }
        self.take_events(due);
    }

    /// Returns whether there was a request among them.
    pub(super) fn take_events(&mut self, due: Instant) -> bool {
        let time_left = || due.saturating_duration_since(Instant::now());
        if self.view.is_none() {
            thread::sleep(time_left());
        }
        let mut had_request = false;
        while let Some(event) = self.view.as_mut().and_then(|view| view.wait(time_left())) {
            self.pasting.follow(&self.machine);
            match event {
                Event::Character(code) => self.take_key(&char::from(code).to_string(), false),
                Event::Down(key) => self.take_key(&key, true),
                Event::Up(key) => self.lift_key(&key),
                Event::AllUp => {
                    MODIFIERS.into_iter().for_each(|key| self.lift_key(key));
                    self.fingers.lift_all();
                }
                Event::Key(DEBUGGER_KEY) => match self.pausing.refusal.clone() {
                    Some(reason) => self.notify(&reason),
                    None => {
                        (self.pausing.is_requested, self.is_held) = (true, false);
                        break;
                    }
                },
                Event::Key(name) => self.take_key(name, false),
                Event::Paste(text) => {
                    if let Some(report) = paste(&mut self.machine, &text) {
                        self.notify(&report);
                    }
                    self.pasting = self.pasting.max(Pasting::of(&self.machine));
                }
                Event::CancelTyping => self.cancel_typing(),
                Event::Request(request) => {
                    self.grant(request);
                    had_request = true;
                }
                Event::Quit => {
                    self.is_closed = true;
                    break;
                }
                _ => {}
            }
        }
        self.fingers.play(&mut self.machine);
        had_request
    }

    /// Takes a key of the host's, which `stays_down` until it is lifted or else is only tapped.
    fn take_key(&mut self, host_key: &str, stays_down: bool) {
        if host_key.as_bytes() == [ESCAPE] && self.pasting != Pasting::No {
            return self.cancel_typing();
        }
        let Some(key) = machine_key(&self.machine, host_key) else { return };
        if MODIFIERS.contains(&host_key) {
            return self.fingers.press_modifier(&key, &mut self.machine);
        }
        // In a machine that runs fast, no finger is quick enough to keep a key from repeating.
        let can_hold = stays_down && !self.speed.is_fast() && self.machine.can_hold_key(&key);
        // A character has its modifiers in it already.
        let takes_modifiers = key.len() > 1 && self.machine.can_hold_key(&key);
        self.fingers.press(&key, can_hold, takes_modifiers);
        self.fingers.play(&mut self.machine);
    }

    fn lift_key(&mut self, host_key: &str) {
        match machine_key(&self.machine, host_key) {
            Some(key) if MODIFIERS.contains(&host_key) => {
                self.fingers.lift_modifier(&key, &mut self.machine)
            }
            Some(key) => self.fingers.lift(&key),
            None => {}
        }
    }

    fn cancel_typing(&mut self) {
        self.machine.cancel_typing();
        self.pasting = Pasting::No;
    }
}

/// What the machine calls the key that a host's key stands for.
fn machine_key(machine: &Machine, host_key: &str) -> Option<String> {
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
