//! The CPU against its data sheets, through its public interface.

mod board;
mod differential;
mod fast_paths;
mod i8085;
mod interrupts;
mod timing;
