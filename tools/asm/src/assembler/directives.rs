//! What each directive does.

use super::{Assembler, operands};
use crate::controls;
use crate::directive::{Directive, Test};
use crate::error::Fault;
use crate::expression::{Expression, Scope};
use crate::layout::{self, Field};
use crate::listing::Lead;
use crate::statement::Statement;
use crate::symbols::Kind;
use crate::token::Token;

impl Assembler<'_> {
    pub(super) fn obey(
        &mut self,
        directive: Directive,
        statement: &Statement,
    ) -> Result<(), Fault> {
        let mnemonic = &statement.mnemonic;
        match directive {
            Directive::Org => {
                let moved = self.value_now(statement).map(|origin| self.layout.move_to(origin));
                self.label(&statement.labels);
                self.list(Lead::Address(self.here()));
                moved?;
            }
            Directive::Equ => self.equate(statement, Kind::Constant)?,
            Directive::Set => self.equate(statement, Kind::Variable)?,
            Directive::Db => self.data(statement, Field::Byte, true)?,
            Directive::Dw => self.data(statement, Field::Word, false)?,
            Directive::Ds => self.storage(statement)?,
            Directive::Phase => {
                let address = self.value_now(statement)?;
                self.layout.run_at(Some(address));
            }
            Directive::Dephase => self.layout.run_at(None),
            Directive::Assert => {
                let value = self.expression(statement)?;
                self.checks.assertion(&self.place, value);
            }
            Directive::End => {
                self.input.end();
                if !statement.operands.is_empty() {
                    let start = self.expression(statement)?;
                    self.checks.valid(&self.place, start);
                }
            }
            Directive::If(test) => {
                let holds = self.test(test, statement);
                self.conditionals.open(&self.place, self.log.check(&self.place, holds));
            }
            Directive::Else => self.conditionals.turn()?,
            Directive::Endif => self.conditionals.close()?,
            Directive::Block(block) => self.start_recording(block, statement),
            Directive::Endm => return Err("ENDM without MACRO, REPT, IRP or IRPC".into()),
            Directive::Exitm => self.exit_expansion()?,
            Directive::Local => self.make_local(statement)?,
            Directive::Include => self.include(statement.operands, "")?,
            Directive::Maclib => self.include(statement.operands, ".LIB")?,
            Directive::Controls => {
                if let Some(name) = controls::included_file(statement.operands)? {
                    self.include(name, "")?;
                }
            }
            Directive::Cpu if ["8080", "8085"].iter().any(|it| statement.operands.contains(it)) => {
            }
            Directive::Cpu => return Err("CPU takes 8080 or 8085".into()),
            Directive::Ignored => {}
            Directive::Refused(reason) => {
                return Err(Fault::Fatal(format!("{mnemonic} {reason}")));
            }
        }
        use Directive::{Dephase, Else, Endif, Exitm};
        if matches!(directive, Dephase | Else | Endif | Exitm) {
            self.operands(statement).exactly(0)?;
        }
        Ok(())
    }

    /// Passes over a statement in a branch that is not assembled.
    pub(super) fn skip(&mut self, statement: &Statement) -> Result<(), Fault> {
        match statement.directive() {
            Some(Directive::If(_)) => self.conditionals.open(&self.place, None),
            Some(directive @ (Directive::Else | Directive::Endif)) => {
                self.obey(directive, statement)?
            }
            _ => {}
        }
        Ok(())
    }

    fn test(&mut self, test: Test, statement: &Statement) -> Result<bool, Fault> {
        if test != Test::Value {
            let name = operands::name(self.operands(statement).exactly(1)?[0])?;
            return Ok(self.symbols.is_defined(&name) == (test == Test::Defined));
        }
        let condition = self.expression(statement)?;
        // Sources guard their own size with an IF on a label further down.
        if let Some(unknown) = condition.first_unknown().map(str::to_owned) {
            self.checks.false_condition(&self.place, unknown, condition);
            return Ok(false);
        }
        let value = self.symbols.evaluate(&condition, &mut self.log)?;
        let holds = self.dialect.holds(value);
        if value != 0 && value.is_multiple_of(2) {
            let rule = if holds { "true here, but false to" } else { "false, as it is to" };
            let cause = format!("{value:04X}H is {rule} ASM and MAC, which test only bit 0");
            self.log.warn(&self.place, &cause);
        }
        Ok(holds)
    }

    fn equate(&mut self, statement: &Statement, kind: Kind) -> Result<(), String> {
        let missing = || format!("{} needs a name before it", statement.mnemonic);
        let name = statement.labels.last().ok_or_else(missing)?;
        let value = self.expression(statement);
        let value = self.log.check(&self.place, value);
        self.define(name, kind, value)?;
        self.list(Lead::Value(self.symbols.reference(name, None)));
        Ok(())
    }

    fn data(
        &mut self,
        statement: &Statement,
        field: fn(Expression) -> Field,
        takes_strings: bool,
    ) -> Result<(), Fault> {
        let operands = self.operands(statement);
        let fields = operands.at_least_one()?.into_iter().map(|operand| match operand {
            [Token::Text(text)] if takes_strings => Ok(Field::Fixed(text.clone())),
            _ => Expression::parse(operand, self).map(field),
        });
        self.put(fields.collect::<Result<_, _>>()?)
    }

    fn storage(&mut self, statement: &Statement) -> Result<(), Fault> {
        let operands = self.operands(statement);
        if let [size, fill] = operands.list()[..] {
            let size = self.evaluate_now(size)?;
            let fill = layout::byte(self.evaluate_now(fill)?)?;
            return self.put(vec![Field::Fixed(vec![fill; size.into()])]);
        }
        let size = self.evaluate_now(operands.exactly(1)?[0])?;
        self.list(Lead::Address(self.here()));
        self.layout.reserve(size)
    }
}
