//! What the user of a view does.

use std::path::PathBuf;
use std::time::Duration;

/// The [`Event::Key`] that asks for the debugger's prompt.
pub const DEBUGGER_KEY: &str = "F12";

/// The code of the Esc key.
pub const ESCAPE: u8 = 0x1B;

/// How far [`Request::Rewind`] goes.
pub const REWIND_SPAN: Duration = Duration::from_secs(5);

/// Something that the user did in a view.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A key that gives an ASCII code, 00 to 7F. During a paste, Esc cancels that instead.
    Character(u8),
    /// A key that the machine's description may give a meaning: `F1` to `F12`, `Up`, `Down`, `Left`,
    /// `Right`, `Home`, `End`, `PageUp`, `PageDown`, `Insert`, `Delete`, `Backspace`, `Pause`, `NumLock`,
    /// `ScrollLock`, or one of the [keypad](crate::keys::keypad)'s.
    Key(&'static str),
    /// A key has gone down, or is repeating, and an [`Up`](Self::Up) will follow. It is one ASCII character,
    /// the name of a [`Key`](Self::Key), `Shift` or `Control`.
    Down(String),
    /// That key has come up.
    Up(String),
    /// Every key has come up, as far as the view can tell.
    AllUp,
    /// Text to type. CR, LF and CR LF each give one return; what the keyboard lacks is skipped.
    Paste(String),
    /// The keys that have not been pressed yet are to be forgotten.
    CancelTyping,
    /// Something for the session itself to do.
    Request(Request),
    /// The user has closed the view.
    Quit,
}

/// What a view's user can ask of a session. The view is told how it went.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    /// Hold the machine still, or let it go on.
    Pause,
    /// Run as fast as can be, or as before.
    FullSpeed,
    /// Save the picture under a new name in the working folder.
    Screenshot,
    /// Save a snapshot among the user's application data.
    QuickSave,
    /// Go on from that snapshot.
    QuickRestore,
    /// Go back a few seconds.
    Rewind,
    /// Wind every tape back to its start.
    RewindTapes,
    /// Move a switch, going round at its ends.
    Turn {
        /// Its name.
        switch: String,
        /// How many positions forward.
        steps: isize,
    },
    /// Mount, load or restore a file, as its content calls for.
    Open(PathBuf),
}
