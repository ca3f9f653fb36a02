//! The window, each test on an X server or a compositor of its own. `.ci/run` lists the packages that they need.

mod controls;
mod desktop;
pub mod dropping;
mod holding;
mod losing;
mod starting;
pub mod vt100;
mod wayland;

use std::process::{Command, Stdio};

use self::desktop::*;
use crate::support::{Folder, glasstty};

/// Types, resizes and closes; gives whether lavapipe drew the picture.
fn use_a_sol(adapter: Adapter, renderer: &str) -> bool {
    let desktop = Desktop::start();
    let window = desktop.open(&mut desktop.sol(adapter, renderer));
    let expected = screenshot_after(&[r"type DU C000 C03F\r"]);
    assert!(window.grab().wrong_dots(&expected) > 1000);

    window.keys("D U space C 0 0 0 space C 0 3 F Return");
    let grab = window.await_picture(&expected);
    assert_eq!((grab.width, grab.height), (900, 708));

    // As fast as a drag does, so that frames are drawn for sizes that are already out of date.
    let drag = (0..100).map(|step| format!(" windowsize {} {} 700", window.id, 900 + step * 3));
    desktop.client(&format!("xdotool{}", drag.collect::<Vec<_>>().join(" sleep 0.005")));
    for (width, height) in [(1501, 803), (977, 1111)] {
        window.resize(1, 1);
        window.resize(width, height);
        let grab = window.await_picture(&expected);
        assert_eq!((grab.width, grab.height), (width, height));
    }

    let used_lavapipe = window.draws_with_lavapipe();
    window.close();
    used_lavapipe
}

#[test]
#[ignore = "needs Xvfb"]
fn a_sol_can_be_used_with_no_gpu_adapter() {
    assert!(!use_a_sol(Adapter::Absent, ""));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_sol_can_be_used_through_a_gpu_adapter() {
    assert!(use_a_sol(Adapter::Lavapipe, "gpu"));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_software_adapter_is_passed_over() {
    assert!(!use_a_sol(Adapter::Lavapipe, ""));
}

#[test]
#[ignore = "needs Xvfb"]
fn both_back_ends_show_the_same_pixels() {
    let [gpu, cpu] = ["gpu", "cpu"].map(|renderer| {
        let desktop = Desktop::start();
        let window = desktop.open(&mut desktop.sol(Adapter::Lavapipe, renderer));
        let grab = window.await_picture(&screenshot_after(&[]));
        grab.levels[..grab.status_top() * grab.width].to_vec()
    });
    assert!(gpu == cpu);
}

#[test]
#[ignore = "needs Xvfb"]
fn the_window_grows_with_the_scale_factor() {
    for (factor, size) in [("1.25", (1125, 885)), ("1.5", (1350, 1062))] {
        let desktop = Desktop::start();
        let mut command = desktop.sol(Adapter::Absent, "");
        let grab = desktop.open(command.env("WINIT_X11_SCALE_FACTOR", factor)).grab();
        assert_eq!((grab.width, grab.height), size);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn keys_follow_a_german_layout() {
    let desktop = Desktop::start();
    desktop.client("setxkbmap de");
    let window = desktop.open(&mut desktop.sol(Adapter::Absent, ""));
    // X key codes: the key that is Y in the US; AltGr+Q; ä; dead ^ and space; dead ^ and A.
    window.keys("29 108+24 48 49 65 49 38 ctrl+m");
    window.await_picture(&screenshot_after(&[r"type Z@^\r"]));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_dead_key_in_a_chord_leaves_the_next_letter_alone() {
    let desktop = Desktop::start();
    desktop.client("setxkbmap de");
    let window = desktop.open(&mut desktop.sol(Adapter::Absent, ""));
    // Dead ´ with Ctrl and with Super, dead ^ with Ctrl, and then dead ^ as an accent.
    window.keys("37+21 A 133+21 B 37+49 E 49 65");
    window.await_picture(&screenshot_after(&[r"type ABE^"]));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_machine_at_full_speed_still_takes_keys_and_closes() {
    let desktop = Desktop::start();
    let window = desktop.open(desktop.sol(Adapter::Absent, "").args(["--speed", "max"]));
    window.keys("F A S T");
    window.await_picture(&screenshot_after(&["type FAST"]));
    window.close();
}

fn start_to_fail(command: &mut Command) -> Process {
    Process(command.stderr(Stdio::piped()).spawn().unwrap())
}

#[test]
#[ignore = "needs Xvfb"]
fn a_gpu_that_is_asked_for_and_absent_is_an_error() {
    let desktop = Desktop::start();
    start_to_fail(&mut desktop.sol(Adapter::Absent, "gpu")).assert_error("no GPU can be used");
}

#[test]
#[ignore = "needs Xvfb"]
fn a_library_that_will_not_load_is_named() {
    let desktop = Desktop::start();
    for (library, sonames) in [("libxkbcommon-x11", [".so", ".so.0"]), ("libXi", [".so", ".so.6"])]
    {
        let folder = Folder::new();
        for soname in sonames {
            folder.write(&format!("{library}{soname}"), "not a library");
        }
        let mut command = desktop.sol(Adapter::Absent, "");
        start_to_fail(command.env("LD_LIBRARY_PATH", folder.path(""))).assert_error(library);
    }
}

#[test]
fn having_no_display_is_an_error_that_says_so() {
    glasstty(["sol20"]).run().assert_error(&["cannot open a window", "no display"]);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_paused_window_marks_the_beam_and_closes_while_the_prompt_waits() {
    use std::io::Write;

    let desktop = Desktop::start();
    let mut command = desktop.sol(Adapter::Absent, "");
    command.args(["--debug", "-c", "expect >", "-c", "wait 60f"]).stdin(Stdio::piped());
    // The mark hides some dots, so the window's first picture is not awaited.
    let mut process = Process(command.spawn().unwrap());
    let mut input = process.0.stdin.take().unwrap();
    let window = desktop.find(process);
    let marked_row = |other_than: Option<usize>| {
        eventually(|| {
            let grab = window.grab();
            let is_dashed = |row: &[u8]| row.iter().filter(|&&level| level > 40).count() > 300;
            let row = grab.levels.chunks(grab.width).take(grab.status_top()).position(is_dashed);
            row.filter(|_| row != other_than).ok_or("no new mark".into())
        })
    };
    let first = marked_row(None);
    writeln!(input, "wait 8ms").unwrap();
    marked_row(Some(first));
    window.close();
}

#[test]
#[ignore = "needs Xvfb"]
fn f12_with_no_terminal_says_so_and_the_machine_runs_on() {
    let desktop = Desktop::start();
    let mut command = desktop.sol(Adapter::Absent, "");
    let mut window = desktop.open(command.stdin(Stdio::null()).stderr(Stdio::piped()));
    let errors = window.process.0.stderr.take().unwrap();
    window.keys("F12 D U space 0 space F Return");
    window.await_picture(&screenshot_after(&[r"type DU 0 F\r"]));
    window.close();
    assert!(std::io::read_to_string(errors).unwrap().contains("needs a terminal"));
}
