//! Windows and macOS, whose display is served on the main thread and outlasts the process.

use std::cell::RefCell;

use super::EventLoop;
use crate::window::Error;

type Connection = Result<EventLoop, Error>;

thread_local! {
    /// winit allows a process one attempt to connect, so `available` keeps its own for `serve`.
    static ATTEMPT: RefCell<Option<Connection>> = const { RefCell::new(None) };
}

pub fn available() -> bool {
    ATTEMPT.with_borrow_mut(|attempt| attempt.get_or_insert_with(connect).is_ok())
}

pub fn serve(task: impl FnOnce(EventLoop) -> Result<(), Error>) -> Result<(), Error> {
    task(ATTEMPT.take().unwrap_or_else(connect)?)
}

fn connect() -> Connection {
    EventLoop::with_user_event().build().map_err(Error::opening)
}
