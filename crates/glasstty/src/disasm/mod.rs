//! `glasstty disasm`: writes source that assembles to the same bytes.

mod source;
mod survey;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::process::ExitCode;

use glasstty_host::files;
use glasstty_media::program;

use crate::cputest::Chip;
use crate::{file_spec, output};
use source::Source;
use survey::Survey;

/// The arguments of `glasstty disasm`.
#[derive(clap::Args)]
pub struct Args {
    /// Intel HEX, ENT, or raw bytes and their address [default: 0000]
    #[arg(value_name = "FILE[@ADDR]")]
    file: PathBuf,

    /// The CPU that the code is for
    #[arg(long, value_enum, default_value = "8080")]
    cpu: Chip,

    /// Take the file as raw bytes even if it looks like Intel HEX or ENT
    #[arg(long)]
    raw: bool,
}

/// Prints the source.
pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let (path, address) = file_spec::program(&args.file)?;
    let bytes = files::read(&path)?;
    let segments = if args.raw {
        program::raw(&bytes, address.unwrap_or(0)).map(|segment| vec![segment])
    } else {
        for warning in program::warnings(&bytes) {
            output::complain(format_args!("warning: {}: {warning}", path.display()));
        }
        program::read(&bytes, address)
    };
    let segments = segments.map_err(|cause| files::Error::new(&path, cause))?;
    let survey = Survey::new(args.cpu.into(), &segments);
    // As one string, because standard output flushes at every line.
    output::print(Source::new(&survey).to_string())?;
    Ok(ExitCode::SUCCESS)
}
