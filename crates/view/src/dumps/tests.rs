use super::*;

/// Machine, slot, title, offset, and whether it is a chip. Each dump is its title, over and over.
const ROWS: [(&str, &str, &str, usize, bool); 11] = [
    ("sol20", "program", "usual", 0, false),
    ("sol20", "program", "rare", 0, false),
    ("sol20", "font", "letters", 0, false),
    ("bell", "program", "ring", 0, false),
    ("bell", "font", "chimes", 0, false),
    ("vdm1", "program", "low", 0, false),
    ("vdm1", "program", "high", 0x3800, false),
    ("vt100", "program", "one", 0, true),
    ("vt100", "program", "two", 0x800, true),
    ("vt100", "program", "three", 0x1000, true),
    ("vt100", "program", "four", 0x1800, true),
];

fn content(title: &str) -> Vec<u8> {
    title.bytes().cycle().take(0x800).collect()
}

fn dumps(titles: &[&str]) -> Dumps {
    let row = |(machine, slot, title, offset, is_chip)| {
        let mut dump = DUMPS[0];
        (dump.machine, dump.slot, dump.title) = (machine, slot, title);
        (dump.offset, dump.is_chip, dump.size) = (offset, is_chip, 0x800);
        dump.sha1 = identify::sha1(&content(title)).leak();
        dump
    };
    let mut dumps = Dumps { catalogue: Vec::from(ROWS.map(row)).leak(), ..Dumps::default() };
    for title in titles {
        dumps.add(&format!("{title}.bin"), &content(title)).unwrap();
    }
    dumps
}

fn choose(dumps: &Dumps, machine: &str, slot: &str) -> Result<Option<Choice>, setup::Error> {
    let machine = setup::describe(machine).unwrap();
    dumps.choose(&machine, setup::find_slot(&machine, slot).unwrap())
}

fn chosen(dumps: &Dumps, machine: &str) -> Choice {
    choose(dumps, machine, "program").unwrap().unwrap()
}

fn machines(titles: &[&str]) -> Vec<String> {
    dumps(titles).machines().iter().map(|it| it.name().into()).collect()
}

#[test]
fn the_usual_version_is_taken_and_the_others_are_named() {
    let choice = chosen(&dumps(&["rare", "usual", "usual", "rare", "stranger"]), "sol20");
    assert_eq!(choice.image, content("usual"));
    assert_eq!(choice.account, "program: usual from usual.bin (also there: rare)");
}

#[test]
fn a_fallback_gives_only_what_is_lacking() {
    let both = dumps(&["rare", "high"]).over(&dumps(&["usual", "letters", "low"]));
    assert_eq!(chosen(&both, "sol20").account, "program: rare from rare.bin");
    assert_eq!(choose(&both, "sol20", "font").unwrap().unwrap().image, content("letters"));
    assert_eq!(chosen(&both, "vdm1").image, [vec![0xFF; 0x3800], content("high")].concat());
}

#[test]
fn chips_are_joined_in_order_and_a_missing_one_is_named() {
    let some = dumps(&["four", "one"]);
    let error = choose(&some, "vt100", "program").unwrap_err().to_string();
    assert!(error.contains("one.bin is one, one chip of a set that lacks two, three"), "{error}");
    let all = some.over(&dumps(&["three", "two", "one"]));
    assert_eq!(chosen(&all, "vt100").image, ["one", "two", "three", "four"].map(content).concat());
}

#[test]
fn a_dump_goes_wherever_the_image_that_it_stands_for_does() {
    let all = dumps(&["letters", "ring", "chimes"]);
    let takes = |machine, slot| choose(&all, machine, slot).unwrap().is_some();
    assert!(takes("vdm1", "font") && takes("bell-matrix", "font") && takes("bell", "program"));
    assert!(!takes("bell-matrix", "program") && !takes("vt100", "font"));
}

#[test]
fn the_machines_are_those_that_no_other_outdoes() {
    assert_eq!(machines(&["letters"]), ["sol20"]);
    assert_eq!(machines(&["letters", "low"]), ["vdm1"]);
    assert_eq!(machines(&["letters", "low", "rare", "chimes"]), ["sol20", "bell", "vdm1"]);
    assert!(machines(&["stranger"]).is_empty());
}
