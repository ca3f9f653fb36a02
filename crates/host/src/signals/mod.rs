//! Turns the signals that ask a program to end into an orderly end of the run.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

pub(crate) use self::system::survive_size_limit;

static ENDED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on SIGINT, SIGTERM and SIGHUP (on Windows, Ctrl-C, Ctrl-Break and closing the console)
/// make every session stop with [`Stop::Quit`](crate::Stop::Quit), so that destructors run.
/// A SIGINT after that kills at once, unless a session has taken the first as a
/// [request to pause](crate::Session::pause_on_interrupt).
pub fn catch() -> io::Result<()> {
    survive_size_limit();
    system::catch()
}

/// Whether one of the signals that are [caught](catch) has come.
pub fn caught() -> bool {
    ended() || INTERRUPTED.load(Ordering::Relaxed)
}

/// Whether one other than SIGINT has come.
pub(crate) fn ended() -> bool {
    ENDED.load(Ordering::Relaxed)
}

/// Whether SIGINT has come, which is then forgotten.
pub(crate) fn take_interrupt() -> bool {
    INTERRUPTED.swap(false, Ordering::Relaxed)
}
