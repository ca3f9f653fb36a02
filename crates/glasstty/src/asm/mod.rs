//! `glasstty asm`: assembles a source file.

mod source;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use glasstty_asm::{Assembly, Program};
use glasstty_host::files;
use glasstty_media::{Segment, hex};
pub use source::Source;

use crate::output::print_error;

/// Fills a binary's gaps, so that they stay unprogrammed in an EPROM.
const ERASED: u8 = 0xFF;

/// The arguments of `glasstty asm`.
#[derive(clap::Args)]
pub struct Args {
    /// 8080 or 8085 source
    source: PathBuf,

    /// The file to write: Intel HEX if it ends in .hex, else binary
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// Whose rules the source follows [default: intel]
    #[arg(long)]
    dialect: Option<Dialect>,

    /// Also write each line beside its address and bytes, then the symbols
    #[arg(long, value_name = "FILE")]
    listing: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Dialect {
    /// Intel's ASM80
    Intel,
    /// CP/M's ASM and MAC
    Cpm,
}

/// Writes the output only if the whole source assembles.
pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let Args { source: path, output, dialect, listing } = args;
    let dialect = dialect.map(|dialect| match dialect {
        Dialect::Intel => glasstty_asm::Dialect::Intel,
        Dialect::Cpm => glasstty_asm::Dialect::Cpm,
    });
    let mut source = Source::read(&path)?;
    let result = source.assemble(dialect, listing.is_some());
    refuse_overwriting(&source, &output, listing.as_deref())?;
    match &result {
        Ok(assembly) => print_error(source.report(&assembly.warnings)),
        Err(errors) => print_error(source.report(errors.iter())),
    }
    if dialect.is_none()
        && let Some(advice) = advice(&mut source, result.as_ref().ok())
    {
        print_error(format_args!("{}: {advice}\n", path.display()));
    }
    let Ok(Assembly { program, listing: text, .. }) = result else {
        return Ok(ExitCode::from(crate::BAD_INPUT));
    };
    if program.segments().is_empty() {
        return Err(files::Error::new(&path, "the source makes no code or data").into());
    }
    let is_hex = output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("hex"));
    let bytes = if is_hex { intel_hex(&program).into_bytes() } else { program.image(ERASED).1 };
    if let Some((listing, text)) = listing.zip(text) {
        files::replace(&listing, text.as_bytes())?;
    }
    files::replace(&output, &bytes)?;
    Ok(ExitCode::SUCCESS)
}

/// What to tell a user who chose no dialect, if CP/M's would give something else than `intel`.
fn advice(source: &mut Source, intel: Option<&Assembly>) -> Option<&'static str> {
    let cpm = source.assemble(Some(glasstty_asm::Dialect::Cpm), false).ok()?;
    match intel {
        None => Some("it assembles with `--dialect cpm`"),
        Some(intel) if intel.program.segments() == cpm.program.segments() => None,
        Some(_) => {
            Some("warning: CP/M's rules give other bytes; choose `--dialect cpm` or `intel`")
        }
    }
}

fn refuse_overwriting(
    source: &Source,
    output: &Path,
    listing: Option<&Path>,
) -> Result<(), files::Error> {
    for (path, what) in [(Some(output), "output"), (listing, "listing")] {
        if let Some(path) = path
            && source.files().any(|read| is_same_file(read, path))
        {
            return Err(files::Error::new(path, format!("the {what} would overwrite the source")));
        }
    }
    match listing.filter(|listing| is_same_file(listing, output)) {
        Some(path) => Err(files::Error::new(path, "the listing and the output are one file")),
        None => Ok(()),
    }
}

/// Hard links need no check: replacing one name leaves the other as it was.
fn is_same_file(a: &Path, b: &Path) -> bool {
    let resolve = |path: &Path| {
        let yet_to_be =
            || Some(source::folder_of(path).canonicalize().ok()?.join(path.file_name()?));
        path.canonicalize().ok().or_else(yet_to_be)
    };
    resolve(a).is_some_and(|a| Some(a) == resolve(b))
}

fn intel_hex(program: &Program) -> String {
    let segments = program.segments().iter();
    let segments = segments.map(|s| Segment { address: s.address, bytes: s.bytes.clone() });
    hex::write(&segments.collect::<Vec<_>>())
}
