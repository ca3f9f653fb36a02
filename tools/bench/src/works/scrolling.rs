//! A window that scrolls without pause: its share of a core, and whether it shows every picture.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use glasstty_testbed::Xvfb;

use super::idle::{SPAN, View, share};
use crate::bench::Bench;
use crate::product::script;
use crate::samples::medians;
use crate::table::{Goal, Row};

const MOST_PERCENT: f64 = 12.0;

/// Fewer new pictures than this in a second are not a scroll without pause.
const LEAST_RATE: f64 = 40.0;

/// A name, a machine with our firmware, and the shell command on its line once it has started.
const CASES: [(&str, &str, &str); 3] = [
    ("Bell scrolling", "bell", "seq 9999999"),
    ("VT100 smooth scroll", "vt100", r"printf '\033[?4h\033[24H'; seq 9999999"),
    (
        "VT100 smooth scroll of full lines",
        "vt100",
        r"printf '\033[?4h\033[24H'; seq -s ' ' 9999999 | fold -w 79",
    ),
];

pub fn measure(bench: &Bench) -> Result<Vec<Row>> {
    let Some(xvfb) = Xvfb::start()? else {
        eprintln!("skipped: the scrolling windows, as Xvfb is not installed");
        return Ok(Vec::new());
    };
    let mut rows = Vec::new();
    for (name, machine, text) in CASES {
        let [percent, dropped, made] =
            medians(bench.runs, || scroll(bench, machine, text, &xvfb)).context(name)?;
        rows.push(Row {
            work: format!("{name}, in a window"),
            unit: "% of a core",
            ours: percent,
            peer: None,
            goal: Goal::Under(MOST_PERCENT),
        });
        rows.push(Row {
            work: format!("{name}, shown"),
            unit: " pictures",
            ours: made - dropped,
            peer: Some(("made", made)),
            goal: Goal::TimesMore(1.0),
        });
    }
    Ok(rows)
}

/// The share of a core, the pictures dropped and the pictures made.
fn scroll(bench: &Bench, machine: &str, text: &str, xvfb: &Xvfb) -> Result<[f64; 3]> {
    let mut command = Command::new(&bench.glasstty);
    command.args([machine, "--mute", "--serial", &format!("exec:sleep 1; {text}")]);
    command.args(script(&["wait 2s"])).env("GLASSTTY_COUNT_PICTURES", "1");
    let (percent, stderr) = share(bench, command, View::Window(&xvfb.display))?;
    let (shown, made) = pictures(&stderr).context("glasstty did not count its pictures")?;
    ensure!(made >= LEAST_RATE * SPAN.as_secs_f64(), "it made only {made} pictures");
    Ok([percent, made - shown, made])
}

/// The two numbers of `showed N of M pictures`.
fn pictures(stderr: &str) -> Option<(f64, f64)> {
    let (shown, rest) = stderr.rsplit_once("showed ")?.1.split_once(" of ")?;
    Some((shown.parse().ok()?, rest.split_once(" pictures")?.0.parse().ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_count_is_found_among_other_messages() {
        assert_eq!(pictures("hello\nglasstty: showed 7 of 9 pictures\n"), Some((7.0, 9.0)));
        assert_eq!(pictures("hello\n"), None);
    }
}
