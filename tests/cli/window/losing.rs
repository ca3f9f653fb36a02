//! A display that goes away under the window.

use std::fs;
use std::process::{Command, Stdio};

use x11rb::protocol::xproto::ConnectionExt;

use super::desktop::*;
use super::wayland::Compositor;
use crate::support::Folder;

const LOST: &str = "glasstty: cannot keep the window open: the connection to the display was lost";
const BACK_ENDS: [(Adapter, &str); 2] = [(Adapter::Absent, "cpu"), (Adapter::Lavapipe, "gpu")];

/// Records on a tape, and leaves the motor on with no pause, so that only the end of the run saves
/// it. Then it tells the printer, and keeps the picture changing.
const RECORDER: &str = "
        MVI  A,80H
        OUT  0FAH
        MVI  B,8
WAIT:   IN   0FAH
        RLC
        JNC  WAIT
        MVI  A,'R'
        OUT  0FBH
        DCR  B
        JNZ  WAIT
        OUT  0FDH
MOVE:   INR  A
        STA  0CFFFH
        MOV  B,A
        IN   0FAH
        RLC
        MOV  A,B
        JNC  MOVE
        OUT  0FBH
        JMP  MOVE
";

#[track_caller]
fn assert_plain_end(sol: Process) {
    let (status, errors) = sol.outcome();
    assert_eq!((status, errors.lines().last()), (Some(2), Some(LOST)), "{errors}");
    assert!(errors.lines().all(|line| line.starts_with("glasstty: ")), "{errors}");
}

/// The files of a Sol that has much to lose.
struct Stakes(Folder);

impl Stakes {
    fn new(command: &mut Command) -> Self {
        let folder = Folder::new();
        fs::create_dir(folder.path("tapes")).unwrap();
        let program = folder.assemble("recorder.bin", RECORDER);
        command.env("TMPDIR", folder.path("")).stderr(Stdio::piped());
        command.args(["--serial", &format!("pty:{}", folder.path("link").display())]);
        command.arg("--printer").arg(folder.path("printed"));
        command.arg("--tape").arg(folder.path("tapes/new.svt"));
        command.args(["--tape-speed", "real", "--load", &format!("{}@0", program.display())]);
        command.args(["-c", "expect >", "-c", r"type EX 0\r"]);
        Self(folder)
    }

    fn await_recording(&self) {
        let printed = || fs::read(self.0.path("printed")).unwrap_or_default();
        eventually(|| printed().pop().ok_or("nothing is recorded".into()));
        assert!(self.0.path("link").is_symlink());
    }

    #[track_caller]
    fn assert_kept(&self, sol: Process) {
        assert_plain_end(sol);
        assert!(!self.0.path("link").is_symlink());
        let tape = fs::read_to_string(self.0.path("tapes/new.svt")).unwrap();
        assert!(tape.replace(' ', "").contains(&"52".repeat(6)), "{tape}");
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn losing_the_x_server_saves_the_tape_and_removes_the_link() {
    for (adapter, renderer) in BACK_ENDS {
        let desktop = Desktop::start();
        let mut command = desktop.sol(adapter, renderer);
        let stakes = Stakes::new(&mut command);
        let sol = desktop.find(Process(command.spawn().unwrap())).process;
        stakes.await_recording();
        drop(desktop);
        stakes.assert_kept(sol);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn being_cut_off_by_the_x_server_saves_the_tape_and_removes_the_link() {
    for (adapter, renderer) in BACK_ENDS {
        let desktop = Desktop::start();
        let mut command = desktop.sol(adapter, renderer);
        let stakes = Stakes::new(&mut command);
        let window = desktop.find(Process(command.spawn().unwrap()));
        stakes.await_recording();
        let (server, _) = x11rb::connect(Some(&desktop.display)).unwrap();
        server.kill_client(window.id).unwrap().check().unwrap();
        stakes.assert_kept(window.process);
    }
}

#[test]
#[ignore = "needs sway"]
fn losing_the_compositor_saves_the_tape_and_removes_the_link() {
    for (adapter, renderer) in BACK_ENDS {
        let compositor = Compositor::start();
        let mut command = compositor.sol(adapter, renderer);
        let stakes = Stakes::new(&mut command);
        let sol = compositor.open(&mut command);
        stakes.await_recording();
        drop(compositor);
        stakes.assert_kept(sol);
    }
}

#[test]
#[ignore = "needs sway"]
fn a_sleeping_window_that_loses_its_compositor_says_so_plainly() {
    for (adapter, renderer) in BACK_ENDS {
        let compositor = Compositor::start();
        let sol = compositor.open(compositor.sol(adapter, renderer).stderr(Stdio::piped()));
        drop(compositor);
        assert_plain_end(sol);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn a_tape_that_cannot_be_saved_is_reported_as_well_as_the_loss() {
    let desktop = Desktop::start();
    let mut command = desktop.sol(Adapter::Absent, "");
    let stakes = Stakes::new(&mut command);
    let sol = desktop.find(Process(command.spawn().unwrap())).process;
    stakes.await_recording();
    fs::remove_dir_all(stakes.0.path("tapes")).unwrap();
    drop(desktop);
    let (status, errors) = sol.outcome();
    assert_eq!(status, Some(2));
    assert!(errors.split_once(LOST).is_some_and(|(_, rest)| rest.contains("new.svt")), "{errors}");
}

#[test]
#[ignore = "needs Xvfb"]
fn a_display_that_is_lost_at_the_debuggers_prompt_ends_the_run() {
    let desktop = Desktop::start();
    let mut command = desktop.sol(Adapter::Absent, "");
    command.arg("--debug").stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped());
    let window = desktop.find(Process(command.spawn().unwrap()));
    let is_drawn = || window.grab().levels.iter().any(|&level| level > 0);
    eventually(|| is_drawn().then_some(()).ok_or("nothing is drawn".into()));
    let sol = window.process;
    drop(desktop);
    sol.assert_error(LOST);
}
