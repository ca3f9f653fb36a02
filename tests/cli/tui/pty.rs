//! A terminal for the binary to run in.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::AsFd;
use std::process::Child;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use pty_process::Size;
use pty_process::blocking::{self, Command};
use vt100::{Parser, Screen};

/// Only ends a test that has failed.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Pty {
    master: blocking::Pty,
    output: Receiver<Vec<u8>>,
    parser: Parser,
    first_modes: String,
    process: Process,
}

/// Killed when dropped.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        if matches!(self.0.try_wait(), Ok(None)) {
            let _ = self.0.kill();
        }
    }
}

impl Pty {
    /// `glasstty ARGS...`, with no display.
    pub fn start(columns: u16, rows: u16, args: &[&str]) -> Self {
        let command = Command::new(env!("CARGO_BIN_EXE_glasstty")).args(args);
        let displays = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"];
        Self::spawn(columns, rows, displays.into_iter().fold(command, Command::env_remove))
    }

    pub fn spawn(cols: u16, rows: u16, command: Command) -> Self {
        let (master, slave) = blocking::open().unwrap();
        master.resize(Size::new(rows, cols)).unwrap();
        let first_modes = modes(&master);
        let process = Process(command.env("TERM", "xterm-256color").spawn(slave).unwrap());
        let mut reader = File::from(master.as_fd().try_clone_to_owned().unwrap());
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            // Linux may report that the other side has closed just before it gives that side's last bytes.
            for _ in 0..2 {
                while let Ok(count @ 1..) = reader.read(&mut buffer) {
                    if sender.send(buffer[..count].to_vec()).is_err() {
                        return;
                    }
                }
            }
        });
        let parser = Parser::new(rows.try_into().unwrap(), cols.try_into().unwrap(), 0);
        Self { master, output, parser, first_modes, process }
    }

    pub fn screen(&self) -> &Screen {
        self.parser.screen()
    }

    pub fn process_id(&self) -> u32 {
        self.process.0.id()
    }

    pub fn send(&mut self, keys: &str) {
        self.master.write_all(keys.as_bytes()).unwrap();
    }

    pub fn resize(&mut self, cols: u16, rows: u16) {
        self.master.resize(Size::new(rows, cols)).unwrap();
        self.parser.screen_mut().set_size(rows.try_into().unwrap(), cols.try_into().unwrap());
    }

    #[track_caller]
    pub fn expect(&mut self, text: &str) {
        self.until(|screen| screen.contents().contains(text));
    }

    #[track_caller]
    pub fn until(&mut self, holds: impl Fn(&Screen) -> bool) {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self.screen()) {
            assert!(self.read(deadline), "the run ended:\n{}", self.screen().contents());
        }
    }

    /// Waits for the exit, asserts that the terminal is as it was, and gives the status.
    #[track_caller]
    pub fn finish(&mut self) -> i32 {
        let deadline = Instant::now() + PATIENCE;
        while self.read(deadline) {}
        let screen = self.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert!(!screen.inverse());
        assert_eq!(modes(&self.master), self.first_modes);
        self.process.0.wait().unwrap().code().expect("no signal ends the run")
    }

    /// Closes the terminal and waits for the exit. `keys` must cause output, to wake the reader.
    pub fn hang_up(self, keys: &str) {
        let Self { mut master, output, mut process, .. } = self;
        drop(output);
        master.write_all(keys.as_bytes()).unwrap();
        drop(master);
        let deadline = Instant::now() + PATIENCE;
        while process.0.try_wait().unwrap().is_none() {
            assert!(Instant::now() < deadline, "it outlived its terminal");
            thread::sleep(Duration::from_millis(10));
        }
    }

    /// Takes some output, and says whether there may be more.
    #[track_caller]
    fn read(&mut self, deadline: Instant) -> bool {
        match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(bytes) => self.parser.process(&bytes),
            Err(RecvTimeoutError::Disconnected) => return false,
            Err(RecvTimeoutError::Timeout) => panic!("stuck at:\n{}", self.screen().contents()),
        }
        true
    }
}

fn modes(master: &blocking::Pty) -> String {
    format!("{:?}", rustix::termios::tcgetattr(master).unwrap())
}

pub fn last_row(screen: &Screen) -> String {
    screen.rows(0, screen.size().1.get()).last().unwrap()
}
