//! The 8080 exerciser, on our core and on iz80.

use std::env;
use std::process::Command;

use anyhow::{Result, ensure};
use glasstty_testbed::try_corpus;

use crate::bench::Bench;
use crate::samples::medians;
use crate::table::{Goal, Row};

const GROUPS: usize = 25;
/// The published total. iz80 is not held to it, as its harness charges less for a call to CP/M.
const STATES: &str = " 23803381171 T-states";

pub fn measure(bench: &Bench) -> Result<Vec<Row>> {
    let program = try_corpus("cpu/8080EXM.COM")?;
    let [ours, theirs] = medians(bench.runs, || {
        let ours = bench.run(Command::new(&bench.glasstty).arg("cputest").arg(&program))?;
        check("glasstty", &ours.stdout)?;
        ensure!(ours.stdout.contains(STATES), "glasstty did not count{STATES}:\n{}", ours.stdout);
        let theirs = bench.run(Command::new(env::current_exe()?).arg("iz80").arg(&program))?;
        check("iz80", &theirs.stdout)?;
        Ok([ours.seconds, theirs.seconds])
    })?;
    let peer = Some(("iz80", theirs));
    Ok(vec![Row { work: "8080EXM".into(), unit: " s", ours, peer, goal: Goal::TimesLess(10.0) }])
}

fn check(core: &str, output: &str) -> Result<()> {
    let passed = output.matches("PASS!").count();
    ensure!(passed == GROUPS, "{core} passed {passed} of {GROUPS} groups:\n{output}");
    Ok(())
}
