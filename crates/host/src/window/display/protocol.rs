//! Chooses between Wayland and X11. winit would go by the variables alone, and tries only once.

use std::env;
use std::ffi::{c_char, c_void};

use wayland_client::{ConnectError, Connection};
use winit::platform::wayland::EventLoopBuilderExtWayland;
use winit::platform::x11::EventLoopBuilderExtX11;

use super::{EventLoop, loss};
use crate::window::Error;

type Fault = Box<dyn std::error::Error>;

pub fn connect() -> Result<EventLoop, Error> {
    silence_libwayland();
    match (find_compositor(), is_set("DISPLAY")) {
        (Some(Ok(())), _) => connect_to_wayland(),
        (Some(Err(cause)), true) => connect_to_x11()
            .map_err(|error| Error::opening(format!("{cause}; as for X11: {}", error.cause))),
        (Some(Err(cause)), false) => {
            Err(Error::opening(format!("{cause}, and DISPLAY is not set")))
        }
        (None, true) => connect_to_x11(),
        (None, false) => {
            Err(Error::opening("there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set)"))
        }
    }
}

fn is_set(variable: &str) -> bool {
    env::var_os(variable).is_some_and(|value| !value.is_empty())
}

/// Whether the compositor that the environment names can be used, if it names one.
fn find_compositor() -> Option<Result<(), String>> {
    // To try an inherited socket would use it up.
    if is_set("WAYLAND_SOCKET") {
        return Some(Ok(()));
    }
    let name = env::var_os("WAYLAND_DISPLAY").filter(|name| !name.is_empty())?;
    Some(match Connection::connect_to_env() {
        Ok(connection) if connection.roundtrip().is_ok() => Ok(()),
        Err(ConnectError::NoWaylandLib) => Err("libwayland-client.so.0 is missing".into()),
        _ => Err(format!("no compositor answers at WAYLAND_DISPLAY, which is {name:?}")),
    })
}

fn connect_to_wayland() -> Result<EventLoop, Error> {
    load_xkbcommon().map_err(Error::opening)?;
    let mut builder = EventLoop::with_user_event();
    EventLoopBuilderExtWayland::with_any_thread(&mut builder, true);
    builder.with_wayland().build().map_err(Error::opening)
}

fn connect_to_x11() -> Result<EventLoop, Error> {
    load_x11().map_err(Error::opening)?;
    let mut builder = EventLoop::with_user_event();
    EventLoopBuilderExtX11::with_any_thread(&mut builder, true);
    builder.with_x11().build().map_err(Error::opening)
}

/// Loads what winit is about to. It would panic without some of these, and not name the others.
fn load_x11() -> Result<(), Fault> {
    loss::guard_xlib(&x11_dl::xlib::Xlib::open()?);
    x11_dl::xlib_xcb::Xlib_xcb::open()?;
    x11_dl::xcursor::Xcursor::open()?;
    x11_dl::xinput2::XInput2::open()?;
    xkbcommon_dl::x11::xkbcommon_x11_option().ok_or("libxkbcommon-x11.so.0 is missing")?;
    load_xkbcommon()
}

fn load_xkbcommon() -> Result<(), Fault> {
    xkbcommon_dl::xkbcommon_option().ok_or("libxkbcommon.so.0 is missing")?;
    Ok(())
}

/// Mesa looks for a compositor even under X11, and libwayland would print why there is none.
#[expect(unsafe_code, reason = "the safe crates set this handler only once they are connected")]
fn silence_libwayland() {
    extern "C" fn ignore(_format: *const c_char, _arguments: *const c_void) {}
    if let Some(library) = wayland_sys::client::wayland_client_option() {
        // SAFETY: the handler has the right type and reads nothing.
        unsafe { (library.wl_log_set_handler_client)(ignore) };
    }
}
