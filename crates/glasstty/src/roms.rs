//! `glasstty roms`: identifies dumps by hash.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use glasstty_host::roms::gather;
use glasstty_roms::{DUMPS, Dump};
use glasstty_view::dumps::{Examined, Match, Verdict};

use crate::output;

/// The arguments of `glasstty roms`.
#[derive(clap::Args)]
pub struct Args {
    /// Dumps, raw or Intel HEX, or zips and folders to search; with none, list the catalogue
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
}

/// Goes on past a path that cannot be read, and fails at the end.
pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    if args.paths.is_empty() {
        list()?;
    }
    let mut is_all_read = true;
    for path in &args.paths {
        is_all_read &= match gather(path, usize::MAX) {
            Ok(dumps) => report(path, dumps.files())?,
            Err(error) => {
                output::complain(error);
                false
            }
        };
    }
    Ok(if is_all_read { ExitCode::SUCCESS } else { ExitCode::from(crate::BAD_INPUT) })
}

fn list() -> anyhow::Result<()> {
    output::print(format_args!("MACHINE     SLOT     BYTES  {:40}  DUMP\n", "SHA-1"))?;
    DUMPS.iter().try_for_each(|dump| {
        let Dump { machine, slot, size, sha1, title, .. } = dump;
        let doubt = doubt(dump);
        output::print(format_args!("{machine:11} {slot:8} {size:5}  {sha1}  {title}\n{doubt}"))
    })
}

/// Tells of the files that were found at `path`, and returns whether all could be read.
fn report(path: &Path, files: &[Examined]) -> anyhow::Result<bool> {
    let (mut known, mut is_all_read) = (0, true);
    for Examined { name, verdict, .. } in files {
        let name = name.replace(char::is_control, " ");
        match verdict {
            Verdict::Known(matches) => {
                known += 1;
                matches.iter().try_for_each(|found| output::print(describe(&name, found)))?;
            }
            Verdict::Unknown { size, sha1 } if !path.is_dir() => {
                output::print(format_args!("{name}: unknown; {size} bytes, SHA-1 {sha1}\n"))?;
            }
            Verdict::Unreadable(cause) => {
                output::complain(format_args!("{name}: {cause}"));
                is_all_read = false;
            }
            _ => {}
        }
    }
    let (path, count) = (path.display().to_string(), files.len());
    if !matches!(files, [only] if only.name == path) {
        let files = if count == 1 { "file" } else { "files" };
        output::print(format_args!("{path}: {known} known among {count} {files}\n"))?;
    }
    Ok(is_all_read)
}

fn describe(name: &str, Match { dump, remarks, .. }: &Match) -> String {
    let Dump { machine, slot, title, .. } = dump;
    let form =
        if remarks.is_empty() { String::new() } else { format!(" ({})", remarks.join(", ")) };
    format!("{name}: {title}, for {machine}'s {slot} slot{form}\n{}", doubt(dump))
}

fn doubt(dump: &Dump) -> String {
    dump.doubt.map(|doubt| format!("    doubt: {doubt}\n")).unwrap_or_default()
}
