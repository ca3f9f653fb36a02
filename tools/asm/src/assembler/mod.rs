//! The two passes: lay the statements out in memory, then fill in their values.

mod checks;
mod directives;
mod expansion;
mod operands;

use checks::Checks;
use expansion::Recording;

use crate::conditionals::Conditionals;
use crate::dialect::Dialect;
use crate::directive::Directive;
use crate::error::{Errors, Fault, Log};
use crate::expression::{Expression, Reference, Scope};
use crate::input::{Input, Line};
use crate::layout::{Field, Layout};
use crate::listing::{Lead, Listing};
use crate::macros::Macros;
use crate::options::{Assembly, Includes, Options};
use crate::place::Place;
use crate::program::Program;
use crate::statement::{Operation, Statement, Syntax};
use crate::symbols::{Kind, Symbols};

pub(crate) struct Assembler<'a> {
    dialect: Dialect,
    includes: Option<&'a mut dyn Includes>,
    input: Input,
    /// Of the statement in hand.
    place: Place,
    conditionals: Conditionals,
    macros: Macros,
    recording: Option<Recording>,
    local_names: usize,
    symbols: Symbols,
    layout: Layout,
    checks: Checks,
    listing: Option<Listing>,
    log: Log,
}

impl Scope for Assembler<'_> {
    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn here(&self) -> u16 {
        self.layout.here()
    }

    fn reference(&self, name: &str, otherwise: Option<u16>) -> Reference {
        self.symbols.reference(name, otherwise)
    }
}

impl<'a> Assembler<'a> {
    pub fn new(options: Options<'a>, source: &str) -> Self {
        let dialect = options.dialect.unwrap_or_default();
        Self {
            dialect,
            includes: options.includes,
            input: Input::new(source, dialect),
            place: Place::default(),
            conditionals: Conditionals::default(),
            macros: Macros::new(),
            recording: None,
            local_names: 0,
            symbols: Symbols::default(),
            layout: Layout::new(dialect),
            checks: Checks::new(options.dialect),
            listing: options.listing.then(Listing::default),
            log: Log::default(),
        }
    }

    pub fn run(mut self) -> Result<Assembly, Errors> {
        while let Some(line) = self.input.next_line(&mut self.conditionals) {
            if let Err(fault) = self.read(&line) {
                self.log.report(&line.place, fault);
            }
            if self.log.is_hopeless() {
                return Err(self.log.into_errors());
            }
        }
        if let Some(recording) = self.recording.take() {
            // It has swallowed the rest of the source, so other mistakes would only be echoes.
            recording.report_unended(&mut self.log);
            return Err(self.log.into_errors());
        }
        self.fill_in()
    }

    /// Lays out the first statement of `line`.
    fn read(&mut self, line: &Line) -> Result<(), Fault> {
        self.input.admit(line)?;
        self.place = line.place.clone();
        let statement = Syntax { dialect: self.dialect, macros: &self.macros }.parse(&line.text);
        if let Some(listing) = &mut self.listing {
            listing.add(&self.place, statement.text);
        }
        if let Some(rest) = statement.rest {
            self.input.put_back(rest, &self.place)?;
        }
        if self.recording.is_some() {
            self.record(&statement)
        } else if self.conditionals.are_skipping() {
            self.skip(&statement)
        } else {
            self.lay_out(&statement)
        }
    }

    fn lay_out(&mut self, statement: &Statement) -> Result<(), Fault> {
        let labels = match (statement.directive(), statement.labels.as_slice()) {
            (Some(Directive::Org), _) => &[],
            (Some(directive), [labels @ .., _name]) if directive.defines_name() => labels,
            (_, labels) => labels,
        };
        self.label(labels);
        match statement.operation.clone()? {
            None => Ok(()),
            Some(Operation::Directive(directive)) => self.obey(directive, statement),
            Some(Operation::Call) => self.call(statement),
            Some(Operation::Instruction(instruction)) => {
                let operands = self.operands(statement);
                let operands = operands.exactly(instruction.operand_count())?;
                let (opcode, data) = instruction.encode(&operands, self, 0)?;
                self.put([Field::Byte(opcode)].into_iter().chain(data).collect())
            }
        }
    }

    fn label(&mut self, names: &[String]) {
        for name in names {
            let defined = self.define(name, Kind::Constant, Some(Expression::number(self.here())));
            self.log.check(&self.place, defined);
            self.list(Lead::Address(self.here()));
        }
    }

    fn define(&mut self, name: &str, kind: Kind, value: Option<Expression>) -> Result<(), String> {
        if name.contains(['.', '&']) {
            return Err(format!("`{name}` cannot name a symbol"));
        }
        // ASM and MAC notice a second definition only if its value differs.
        if (self.dialect, kind) == (Dialect::Cpm, Kind::Constant)
            && self.symbols.constant(name).is_some()
        {
            value.into_iter().for_each(|value| self.checks.same(&self.place, name, value));
            return Ok(());
        }
        self.symbols.define(name, &self.place, kind, value)
    }

    fn put(&mut self, fields: Vec<Field>) -> Result<(), Fault> {
        self.list(Lead::Address(self.here()));
        self.layout.put(&self.place, fields)
    }

    fn list(&mut self, lead: Lead) {
        if let Some(listing) = &mut self.listing {
            listing.set_lead(&self.place, lead);
        }
    }

    fn fill_in(self) -> Result<Assembly, Errors> {
        let Self { conditionals, mut symbols, layout, checks, mut listing, mut log, .. } = self;
        conditionals.finish(&mut log);
        let values = symbols.complete(&mut log);
        checks.make(&mut symbols, &mut log);
        let memory = layout.fill_in(&mut symbols, &mut log, |place, bytes| {
            listing.iter_mut().for_each(|listing| listing.set_bytes(place, bytes));
        });
        let warnings = log.finish()?;
        let program = Program::new(memory, values);
        let listing = listing.map(|it| it.render(&program, |name| symbols.value(name).ok()));
        Ok(Assembly { program, warnings, listing })
    }
}
