//! Notices that the display has gone, in whichever way the libraries take it.

use std::ffi::c_int;
use std::os::fd::{BorrowedFd, OwnedFd};
use std::sync::{Mutex, OnceLock};
use std::{panic, thread};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use x11_dl::xlib::{Display, Xlib};

use super::EventLoop;
use crate::lock::lock;
use crate::window::Error;

/// A TCP peer that closes gives no `HUP`, which is always polled for.
#[cfg(target_os = "linux")]
const CLOSED: PollFlags = PollFlags::RDHUP;
#[cfg(not(target_os = "linux"))]
const CLOSED: PollFlags = PollFlags::HUP;

// The handlers are the process's, and are passed nothing of ours.
static REPORT: OnceLock<Box<dyn Fn(Error) + Send + Sync>> = OnceLock::new();
static SOCKET: Mutex<Option<OwnedFd>> = Mutex::new(None);

/// Makes a panic on this thread call `report` and stop the thread. So does [`guard_xlib`]'s handler.
pub fn guard(report: impl Fn(Error) + Send + Sync + 'static) {
    if REPORT.set(Box::new(report)).is_err() {
        return;
    }
    let (guarded, usual_hook) = (thread::current().id(), panic::take_hook());
    panic::set_hook(Box::new(move |panic| {
        let is_guarded = thread::current().id() == guarded;
        if is_guarded && is_lost() {
            give_up(Error::lost());
        }
        usual_hook(panic);
        if is_guarded {
            give_up(Error::drawing("an internal error"));
        }
    }));
}

/// Keeps Xlib from ending the process when its connection breaks.
#[expect(unsafe_code, reason = "winit does not offer this handler")]
pub fn guard_xlib(xlib: &Xlib) {
    extern "C" fn on_broken_connection(_: *mut Display) -> c_int {
        give_up(Error::lost())
    }
    // SAFETY: the handler has the right type and never returns, and x11-dl never unloads Xlib.
    unsafe { (xlib.XSetIOErrorHandler)(Some(on_broken_connection)) };
}

fn give_up(error: Error) -> ! {
    if let Some(report) = REPORT.get() {
        report(error);
    }
    loop {
        thread::park();
    }
}

/// While this lives, the display's socket tells a lost display from other faults.
pub struct Watch(());

impl Watch {
    pub fn new(event_loop: &EventLoop) -> Self {
        *lock(&SOCKET) = socket_of(event_loop);
        Self(())
    }

    /// Gives the loss of the display in place of an error that follows from it.
    pub fn explain(&self, error: Error) -> Error {
        if is_lost() { Error::lost() } else { error }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        *lock(&SOCKET) = None;
    }
}

fn is_lost() -> bool {
    lock(&SOCKET).as_ref().is_some_and(|socket| {
        poll(&mut [PollFd::new(socket, CLOSED)], Some(&Timespec::default())) == Ok(1)
    })
}

#[expect(unsafe_code, reason = "winit gives the connection only as a pointer")]
fn socket_of(event_loop: &EventLoop) -> Option<OwnedFd> {
    // SAFETY: the event loop keeps its connection, and so that one's socket, open during this call.
    let socket = unsafe {
        BorrowedFd::borrow_raw(match event_loop.display_handle().ok()?.as_raw() {
            RawDisplayHandle::Xlib(handle) => {
                (Xlib::open().ok()?.XConnectionNumber)(handle.display?.as_ptr().cast())
            }
            RawDisplayHandle::Wayland(handle) => {
                let library = wayland_sys::client::wayland_client_option()?;
                (library.wl_display_get_fd)(handle.display.as_ptr().cast())
            }
            _ => return None,
        })
    };
    socket.try_clone_to_owned().ok()
}
