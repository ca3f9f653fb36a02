use std::time::Duration;

use glasstty_machine::{
    Description, Direction, Dot, Error, Machine, Source, Symbol, Time, Traffic,
};
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1976), failure_persistence: None, ..Config::default() }
}

/// A description that may extend a built-in one.
pub fn describe(text: &str) -> Result<Description, Error> {
    Description::parse(Source { name: "board.toml".into(), text: text.into() }, |name, _| {
        let text = glasstty_machines::source(name).ok_or("no such machine")?;
        Ok(Source { name: name.into(), text: text.into() })
    })
}

/// A machine with our own ROMs. Each switch is given as `name=position`.
pub fn build(text: &str, switches: &[&str]) -> Machine {
    let description = describe(text).unwrap();
    let switches = switches.iter().map(|switch| switch.split_once('=').unwrap());
    let switches: Vec<_> =
        switches.map(|(name, position)| (name.into(), position.into())).collect();
    let mut machine = Machine::new(&description, &switches).unwrap();
    for slot in description.rom_slots() {
        if let Some(name) = &slot.builtin {
            let mut image = glasstty_roms::image(name).unwrap().to_vec();
            image.resize(slot.size, 0xFF);
            machine.fit_rom(&slot.name, &image).unwrap();
        }
    }
    machine
}

pub fn built_in(name: &str, switches: &[&str]) -> Machine {
    build(&format!("extends = '{name}'"), switches)
}

/// Assembles `source` into the program ROM. `/` may stand for a line end.
pub fn burn(machine: &mut Machine, source: &str) {
    let (_, mut image) = glasstty_asm::assemble(&source.replace(" / ", "\n ")).unwrap().image(0xFF);
    let slot =
        machine.description().rom_slots().iter().find(|slot| slot.name == "program").unwrap();
    image.resize(slot.size, 0xFF);
    machine.fit_rom("program", &image).unwrap();
}

/// A Sol whose ROM runs `program` and then halts.
pub fn sol_running(program: &str, switches: &[&str]) -> Machine {
    let mut sol = built_in("sol20", switches);
    burn(&mut sol, &format!(" ORG 0C000H / NOP / JMP $+3 / {program} / HLT"));
    sol
}

/// A Bell board whose timer and 8275 can be read and written directly.
pub const OPEN_BELL: &str = "extends = 'bell'
    map = [{ range = '8000-8003', read = ['timer'], write = ['timer'] },
           { range = '9000-9001', read = ['crtc'], write = ['crtc'] }]";

/// Shows eight bytes of RAM by DMA, and keeps changing them.
const RADIO: &str = " ORG 0F800H / JMP $+3 / LXI H,0C001H / MVI M,0 / DCX H / MVI M,3 / MVI M,1 / \
    MVI M,99H / MVI M,93H / LXI H,0E008H / MVI M,80H / MVI L,4 / MVI M,0 / MVI M,10H / INX H / \
    MVI M,7 / MVI M,40H / MVI L,8 / MVI M,0A4H / MVI A,20H / STA 0C001H / \
    SPIN: INR A / ANI 7FH / STA 1002H / JMP SPIN";

/// A rehearsal of a typed key runs far beyond the end of most tests, so those not about typing do without.
pub const TIMED: &str = "parts.keyboard.timed = true";

/// A built-in machine that does not rehearse its keys.
pub fn timed(name: &str) -> Machine {
    build(&format!("extends = '{name}'\n{TIMED}"), &[])
}

/// Each built-in machine with timed keys, and then the one called `rehearsed` as it is.
pub fn every_machine(rehearsed: &'static str) -> impl Iterator<Item = (&'static str, Machine)> {
    let all = glasstty_machines::names().map(|name| (name, timed(name)));
    all.chain([(rehearsed, built_in(rehearsed, &[]))])
}

/// A built-in machine with timed keys and serial input on their way.
pub fn busy(name: &str) -> Machine {
    with_input(name, timed(name))
}

/// Sets keys and serial input on their way to the built-in machine called `name`.
pub fn with_input(name: &str, mut machine: Machine) -> Machine {
    if name == "ap32" {
        burn(&mut machine, include_str!("../cli/ap32.asm"));
    }
    if name == "radio86rk" {
        burn(&mut machine, RADIO);
    }
    if name == "vdm1" {
        burn(&mut machine, include_str!("../cli/vdm1.asm"));
    }
    machine.type_codes(b"DU 0 FF\r").unwrap();
    if machine.line().is_some() {
        machine.send(&b"PACK MY BOX\r\n".repeat(20)).unwrap();
    }
    machine
}

pub fn run_micros(machine: &mut Machine, micros: u64) {
    machine.run_until(machine.now() + machine.time(Duration::from_micros(micros)), |_| false);
}

pub fn run_millis(machine: &mut Machine, millis: u64) {
    run_micros(machine, millis * 1000);
}

pub fn run_frames(machine: &mut Machine, count: u64) {
    let (end, limit) =
        (machine.frames() + count, machine.now() + machine.time(Duration::from_secs(count)));
    assert!(
        machine.run_until(limit, |machine| machine.frames() == end),
        "the machine makes no frames"
    );
}

pub fn seconds(machine: &Machine) -> f64 {
    machine.duration(machine.now()).as_secs_f64()
}

/// The bytes that the guest has sent down its line since the last look, and when each arrived.
pub fn timed_output(machine: &mut Machine) -> Vec<(Time, u8)> {
    let sent = |traffic| match traffic {
        Traffic { time, direction: Direction::FromGuest, symbol: Symbol::Byte(byte), .. } => {
            Some((time, byte))
        }
        _ => None,
    };
    machine.take_traffic().into_iter().filter_map(sent).collect()
}

pub fn sent(machine: &mut Machine) -> Vec<u8> {
    timed_output(machine).into_iter().map(|(_, byte)| byte).collect()
}

pub fn peeks<const N: usize>(machine: &Machine, address: u16) -> [u8; N] {
    std::array::from_fn(|offset| machine.peek(address + offset as u16))
}

/// A piece of the last frame, a string a scanline, with `#` for a lit dot.
pub fn dots(
    machine: &Machine,
    (left, top): (usize, usize),
    (width, height): (usize, usize),
) -> Vec<String> {
    let frame = machine.frame();
    let lines = frame.dots.chunks(frame.width).skip(top).take(height);
    lines
        .map(|line| {
            line[left..][..width]
                .iter()
                .map(|&dot| if dot == Dot::Unlit { '.' } else { '#' })
                .collect()
        })
        .collect()
}

/// A file of the period corpus, such as `bell/a12.bin`. A test that calls this is `#[ignore]`.
pub fn corpus(name: &str) -> Vec<u8> {
    std::fs::read(glasstty_testbed::corpus(name)).unwrap()
}

/// Where two long texts first differ, if they do.
pub fn difference(one: &str, other: &str) -> Option<String> {
    let at = one.chars().zip(other.chars()).take_while(|(a, b)| a == b).count();
    let around =
        |text: &str| text.chars().skip(at.saturating_sub(300)).take(400).collect::<String>();
    (one != other).then(|| format!("{} <> {}", around(one), around(other)))
}
