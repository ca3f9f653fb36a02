//! `glasstty cputest`: runs CP/M programs that test a CPU, and judges them.

mod console;
mod cpm;
mod progress;
mod verdict;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use glasstty_cpu::Model;
use glasstty_host::{Content, files};

use crate::output;
use console::Console;
use cpm::{Cpm, Event};
use progress::Progress;
use verdict::Failure;

/// The arguments of `glasstty cputest`.
#[derive(clap::Args)]
pub struct Args {
    /// The CPU to test
    #[arg(long, value_enum, default_value = "8080")]
    cpu: Chip,

    /// Fail a program that has not ended after this many T-states
    #[arg(long, value_name = "T-STATES", default_value_t = 100_000_000_000)]
    limit: u64,

    /// CP/M programs, such as 8080EXM.COM
    #[arg(required = true, value_name = "FILE.COM")]
    files: Vec<PathBuf>,
}

/// The value of `--cpu`.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Chip {
    #[value(name = "8080")]
    I8080,
    #[value(name = "8085")]
    I8085,
}

impl From<Chip> for Model {
    fn from(chip: Chip) -> Self {
        match chip {
            Chip::I8080 => Self::I8080,
            Chip::I8085 => Self::I8085,
        }
    }
}

/// Runs every program, even after one has failed.
pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    // A mistyped last name should not come to light only after a long first suite.
    let programs = args.files.iter().map(|path| read(path)).collect::<Result<Vec<_>, _>>()?;
    let mut all_passed = true;
    for (path, program) in args.files.iter().zip(&programs) {
        all_passed &= test(path, program, &args)?;
    }
    Ok(if all_passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn read(path: &Path) -> Result<Vec<u8>, files::Error> {
    let program = files::read(path)?;
    let content = Content::of(&path.to_string_lossy(), &program);
    let content = content.map_err(|cause| files::Error::new(path, cause))?;
    if content.is_text() || content.is_container() {
        return Err(files::Error::new(
            path,
            format!("not a CP/M program but {}", content.advice()),
        ));
    }
    if program.len() > cpm::PROGRAM_LIMIT {
        let (size, limit) = (program.len(), cpm::PROGRAM_LIMIT);
        let cause = format!("the program is too large ({size} bytes; there is room for {limit})");
        return Err(files::Error::new(path, cause));
    }
    Ok(program)
}

/// Prints a program's output and its verdict, and tells whether it passed.
fn test(path: &Path, program: &[u8], args: &Args) -> anyhow::Result<bool> {
    let mut cpm = Cpm::new(args.cpu.into(), program, args.limit);
    let mut console = Console::default();
    let mut progress = Progress::new();
    let start = Instant::now();
    let result = loop {
        match cpm.resume() {
            Ok(Event::Working) => progress.show(cpm.cpu().states(), start.elapsed()),
            Ok(Event::Printed(bytes)) => {
                progress.clear();
                output::print(console.write(&bytes))?;
            }
            Ok(Event::WarmBoot) => break verdict::judge(program, console.transcript()),
            Err(failure) => break Err(failure),
        }
    };
    let elapsed = start.elapsed();
    progress.clear();
    output::print(console.end_line())?;

    let name = console::printable(&path.to_string_lossy());
    let verdict =
        result.as_ref().map_or_else(|why: &Failure| format!("FAIL: {why}"), |()| "PASS".into());
    let (instructions, states) = (cpm.cpu().instructions(), cpm.cpu().states());
    output::print(format_args!(
        "{name}: {verdict}\n  {instructions} instructions, {states} T-states, {:.2} s, {:.0} MHz\n",
        elapsed.as_secs_f64(),
        progress::megahertz(states, elapsed),
    ))?;
    Ok(result.is_ok())
}
