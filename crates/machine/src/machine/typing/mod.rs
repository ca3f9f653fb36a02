//! A machine's keyboard, as seen by whoever types at it.

mod plan;
mod rehearsal;
mod study;
mod trace;

use glasstty_board::Time;
use glasstty_parts::{Error, FarEnd, Keyboard, Keycap, Pose, PushButton, Result, unknown};

use self::plan::Planner;
use self::rehearsal::{Start, keyboard_of};
use super::Machine;
use super::history::Input;
use crate::description::Action;

/// What a key's name stands for.
enum Grip {
    Keycap(Keycap),
    Button(usize),
    /// A key that acts once, as it goes down.
    Tap,
}

impl Machine {
    /// Queues keys, to be pressed as fast as the guest takes them. If the keyboard lacks one, none is queued.
    pub fn type_codes(&mut self, codes: &[u8]) -> Result<()> {
        if self.is_console_typed_at() {
            self.at_far_end(|far_end| far_end.type_codes(codes))?;
        } else {
            self.at_keyboard(|keys, now| keys.enqueue(codes, now))??;
        }
        self.record(Input::Type(codes.into()));
        Ok(())
    }

    /// Presses one of the description's named keys.
    pub fn press(&mut self, name: &str) -> Result<()> {
        match self.action(name)?.clone() {
            Action::Codes(codes) => return self.type_codes(&codes),
            Action::Turn(switch) => {
                let mut settings = self.settings.clone();
                settings.turn(self.description.switches(), switch);
                self.apply(settings)?;
            }
            Action::Button(socket) => self.at_button(socket, |button, now| button.press(now)),
            Action::Reset => {
                self.board.touch_all(|part, context| part.reset(context));
                self.reset_cpu();
            }
        }
        self.record(Input::Press(name.into()));
        Ok(())
    }

    /// Holds a key down until it is [released](Self::release_key), whether or not the guest is reading.
    ///
    /// `key` is one of the description's names, the character of a code, or on a matrix `shift` or `control`.
    /// A key that [cannot be held](Self::can_hold_key) is pressed once.
    pub fn hold_key(&mut self, key: &str) -> Result<()> {
        match self.grip(key)? {
            Grip::Keycap(Keycap::Code(code)) if self.is_console_typed_at() => {
                return self.type_codes(&[code]);
            }
            Grip::Keycap(_) if self.is_console_typed_at() => {}
            Grip::Keycap(keycap) => self.at_keyboard(|keys, now| keys.hold(keycap, now))??,
            Grip::Button(socket) => self.at_button(socket, |button, _| button.set_held(true)),
            Grip::Tap => return self.press(key),
        }
        self.record(Input::Hold(key.into()));
        Ok(())
    }

    /// Lets go of a key, if it is [held](Self::hold_key).
    pub fn release_key(&mut self, key: &str) -> Result<()> {
        match self.grip(key)? {
            Grip::Keycap(keycap) => {
                let released = self.at_keyboard(|keys, now| keys.release(Some(keycap), now));
                if !self.is_console_typed_at() {
                    released?;
                }
            }
            Grip::Button(socket) => self.at_button(socket, |button, _| button.set_held(false)),
            Grip::Tap => {}
        }
        self.record(Input::Release(key.into()));
        Ok(())
    }

    /// Lets go of every key that is [held](Self::hold_key).
    pub fn release_keys(&mut self) {
        _ = self.at_keyboard(|keys, now| keys.release(None, now));
        for socket in self.description.roles().buttons.clone() {
            self.at_button(socket, |button, _| button.set_held(false));
        }
        self.record(Input::ReleaseAll);
    }

    /// Whether the guest can tell for how long this key is down. It cannot on a latched keyboard.
    pub fn can_hold_key(&mut self, key: &str) -> bool {
        match self.grip(key) {
            Ok(Grip::Keycap(_)) if self.is_console_typed_at() => false,
            Ok(Grip::Keycap(_)) => {
                let socket = self.description.roles().keyboard;
                socket
                    .and_then(|at| keyboard_of(&mut *self.board.parts[at]))
                    .is_some_and(|keys| keys.can_hold())
            }
            Ok(Grip::Button(_)) => true,
            Ok(Grip::Tap) | Err(_) => false,
        }
    }

    /// Typed keys that the guest has yet to take and act on. It reaches zero at an event.
    pub fn keys_waiting(&self) -> usize {
        let own = self.description.roles().keys.iter().map(|&socket| self.keys_waiting_at(socket));
        own.chain(self.connector().map(|connector| connector.keys_waiting())).sum()
    }

    /// Forgets the keys that have not been pressed yet.
    pub fn cancel_typing(&mut self) {
        _ = self.at_keyboard(|keys, now| keys.cancel(now));
        _ = self.at_far_end(FarEnd::cancel_typing);
        self.record(Input::CancelTyping);
    }

    fn is_console_typed_at(&self) -> bool {
        self.connector().is_some_and(|connector| connector.console_use().is_typed_at)
    }

    /// For a copy: forgets what was typed, and puts keys down or up whatever would hold them back.
    pub(crate) fn pose_keys(&mut self, code: u8, pose: Pose) -> Result<()> {
        self.at_keyboard(|keys, _| keys.pose(code, pose))
    }

    /// The socket of a keyboard that has keys to type.
    pub(crate) fn keyboard_at_work(&self) -> Option<usize> {
        self.description.roles().keyboard.filter(|&socket| self.keys_waiting_at(socket) > 0)
    }

    pub(crate) fn keys_waiting_at(&self, socket: usize) -> usize {
        self.device(socket).keys().map_or(0, |keys| keys.keys_waiting())
    }

    /// Notes that the machine will not do just what the rehearsal of its key showed.
    pub(super) fn disturb_typing(&mut self) {
        if let Some(keys) =
            self.keyboard_at_work().and_then(|at| keyboard_of(&mut *self.board.parts[at]))
        {
            keys.pacing().is_disturbed = true;
        }
    }

    /// Times the keyboard's next key, if it is asking for that.
    pub(crate) fn plan_key(&mut self, socket: usize) {
        let Some(keys) = keyboard_of(&mut *self.board.parts[socket]) else { return };
        let Some(request) = keys.request() else { return };
        let mut habits = std::mem::take(&mut keys.pacing().habits);
        let start = Start::new(self, socket, request);
        let plan = Planner { start, request, habits: &mut habits }.plan();
        self.board.touch(socket, |part, context| {
            if let Some(keys) = keyboard_of(part) {
                keys.pacing().habits = habits;
                keys.pacing().adopt(plan);
            }
            part.advance(context);
        });
    }

    fn at_keyboard<T>(&mut self, action: impl FnOnce(&mut dyn Keyboard, Time) -> T) -> Result<T> {
        let done = self.description.roles().keyboard.and_then(|socket| {
            self.board.touch(socket, |part, context| Some(action(keyboard_of(part)?, context.now)))
        });
        done.ok_or_else(|| Error::new("this machine has no keyboard"))
    }

    fn at_button(&mut self, socket: usize, action: impl FnOnce(&mut dyn PushButton, Time)) {
        self.at_device(socket, |device, now| device.keys_mut()?.button().map(|it| action(it, now)));
    }

    fn action(&self, name: &str) -> Result<&Action> {
        let keys = self.description.keys();
        let key = keys.iter().find(|key| key.name.eq_ignore_ascii_case(name));
        key.map(|key| &key.action).ok_or_else(|| {
            Error::new(unknown("key", name, keys.iter().map(|key| key.name.as_str())))
        })
    }

    fn grip(&self, key: &str) -> Result<Grip> {
        let mut characters = key.chars().map(u8::try_from);
        let code = characters.next().and_then(Result::ok).filter(|_| characters.next().is_none());
        Ok(match (self.action(key), code) {
            (Ok(Action::Codes(codes)), _) if codes.len() == 1 => {
                Grip::Keycap(Keycap::Code(codes[0]))
            }
            (Ok(&Action::Button(socket)), _) => Grip::Button(socket),
            (Ok(_), _) => Grip::Tap,
            (Err(_), Some(code)) => Grip::Keycap(Keycap::Code(code)),
            _ if key.eq_ignore_ascii_case("shift") => Grip::Keycap(Keycap::Shift),
            _ if key.eq_ignore_ascii_case("control") => Grip::Keycap(Keycap::Control),
            (Err(unknown), _) => return Err(unknown),
        })
    }
}
