//! All that the board knows of a part: its pins, its bus cycles and its time, and the abilities that it may add.

mod abilities;
mod cycle;
mod fast_paths;
mod part;
mod pin;

pub use abilities::{BusMaster, Clocked, Transfer};
pub use cycle::{Access, Context, ONE_SELECT};
pub use fast_paths::{Bursts, FastPaths, Room};
pub use part::Part;
pub use pin::{Levels, Pin, PinDirection};
