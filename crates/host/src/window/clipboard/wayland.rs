//! Wayland's clipboard, by the core protocol. That needs no extension of the compositor, but serves
//! only the connection that has the focus.

use std::io::{self, ErrorKind};
use std::sync::{Arc, Mutex, mpsc};
use std::thread;
use std::time::Duration;

use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use winit::window::Window;

use super::{Clipboard, Fault};
use crate::lock::lock;

/// How long the program that holds the clipboard may take to hand it over.
const PATIENCE: Duration = Duration::from_secs(4);
const NO_ANSWER: &str = "a program that held the clipboard does not answer";

pub struct Wayland(Arc<Shared>);

struct Shared {
    clipboard: Mutex<smithay_clipboard::Clipboard>,
    /// Keeps the connection open, so it must be dropped last.
    _window: Arc<Window>,
}

impl Wayland {
    /// `None` under X11. Call it as the window opens, since the clipboard must see the keys come.
    #[expect(unsafe_code, reason = "winit shares its connection only as a pointer")]
    pub fn of(window: &Arc<Window>) -> Option<Self> {
        let RawDisplayHandle::Wayland(handle) = window.display_handle().ok()?.as_raw() else {
            return None;
        };
        // SAFETY: the display lives as long as the window, which `Shared` keeps.
        let clipboard = unsafe { smithay_clipboard::Clipboard::new(handle.display.as_ptr()) };
        Some(Self(Arc::new(Shared { clipboard: Mutex::new(clipboard), _window: window.clone() })))
    }
}

impl Clipboard for Wayland {
    fn text(&mut self) -> Result<Option<String>, Fault> {
        drop(self.0.clipboard.try_lock().map_err(|_| NO_ANSWER)?);
        // `load` would wait for ever for a program that is stuck.
        let (shared, (sender, answer)) = (self.0.clone(), mpsc::channel());
        thread::Builder::new().name("paste".into()).spawn(move || {
            let text = lock(&shared.clipboard).load();
            let _ = sender.send(text);
        })?;
        match answer.recv_timeout(PATIENCE).map_err(|_| NO_ANSWER)? {
            Err(error) if means_no_text(&error) => Ok(None),
            // An offer that has been withdrawn reads as empty.
            text => Ok(Some(text?).filter(|text| !text.is_empty())),
        }
    }

    fn set_text(&mut self, text: String) -> Result<(), Fault> {
        self.0.clipboard.try_lock().map_err(|_| NO_ANSWER)?.store(text);
        Ok(())
    }
}

/// An empty clipboard has no kind of error of its own.
fn means_no_text(error: &io::Error) -> bool {
    error.kind() == ErrorKind::NotFound || error.to_string() == "selection is empty"
}
