//! What the tests and the benchmark need from outside the repository.

mod corpus;
#[cfg(target_os = "linux")]
mod sway;
#[cfg(target_os = "linux")]
mod xvfb;

pub use corpus::{corpus, try_corpus};
#[cfg(target_os = "linux")]
pub use sway::Sway;
#[cfg(target_os = "linux")]
pub use xvfb::Xvfb;
