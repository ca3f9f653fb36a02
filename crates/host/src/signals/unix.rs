//! Unix's signals.

use std::io;
use std::sync::{Arc, Once};

use signal_hook::consts::signal::*;
use signal_hook::flag;

use super::{ENDED, INTERRUPTED};

pub fn catch() -> io::Result<()> {
    // Handlers run in this order, so the first signal finds the flags still clear.
    flag::register_conditional_default(SIGINT, ENDED.clone())?;
    flag::register_conditional_default(SIGINT, INTERRUPTED.clone())?;
    flag::register(SIGINT, INTERRUPTED.clone())?;
    [SIGTERM, SIGHUP]
        .into_iter()
        .try_for_each(|signal| flag::register(signal, ENDED.clone()).map(drop))
}

/// Makes a write beyond `ulimit -f` fail as one to a full disk does, instead of killing the process.
pub fn survive_size_limit() {
    static ONCE: Once = Once::new();
    // A handler, because a command of `--serial exec:` would inherit its being ignored.
    ONCE.call_once(|| _ = flag::register(SIGXFSZ, Arc::default()));
}
