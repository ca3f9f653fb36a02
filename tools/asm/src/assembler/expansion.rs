//! Macros, repeats and includes: recording lines, and bringing them in.

use std::iter;
use std::rc::Rc;

use super::{Assembler, operands};
use crate::arguments::{self, Argument};
use crate::directive::{Block, Directive};
use crate::error::{Fault, Log};
use crate::input::{Line, Rounds};
use crate::macros::{Bindings, Macro};
use crate::place::{Caller, Place};
use crate::statement::Statement;
use crate::token::{self, is_quote};

/// A block whose `ENDM` is still to come.
pub(super) struct Recording {
    mnemonic: String,
    place: Place,
    /// `None` if its first line has a mistake.
    purpose: Option<Purpose>,
    body: Vec<Line>,
    inner_blocks: usize,
}

enum Purpose {
    Define { name: String, parameters: Vec<String> },
    Repeat(Rounds),
}

impl Recording {
    pub fn report_unended(self, log: &mut Log) {
        log.report(&self.place, format!("{} without ENDM", self.mnemonic));
    }
}

impl Assembler<'_> {
    pub(super) fn start_recording(&mut self, block: Block, statement: &Statement) {
        let purpose = self.purpose(block, statement);
        self.recording = Some(Recording {
            mnemonic: statement.mnemonic.clone(),
            place: self.place.clone(),
            purpose: self.log.check(&self.place, purpose),
            body: Vec::new(),
            inner_blocks: 0,
        });
    }

    fn purpose(&mut self, block: Block, statement: &Statement) -> Result<Purpose, Fault> {
        Ok(match block {
            Block::Macro => {
                let name = statement.labels.last().ok_or("MACRO needs a name before it")?.clone();
                if Directive::reserved(&name).is_some() {
                    return Err(format!("`{name}` is a directive and cannot name a macro").into());
                }
                Purpose::Define { name, parameters: self.operands(statement).names()? }
            }
            Block::Rept => {
                let count = self.value_now(statement)?;
                Purpose::Repeat(Box::new(iter::repeat_n(Bindings::new(), count.into())))
            }
            Block::Irp | Block::Irpc => {
                let missing = || format!("{} takes a name, a comma and a list", statement.mnemonic);
                let (name, list) = statement.operands.split_once(',').ok_or_else(missing)?;
                let name = operands::name(&token::split(name, self.dialect))?;
                let list = self.arguments(list)?.join(",");
                let items = match block {
                    Block::Irpc if !list.is_empty() => list.chars().map(String::from).collect(),
                    _ => self.arguments(&list)?,
                };
                self.input.add(0, name.len() * items.len())?;
                let bind = move |item| Bindings::from([(name.clone(), item)]);
                Purpose::Repeat(Box::new(items.into_iter().map(bind)))
            }
        })
    }

    /// Stores a statement of the open block, or ends the block.
    pub(super) fn record(&mut self, statement: &Statement) -> Result<(), Fault> {
        let Some(mut recording) = self.recording.take() else { return Ok(()) };
        let line = |text| Line { text, place: Place { caller: None, ..self.place.clone() } };
        match statement.directive() {
            Some(Directive::Endm) if recording.inner_blocks == 0 => {
                recording.body.extend(statement.labels.iter().map(|it| line(format!("{it}:"))));
                return self.use_block(recording);
            }
            Some(Directive::Endm) => recording.inner_blocks -= 1,
            Some(Directive::Block(_)) => recording.inner_blocks += 1,
            _ => {}
        }
        recording.body.push(line(statement.text.into()));
        self.recording = Some(recording);
        Ok(())
    }

    fn use_block(&mut self, recording: Recording) -> Result<(), Fault> {
        let Recording { mnemonic, place, purpose, body, .. } = recording;
        match purpose {
            Some(Purpose::Define { name, parameters }) => {
                self.macros.insert(name, Rc::new(Macro { parameters, body: body.into() }));
                Ok(())
            }
            Some(Purpose::Repeat(rounds)) => {
                let caller = Caller { how: format!("in the {mnemonic} at"), place };
                self.input.expand(body.into(), rounds, self.conditionals.depth(), caller)
            }
            None => Ok(()),
        }
    }

    pub(super) fn call(&mut self, statement: &Statement) -> Result<(), Fault> {
        let name = &statement.mnemonic;
        let called = Rc::clone(&self.macros[name]);
        let Macro { parameters, body } = &*called;
        let arguments = self.arguments(statement.operands)?;
        if let Some(extra) = arguments.iter().skip(parameters.len()).find(|it| !it.is_empty()) {
            self.log.warn(&self.place, &format!("{name} has no parameter for `{extra}`"));
        }
        self.input.add(0, parameters.iter().map(String::len).sum())?;
        let arguments = arguments.into_iter().chain(iter::repeat(String::new()));
        let rounds = Box::new(iter::once(parameters.iter().cloned().zip(arguments).collect()));
        let caller = self.caller(format!("in {name}, called at"));
        self.input.expand(Rc::clone(body), rounds, self.conditionals.depth(), caller)
    }

    fn arguments(&mut self, text: &str) -> Result<Vec<String>, Fault> {
        let arguments = arguments::split(text, self.dialect)?.into_iter();
        let text = |argument| match argument {
            Argument::Text(text) => Ok(text),
            Argument::Value(expression) => {
                Ok(self.evaluate_now(&token::split(&expression, self.dialect))?.to_string())
            }
        };
        arguments.map(text).collect()
    }

    pub(super) fn make_local(&mut self, statement: &Statement) -> Result<(), Fault> {
        let names = self.operands(statement).names()?;
        let expansion = self.input.expansion().ok_or("LOCAL outside a macro")?;
        for name in names {
            self.local_names += 1;
            expansion.bindings.insert(name, format!("??{:04}", self.local_names));
        }
        Ok(())
    }

    pub(super) fn exit_expansion(&mut self) -> Result<(), Fault> {
        let expansion = self.input.expansion().ok_or("EXITM outside a macro")?;
        self.conditionals.unwind(expansion.conditionals);
        self.input.leave();
        Ok(())
    }

    /// Without the file, other mistakes would only be echoes, so failing to get it is fatal.
    pub(super) fn include(&mut self, name: &str, usual_extension: &str) -> Result<(), Fault> {
        let name = without_drive(name.trim_matches(is_quote));
        if name.is_empty() {
            return Err("the name of a file is missing".into());
        }
        let name = format!("{name}{}", if name.contains('.') { "" } else { usual_extension });
        let file = match &mut self.includes {
            Some(includes) => includes.read(&name),
            None => Err("this source can include no files".into()),
        };
        let (name, text) =
            file.map_err(|cause| Fault::Fatal(format!("cannot include `{name}`: {cause}")))?;
        self.input.include(&name, &text, self.caller("included at".into()))
    }

    fn caller(&self, how: String) -> Caller {
        Caller { how, place: self.place.clone() }
    }
}

/// A file's name without CP/M's `B:` or ISIS's `:F1:`.
fn without_drive(name: &str) -> &str {
    match name.as_bytes() {
        [b':', _, _, b':', ..] => &name[4..],
        [_, b':', ..] => &name[2..],
        _ => name,
    }
}
