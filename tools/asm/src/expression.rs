//! Expressions: unsigned, 16 bits wide, wrapping.

use crate::dialect::Dialect;
use crate::error::Fault;
use crate::instruction::{Instruction, Slot};
use crate::operator::{Infix, Level, Prefix, infix, prefix};
use crate::register;
use crate::token::{self, Token};

const MAX_NESTING: usize = 64;

/// What the names in an expression mean on the line where it stands.
pub(crate) trait Scope {
    fn dialect(&self) -> Dialect;
    /// The value of `$`.
    fn here(&self) -> u16;
    fn reference(&self, name: &str, otherwise: Option<u16>) -> Reference;
}

#[derive(Clone)]
pub(crate) enum Reference {
    /// To a definition above, by its index. This pins down which `SET` is meant.
    Backward(usize),
    /// To a definition below, failing which an opcode or register has its own value.
    Forward { name: String, otherwise: Option<u16> },
}

enum Step {
    Number(u16),
    Symbol(Reference),
    Prefix(Prefix),
    Infix(Infix),
    /// Puts an operand into the opcode before it.
    Slot(Slot),
}

/// Steps in postfix order, so that evaluation needs no recursion.
pub(crate) struct Expression(Vec<Step>);

impl Expression {
    pub fn number(value: u16) -> Self {
        Self(vec![Step::Number(value)])
    }

    pub fn parse(tokens: &[Token], scope: &dyn Scope) -> Result<Self, String> {
        Self::parse_nested(tokens, scope, 0)
    }

    /// Parses a part of an expression that is already `depth` deep.
    pub fn parse_nested(tokens: &[Token], scope: &dyn Scope, depth: usize) -> Result<Self, String> {
        let mut parser = Parser { tokens, scope, steps: Vec::new() };
        parser.expression(Level::Whole, depth)?;
        match parser.tokens.first() {
            Some(extra) => Err(extra.instead_of("an operator")),
            None => Ok(Self(parser.steps)),
        }
    }

    /// This opcode, with `operand` in `slot`.
    pub fn with_slot(mut self, (slot, operand): (Slot, Self)) -> Self {
        self.0.extend(operand.0);
        self.0.push(Step::Slot(slot));
        self
    }

    pub fn references(&self) -> impl Iterator<Item = &Reference> {
        self.0.iter().filter_map(|step| match step {
            Step::Symbol(reference) => Some(reference),
            _ => None,
        })
    }

    /// The first name in it that has no value yet.
    pub fn first_unknown(&self) -> Option<&str> {
        self.references().find_map(|reference| match reference {
            Reference::Forward { name, otherwise: None } => Some(name.as_str()),
            _ => None,
        })
    }

    pub fn evaluate(&self, value: impl Fn(&Reference) -> Result<u16, Fault>) -> Result<u16, Fault> {
        const POSTFIX: &str = "the parser puts operands first";
        let mut below = Vec::new();
        let mut top = 0;
        for step in &self.0 {
            top = match step {
                Step::Number(number) => {
                    below.push(top);
                    *number
                }
                Step::Symbol(reference) => {
                    below.push(top);
                    value(reference)?
                }
                Step::Prefix(apply) => apply(top),
                Step::Infix(apply) => {
                    apply(below.pop().expect(POSTFIX), top).ok_or("division by zero")?
                }
                Step::Slot(slot) => below.pop().expect(POSTFIX) | slot.bits(top)?,
            };
        }
        Ok(top)
    }
}

struct Parser<'a> {
    tokens: &'a [Token],
    scope: &'a dyn Scope,
    steps: Vec<Step>,
}

impl Parser<'_> {
    /// Reads an operand and then every operator that binds tighter than `floor`.
    fn expression(&mut self, floor: Level, depth: usize) -> Result<(), String> {
        if depth > MAX_NESTING {
            return Err(format!("the expression nests more than {MAX_NESTING} deep"));
        }
        self.operand(floor, depth)?;
        while let Some((level, apply)) = self.tokens.first().and_then(infix)
            && level > floor
        {
            self.tokens = &self.tokens[1..];
            self.expression(level, depth + 1)?;
            self.steps.push(Step::Infix(apply));
        }
        Ok(())
    }

    fn operand(&mut self, floor: Level, depth: usize) -> Result<(), String> {
        let token = self.tokens.split_off_first().ok_or("a value is missing")?;
        // With nothing to work on, `LOW` is a symbol.
        if let Some((level, apply)) = prefix(token, self.scope.dialect())
            && (token.is_sign() || starts_value(self.tokens))
        {
            self.expression(level.max(floor), depth + 1)?;
            self.steps.push(Step::Prefix(apply));
            return Ok(());
        }
        let step = match token {
            Token::Mark('(') => return self.parenthesis(depth + 1),
            Token::Mark('$') => Step::Number(self.scope.here()),
            Token::Number(number) => Step::Number(*number),
            Token::Text(text) => Step::Number(match text[..] {
                [only] => only.into(),
                [first, second] => self.scope.dialect().word([first, second]),
                _ => return Err("a string used as a value needs one or two characters".into()),
            }),
            Token::Word(name) => Step::Symbol(self.scope.reference(name, self.built_in(name))),
            _ => return Err(token.instead_of("a value")),
        };
        self.steps.push(step);
        Ok(())
    }

    fn built_in(&self, name: &str) -> Option<u16> {
        match self.scope.dialect() {
            Dialect::Intel => None,
            Dialect::Cpm => {
                register::number(name).or_else(|| Some(Instruction::named(name)?.base()))
            }
        }
    }

    fn parenthesis(&mut self, depth: usize) -> Result<(), String> {
        if !self.opcode(depth)? {
            self.expression(Level::Whole, depth)?;
        }
        match self.tokens.split_off_first() {
            Some(Token::Mark(')')) => Ok(()),
            Some(other) => Err(other.instead_of("`)`")),
            None => Err("`)` is missing".into()),
        }
    }

    /// Reads an instruction in parentheses, which stands for its opcode, if that is what follows.
    fn opcode(&mut self, depth: usize) -> Result<bool, String> {
        let [Token::Word(name), rest @ ..] = self.tokens else { return Ok(false) };
        let Some(instruction) = Instruction::named(name) else { return Ok(false) };
        let (inside, after) = rest.split_at(token::enclosed(rest));
        let operands = token::operands(inside);
        if inside.is_empty() {
            self.steps.push(Step::Symbol(self.scope.reference(name, Some(instruction.base()))));
        } else if operands.len() == instruction.operand_count() && infix(&inside[0]).is_none() {
            self.steps.extend(instruction.encode(&operands, self.scope, depth)?.0.0);
        } else {
            return Ok(false);
        }
        self.tokens = after;
        Ok(true)
    }
}

fn starts_value(tokens: &[Token]) -> bool {
    match tokens {
        [] | [Token::Mark(')'), ..] => false,
        // At the end, `LT` cannot be an operator.
        [Token::Word(_)] | [Token::Word(_), Token::Mark(')'), ..] => true,
        [first, ..] => first.is_sign() || infix(first).is_none(),
    }
}
