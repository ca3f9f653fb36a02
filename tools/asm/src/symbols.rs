//! The symbol table. A definition is evaluated when first needed, so it may look forward.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::error::{Fault, Log};
use crate::expression::{Expression, Reference};
use crate::place::Place;
use crate::register::is_register;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A label or `EQU`.
    Constant,
    /// `SET`.
    Variable,
}

enum State {
    Waiting(Expression),
    /// The symbols it needs are being evaluated; meeting it again means a circle.
    Open(Expression),
    Known(u16),
    Failed,
}

struct Definition {
    name: String,
    place: Place,
    kind: Kind,
    state: State,
}

#[derive(Default)]
pub(crate) struct Symbols {
    definitions: Vec<Definition>,
    latest: HashMap<String, usize>,
    /// Mnemonics and registers whose own values have decided the layout.
    relied_on: HashSet<String>,
    /// The whole source has been read.
    complete: bool,
}

impl Symbols {
    /// With no `value` the name is still taken, so that its uses add no errors to its own.
    pub fn define(
        &mut self,
        name: &str,
        place: &Place,
        kind: Kind,
        value: Option<Expression>,
    ) -> Result<(), String> {
        if self.relied_on.contains(name) {
            return Err(format!("`{name}` is used above as an opcode or register"));
        }
        if let Some(earlier) = self.latest.get(name).map(|&index| &self.definitions[index])
            && (kind == Kind::Constant || earlier.kind == Kind::Constant)
        {
            return Err(already_defined(name, &earlier.place));
        }
        self.latest.insert(name.into(), self.definitions.len());
        let state = value.map_or(State::Failed, State::Waiting);
        self.definitions.push(Definition { name: name.into(), place: place.clone(), kind, state });
        Ok(())
    }

    /// `otherwise` is the value of the name if no line defines it.
    pub fn reference(&self, name: &str, otherwise: Option<u16>) -> Reference {
        match self.latest.get(name) {
            Some(&index) => Reference::Backward(index),
            None => Reference::Forward { name: name.into(), otherwise },
        }
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.latest.contains_key(name)
    }

    /// Where `name` was made a label or an `EQU`.
    pub fn constant(&self, name: &str) -> Option<&Place> {
        let definition = &self.definitions[*self.latest.get(name)?];
        (definition.kind == Kind::Constant).then_some(&definition.place)
    }

    /// Evaluates with what is defined so far. Mistakes in the definitions it needs go to `log`.
    pub fn evaluate(&mut self, expression: &Expression, log: &mut Log) -> Result<u16, Fault> {
        let needs = self.needs(expression);
        self.settle(needs, log);
        expression.evaluate(|reference| self.value(reference))
    }

    /// Evaluates every definition, used or not, once the source has been read.
    pub fn complete(&mut self, log: &mut Log) -> BTreeMap<String, u16> {
        self.complete = true;
        self.settle((0..self.definitions.len()).rev().collect(), log);
        let known = |(name, &index): (&String, &usize)| match self.definitions[index].state {
            State::Known(value) => Some((name.clone(), value)),
            _ => None,
        };
        self.latest.iter().filter_map(known).collect()
    }

    /// Evaluates definitions depth first, on a stack of its own as a chain may be of any length.
    fn settle(&mut self, mut stack: Vec<usize>, log: &mut Log) {
        while let Some(index) = stack.pop() {
            let state = std::mem::replace(&mut self.definitions[index].state, State::Failed);
            self.definitions[index].state = match state {
                State::Waiting(expression) => {
                    stack.push(index);
                    stack.extend(self.needs(&expression));
                    State::Open(expression)
                }
                State::Open(expression) => {
                    let value = expression.evaluate(|reference| match self.find(reference) {
                        Ok(needed) if needed == index => Err(self.circle(index)),
                        _ => self.value(reference),
                    });
                    let place = &self.definitions[index].place;
                    log.check(place, value).map_or(State::Failed, State::Known)
                }
                settled => settled,
            };
        }
    }

    /// The definitions that `expression` names and that are still to be evaluated.
    fn needs(&mut self, expression: &Expression) -> Vec<usize> {
        for reference in expression.references() {
            if let Some((name, _)) = self.built_in(reference) {
                self.relied_on.insert(name.into());
            }
        }
        let found = expression.references().filter_map(|reference| self.find(reference).ok());
        found.filter(|&index| matches!(self.definitions[index].state, State::Waiting(_))).collect()
    }

    fn find(&self, reference: &Reference) -> Result<usize, String> {
        let name = match reference {
            Reference::Backward(index) => return Ok(*index),
            Reference::Forward { name, .. } => name,
        };
        match self.latest.get(name) {
            Some(&index) if self.definitions[index].kind == Kind::Constant => Ok(index),
            Some(_) => Err(format!("`{name}` is used before its first SET")),
            None if is_register(name) => {
                Err(format!("expected a value, found the register {name}"))
            }
            None if self.complete => Err(format!("`{name}` is not defined")),
            None => Err(format!("`{name}` must be defined before ORG, DS or IF needs it")),
        }
    }

    /// The name and value of an opcode or register that no symbol hides.
    fn built_in<'a>(&self, reference: &'a Reference) -> Option<(&'a str, u16)> {
        let Reference::Forward { name, otherwise } = reference else { return None };
        otherwise.filter(|_| !self.is_defined(name)).map(|value| (name.as_str(), value))
    }

    pub fn value(&self, reference: &Reference) -> Result<u16, Fault> {
        if let Some((_, value)) = self.built_in(reference) {
            return Ok(value);
        }
        let index = self.find(reference)?;
        match self.definitions[index].state {
            State::Known(value) => Ok(value),
            State::Failed => Err(Fault::AlreadyReported),
            State::Waiting(_) | State::Open(_) => Err(self.circle(index)),
        }
    }

    fn circle(&self, index: usize) -> Fault {
        format!("`{}` is defined in terms of itself", self.definitions[index].name).into()
    }
}

pub(crate) fn already_defined(name: &str, earlier: &Place) -> String {
    format!("`{name}` is already defined on {earlier}")
}
