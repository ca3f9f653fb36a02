//! The share of a core that an idle machine takes at real speed.

mod view;

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Context, Result, bail, ensure};
use glasstty_testbed::Xvfb;
use tempfile::TempDir;

use crate::bench::Bench;
use crate::product::{self, script};
use crate::samples::medians;
use crate::scene::{BELL, Board, SOL};
use crate::table::{Goal, Row};
use view::Running;
pub use view::View;

/// Linux gives CPU time in hundredths of a second, so this resolves a share of 0.1%.
pub const SPAN: Duration = Duration::from_secs(10);
const TICKS_A_SECOND: f64 = 100.0;
const PATIENCE: Duration = Duration::from_secs(30);

/// A name, a machine, and commands that return only if its firmware is running.
const CASES: [(&str, &Board, &[&str]); 2] = [
    ("Sol-20", &SOL, &["wait 1s", "expect >"]),
    ("Bell", &BELL, &["wait 1s", "send IDLE", "expect IDLE"]),
];

pub fn measure(bench: &Bench) -> Result<Vec<Row>> {
    let xvfb = Xvfb::start()?;
    let mut views = vec![("headless", View::Headless, 2.0), ("in a terminal", View::Terminal, 2.0)];
    match &xvfb {
        Some(xvfb) => views.push(("in a window", View::Window(&xvfb.display), 5.0)),
        None => eprintln!("skipped: the window, as Xvfb is not installed"),
    }
    let mut rows = Vec::new();
    for (machine, board, proof) in CASES {
        for &(place, view, limit) in &views {
            let work = format!("{machine} idle at real speed, {place}");
            let [ours] = medians(bench.runs, || Ok([percent(bench, board, proof, view)?]))
                .with_context(|| work.clone())?;
            rows.push(Row {
                work,
                unit: "% of a core",
                ours,
                peer: None,
                goal: Goal::Under(limit),
            });
        }
    }
    Ok(rows)
}

fn percent(bench: &Bench, board: &Board, proof: &[&str], view: View) -> Result<f64> {
    let mut command = product::command(bench, board)?;
    command.args(script(proof));
    Ok(share(bench, command, view)?.0)
}

/// The percentage of a core that `command` takes at real speed after its own script, and its standard error.
pub fn share(bench: &Bench, mut command: Command, view: View) -> Result<(f64, String)> {
    // A file is the one signal that gets out of every view at once. These two bracket the span, and
    // so leave out start-up and exit.
    let folder = TempDir::new_in(bench.scratch())?;
    let marks = ["begun.png", "ended.png"].map(|name| folder.path().join(name));
    let [begin, end] = marks.each_ref().map(|mark| format!("screenshot {}", mark.display()));
    let wait = format!("wait {}s", SPAN.as_secs());

    command.args(["--speed", "1"]);
    command.args(script(&[&begin, &wait, &end, "wait 0.5s", "quit"]));
    let mut running = view.start(bench, command)?;
    let (began, before) = sample_at(&marks[0], &mut running)?;
    let (ended, after) = sample_at(&marks[1], &mut running)?;
    let stderr = running.finish()?;

    let seconds = (ended - began).as_secs_f64();
    let speed = SPAN.as_secs_f64() / seconds;
    ensure!((0.95..1.05).contains(&speed), "the machine ran at {speed:.2} times real speed");
    Ok(((after - before) as f64 / TICKS_A_SECOND / seconds * 100.0, stderr))
}

/// The time, and the CPU time used so far, when `mark` appears.
fn sample_at(mark: &Path, running: &mut Running) -> Result<(Instant, u64)> {
    let deadline = Instant::now() + PATIENCE;
    while !mark.exists() {
        if running.has_exited()? {
            running.finish()?;
            bail!("glasstty exited early");
        }
        ensure!(Instant::now() < deadline, "the screen did not show the firmware running");
        thread::sleep(Duration::from_millis(20));
    }
    let stat = fs::read_to_string(format!("/proc/{}/stat", running.id()))?;
    Ok((Instant::now(), ticks(&stat).context("cannot read the CPU time in /proc")?))
}

/// User and system time of all threads: fields 14 and 15. Field 2, the name, may hold anything.
fn ticks(stat: &str) -> Option<u64> {
    let mut fields = stat.rsplit_once(')')?.1.split_whitespace().skip(11).map(str::parse::<u64>);
    Some(fields.next()?.ok()? + fields.next()?.ok()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn user_and_system_time_are_added() {
        assert_eq!(ticks("7 (a) b) S 1 7 7 0 -1 4194304 90 0 0 0 12 30 5 5 20 0"), Some(42));
        assert_eq!(ticks("7 (a) S 1"), None);
    }
}
