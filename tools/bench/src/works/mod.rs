//! The works, each of which gives some rows of the table.

mod bell;
mod exm;
#[cfg(target_os = "linux")]
mod idle;
mod machines;
#[cfg(target_os = "linux")]
mod paste;
mod scale;
#[cfg(target_os = "linux")]
mod scrolling;
mod traps;

use std::fmt;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::bench::Bench;
use crate::mame::Mame;
use crate::scene::Scene;
use crate::table::Row;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Work {
    /// The 8080 exerciser, against iz80
    Exm,
    /// The Sol-20 at the SOLOS prompt, against MAME
    SolIdle,
    /// The Sol-20 in a BASIC loop that prints and scrolls, against MAME
    SolBasic,
    /// The Radio-86RK at its prompt, against MAME
    Radio,
    /// The VT100 with nothing on its line, against MAME
    Vt100,
    /// The Bell board receiving text without pause, against the Sol's BASIC loop
    Bell,
    /// Time and memory to start, run one emulated second and exit, against MAME
    Start,
    /// The share of a core at real speed: headless, in a terminal and in a window
    Idle,
    /// The share of a core, and the pictures shown, in a window that scrolls without pause
    Scrolling,
    /// A breakpoint and a watchpoint that are not hit, against a free run
    Traps,
    /// A long paste in the window
    Paste,
    /// Time and memory at ten times the emulated duration
    Scale,
}

impl Work {
    pub fn needs_mame(&self) -> bool {
        matches!(self, Self::SolIdle | Self::SolBasic | Self::Radio | Self::Vt100 | Self::Start)
    }

    pub fn measure(self, bench: &Bench, mame: Option<&Mame>) -> Result<Vec<Row>> {
        let mame = || mame.context("this work did not ask for MAME");
        let speed = |work, scene, goal| machines::speed(bench, mame()?, work, scene, goal);
        match self {
            Self::Exm => exm::measure(bench),
            Self::SolIdle => speed("Sol-20 at the prompt", Scene::SolPrompt, 25.0),
            Self::SolBasic => speed("Sol-20, BASIC loop", Scene::SolBasic, 16.0),
            Self::Radio => speed("Radio-86RK at the prompt", Scene::RadioPrompt, 25.0),
            Self::Vt100 => speed("VT100 idle", Scene::Vt100Idle, 25.0),
            Self::Bell => bell::measure(bench),
            Self::Start => machines::start(bench, mame()?),
            #[cfg(target_os = "linux")]
            Self::Idle => idle::measure(bench),
            #[cfg(target_os = "linux")]
            Self::Scrolling => scrolling::measure(bench),
            #[cfg(not(target_os = "linux"))]
            Self::Idle | Self::Scrolling | Self::Paste => {
                eprintln!("skipped: {self} is measured only on Linux");
                Ok(Vec::new())
            }
            #[cfg(target_os = "linux")]
            Self::Paste => paste::measure(bench),
            Self::Traps => traps::measure(bench),
            Self::Scale => scale::measure(bench),
        }
    }
}

impl fmt::Display for Work {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}
