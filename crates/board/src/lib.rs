//! The bus, the wires and the scheduler of a glasstty machine, and the CPU's cycles on them.
//!
//! A [`Board`] sees its parts only through the [`Part`] contract, and cannot name one. This crate serves
//! `glasstty-machine`, which re-exports the types that are promised to last; the rest may change in any release.

mod board;
mod contract;
mod cpu_pins;
mod layout;
mod marks;
mod memory;
mod processor;
mod time;

pub use board::{Board, Lead, Sample};
pub use contract::{
    Access, Bursts, BusMaster, Clocked, Context, FastPaths, Levels, ONE_SELECT, Part, Pin,
    PinDirection, Room, Transfer,
};
pub use cpu_pins::{CPU_SOCKET, CpuPins};
pub use layout::{
    Bits, ClockSource, ClockWire, Decoding, Entry, Field, Layout, Line, Logic, Prom, Route, Space,
    Target, Term, Wire, Wiring,
};
pub use marks::Marks;
pub use memory::{Memory, Region};
pub use processor::{BusAccess, Processor, StepKind, Stray};
pub use time::{ClockOutput, Edges, NANOS, Pulses, TickRate, Time};
