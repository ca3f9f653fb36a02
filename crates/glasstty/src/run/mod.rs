//! `glasstty run`: builds a machine, runs the user's commands, and shows it.

mod course;
mod launch;
mod library;
mod pacing;
mod sound;
mod sources;
mod view;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Context;
use glasstty_host::serial::{Line, Spec};
use glasstty_host::{Note, Recorder, Session, Setup, Speed, signals};

use self::course::Course;
use self::launch::Launch;
use crate::command::Flow;
use crate::{file_spec, output, words};

/// The options of `run`.
#[derive(clap::Args)]
pub struct Args {
    /// A built-in machine, or a description's .toml file; or ROM dumps, a program, tape, disk or
    /// snapshot to start
    #[arg(default_value = "sol20", value_name = "MACHINE|FILE")]
    machine: PathBuf,

    /// The program ROM, or the ROM in another slot: raw or Intel HEX. A zip or folder fills every
    /// slot that it has a known dump for
    #[arg(long, value_name = "[SLOT=]FILE")]
    rom: Vec<PathBuf>,

    /// The character generator: raw or Intel HEX
    #[arg(long, value_name = "FILE")]
    font: Vec<PathBuf>,

    /// Set a switch or jumper; `glasstty machines NAME` lists them
    #[arg(long, value_name = "NAME=VALUE", value_parser = words::setting)]
    set: Vec<(String, String)>,

    /// Put ENT, Intel HEX, a Radio-86RK tape file or raw bytes into memory before the CPU starts
    #[arg(long, value_name = "FILE[@ADDR]")]
    load: Vec<PathBuf>,

    /// Put a tape in the next deck: CAS, TAP, SVT, WAV or ENT. `:ro` protects it
    #[arg(long, value_name = "FILE[:ro]")]
    tape: Vec<PathBuf>,

    /// How fast the machine runs while a tape does
    #[arg(long, value_enum, default_value_t = TapeSpeed::Max)]
    tape_speed: TapeSpeed,

    /// Put a North Star disk image in the next drive, and fit its controller. `:ro` protects it
    #[arg(long, value_name = "FILE[:ro]")]
    disk: Vec<PathBuf>,

    /// Keep the machine's settings memory in a file, which is made if it is missing
    #[arg(long, value_name = "FILE")]
    nvram: Option<PathBuf>,

    /// Join the serial line to a device, pty[:LINK], tcp:HOST:PORT, telnet:HOST:PORT,
    /// listen:[ADDR:]PORT, exec:COMMAND or stdio
    #[arg(long, value_name = "SPEC")]
    serial: Option<Spec>,

    /// Add both directions of the serial line to a file, with emulated times
    #[arg(long, value_name = "FILE")]
    serial_log: Option<PathBuf>,

    /// Add what is written to the parallel port to a file
    #[arg(long, value_name = "FILE")]
    printer: Option<PathBuf>,

    /// Let serial input overwrite a byte that the guest has not read, as on a real line
    #[arg(long)]
    overruns: bool,

    #[command(flatten)]
    pacing: pacing::Args,

    #[command(flatten)]
    view: view::Args,

    #[command(flatten)]
    sound: sound::Args,

    /// Pause at the debugger's prompt, after any commands
    #[arg(long)]
    debug: bool,

    /// Times real time [default: 1, or max when headless with no --serial]
    #[arg(long, value_name = "N|max", allow_negative_numbers = true)]
    speed: Option<Speed>,

    #[command(flatten)]
    commands: sources::Sources,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum TapeSpeed {
    /// No faster than at other times
    Real,
    /// As fast as this computer can go
    Max,
}

impl Args {
    fn setup(&self) -> anyhow::Result<Setup> {
        let mut setup = Setup::default();
        setup.switches.clone_from(&self.set);
        setup.roms.extend(self.rom.iter().map(|spec| file_spec::rom(spec)));
        setup.roms.extend(self.font.iter().map(|path| ("font".to_owned(), path.clone())));
        for spec in &self.load {
            setup.programs.push(file_spec::program(spec)?);
        }
        setup.disks.extend(self.disk.iter().map(|spec| file_spec::medium(spec)));
        setup.tapes.extend(self.tape.iter().map(|spec| file_spec::medium(spec)));
        setup.nvram.clone_from(&self.nvram);
        Ok(setup)
    }
}

/// Runs the machine.
pub fn run(mut args: Args) -> anyhow::Result<ExitCode> {
    let mut setup = args.setup()?;
    let (description, launch) = Launch::prepare(&args.machine, &mut setup)?;
    let library = library::dumps();
    if setup.snapshot.is_none() {
        setup.dumps = setup.dumps.over(&library);
    }
    let mut notices = Vec::new();
    let mut machine = setup.build_noting(&description, &mut |note| match note {
        Note::Warning(warning) => output::complain(format_args!("warning: {warning}")),
        Note::Choice(account) => notices.push(format!("{} {account}", description.name())),
        Note::Rom(..) => {}
    })?;
    let mounts = setup.mount(&mut machine)?;
    machine.set_overruns(args.overruns);
    args.pacing.apply(&mut machine)?;
    let (start, remarks) = launch.start(&mut machine)?;
    notices.extend(remarks);
    let script = args.commands.parse()?;
    let is_input_taken = args.serial.as_ref().is_some_and(Spec::is_stdio);
    if is_input_taken {
        args.view.spare_the_terminal()?;
    }
    let course = Course {
        starts_paused: args.debug,
        is_shown: !args.view.headless,
        serves_line: args.serial.is_some() && script.is_empty(),
        is_input_taken,
    };
    course.check()?;
    let is_unwatched = args.view.headless && args.serial.is_none();
    let speed = args.speed.unwrap_or(if is_unwatched { Speed::MAX } else { Speed::REAL });
    let tape_speed = if args.tape_speed == TapeSpeed::Max { Speed::MAX } else { speed };
    let mut recorder = Recorder::default();
    args.serial_log.iter().try_for_each(|path| recorder.log_serial(&machine, path))?;
    args.printer.iter().try_for_each(|path| recorder.print(&mut machine, path))?;
    signals::catch().context("cannot catch signals")?;
    let line = args.serial.map(|spec| Line::open(&spec, &machine)).transpose()?;
    let audio = args.sound.open(&setup, !args.view.headless || args.speed.is_some())?;
    if args.sound.audio.is_some() && !machine.has_speaker() {
        notices.push("this machine has no speaker, so --audio records silence".into());
    }
    let title = machine.description().title().to_owned();
    let flow = args.view.show(&title, move |view| {
        let mut session = Session::new(machine, speed, view);
        session.record(recorder);
        session.set_audio(audio);
        session.mount(mounts);
        session.keep_dumps(library);
        session.set_tape_speed(tape_speed);
        if let Some(line) = line {
            session.attach(line);
        }
        notices.iter().for_each(|notice| session.notify(notice));
        let flow = course.follow(&start.followed_by(script), &mut session)?;
        session.finish()?;
        Ok(flow)
    })?;
    Ok(if flow == Flow::GaveUp { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
