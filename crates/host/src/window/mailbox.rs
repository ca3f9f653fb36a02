//! What the machine's thread leaves for the window.

use std::sync::{Arc, Mutex};

use glasstty_machine::{Frame, Screen};
use glasstty_view::Report;
use winit::event_loop::EventLoopProxy;

use crate::lock::lock;

/// Why the machine's thread wakes the window.
pub enum Notice {
    News,
    Finished,
}

/// Only the latest of each thing, so that a slow or hidden window never builds up a backlog.
#[derive(Default)]
pub struct News {
    pub picture: Option<Frame>,
    /// How many pictures the machine has made, of which that is the last.
    pub pictures_made: u64,
    /// The picture as text, to be copied.
    pub screen: Option<Screen>,
    pub report: Option<Report>,
    pub messages: Vec<String>,
}

/// Holds the news until the window takes it.
#[derive(Clone)]
pub struct Mailbox {
    news: Arc<Mutex<Option<News>>>,
    window: EventLoopProxy<Notice>,
}

impl Mailbox {
    pub fn new(window: EventLoopProxy<Notice>) -> Self {
        Self { news: Arc::default(), window }
    }

    pub fn take(&self) -> News {
        lock(&self.news).take().unwrap_or_default()
    }

    pub fn post(&self, add: impl FnOnce(&mut News)) {
        let mut news = lock(&self.news);
        // News that is still waiting has woken the window already. One that has closed needs none.
        if news.is_none() {
            let _ = self.window.send_event(Notice::News);
        }
        add(news.get_or_insert_default());
    }
}
