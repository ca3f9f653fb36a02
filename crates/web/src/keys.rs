//! The browser's key events, which mean what the window's do.

use glasstty_view::keys::{HeldKeys, Key, Modifiers, Press, machine_key, modifier_events};
use glasstty_view::{Event, Request, Shortcut};
use serde_json::{Value, json};

use crate::protocol::KeyEvent;
use crate::run::Run;

/// What is down on the host's keyboard.
#[derive(Default)]
pub struct Keys {
    modifiers: Modifiers,
    held: HeldKeys,
}

impl Run {
    pub fn take(&mut self, event: &Event, notices: &mut Vec<String>) -> Value {
        notices.extend(self.hands.take(event, &mut self.machine, self.is_fast));
        Value::Null
    }

    pub fn tap(&mut self, name: &str) -> Value {
        self.hands.tap(name, &mut self.machine);
        Value::Null
    }

    pub fn blur(&mut self) -> Value {
        self.keys = Keys::default();
        self.take(&Event::AllUp, &mut Vec::new())
    }

    pub fn key(&mut self, event: &KeyEvent) -> Value {
        let press = press_of(event);
        let before = std::mem::replace(&mut self.keys.modifiers, press.modifiers);
        let mut events: Vec<Event> = modifier_events(before, press.modifiers).collect();
        let changes = events.len();
        let shortcut = press.shortcut().filter(|_| event.is_down);
        if !event.is_down {
            events.extend(self.keys.held.release(press.place));
        } else if shortcut.is_none() {
            // A key that the machine has no use for, such as F12, is left to the browser.
            let has_use = |event: &Event| match event {
                Event::Key(name) => machine_key(&self.machine, name).is_some(),
                _ => true,
            };
            let keys = press.events_for(self.machine.description()).into_iter().filter(has_use);
            events.extend(keys.flat_map(|key| self.keys.held.press(press.place, key)));
        }
        events.iter().for_each(|event| _ = self.take(event, &mut Vec::new()));
        let is_taken = events.len() > changes || shortcut.is_some();
        let shortcut = shortcut.filter(|_| !event.repeat).and_then(|it| self.name_or_do(it));
        json!({ "isTaken": is_taken, "shortcut": shortcut })
    }

    /// The page's name for a shortcut, unless it needs nothing of the page.
    fn name_or_do(&mut self, shortcut: Shortcut) -> Option<&'static str> {
        Some(match shortcut {
            Shortcut::Help => "help",
            Shortcut::Switches => "switches",
            Shortcut::FullScreen => "fullScreen",
            Shortcut::Paste => "paste",
            Shortcut::Copy => "copy",
            Shortcut::Ask(Request::Pause) => "pause",
            Shortcut::Ask(Request::FullSpeed) => "fullSpeed",
            Shortcut::Ask(Request::QuickSave) => "quickSave",
            Shortcut::Ask(Request::QuickRestore) => "quickRestore",
            Shortcut::Ask(Request::Rewind) => "goBack",
            Shortcut::Ask(Request::Screenshot) => "screenshot",
            Shortcut::Ask(Request::RewindTapes) => {
                (0..self.machine.decks().count())
                    .for_each(|deck| _ = self.machine.rewind_tape(deck));
                return None;
            }
            Shortcut::Ask(_) => return None,
        })
    }
}

/// A browser gives a key's text as its `key`, and any other key's name.
fn press_of(event: &KeyEvent) -> Press<'_> {
    let mut modifiers = Modifiers::empty();
    modifiers.set(Modifiers::SHIFT, event.shift);
    modifiers.set(Modifiers::CONTROL, event.control);
    modifiers.set(Modifiers::ALT, event.alt);
    modifiers.set(Modifiers::SUPER, event.meta);
    let (key, text) = match event.key.parse() {
        Ok(character) => (Key::Printing(Some(character)), event.key.as_str()),
        Err(_) => (Key::Named(&event.key), ""),
    };
    Press { key, place: &event.code, text, modifiers, repeat: event.repeat }
}
