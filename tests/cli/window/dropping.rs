//! Dropping a file on the window, as a file manager does by the XDND protocol.

use std::path::Path;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::*;
use x11rb::wrapper::ConnectionExt as _;

use super::desktop::{Adapter, Desktop, Process, Window, screenshot_after};
use crate::opening::set;
use crate::support::{Folder, headless};

fn drop_file(window: &Window, path: &Path) {
    let (server, screen) = x11rb::connect(Some(&window.desktop.display)).unwrap();
    let atom =
        |name: &str| server.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom;
    let (source, root) = (server.generate_id().unwrap(), server.setup().roots[screen].root);
    let (class, plain) = (WindowClass::INPUT_ONLY, CreateWindowAux::new());
    server.create_window(0, source, root, 0, 0, 1, 1, 0, class, 0, &plain).unwrap();
    server.set_selection_owner(source, atom("XdndSelection"), x11rb::CURRENT_TIME).unwrap();
    let send = |name, data: [u32; 5]| {
        let message = ClientMessageEvent::new(32, window.id, atom(name), data);
        server.send_event(false, window.id, EventMask::NO_EVENT, message).unwrap().check().unwrap();
    };

    send("XdndEnter", [source, 5 << 24, atom("text/uri-list"), 0, 0]);
    send("XdndPosition", [source, 0, 0, 0, atom("XdndActionCopy")]);
    let asked = loop {
        if let Event::SelectionRequest(request) = server.wait_for_event().unwrap() {
            break request;
        }
    };
    let SelectionRequestEvent { requestor, selection, target, property, time, .. } = asked;
    let list = format!("file://{}\r\n", path.display()).replace(' ', "%20");
    server
        .change_property8(PropMode::REPLACE, requestor, property, target, list.as_bytes())
        .unwrap();
    let response_type = SELECTION_NOTIFY_EVENT;
    let answer = SelectionNotifyEvent {
        response_type,
        sequence: 0,
        time,
        requestor,
        selection,
        target,
        property,
    };
    server.send_event(false, requestor, EventMask::NO_EVENT, answer).unwrap();
    send("XdndDrop", [source, 0, 0, 0, 0]);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_dropped_program_is_loaded() {
    let (desktop, folder) = (Desktop::start(), Folder::new());
    let window = desktop.open(&mut desktop.sol(Adapter::Absent, ""));
    drop_file(&window, &folder.write("a program.ent", "EN CE00\nCE00: 48 49/\n"));
    window.await_picture(&screenshot_after(&["poke CE00 48 49"]));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_dropped_snapshot_brings_its_own_machine() {
    let (desktop, folder) = (Desktop::start(), Folder::new());
    headless("sol20")
        .commands(["wait 1s", "poke CE00 48 49", "save state"])
        .inside(&folder)
        .stdout();
    let bell = desktop.machine("bell", Adapter::Absent, "").spawn().unwrap();
    let window = desktop.find(Process(bell));
    drop_file(&window, &folder.path("state"));
    window.await_picture(&screenshot_after(&["poke CE00 48 49"]));
}

/// Its test is elsewhere, as those of the window need no corpus.
pub fn assert_roms_restart_their_machine_or_bring_it() {
    let (desktop, folder) = (Desktop::start(), Folder::new());
    let picture = |path: &Path| headless(path).commands(["wait 1s"]).screenshot();
    let consol = folder.write("consol", set(&["sol/consol.bin", "sol/6575.bin"]));
    let solos = folder.write("solos", set(&["sol/solos.bin", "sol/6574.bin"]));
    let bell = desktop.machine("bell", Adapter::Absent, "").spawn().unwrap();
    let window = desktop.find(Process(bell));
    for roms in [consol, solos] {
        drop_file(&window, &roms);
        window.await_picture(&picture(&roms));
    }
}
