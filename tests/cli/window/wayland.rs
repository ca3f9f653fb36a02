//! The window under Wayland, with no X server.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use glasstty_testbed::Sway;
use rustix::process::{Pid, Signal, kill_process};

use super::desktop::*;
use crate::support::Folder;

pub struct Compositor {
    _keyboard: Process,
    server: Sway,
    /// Where glasstty works.
    folder: Folder,
}

fn client(server: &Sway, program: &str) -> Command {
    let mut command = Command::new(program);
    command.env("WAYLAND_DISPLAY", server.display());
    command.env("XDG_RUNTIME_DIR", server.display().parent().unwrap());
    command
}

impl Compositor {
    pub fn start() -> Self {
        let server = Sway::start().unwrap();
        // The seat has a keyboard only while some `wtype` runs.
        let keyboard = client(&server, "wtype").args(["-s", "600000"]).spawn();
        Self {
            _keyboard: Process(keyboard.expect("wtype is installed")),
            server,
            folder: Folder::new(),
        }
    }

    pub fn sol(&self, adapter: Adapter, renderer: &str) -> Command {
        let mut command = drawn_by("sol20", adapter, renderer);
        command.env("WAYLAND_DISPLAY", self.server.display());
        command
    }

    /// Starts a Sol, and waits until its window takes keys and shows the prompt.
    #[track_caller]
    pub fn open(&self, command: &mut Command) -> Process {
        let process = Process(command.current_dir(self.folder.path("")).spawn().unwrap());
        self.await_screen(|text| text.contains('>'));
        self.finish_shortcuts("");
        process
    }

    fn keys(&self, line: &str) {
        assert!(client(&self.server, "wtype").args(line.split(' ')).status().unwrap().success());
    }

    fn shortcuts(&self, letters: &str) {
        self.keys(&format!("-M ctrl -M shift {letters} -m shift -m ctrl"));
    }

    /// Also waits until they are taken, as a screenshot shows. The next `wtype` moves the focus,
    /// which would withdraw the offer that a paste is reading.
    #[track_caller]
    fn finish_shortcuts(&self, letters: &str) {
        self.shortcuts(&format!("{letters}g"));
        let screenshot = self.folder.path("sol20-1.png");
        eventually(|| fs::remove_file(&screenshot).map_err(|_| "no key is taken".into()));
    }

    fn clipboard(&self) -> String {
        let output = client(&self.server, "wl-paste").arg("--no-newline").output();
        String::from_utf8(output.expect("wl-clipboard is installed").stdout).unwrap()
    }

    /// The clipboard holds `text` for as long as the result is kept.
    fn copy(&self, text: &str) -> Process {
        let mut command = client(&self.server, "wl-copy");
        command.args(["--foreground", "--type", "text/plain"]).stdin(Stdio::piped());
        let mut owner = Process(command.spawn().unwrap());
        owner.0.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        eventually(|| (self.clipboard() == text).then_some(()).ok_or("not yet copied".into()));
        owner
    }

    /// Copies the screen until its text is as wanted.
    #[track_caller]
    fn await_screen(&self, is_wanted: impl Fn(&str) -> bool) {
        eventually(|| {
            self.shortcuts("c");
            let text = self.clipboard();
            if is_wanted(&text) { Ok(()) } else { Err(format!("the clipboard holds {text:?}")) }
        });
    }
}

#[test]
#[ignore = "needs sway"]
fn text_is_typed_pasted_and_copied_with_either_back_end() {
    for (adapter, renderer) in [(Adapter::Absent, ""), (Adapter::Lavapipe, "gpu")] {
        let compositor = Compositor::start();
        let mut sol = compositor.open(&mut compositor.sol(adapter, renderer));
        compositor.keys("DU -k space 0 -k Return");
        let _owner = compositor.copy("DU 1\r\nDU 2\n");
        compositor.finish_shortcuts("v");
        let expected = "\n>DU 0\n0000  00\n>DU 1\n0001  00\n>DU 2\n0002  00\n>\n";
        compositor.await_screen(|text| text == expected);
        kill_process(Pid::from_child(&sol.0), Signal::TERM).unwrap();
        assert_eq!(sol.status(), Some(0));
    }
}

#[test]
#[ignore = "needs sway"]
fn a_stuck_owner_of_the_clipboard_does_not_hang_the_window() {
    let compositor = Compositor::start();
    let mut sol = compositor.open(&mut compositor.sol(Adapter::Absent, ""));
    let owner = compositor.copy("DU 0\n");
    kill_process(Pid::from_child(&owner.0), Signal::STOP).unwrap();
    compositor.finish_shortcuts("v");
    kill_process(Pid::from_child(&sol.0), Signal::TERM).unwrap();
    assert_eq!(sol.status(), Some(0));
}

#[test]
#[ignore = "needs sway"]
fn ctrl_with_a_dead_key_leaves_the_next_letter_alone() {
    let (compositor, folder) = (Compositor::start(), Folder::new());
    let mut command = compositor.sol(Adapter::Absent, "");
    command.args(["--serial", "stdio"]).stdin(Stdio::piped());
    let _sol = compositor.open(command.stdout(fs::File::create(folder.path("sent")).unwrap()));
    // Each waits for the last: winit combines keys that reach it together before we see the first.
    for (keys, expected) in [
        ("TERM -k Return -M ctrl -k dead_circumflex -m ctrl", "\x1E"),
        ("A", "\x1EA"),
        ("-k dead_circumflex -k space", "\x1EA^"),
    ] {
        compositor.keys(keys);
        eventually(|| {
            let sent = fs::read_to_string(folder.path("sent")).unwrap();
            if sent == expected { Ok(()) } else { Err(format!("{sent:?} was sent")) }
        });
    }
}
