//! Turns a key press, as the host's layout reads it, into events.

mod fingers;
mod hands;
mod held;
pub mod keypad;
mod paste;

use glasstty_machine::Description;

pub use self::hands::{Hands, machine_key};
pub use self::held::{HeldKeys, modifier_events};
pub use self::paste::Pasting;
use self::paste::paste;
use crate::shortcuts::{self, FUNCTION_KEYS, LETTERS, Shortcut};
use crate::{ESCAPE, Event};

/// The keys that may be a reset or a latching key, and so must act once however long they are held.
const SINGLE_KEYS: [&str; 18] = [
    "Home",
    "End",
    "Insert",
    "Pause",
    "F1",
    "F2",
    "F3",
    "F4",
    "F5",
    "F6",
    "F7",
    "F8",
    "F9",
    "F10",
    "F11",
    "F12",
    "NumLock",
    "ScrollLock",
];

bitflags::bitflags! {
    /// The modifier keys that are down.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Modifiers: u8 {
        /// Either Shift.
        const SHIFT = 1;
        /// Either Ctrl.
        const CONTROL = 2;
        /// Alt, or Option.
        const ALT = 4;
        /// The Windows key, or Cmd.
        const SUPER = 8;
    }
}

/// What the host's layout makes of a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key<'a> {
    /// A key that prints, the space bar or a dead key, with its character if it has just one.
    Printing(Option<char>),
    /// Any other, by its `key` value in W3C UI Events, such as `ArrowUp`.
    Named(&'a str),
}

/// One key going down, or repeating.
#[derive(Clone, Copy, Debug)]
pub struct Press<'a> {
    /// What it means.
    pub key: Key<'a>,
    /// Where it is, by its `code` value in W3C UI Events, such as `KeyA`.
    pub place: &'a str,
    /// What it types, after Shift, AltGr and dead keys but not Ctrl.
    pub text: &'a str,
    /// What is held with it.
    pub modifiers: Modifiers,
    /// It was down already.
    pub repeat: bool,
}

impl Press<'_> {
    /// What it is to the window, if it is not for the machine.
    pub fn shortcut(&self) -> Option<Shortcut> {
        let is_chord = self.modifiers == Modifiers::CONTROL | Modifiers::SHIFT
            || cfg!(target_vendor = "apple") && self.modifiers == Modifiers::SUPER;
        match self.key {
            Key::Named("Insert") if self.modifiers == Modifiers::SHIFT => Some(Shortcut::Paste),
            Key::Named(key) if self.modifiers.is_empty() => shortcuts::find(&FUNCTION_KEYS, key),
            _ if is_chord => shortcuts::find(&LETTERS, char::from(self.control_code()? | b'@')),
            _ => None,
        }
    }

    /// What a machine is to be told. A key of the keypad is [text](Self::events) unless the machine has a use for it.
    pub fn events_for(&self, description: &Description) -> Vec<Event> {
        let mut hosts = description.keys().iter().flat_map(|key| &key.host);
        match self.keypad_key().filter(|name| hosts.any(|host| host == name)) {
            Some(name) => vec![Event::Key(name)],
            None => self.events(),
        }
    }

    /// The keypad is known by place, so Num Lock changes nothing. With Alt, a main key stands in for it.
    fn keypad_key(&self) -> Option<&'static str> {
        match self.modifiers - Modifiers::SHIFT {
            held if held.contains(Modifiers::SUPER) => None,
            Modifiers::ALT => keypad::stand_in(self.plain_code()?),
            _ => keypad::at(self.place),
        }
    }

    /// The code of the key itself. Option on a Mac makes other signs of these, which have no code.
    fn plain_code(&self) -> Option<u8> {
        match (self.key, self.place.as_bytes()) {
            (Key::Named("Enter"), _) => Some(b'\r'),
            (Key::Printing(Some(character)), _) if character.is_ascii() => Some(character as u8),
            (Key::Printing(Some(_)), [b'D', b'i', b'g', b'i', b't', digit]) => Some(*digit),
            (Key::Printing(Some(_)), b"Period") => Some(b'.'),
            (Key::Printing(Some(_)), b"Comma") => Some(b','),
            (Key::Printing(Some(_)), b"Minus") => Some(b'-'),
            _ => None,
        }
    }

    /// What the machine is to be told: often nothing, and two characters after some dead keys.
    pub fn events(&self) -> Vec<Event> {
        if self.modifiers.contains(Modifiers::SUPER) {
            return Vec::new();
        }
        match self.key {
            Key::Named(key) => self.named(key).into_iter().collect(),
            _ if self.is_control() => {
                self.control_code().map(Event::Character).into_iter().collect()
            }
            _ => self.text.bytes().filter(u8::is_ascii).map(Event::Character).collect(),
        }
    }

    fn named(&self, key: &str) -> Option<Event> {
        // Alt+Tab and Alt+F4 are the desktop's.
        if self.modifiers.contains(Modifiers::ALT) {
            return None;
        }
        match key {
            "Enter" => Some(Event::Character(b'\r')),
            "Tab" => Some(Event::Character(b'\t')),
            "Escape" => Some(Event::Character(ESCAPE)),
            _ if self.repeat => editing_key(key).map(Event::Key),
            _ => editing_key(key)
                .or_else(|| SINGLE_KEYS.into_iter().find(|&name| name == key))
                .map(Event::Key),
        }
    }

    /// Ctrl with Alt is AltGr on Windows, unless all that it gives is a plain letter.
    fn is_control(&self) -> bool {
        let is_letter = self.character().is_some_and(|c| c.is_ascii_alphabetic());
        self.modifiers.contains(Modifiers::CONTROL)
            && (!self.modifiers.contains(Modifiers::ALT) || is_letter)
    }

    fn character(&self) -> Option<char> {
        if let Key::Printing(character) = self.key { character } else { None }
    }

    fn control_code(&self) -> Option<u8> {
        match self.character()? {
            c @ ('@'..='_' | 'a'..='z') => Some(c as u8 & 0x1F),
            // As in terminal programs, for layouts on which @ [ \ ] ^ _ are hard to reach.
            ' ' | '2' => Some(0x00),
            c @ '3'..='7' => Some(c as u8 - b'3' + 0x1B),
            '-' | '/' => Some(0x1F),
            '8' | '?' => Some(0x7F),
            c if c.is_ascii() => None,
            // A Cyrillic or Greek layout has no C, but Ctrl+C is still wanted.
            _ => control_code_at(self.place),
        }
    }
}

/// The code from 01 to 1D that a key stands for on a US keyboard.
fn control_code_at(place: &str) -> Option<u8> {
    match place.as_bytes() {
        [b'K', b'e', b'y', letter] => Some(letter & 0x1F),
        b"BracketLeft" => Some(0x1B),
        b"Backslash" => Some(0x1C),
        b"BracketRight" => Some(0x1D),
        _ => None,
    }
}

fn editing_key(key: &str) -> Option<&'static str> {
    let names = ["Up", "Down", "Left", "Right", "PageUp", "PageDown", "Delete", "Backspace"];
    names.into_iter().find(|&name| name == key.trim_start_matches("Arrow"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Event::Character;

    const CTRL: Modifiers = Modifiers::CONTROL;
    const ALT: Modifiers = Modifiers::ALT;

    fn press<'a>(key: Key<'a>, text: &'a str) -> Press<'a> {
        let (place, modifiers) = ("Quote", Modifiers::empty());
        Press { key, place, text, modifiers, repeat: false }
    }

    fn typed(text: &str) -> Press<'_> {
        press(Key::Printing(text.parse().ok()), text)
    }

    fn named(key: &str) -> Press<'_> {
        press(Key::Named(key), "")
    }

    fn with(modifiers: Modifiers, press: Press) -> Vec<Event> {
        Press { modifiers, ..press }.events()
    }

    #[test]
    fn every_printing_character_is_itself() {
        for code in b'!'..=b'~' {
            assert_eq!(typed(&char::from(code).to_string()).events(), [Character(code)]);
        }
        assert_eq!(typed(" ").events(), [Character(b' ')]);
    }

    #[test]
    fn enter_tab_and_escape_are_codes_but_backspace_and_delete_are_keys() {
        assert_eq!(named("Enter").events(), [Character(0x0D)]);
        assert_eq!(named("Tab").events(), [Character(0x09)]);
        assert_eq!(named("Escape").events(), [Character(0x1B)]);
        assert_eq!(named("Backspace").events(), [Event::Key("Backspace")]);
        assert_eq!(named("Delete").events(), [Event::Key("Delete")]);
        assert_eq!(named("Shift").events(), []);
    }

    #[test]
    fn ctrl_reaches_every_control_code() {
        for (key, code) in "@abcdefghijklmnopqrstuvwxyz[\\]^_".chars().zip(0..) {
            assert_eq!(with(CTRL, typed(&key.to_string())), [Character(code)]);
        }
        for (key, code) in [("C", 3), ("2", 0), ("3", 0x1B), ("7", 0x1F), ("/", 0x1F), ("?", 0x7F)]
        {
            assert_eq!(with(CTRL, typed(key)), [Character(code)]);
        }
        assert_eq!(with(CTRL, typed(" ")), [Character(0)]);
        assert_eq!(with(CTRL, typed("1")), []);
    }

    #[test]
    fn ctrl_follows_the_layout_unless_it_has_no_latin_letter_there() {
        let at = |place, text| with(CTRL, Press { place, ..typed(text) });
        assert_eq!(at("KeyY", "z"), [Character(0x1A)]);
        assert_eq!(at("KeyC", "ψ"), [Character(0x03)]);
        assert_eq!(at("BracketRight", "ъ"), [Character(0x1D)]);
        assert_eq!(at("Quote", "ä"), []);
    }

    #[test]
    fn altgr_q_is_an_at_sign_however_the_host_reports_altgr() {
        for modifiers in [Modifiers::empty(), ALT, CTRL | ALT] {
            assert_eq!(with(modifiers, typed("@")), [Character(b'@')]);
            assert_eq!(with(modifiers, typed("€")), []);
        }
        assert_eq!(with(CTRL | ALT, typed("q")), [Character(0x11)]);
    }

    #[test]
    fn a_dead_key_gives_nothing_until_it_is_completed() {
        assert_eq!(press(Key::Printing(Some('^')), "").events(), []);
        assert_eq!(press(Key::Printing(Some(' ')), "^").events(), [Character(b'^')]);
        assert_eq!(
            press(Key::Printing(Some('x')), "^x").events(),
            [Character(b'^'), Character(b'x')]
        );
        assert_eq!(press(Key::Printing(Some('a')), "â").events(), []);
    }

    #[test]
    fn text_beyond_ascii_gives_nothing() {
        for text in ["\u{80}", "é", "ÿ", "Ł", "я", "😀"] {
            assert_eq!(typed(text).events(), []);
            assert_eq!(with(CTRL, typed(text)), []);
        }
    }

    #[test]
    fn characters_and_arrows_repeat_but_function_keys_do_not() {
        let held = |press| Press { repeat: true, ..press }.events();
        assert_eq!(held(typed("a")), [Character(b'a')]);
        assert_eq!(held(named("ArrowLeft")), [Event::Key("Left")]);
        assert_eq!(held(named("F12")), []);
        assert_eq!(named("F12").events(), [Event::Key("F12")]);
    }

    #[test]
    fn a_shortcut_is_a_letter_with_ctrl_and_shift_in_any_layout() {
        let shortcut = |modifiers, press| Press { modifiers, ..press }.shortcut();
        let chord = CTRL | Modifiers::SHIFT;
        for (letter, meaning, _) in LETTERS {
            let letter = letter.to_string();
            assert_eq!(Press { modifiers: chord, ..typed(&letter) }.shortcut(), Some(meaning));
            assert_eq!(Press { modifiers: CTRL, ..typed(&letter) }.shortcut(), None);
        }
        let cyrillic = Press { place: "KeyV", ..typed("М") };
        assert_eq!(shortcut(chord, cyrillic), Some(Shortcut::Paste));
        assert_eq!(shortcut(Modifiers::SHIFT, named("Insert")), Some(Shortcut::Paste));
    }

    #[test]
    fn no_shortcut_takes_a_code_or_a_key_that_a_machine_can_have() {
        for text in ["@", "^", "_", "?", "{", "|", "}"] {
            assert_eq!(
                Press { modifiers: CTRL | Modifiers::SHIFT, ..typed(text) }.shortcut(),
                None
            );
        }
        for key in "F2 F3 F4 F5 F6 F7 F8 Insert Home End Pause PageUp Escape Tab".split(' ') {
            assert_eq!(named(key).shortcut(), None);
        }
    }

    #[test]
    fn the_keypad_is_keys_only_to_a_machine_that_has_one() {
        let [vt100, sol] = ["vt100", "sol20"].map(|name| crate::setup::describe(name).unwrap());
        for press in [typed("7"), named("Home")].map(|it| Press { place: "Numpad7", ..it }) {
            assert_eq!(press.events_for(&vt100), [Event::Key("Keypad7")]);
            assert_eq!(press.events_for(&sol), press.events());
        }
        assert_eq!(Press { place: "Digit7", ..typed("7") }.events_for(&vt100), [Character(b'7')]);
    }

    #[test]
    fn alt_makes_a_keypad_of_the_main_keys_but_spares_what_a_layout_types_with_it() {
        let [vt100, sol] = ["vt100", "sol20"].map(|name| crate::setup::describe(name).unwrap());
        let alt = |place, press| Press { place, modifiers: ALT, ..press };
        for (press, name) in [
            (alt("Digit5", typed("5")), "Keypad5"),
            (alt("Digit5", typed("∞")), "Keypad5"),
            (alt("Comma", typed(",")), "KeypadPlus"),
            (alt("Enter", named("Enter")), "KeypadEnter"),
        ] {
            assert_eq!(press.events_for(&vt100), [Event::Key(name)]);
            assert_eq!(press.events_for(&sol), press.events());
        }
        assert_eq!(alt("Digit5", typed("[")).events_for(&vt100), [Character(b'[')]);
    }

    #[test]
    fn the_desktops_shortcuts_give_nothing() {
        assert_eq!(with(Modifiers::SUPER, typed("q")), []);
        assert_eq!(with(ALT, named("Tab")), []);
        assert_eq!(with(ALT, named("F4")), []);
    }
}
