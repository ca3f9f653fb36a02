//! Builds glasstty, and writes its command lines.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use glasstty_testbed::try_corpus;
use serde_json::Value;

use crate::bench::Bench;
use crate::child::Finished;
use crate::scene::{self, Board, Scene};

const START_UP_SECONDS: u32 = 5;

/// Builds the binary as `cargo install` would: alone, for release, with its default features.
pub fn build() -> Result<PathBuf> {
    let output = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
        .args(["build", "--release", "-p", "glasstty", "--message-format=json-render-diagnostics"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run cargo; name a binary with --glasstty")?;
    ensure!(output.status.success(), "glasstty did not build");
    // Only cargo knows where its configuration puts the binary.
    String::from_utf8_lossy(&output.stdout)
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok())
        .filter(|message| message["target"]["name"] == "glasstty")
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .context("cargo built no glasstty binary")
}

/// `board` with its period ROMs.
pub fn command(bench: &Bench, board: &Board) -> Result<Command> {
    let mut command = Command::new(&bench.glasstty);
    command.arg(board.name);
    command.arg("--rom").arg(try_corpus(board.rom)?);
    command.arg("--font").arg(try_corpus(board.font)?);
    Ok(command)
}

/// The options that run `commands`.
pub fn script<'a>(commands: &[&'a str]) -> impl Iterator<Item = &'a str> {
    commands.iter().flat_map(|&command| ["-c", command])
}

/// Runs `seconds` of `scene` headless. What it takes to set the scene up is timed too.
pub fn play(bench: &Bench, scene: Scene, seconds: u32) -> Result<Finished> {
    play_after(bench, scene, &[], seconds)
}

/// The same, with `commands` given once the scene is set up.
pub fn play_after(
    bench: &Bench,
    scene: Scene,
    commands: &[&str],
    seconds: u32,
) -> Result<Finished> {
    let mut command = command(bench, scene.board())?;
    command.arg("--headless");
    if scene == Scene::SolBasic {
        command.arg("--load").arg(try_corpus(scene::BASIC)?);
        let typing = format!("type {}", scene::LOOP.replace('\r', r"\r"));
        command.args(script(&["wait 1s", r"type EX 0\r", "expect READY", &typing]));
    }
    // Starting up clears and tests memory, which would spring any watchpoint.
    let start = if scene == Scene::SolBasic { 0 } else { START_UP_SECONDS.min(seconds) };
    command.args(script(&[&format!("wait {start}s")])).args(script(commands));
    command.args(script(&[&format!("wait {}s", seconds - start)]));
    if scene == Scene::Vt100Idle {
        command.args(script(&["delete", "press setup", "wait 0.2s", "release setup", "wait 0.8s"]));
    }
    let run = bench.run(command.args(script(&["screen"])))?;
    scene.check(&run.stdout, seconds).context("in glasstty")?;
    Ok(run)
}
