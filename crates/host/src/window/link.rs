//! The machine's thread, as the window sees it.

use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::{io, mem, panic};

use winit::event_loop::EventLoopProxy;

use super::mailbox::{Mailbox, News, Notice};
use super::view::WindowView;
use crate::lock::lock;
use crate::{Event, View};

/// The work of the machine's thread. It is shared, so that it can be ended without the window.
pub struct Job<T>(Arc<Mutex<Stage<T>>>);

enum Stage<T> {
    Waiting(Box<dyn FnOnce(Box<dyn View>) -> T + Send>),
    Running(Sender<Event>, JoinHandle<T>),
    Ended(thread::Result<T>),
    Gone,
}

impl<T> Job<T> {
    pub fn new(work: impl FnOnce(Box<dyn View>) -> T + Send + 'static) -> Self {
        Self(Arc::new(Mutex::new(Stage::Waiting(Box::new(work)))))
    }

    pub fn share(&self) -> Self {
        Self(self.0.clone())
    }

    /// Ends it, and gives its result if it ever began.
    pub fn finish(self) -> Option<T> {
        self.end();
        let Stage::Ended(result) = mem::replace(&mut *lock(&self.0), Stage::Gone) else {
            return None;
        };
        Some(result.unwrap_or_else(|payload| panic::resume_unwind(payload)))
    }

    fn end(&self) {
        let mut stage = lock(&self.0);
        *stage = match mem::replace(&mut *stage, Stage::Gone) {
            Stage::Running(events, thread) => {
                drop(events);
                Stage::Ended(thread.join())
            }
            other => other,
        };
    }
}

/// The window's end of the link.
pub struct Link<T> {
    job: Job<T>,
    mailbox: Mailbox,
}

impl<T: Send + 'static> Link<T> {
    pub fn start(job: Job<T>, window: EventLoopProxy<Notice>) -> io::Result<Self> {
        let (events, receiver) = mpsc::channel();
        let mailbox = Mailbox::new(window.clone());
        let view = WindowView::new(receiver, mailbox.clone());
        let mut stage = lock(&job.0);
        if let Stage::Waiting(work) = mem::replace(&mut *stage, Stage::Gone) {
            let thread = thread::Builder::new().name("machine".into()).spawn(move || {
                let _farewell = Farewell(window);
                work(Box::new(view))
            })?;
            *stage = Stage::Running(events, thread);
        }
        drop(stage);
        Ok(Self { job, mailbox })
    }

    pub fn send(&self, event: Event) {
        if let Stage::Running(events, _) = &*lock(&self.job.0) {
            // A job that has dropped its view wants no more keys.
            let _ = events.send(event);
        }
    }

    pub fn take_news(&self) -> News {
        self.mailbox.take()
    }

    /// Tells the job to quit, and waits until it has.
    pub fn finish(self) {
        self.job.end();
    }
}

/// Closes the window however the job ends.
struct Farewell(EventLoopProxy<Notice>);

impl Drop for Farewell {
    fn drop(&mut self) {
        // This fails only when the window has closed already.
        let _ = self.0.send_event(Notice::Finished);
    }
}
