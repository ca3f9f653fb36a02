//! What to type to start a program, a disk or a tape, or why it cannot be started.
//!
//! The commands are those of the description's `[launch]`. Each function takes a machine that has
//! been set up and has yet to run.

use std::time::Duration;

use glasstty_machine::Machine;
use glasstty_media::tape::{Baud, FaultKind, Payload, Record};

/// How long the firmware has to take a command.
const TIME_TO_TYPE: Duration = Duration::from_secs(10);
/// How long it then has to start a motor.
const TIME_TO_ACT: Duration = Duration::from_secs(1);

/// How a file is started.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Start {
    /// For [`Machine::type_codes`]; none if the file cannot be started.
    pub codes: Vec<u8>,
    /// What the user should be told, after the file's name.
    pub notices: Vec<String>,
}

impl Start {
    fn typing<'a>(machine: &Machine, lines: impl IntoIterator<Item = &'a String>) -> Self {
        let mut codes = machine.description().launch().prompt.clone();
        codes.extend(lines.into_iter().flat_map(|line| line.bytes().chain([b'\r'])));
        Self { codes, notices: Vec::new() }
    }

    fn refusal(notice: impl Into<String>) -> Self {
        Self { codes: Vec::new(), notices: vec![notice.into()] }
    }

    fn after(mut self, notices: impl IntoIterator<Item = String>) -> Self {
        self.notices.splice(..0, notices);
        self
    }
}

/// Starts the program that is in memory at `address`.
pub fn program(machine: &Machine, address: u16) -> Start {
    match machine.description().launch().run(address) {
        Some(line) => Start::typing(machine, [&line]),
        None => Start::refusal(format!("no command is known to start it at {address:04X}")),
    }
}

/// Boots the disk in the first drive.
pub fn disk(machine: &Machine) -> Start {
    match &machine.description().launch().boot {
        Some(line) => Start::typing(machine, [line]),
        None => Start::refusal("no command is known to boot it"),
    }
}

/// Starts the first record of the tape in the first deck, if it is machine code.
///
/// Where the firmware has no command that reads a tape, the record is put straight into memory.
pub fn tape(machine: &mut Machine) -> Start {
    let Some(record) = machine.tape(0).and_then(|tape| tape.records().into_iter().next()) else {
        return Start::refusal("there is no record on this tape to start");
    };
    let name = record.header.printable_name();
    let faults = record.faults.iter().map(|fault| format!("{name}: {}", fault.kind));
    start_record(machine, &record, &name).after(faults)
}

fn start_record(machine: &mut Machine, record: &Record, name: &str) -> Start {
    if record.faults.iter().any(|fault| fault.kind == FaultKind::PastEndOfMemory) {
        return Start::refusal(format!(
            "{name} would overwrite the monitor's memory, so it is not loaded"
        ));
    }
    match record.payload() {
        Payload::Code => load(machine, record, name, true),
        Payload::Empty => Start::refusal(format!("{name} is empty, so there is nothing to start")),
        Payload::Basic => Start::refusal(format!(
            "{name} is a BASIC program, not machine code, and needs the BASIC that saved it: \
             start that first, then insert this tape and load it with BASIC's own command, \
             such as GET {name}"
        )),
        Payload::Text => load(machine, record, name, false).after([format!(
            "{name} is text, not machine code, so it is loaded but not started; \
             it needs the editor, assembler or interpreter that it was written for"
        )]),
        _ => load(machine, record, name, false).after([format!(
            "{name} is not marked as a program, so it is loaded but not started; \
             it needs the program that saved it"
        )]),
    }
}

fn load(machine: &mut Machine, record: &Record, name: &str, runs: bool) -> Start {
    let launch = machine.description().launch();
    let speed = launch.slow_tape.iter().filter(|_| record.baud == Baud::B300);
    let command = if runs { &launch.run_tape } else { &launch.load_tape };
    let start = command.as_ref().map(|command| Start::typing(machine, speed.chain([command])));
    if let Some(start) = start.filter(|start| starts_motor(machine.clone(), &start.codes)) {
        return start;
    }
    let why = match command {
        Some(command) => format!("this ROM does not read a tape on {command}"),
        None => "no command is known to read a tape".into(),
    };
    if !record.faults.is_empty() {
        return Start::refusal(format!("{why}, and {name} is too damaged to put into memory"));
    }
    if let Err(cause) = machine.load(record.header.address, &record.data) {
        return Start::refusal(format!("{why}, and {name} cannot be put into memory: {cause}"));
    }
    let start =
        if runs { program(machine, record.header.start) } else { Start::typing(machine, []) };
    start.after([format!(
        "{why}, so {name} is put straight into memory; \
         a program that calls the ROM's routines may need another ROM"
    )])
}

/// Only trying a command shows whether the ROM that is fitted has it.
fn starts_motor(mut copy: Machine, codes: &[u8]) -> bool {
    let is_running = |copy: &Machine| copy.decks().next().is_some_and(|deck| deck.is_running);
    let after = |copy: &Machine, span| copy.now() + copy.time(span);
    if copy.type_codes(codes).is_err() {
        return false;
    }
    copy.run_until(after(&copy, TIME_TO_TYPE), |copy| copy.keys_waiting() == 0);
    copy.run_until(after(&copy, TIME_TO_ACT), is_running)
}
