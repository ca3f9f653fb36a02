//! The host's clipboard.

#[cfg(all(unix, not(target_vendor = "apple")))]
mod wayland;

use std::sync::Arc;

use winit::window::Window;

pub type Fault = Box<dyn std::error::Error + Send + Sync>;

pub trait Clipboard {
    /// `None` if it is empty, or holds something else.
    fn text(&mut self) -> Result<Option<String>, Fault>;

    fn set_text(&mut self, text: String) -> Result<(), Fault>;
}

/// The clipboard of the display that `window` is on.
pub fn of(window: &Arc<Window>) -> Box<dyn Clipboard> {
    #[cfg(all(unix, not(target_vendor = "apple")))]
    if let Some(clipboard) = wayland::Wayland::of(window) {
        return Box::new(clipboard);
    }
    #[cfg(not(all(unix, not(target_vendor = "apple"))))]
    let _ = window;
    Box::new(Global(None))
}

/// That of X11, Windows or macOS. It is opened when first needed, and kept, since on X11 it serves
/// what was copied.
struct Global(Option<arboard::Clipboard>);

impl Global {
    fn open(&mut self) -> Result<&mut arboard::Clipboard, arboard::Error> {
        let clipboard = self.0.take().map_or_else(arboard::Clipboard::new, Ok)?;
        Ok(self.0.insert(clipboard))
    }
}

impl Clipboard for Global {
    fn text(&mut self) -> Result<Option<String>, Fault> {
        match self.open()?.get_text() {
            Err(arboard::Error::ContentNotAvailable) => Ok(None),
            text => Ok(Some(text?)),
        }
    }

    fn set_text(&mut self, text: String) -> Result<(), Fault> {
        Ok(self.open()?.set_text(text)?)
    }
}
