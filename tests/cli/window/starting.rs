//! Finding a display.

use std::os::unix::net::UnixListener;
use std::process::Stdio;

use super::desktop::*;
use crate::support::Folder;

#[test]
#[ignore = "needs Xvfb"]
fn a_stale_wayland_display_gives_way_to_x() {
    let (desktop, folder) = (Desktop::start(), Folder::new());
    drop(UnixListener::bind(folder.path("left")).unwrap());
    let rude = UnixListener::bind(folder.path("rude")).unwrap();
    std::thread::spawn(move || rude.incoming().for_each(drop));
    for name in ["absent", "left", "rude"] {
        let mut command = desktop.sol(Adapter::Absent, "");
        command.env("XDG_RUNTIME_DIR", folder.path("")).env("WAYLAND_DISPLAY", name);
        desktop.open(&mut command).close();
    }
}

#[test]
fn a_stale_wayland_display_with_no_other_is_an_error_that_says_so() {
    let folder = Folder::new();
    let mut command = drawn_by("sol20", Adapter::Absent, "");
    command.env("WAYLAND_DISPLAY", folder.path("absent")).stderr(Stdio::piped());
    Process(command.spawn().unwrap()).assert_error("no compositor answers at WAYLAND_DISPLAY");
}

#[test]
#[ignore = "needs Xvfb"]
fn mesas_search_for_a_compositor_prints_nothing() {
    let desktop = Desktop::start();
    for renderer in ["", "gpu"] {
        let mut command = desktop.sol(Adapter::Lavapipe, renderer);
        command.env_remove("NODEVICE_SELECT").env_remove("XDG_RUNTIME_DIR");
        let mut window = desktop.open(command.stderr(Stdio::piped()));
        let errors = window.process.0.stderr.take().unwrap();
        window.close();
        assert_eq!(std::io::read_to_string(errors).unwrap(), "");
    }
}
