//! A run with a breakpoint and a watchpoint that are not hit, against a free run.

use anyhow::{Result, ensure};

use crate::bench::Bench;
use crate::product;
use crate::samples::medians;
use crate::scene::{SECONDS, Scene};
use crate::table::{Goal, Row};

/// So long that starting up counts for little, even in an idle machine.
const LENGTH: u32 = 5 * SECONDS;

/// A name, a scene, and its traps. Those "beside" share a page with the busiest code and with the stack.
const CASES: [(&str, Scene, [&str; 2]); 5] = [
    ("Sol-20, BASIC loop", Scene::SolBasic, ["break 8000", "watch 9000"]),
    ("Sol-20, beside the BASIC loop", Scene::SolBasic, ["break C004", "watch write 1AF0"]),
    ("Sol-20, beside the prompt's loop", Scene::SolPrompt, ["break C004", "watch port FD"]),
    ("Radio-86RK, beside the prompt's loop", Scene::RadioPrompt, ["break FEF0", "watch 76F0"]),
    ("VT100, beside the idle loop", Scene::Vt100Idle, ["break 0E00", "watch write 2090"]),
];

pub fn measure(bench: &Bench) -> Result<Vec<Row>> {
    let row = |(name, scene, traps): (&str, Scene, [&str; 2])| {
        let [ours, free] = medians(bench.runs, || {
            let trapped = product::play_after(bench, scene, &traps, LENGTH)?;
            let free = product::play(bench, scene, LENGTH)?;
            // A hit would have been printed too.
            ensure!(
                trapped.stdout == free.stdout,
                "the traps changed the run:\n{}",
                trapped.stdout
            );
            Ok([trapped.seconds * 1e3, free.seconds * 1e3])
        })?;
        Ok(Row {
            work: format!("Traps not hit: {name}"),
            unit: " ms",
            ours,
            peer: Some(("a free run", free)),
            goal: Goal::GrowsAtMost(2.0),
        })
    };
    CASES.into_iter().map(row).collect()
}
