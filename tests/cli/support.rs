//! Runs the binary and looks at what it did.
//!
//! ```ignore
//! let screen = headless("sol20").set("ram=8K").commands(["expect >", "screen"]).stdout();
//! glasstty(["machines", "nonesuch"]).run().assert_error(&["unknown machine"]);
//! ```

use std::ffi::OsStr;
use std::fs;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use glasstty_testbed::corpus;

use tempfile::TempDir;

/// `glasstty ARGS...`, with no display.
pub fn glasstty(args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Glasstty {
    let mut command = Command::new(env!("CARGO_BIN_EXE_glasstty"));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    command.env_remove("GLASSTTY_ROMS");
    // It names no socket, so that a test makes no noise.
    command.env("PULSE_SERVER", "unix:");
    command.args(args);
    Glasstty(command)
}

/// `glasstty MACHINE --headless`.
pub fn headless(machine: impl AsRef<OsStr>) -> Glasstty {
    glasstty([machine]).args(["--headless"])
}

/// A command line being put together.
#[must_use]
pub struct Glasstty(Command);

impl Glasstty {
    /// Adds arguments.
    pub fn args(mut self, args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.0.args(args);
        self
    }

    /// Adds an option and its value, such as `--rom` and a path.
    pub fn option(self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.args([name]).args([value])
    }

    /// Adds `--set NAME=VALUE`.
    pub fn set(self, setting: &str) -> Self {
        self.option("--set", setting)
    }

    /// Adds a `-c` for each command.
    pub fn commands(self, commands: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        commands.into_iter().fold(self, |line, command| line.option("-c", command))
    }

    /// Runs in `folder`, so that its files go by their bare names.
    pub fn inside(mut self, folder: &Folder) -> Self {
        self.0.current_dir(folder.0.path());
        self
    }

    /// The process, for a test that needs its environment or pipes.
    pub fn process(self) -> Command {
        self.0
    }

    /// Runs to the end.
    #[track_caller]
    pub fn run(self) -> Outcome {
        let output = self.process().output().expect("the binary starts");
        Outcome {
            status: output.status.code().expect("no signal ends the run"),
            stdout: String::from_utf8(output.stdout).expect("standard output is text"),
            stderr: String::from_utf8(output.stderr).expect("standard error is text"),
        }
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    pub fn stdout(self) -> String {
        let outcome = self.run();
        assert_eq!(outcome.status, 0, "{}{}", outcome.stdout, outcome.stderr);
        outcome.stdout
    }

    /// The screenshot at the end of a run that must succeed.
    #[track_caller]
    pub fn screenshot(self) -> Picture {
        let folder = Folder::new();
        let path = folder.path("screen.png");
        self.commands([format!("screenshot {}", path.display())]).stdout();
        Picture::read(&path)
    }
}

/// What a run left behind.
#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// Asserts exit status 2, and a message that holds each of `parts`.
    #[track_caller]
    pub fn assert_error(&self, parts: &[&str]) {
        assert_eq!(self.status, 2, "{self:#?}");
        for part in parts {
            assert!(self.stderr.contains(part), "no `{part}` in: {}", self.stderr);
        }
    }
}

/// A temporary folder, removed when dropped.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// Where the file `name` is or would be.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and any folders in its name.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    /// Assembles `source` into the file `name`: Intel HEX for `.hex`, else binary.
    #[track_caller]
    pub fn assemble(&self, name: &str, source: &str) -> PathBuf {
        let source = self.write(&format!("{name}.asm"), source);
        let output = self.path(name);
        glasstty(["asm"]).args([source]).option("-o", &output).stdout();
        output
    }
}

/// A screenshot.
#[derive(Debug, PartialEq, Eq)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    lit: Vec<bool>,
}

impl Picture {
    /// Reads a PNG file.
    pub fn read(path: &Path) -> Self {
        let mut decoder = png::Decoder::new(Cursor::new(fs::read(path).unwrap()));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().unwrap();
        let mut samples = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut samples).unwrap();
        let pixels = samples.chunks(info.color_type.samples());
        let lit = pixels.map(|pixel| pixel.iter().take(3).any(|&level| level != 0)).collect();
        Self { width: info.width as usize, height: info.height as usize, lit }
    }

    /// Whether a dot is anything but black.
    pub fn lit(&self, x: usize, y: usize) -> bool {
        assert!(x < self.width);
        self.lit[y * self.width + x]
    }

    /// A rectangle as a string a scanline: `#` for a lit dot, `.` for an unlit one.
    pub fn art(&self, left: usize, top: usize, width: usize, height: usize) -> Vec<String> {
        let dot = |x, y| if self.lit(x, y) { '#' } else { '.' };
        (top..top + height).map(|y| (left..left + width).map(|x| dot(x, y)).collect()).collect()
    }
}

/// The fenced blocks of some Markdown that are marked as `language`.
pub fn code_blocks<'a>(text: &'a str, language: &str) -> Vec<&'a str> {
    text.split("```").filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

/// A command line of the manual, whose only quotes are single ones, to be run in `folder`.
pub fn from_page(line: &str, folder: &Folder) -> Glasstty {
    let pieces = line.strip_prefix("glasstty ").unwrap().split('\'').enumerate();
    let words =
        pieces.flat_map(
            |(at, piece)| {
                if at % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
            },
        );
    glasstty(words).inside(folder)
}
