//! Pasting a whole program into the Sol's window, as the monitor's ENTR command takes it.

use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use glasstty_testbed::{Xvfb, try_corpus};
use tempfile::TempDir;

use crate::bench::Bench;
use crate::child;
use crate::product::{self, script};
use crate::samples::medians;
use crate::scene::SOL;
use crate::table::{Goal, Row};

const TEXT: &str = "sol/extbasic.ent";
/// Prints all the memory that it fills.
const PEEK: &str = "peek 0 3F85";
const PATIENCE: Duration = Duration::from_secs(30);

pub fn measure(bench: &Bench) -> Result<Vec<Row>> {
    let Some(xvfb) = Xvfb::start()? else {
        eprintln!("skipped: pasting, as Xvfb is not installed");
        return Ok(Vec::new());
    };
    let text = try_corpus(TEXT)?;
    let mut loading = product::command(bench, &SOL)?;
    loading.arg("--headless").arg("--load").arg(&text).args(script(&[PEEK]));
    let memory = bench.run(&mut loading)?.stdout;

    // It stays to serve the clipboard, until the display goes.
    let mut xclip = client("xclip", &xvfb.display);
    xclip.args(["-selection", "clipboard"]).arg(&text).stdout(Stdio::null()).stderr(Stdio::null());
    ensure!(xclip.status().context("cannot run xclip")?.success(), "xclip failed");

    let [ours] = medians(bench.runs, || Ok([seconds(bench, &xvfb.display, &memory)?]))?;
    let work = "Pasting the 57 KB of Extended BASIC in the window".into();
    Ok(vec![Row { work, unit: " s", ours, peer: None, goal: Goal::Under(5.0) }])
}

/// From the shortcut until glasstty has taken every key, printed `memory` and exited.
fn seconds(bench: &Bench, display: &str, memory: &str) -> Result<f64> {
    let folder = TempDir::new_in(bench.scratch())?;
    let ready = folder.path().join("ready.png");
    let mut command = product::command(bench, &SOL)?;
    command.env("DISPLAY", display).env_remove("WAYLAND_DISPLAY").args(["--speed", "1"]);
    command.args(script(&["wait 1s", &format!("screenshot {}", ready.display())]));
    // A key that is typed waits for all that were pasted.
    command.args(script(&["expect EN 0", r"type \r", PEEK, "quit"]));

    let (run, pasted_at) = thread::scope(|scope| {
        let pasting = scope.spawn(|| paste(display, &ready));
        (bench.run(&mut command), pasting.join().expect("pasting does not panic"))
    });
    let seconds = pasted_at?.elapsed().as_secs_f64();
    ensure!(run?.stdout == memory, "memory does not hold the program");
    Ok(seconds)
}

/// Presses the shortcut once the file `ready` is there, and says when.
fn paste(display: &str, ready: &Path) -> Result<Instant> {
    let deadline = Instant::now() + PATIENCE;
    while !ready.exists() {
        ensure!(Instant::now() < deadline, "the machine did not start");
        thread::sleep(Duration::from_millis(20));
    }
    let focus = ["search", "--onlyvisible", "--name", "Sol-20", "windowfocus", "--sync"];
    child::run(client("xdotool", display).args(focus))?;
    let start = Instant::now();
    child::run(client("xdotool", display).args(["key", "ctrl+shift+v"]))?;
    Ok(start)
}

fn client(program: &str, display: &str) -> Command {
    let mut command = Command::new(program);
    command.env("DISPLAY", display);
    command
}
