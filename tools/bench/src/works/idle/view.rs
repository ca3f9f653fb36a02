//! Starts glasstty in one of its views, and leaves it running.

use std::fs::File;
use std::process::{Child, Command, Stdio};
use std::{io, thread};

use anyhow::{Result, ensure};
use pty_process::{Size, blocking};

use crate::bench::Bench;
use crate::child;

#[derive(Clone, Copy)]
pub enum View<'a> {
    Headless,
    Terminal,
    /// On this X display.
    Window(&'a str),
}

impl View<'_> {
    pub fn start(self, bench: &Bench, mut command: Command) -> Result<Running> {
        match self {
            Self::Headless => command.arg("--headless"),
            Self::Terminal => command.arg("--tui"),
            Self::Window(display) => command.env("DISPLAY", display).env_remove("WAYLAND_DISPLAY"),
        };
        bench.announce(&command);
        let stderr = tempfile::tempfile()?;
        let child = if let Self::Terminal = self {
            on_pty(&command, stderr.try_clone()?)?
        } else {
            // With no terminal to fall back on, a window that cannot open is an error.
            command
                .stdin(Stdio::null())
                .stdout(Stdio::null())
                .stderr(stderr.try_clone()?)
                .spawn()?
        };
        Ok(Running { child, stderr })
    }
}

fn on_pty(command: &Command, stderr: File) -> Result<Child> {
    let (mut master, slave) = blocking::open()?;
    master.resize(Size::new(40, 100))?;
    let child = blocking::Command::new(command.get_program())
        .args(command.get_args())
        .env("TERM", "xterm-256color")
        .stderr(stderr)
        .spawn(slave)?;
    // An unread terminal would make the view skip frames. The read fails once the child has gone.
    thread::spawn(move || io::copy(&mut master, &mut io::sink()));
    Ok(child)
}

/// A glasstty that is killed if the measurement is given up.
pub struct Running {
    child: Child,
    stderr: File,
}

impl Running {
    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn has_exited(&mut self) -> Result<bool> {
        Ok(self.child.try_wait()?.is_some())
    }

    /// Waits for it to exit, and gives its standard error.
    pub fn finish(&mut self) -> Result<String> {
        let status = self.child.wait()?;
        let stderr = child::contents(self.stderr.try_clone()?)?;
        ensure!(status.success(), "glasstty failed ({status}):\n{stderr}");
        Ok(stderr)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
