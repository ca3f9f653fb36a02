//! The connection to the host's display, and the thread that serves it.

#[cfg(all(unix, not(target_vendor = "apple")))]
mod loss;
#[cfg(not(all(unix, not(target_vendor = "apple"))))]
mod main_thread;
#[cfg(all(unix, not(target_vendor = "apple")))]
mod own_thread;
#[cfg(all(unix, not(target_vendor = "apple")))]
mod protocol;

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
pub use main_thread::{available, serve};
#[cfg(all(unix, not(target_vendor = "apple")))]
pub use own_thread::{available, serve};

type EventLoop = winit::event_loop::EventLoop<super::mailbox::Notice>;
