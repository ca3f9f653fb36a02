//! Dead keys, which the host combines with the key that follows.

use glasstty_view::keys::Modifiers;
use winit::keyboard::Key;
use winit::window::Window;

/// On macOS only the input method combines them, and what it makes comes as `Ime::Commit`.
/// Elsewhere it is left off, so that it takes no keys from the machine.
const NEEDS_INPUT_METHOD: bool = cfg!(target_vendor = "apple");

/// Call it as the window opens, and whenever the modifiers change.
pub fn follow_modifiers(window: &Window, modifiers: Modifiers) {
    if NEEDS_INPUT_METHOD {
        // It has uses of its own for Ctrl, such as Ctrl+Q to quote the next key.
        window.set_ime_allowed(!is_chord(modifiers));
    }
}

/// Call it for each press. A dead key in a chord has done its work, and is no accent for the next.
pub fn follow_press(window: &Window, key: &Key, modifiers: Modifiers) {
    if matches!(key, Key::Dead(_)) && is_chord(modifiers) {
        window.reset_dead_keys();
    }
}

/// Whether keys type no text. Ctrl with Alt is AltGr on Windows.
fn is_chord(modifiers: Modifiers) -> bool {
    modifiers.contains(Modifiers::SUPER)
        || modifiers.contains(Modifiers::CONTROL) && !modifiers.contains(Modifiers::ALT)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_accent_may_be_typed_with_shift_or_altgr_but_not_with_ctrl_or_cmd() {
        let (shift, ctrl, alt) = (Modifiers::SHIFT, Modifiers::CONTROL, Modifiers::ALT);
        assert!(![Modifiers::empty(), shift, alt, ctrl | alt].into_iter().any(is_chord));
        assert!([ctrl, ctrl | shift, Modifiers::SUPER].into_iter().all(is_chord));
    }
}
