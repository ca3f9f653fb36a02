//! Passes each of the page's calls to whatever answers it.

use anyhow::{Context, Result, anyhow};
use glasstty_view::{Event, Look};
use serde_json::{Value, json};

use crate::library::Library;
use crate::picture::{self, Picture};
use crate::protocol::Call;
use crate::run::Run;

/// All that the page has.
#[derive(Default)]
pub struct Emulator {
    pub library: Library,
    pub run: Option<Run>,
    pub picture: Picture,
    /// What the user has yet to be told.
    pub notices: Vec<String>,
}

impl Emulator {
    /// The JSON and the bytes of the reply to a message.
    pub fn answer(&mut self, json: &[u8], bytes: &[u8]) -> (String, Vec<u8>) {
        let mut output = Vec::new();
        let call = serde_json::from_slice(json).context("the page made a bad call");
        let reply = match call.and_then(|call| self.carry_out(call, bytes, &mut output)) {
            Ok(value) => json!({ "ok": value }),
            Err(error) => json!({ "error": format!("{error:#}") }),
        };
        (reply.to_string(), output)
    }

    /// Puts another machine in the present one's place.
    pub fn take_up(&mut self, run: Run) -> &mut Run {
        self.picture.forget();
        self.run.insert(run)
    }

    fn carry_out(&mut self, call: Call, bytes: &[u8], output: &mut Vec<u8>) -> Result<Value> {
        Ok(match call {
            Call::Machines => self.library.list(),
            Call::Start { machine, switches } => {
                let description = self.library.describe(&machine)?;
                let run = self.library.start(&description, &switches, &mut self.notices)?;
                self.take_up(run).info()
            }
            Call::Open { name } => self.open(&name, bytes).context(name)?,
            Call::Keep { name } => {
                self.library.keep(&name, bytes).map(|()| Value::Null).context(name)?
            }
            Call::Look { width, height, phosphor, is_sharp } => {
                let mut look = Look::default();
                look.phosphor = phosphor.parse().map_err(|cause: &str| anyhow!("{cause}"))?;
                look.is_sharp = is_sharp;
                self.picture.adjust(width, height, look);
                Value::Null
            }
            call => self.work_machine(call, bytes, output)?,
        })
    }

    fn work_machine(&mut self, call: Call, bytes: &[u8], output: &mut Vec<u8>) -> Result<Value> {
        let Self { run, picture, notices, .. } = self;
        let run = run.as_mut().context("no machine has been started")?;
        let Run { machine, media, .. } = run;
        // Those that change what there is to know of the machine fall through to that.
        match call {
            Call::Fit { slot, name } => {
                run.fit(&slot, bytes).context(name)?;
                picture.forget();
            }
            Call::GoBack => {
                notices.push(run.go_back()?);
                picture.forget();
            }
            Call::Set { name, position } => machine.set(&name, &position)?,
            Call::Insert { place, name } => {
                media.insert(machine, place, &name, bytes, notices).context(name)?;
            }
            Call::Eject { place } => media.eject(machine, place)?,
            Call::Rewind { place } => return media.rewind(machine, place).map(|()| Value::Null),
            Call::Read { place } => {
                let name;
                (name, *output) = media.read(machine, place)?;
                return Ok(json!({ "name": name }));
            }
            Call::Snapshot => {
                *output = machine.snapshot()?;
                return Ok(json!({ "name": format!("{}.snap", machine.description().name()) }));
            }
            Call::Key(event) => return Ok(run.key(&event)),
            Call::Blur => return Ok(run.blur()),
            Call::Tap { name } => return Ok(run.tap(&name)),
            Call::Paste { text } => return Ok(run.take(&Event::Paste(text), notices)),
            Call::CancelTyping => return Ok(run.take(&Event::CancelTyping, notices)),
            Call::Run { milliseconds, wants_sound } => {
                return Ok(run.advance(milliseconds, wants_sound.then_some(output), notices));
            }
            Call::Show { now, is_fast } => {
                run.is_fast = is_fast;
                return Ok(picture.show(&run.machine, now, is_fast, output));
            }
            Call::Describe => return Ok(run.describe()),
            Call::Dots => return Ok(picture::dots(machine, output)),
            Call::Line { modem } => return run.line.take(&mut run.machine, modem, bytes),
            _ => {}
        }
        Ok(run.info())
    }
}
