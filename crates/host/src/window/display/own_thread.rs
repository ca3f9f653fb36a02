//! Wayland and X11, whose display is served on a thread that can be given up.
//!
//! When an X server goes, Xlib calls a handler that may not return, and winit and the graphics
//! crates may panic, even in destructors. So the thread stops for good where it stands, and the
//! caller, which has only been waiting for it, ends the run in good order.

use std::cell::RefCell;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use super::{EventLoop, loss, protocol};
use crate::window::Error;

/// That of a main thread, which is what graphics drivers expect.
const STACK_SIZE: usize = 8 << 20;

type Task = Box<dyn FnOnce(EventLoop) -> Result<(), Error> + Send>;

thread_local! {
    /// winit allows a process one attempt to connect, so `available` keeps its own for `serve`.
    static ATTEMPT: RefCell<Option<Result<Server, Error>>> = const { RefCell::new(None) };
}

pub fn available() -> bool {
    ATTEMPT.with_borrow_mut(|attempt| attempt.get_or_insert_with(Server::connect).is_ok())
}

/// Waits until `task` ends or the display is lost. In that case `task` drops nothing that it holds.
pub fn serve(
    task: impl FnOnce(EventLoop) -> Result<(), Error> + Send + 'static,
) -> Result<(), Error> {
    let server = ATTEMPT.take().unwrap_or_else(Server::connect)?;
    // A thread that has stopped has reported why.
    let _ = server.tasks.send(Box::new(task));
    server.await_report().map(drop)
}

enum Report {
    Connected,
    Ended(Result<(), Error>),
    GivenUp(Error),
}

/// The thread, as its caller sees it.
struct Server {
    tasks: Sender<Task>,
    reports: Receiver<Report>,
    thread: Option<JoinHandle<()>>,
}

impl Server {
    fn connect() -> Result<Self, Error> {
        let (tasks, inbox) = mpsc::channel::<Task>();
        let (outbox, reports) = mpsc::channel();
        let work = move || {
            let last_resort = outbox.clone();
            loss::guard(move |error| _ = last_resort.send(Report::GivenUp(error)));
            let ended = protocol::connect().and_then(|event_loop| {
                let socket = loss::Watch::new(&event_loop);
                let _ = outbox.send(Report::Connected);
                let Ok(task) = inbox.recv() else { return Ok(()) };
                task(event_loop).map_err(|error| socket.explain(error))
            });
            let _ = outbox.send(Report::Ended(ended));
        };
        let builder = thread::Builder::new().name("window".into()).stack_size(STACK_SIZE);
        let thread = Some(builder.spawn(work).map_err(Error::opening)?);
        Self { tasks, reports, thread }.await_report()
    }

    fn await_report(mut self) -> Result<Self, Error> {
        match self.reports.recv().map_err(Error::opening)? {
            Report::Connected => Ok(self),
            Report::Ended(result) => {
                // A driver's own clean-up of the thread must not race with that of the process.
                let _ = self.thread.take().map(JoinHandle::join);
                result.map(|()| self)
            }
            Report::GivenUp(error) => Err(error),
        }
    }
}
