use serde_json::{Value, json};

use crate::emulator::Emulator;

/// The page, as far as the binding can tell.
struct Page(Emulator);

impl Page {
    fn with(machine: &str) -> Self {
        let mut page = Self(Emulator::default());
        page.ask(json!({ "op": "start", "machine": machine, "switches": [] }));
        page
    }

    fn send(&mut self, call: Value, bytes: &[u8]) -> (Value, Vec<u8>) {
        let (json, bytes) = self.0.answer(call.to_string().as_bytes(), bytes);
        (serde_json::from_str(&json).unwrap(), bytes)
    }

    #[track_caller]
    fn ask(&mut self, call: Value) -> Value {
        let (mut reply, _) = self.send(call, &[]);
        reply.get_mut("ok").map(Value::take).unwrap_or_else(|| panic!("{reply}"))
    }

    /// Runs for some seconds, and gives all that was in one of the answer's lists.
    fn run(&mut self, seconds: usize, list: &str) -> Vec<Value> {
        let run = json!({ "op": "run", "milliseconds": 1000, "wantsSound": false });
        (0..seconds).flat_map(|_| self.ask(run.clone())[list].as_array().unwrap().clone()).collect()
    }

    fn text(&mut self) -> String {
        self.ask(json!({ "op": "describe" }))["text"].as_str().unwrap().into()
    }

    fn key(&mut self, key: &str, is_down: bool) -> Value {
        self.ask(json!({
            "op": "key", "isDown": is_down, "key": key, "code": key,
            "shift": false, "control": false, "alt": false, "meta": false, "repeat": false,
        }))
    }
}

#[test]
fn keys_go_to_the_machine_or_are_left_to_the_page() {
    let mut page = Page::with("sol20");
    assert_eq!(page.key("q", true), json!({ "isTaken": true, "shortcut": null }));
    page.key("q", false);
    assert_eq!(page.key("F12", true), json!({ "isTaken": false, "shortcut": null }));
    assert_eq!(page.key("F1", true)["shortcut"], "help");
    page.run(1, "notices");
    assert!(page.text().contains(">Q"));
}

#[test]
fn what_the_guest_saves_is_reported_and_starts_on_another_page() {
    let (mut page, deck) = (Page::with("sol20"), json!({ "deck": 0 }));
    page.ask(json!({ "op": "insert", "place": deck, "name": "mine.cas" }));
    // LXI H,0CE00H / MVI M,'#' / HLT
    page.ask(json!({ "op": "paste", "text": "EN 100\n21 00 CE 36 23 76/\nSAVE MINE 100 105\n" }));
    assert!(page.run(15, "written").contains(&deck));
    page.ask(json!({ "op": "goBack" }));
    let (_, tape) = page.send(json!({ "op": "read", "place": deck }), &[]);

    let mut other = Page::with("bell");
    let (opened, _) = other.send(json!({ "op": "open", "name": "any" }), &tape);
    assert_eq!((&opened["ok"]["info"]["name"], &opened["ok"]["place"]), (&json!("sol20"), &deck));
    other.run(15, "notices");
    assert!(other.text().contains('#'));
}

#[test]
fn a_port_hears_of_new_settings_between_the_right_bytes() {
    let mut page = Page::with("bell");
    page.run(1, "line");
    page.send(json!({ "op": "line", "modem": { "cts": true, "dsr": true, "dcd": true } }), b"HI");
    page.ask(json!({ "op": "paste", "text": "ab" }));
    let events = page.run(1, "line");
    assert_eq!(events[0]["settings"]["port"]["baudRate"], 9600);
    assert_eq!(events[1..], [json!({ "bytes": b"ab" })]);
    assert!(page.text().starts_with("HI"));
    page.ask(json!({ "op": "set", "name": "baud", "position": "300" }));
    assert_eq!(page.run(1, "line")[0]["settings"]["port"]["baudRate"], 300);
}

#[test]
fn a_file_that_is_refused_is_named_and_the_machine_runs_on() {
    let mut page = Page::with("vt100");
    for (bytes, cause) in [(&b"abc"[..], "SHA-1"), (b"nonesuch = 1\n", "nonesuch"), (b"", "empty")]
    {
        let (reply, _) = page.send(json!({ "op": "open", "name": "bad" }), bytes);
        let error = reply["error"].as_str().unwrap();
        assert!(error.starts_with("bad: ") && error.contains(cause), "{error}");
    }
    assert_eq!(page.ask(json!({ "op": "info" }))["name"], "vt100");
}

#[test]
fn only_the_rows_that_change_are_shown_again() {
    let mut page = Page::with("sol20");
    page.ask(
        json!({ "op": "look", "width": 640, "height": 480, "phosphor": "green", "isSharp": false }),
    );
    let show = |page: &mut Page| {
        page.run(1, "notices");
        page.send(json!({ "op": "show", "now": 0, "isFast": false }), &[]).1
    };
    let whole = show(&mut page);
    assert_eq!(whole.len(), 640 * 480 * 4);
    assert!(whole.chunks(4).any(|pixel| pixel[1] > 200 && pixel[0] < pixel[1] && pixel[3] == 0xFF));
    assert!(show(&mut page).is_empty());
    page.ask(json!({ "op": "paste", "text": "A" }));
    assert!((1..whole.len() / 8).contains(&show(&mut page).len()));
}
