//! A Windows console's control events. The C library's signals could not wait for the last save.

use std::sync::atomic::Ordering;
use std::{io, thread};

use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler};
use windows_sys::core::BOOL;

use super::{ENDED, INTERRUPTED, ended};

#[expect(
    unsafe_code,
    reason = "no crate tells these events apart, and waits as the console closes"
)]
pub fn catch() -> io::Result<()> {
    // SAFETY: the handler has the right type, and touches only statics.
    match unsafe { SetConsoleCtrlHandler(Some(take_event), true.into()) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}

/// Runs on a thread of its own. An event that it does not take kills the process.
extern "system" fn take_event(event: u32) -> BOOL {
    if event == CTRL_C_EVENT {
        return (!INTERRUPTED.swap(true, Ordering::Relaxed) && !ended()).into();
    }
    ENDED.store(true, Ordering::Relaxed);
    if event == CTRL_BREAK_EVENT {
        return true.into();
    }
    // The console is closing. To return would end the process before it has saved.
    loop {
        thread::park();
    }
}

/// Windows has no such limit.
pub fn survive_size_limit() {}
