//! A session with a scripted view.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::net::TcpStream;
use std::path::Path;
use std::rc::Rc;
use std::time::{Duration, Instant};

use glasstty_host::serial::Line;
use glasstty_host::{Event, Request, Session, Setup, Speed, Status, Stop, View, describe};
use glasstty_machine::{Machine, Time};

/// Stores each key that it takes, from 0000 upwards.
const RECORDER: &str = "
        ORG  0C000H
        NOP
        JMP  START
START:  LXI  H,0
POLL:   IN   0FAH
        RRC
        JC   POLL
        IN   0FCH
        MOV  M,A
        INX  H
        JMP  POLL
";

#[derive(Default)]
struct User {
    events: VecDeque<Event>,
    pictures_seen: u128,
    /// The machine's time in each picture while paused. After three, the user goes on.
    seen_paused: Vec<Time>,
    messages: Vec<String>,
}

struct ScriptedView(Rc<RefCell<User>>);

impl View for ScriptedView {
    fn show(&mut self, machine: &Machine, status: &Status) {
        let mut user = self.0.borrow_mut();
        user.pictures_seen += 1;
        if status.is_paused {
            user.seen_paused.push(machine.now());
            if user.seen_paused.len() == 3 {
                user.events.push_back(Event::Request(Request::Pause));
            }
        }
    }

    fn wait(&mut self, _: Duration) -> Option<Event> {
        self.0.borrow_mut().events.pop_front()
    }

    fn notify(&mut self, message: &str) {
        self.0.borrow_mut().messages.push(message.into());
    }
}

fn session(events: impl Into<VecDeque<Event>>) -> (Session, Rc<RefCell<User>>) {
    let mut machine = Setup::default().build(&describe(Path::new("sol20")).unwrap()).unwrap();
    let (start, code) = glasstty_asm::assemble(RECORDER).unwrap().image(0);
    for (address, byte) in (start..).zip(code) {
        machine.poke(address, byte).unwrap();
    }
    let user = Rc::new(RefCell::new(User { events: events.into(), ..User::default() }));
    (Session::new(machine, Speed::MAX, Some(Box::new(ScriptedView(user.clone())))), user)
}

#[test]
fn host_keys_take_their_meaning_from_the_description() {
    let [up, unused, delete] = ["Up", "PageDown", "Delete"].map(Event::Key);
    let (mut session, _) = session([Event::Character(b'1'), up, unused, delete]);
    assert_eq!(session.run(Duration::from_secs(1), |_| false), Stop::Limit);
    assert_eq!([0, 1, 2].map(|address| session.machine().peek(address)), [b'1', 0x97, 0x7F]);
}

#[test]
fn a_paste_gives_one_return_for_each_line_end_and_reports_what_it_skips() {
    let (mut session, user) = session([Event::Paste("1\r2\n3\r\n\né\u{80}4".into())]);
    session.run(Duration::from_secs(2), |_| false);
    let typed: Vec<u8> = (0..8).map(|address| session.machine().peek(address)).collect();
    assert_eq!(typed, b"1\r2\r3\r\r4");
    assert_eq!(user.borrow().messages, ["paste: skipped 'é' and 1 more that the keyboard lacks"]);
}

#[test]
fn a_paste_from_a_web_page_types_plain_blanks() {
    let (mut session, user) = session([Event::Paste("1\u{A0}2\u{200B}3".into())]);
    session.run(Duration::from_secs(2), |_| false);
    let typed: Vec<u8> = (0..4).map(|address| session.machine().peek(address)).collect();
    assert_eq!(typed, b"1 23");
    assert!(user.borrow().messages.is_empty());
}

#[test]
fn a_closed_view_ends_this_run_and_every_later_one() {
    let (mut session, _) = session([Event::Quit]);
    session.run_until_closed();
    let closed_at = session.machine().now();
    assert_eq!(session.run(Duration::from_secs(1), |_| false), Stop::Quit);
    assert!(session.machine().now() == closed_at);
}

#[test]
fn at_full_speed_pictures_come_at_the_hosts_rate() {
    let start = Instant::now();
    let (mut session, user) = session([]);
    assert_eq!(session.run(Duration::from_secs(20), |machine| machine.frames() == 600), Stop::Done);
    // A slow host only raises the bound.
    let most = start.elapsed().as_millis() / 16 + 1;
    assert!((1..=most).contains(&user.borrow().pictures_seen));
}

/// Makes a request, lets a moment pass, and gives the answer.
fn ask(session: &mut Session, user: &RefCell<User>, request: Request) -> String {
    user.borrow_mut().events.push_back(Event::Request(request));
    session.run(Duration::from_millis(1), |_| false);
    std::mem::take(&mut user.borrow_mut().messages).join("\n")
}

fn millis(session: &Session) -> u128 {
    session.machine().duration(session.machine().now()).as_millis()
}

#[test]
fn a_paste_of_57_kb_arrives_whole() {
    let text: String = (0..5700).map(|line| format!("LINE {line:04}\n")).collect();
    let (mut session, _) = session([Event::Paste(text.clone())]);
    session.run(Duration::from_millis(50), |_| false);
    // The recorder would run out of RAM, so it is sent back to the start half-way.
    let mut typed = Vec::new();
    for left in [30_000, 0] {
        let stop = session.run(Duration::from_secs(900), |machine| machine.keys_waiting() <= left);
        assert_eq!(stop, Stop::Done);
        session.run(Duration::from_millis(1), |_| false);
        let mut registers = session.machine().cpu().unwrap().registers;
        typed.extend((0..registers.hl()).map(|address| session.machine().peek(address)));
        (registers.h, registers.l) = (0, 0);
        session.machine_mut().set_registers(registers).unwrap();
    }
    assert!(typed == text.replace('\n', "\r").as_bytes());
}

#[test]
fn a_paused_machine_stands_still_but_is_shown_and_then_finishes_its_run() {
    let (mut session, user) = session([Event::Request(Request::Pause)]);
    assert_eq!(session.run(Duration::from_millis(100), |_| false), Stop::Limit);
    let seen = &user.borrow().seen_paused;
    assert!(seen.len() == 3 && seen[0] == seen[2]);
    assert_eq!((session.machine().duration(seen[0]).as_millis(), millis(&session)), (20, 100));
}

#[test]
fn rewinding_goes_back_five_seconds_or_to_the_start_and_the_run_keeps_its_length() {
    let (mut session, user) = session([]);
    session.run(Duration::from_secs(7), |_| false);
    user.borrow_mut().events.push_back(Event::Request(Request::Rewind));
    session.run(Duration::from_secs(1), |_| false);
    assert_eq!(millis(&session), 3000);
    let answers = ask(&mut session, &user, Request::Rewind);
    assert_eq!(answers, "went back 5.0 seconds\nwent back 3.0 seconds");
    assert_eq!(millis(&session), 0);
}

#[test]
fn a_switch_goes_round_at_its_ends() {
    let (mut session, user) = session([]);
    for (steps, position) in [(1, "75"), (3, "300"), (-6, "2400")] {
        assert_eq!(ask(&mut session, &user, Request::Turn { switch: "baud".into(), steps }), "");
        assert_eq!(session.machine().position("baud"), Some(position));
    }
}

#[test]
fn a_dropped_file_is_loaded_mounted_or_restored_by_its_content() {
    let folder = tempfile::tempdir().unwrap();
    let (mut session, user) = session([]);
    session.save(&folder.path().join("snapshot")).unwrap();
    let drop = |session: &mut Session, name: &str, content: &[u8]| {
        let path = folder.path().join(name);
        if !content.is_empty() {
            std::fs::write(&path, content).unwrap();
        }
        ask(session, &user, Request::Open(path))
    };
    assert!(drop(&mut session, "a", b"EN 1000\n1000: 12 34/\n").ends_with("a at 1000"));
    assert!(drop(&mut session, "b", b":011002005697\n:00000001FF\n").ends_with("b at 1002"));
    // Its first record fits, and its second does not.
    let misfit = drop(&mut session, "c", b":011003007874\n:01C00000003F\n:00000001FF\n");
    assert!(misfit.ends_with("c: there is no RAM at C000"), "{misfit}");
    let loaded = |session: &Session| [0, 1, 2, 3].map(|at| session.machine().peek(0x1000 + at));
    assert_eq!(loaded(&session), [0x12, 0x34, 0x56, 0]);
    assert!(drop(&mut session, "snapshot", b"").starts_with("restored "));
    assert_eq!(loaded(&session), [0; 4]);

    let tape = glasstty_roms::image("sol20-demo").unwrap();
    assert!(drop(&mut session, "d", tape).ends_with("d is in deck 1"));
    assert!(drop(&mut session, "e", &[0xE5; 89_600]).ends_with("e is in drive 1"));
    assert!(session.tapes()[0].deck.has_tape && session.disks()[0].geometry.is_some());
    assert!(drop(&mut session, "f", b"A letter").contains("f: a text file"));
    assert!(drop(&mut session, "", b"").contains(": it holds no known dump"));
}

#[test]
fn escape_cancels_a_paste_even_when_a_rewind_has_brought_it_back() {
    let (mut session, user) = session([Event::Paste("1".repeat(20_000))]);
    let escape = |session: &mut Session| {
        user.borrow_mut().events.push_back(Event::Character(0x1B));
        session.run(Duration::from_secs(1), |_| false);
        assert_eq!(session.machine().keys_waiting(), 0);
        let count = session.machine().cpu().unwrap().registers.hl();
        session.machine().peek(count - 1)
    };
    session.run(Duration::from_secs(6), |_| false);
    assert_eq!(escape(&mut session), b'1');
    ask(&mut session, &user, Request::Rewind);
    assert!(session.machine().keys_waiting() > 1000);
    assert_eq!(escape(&mut session), b'1');
    assert_eq!(escape(&mut session), 0x1B);
}

/// Pauses the machine, calls its line, and goes on only when it is told of the call.
struct Caller {
    address: String,
    call: Option<TcpStream>,
    event: Option<Event>,
    deadline: Instant,
}

impl View for Caller {
    fn show(&mut self, _: &Machine, status: &Status) {
        assert!(Instant::now() < self.deadline, "no word of the call");
        if status.is_paused && self.call.is_none() {
            self.call = Some(TcpStream::connect(&self.address).unwrap());
        }
    }

    fn wait(&mut self, timeout: Duration) -> Option<Event> {
        std::thread::sleep(timeout);
        self.event.take()
    }

    fn notify(&mut self, message: &str) {
        if let Some(address) = message.strip_prefix("listening on ") {
            self.address = address.into();
        } else if message.contains("connected to") {
            self.event = Some(Event::Request(Request::Pause));
        }
    }
}

#[test]
fn news_of_the_line_comes_while_the_machine_is_paused() {
    let machine = Setup::default().build(&describe(Path::new("sol20")).unwrap()).unwrap();
    let line = Line::open(&"listen:0".parse().unwrap(), &machine).unwrap();
    let caller = Caller {
        address: String::new(),
        call: None,
        event: Some(Event::Request(Request::Pause)),
        deadline: Instant::now() + Duration::from_secs(30),
    };
    let mut session = Session::new(machine, Speed::MAX, Some(Box::new(caller)));
    session.attach(line);
    assert_eq!(session.run(Duration::from_millis(100), |_| false), Stop::Limit);
}

/// A session on a built-in machine with its own firmware and tape.
fn built_in(name: &str) -> (Session, Rc<RefCell<User>>) {
    let setup = Setup::default();
    let mut machine = setup.build(&describe(Path::new(name)).unwrap()).unwrap();
    let mounts = setup.mount(&mut machine).unwrap();
    let user = Rc::<RefCell<User>>::default();
    let mut session = Session::new(machine, Speed::MAX, Some(Box::new(ScriptedView(user.clone()))));
    session.mount(mounts);
    (session, user)
}

#[test]
fn the_tape_can_be_wound_back() {
    let (mut sol, user) = built_in("sol20");
    let position = |sol: &Session| sol.machine().decks().next().unwrap().position.as_secs();
    sol.machine_mut().type_codes(b"CAT\r").unwrap();
    sol.run(Duration::from_secs(5), |_| false);
    assert!(position(&sol) > 1);
    assert_eq!(ask(&mut sol, &user, Request::RewindTapes), "the tape is at its start");
    assert_eq!(position(&sol), 0);

    let (mut bell, user) = built_in("bell");
    assert_eq!(ask(&mut bell, &user, Request::RewindTapes), "there is no tape");
}

#[test]
fn typing_on_a_terminal_with_nothing_on_its_line_is_remarked_on_once() {
    let (mut bell, user) = built_in("bell");
    bell.run(Duration::from_secs(1), |_| false);
    assert!(user.borrow().messages.is_empty());
    bell.machine_mut().type_codes(b"hello").unwrap();
    bell.run(Duration::from_secs(1), |_| false);
    let messages = &user.borrow().messages;
    assert!(messages.len() == 1 && messages[0].contains("--serial"), "{messages:?}");
}
