//! Tests that drive the `glasstty` binary as a user does.

mod ap32;
mod asm;
mod bell;
mod bell_firmware;
mod commands;
mod completions;
mod cputest;
mod debugger;
mod decks;
mod demo;
mod descriptions;
mod diagnosis;
mod disasm;
mod disks;
mod examples;
mod files;
mod forms;
mod help;
mod limits;
mod mutated;
#[cfg(target_os = "linux")]
mod never_allowed;
mod opening;
mod options;
#[cfg(unix)]
mod paths;
mod radio86rk;
#[cfg(target_os = "linux")]
mod readme;
mod recording;
mod rewind;
mod roms;
mod sdk85;
mod send;
#[cfg(target_os = "linux")]
mod serial;
mod seven_segment;
#[cfg(target_os = "linux")]
mod shell;
mod snapshots;
mod sol20;
mod sol_monitor;
mod sound;
mod support;
mod tape_command;
mod telnet;
mod th6416;
#[cfg(target_os = "linux")]
mod tui;
mod tutorial;
mod tvt;
mod tvt_utility;
mod typing;
#[cfg(target_os = "linux")]
mod vdm1;
mod vt100_host;
mod wave;
#[cfg(all(feature = "window", target_os = "linux"))]
mod window;
