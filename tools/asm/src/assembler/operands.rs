//! A statement's operands, as tokens and as values.

use super::Assembler;
use crate::directive::Directive;
use crate::error::Fault;
use crate::expression::Expression;
use crate::operator::truth;
use crate::statement::Statement;
use crate::token::{self, Token};

pub(super) struct Operands<'a> {
    mnemonic: &'a str,
    tokens: Vec<Token>,
}

impl Operands<'_> {
    pub fn list(&self) -> Vec<&[Token]> {
        token::operands(&self.tokens)
    }

    pub fn exactly(&self, count: usize) -> Result<Vec<&[Token]>, String> {
        let list = self.list();
        if list.len() == count {
            return Ok(list);
        }
        let plural = if count == 1 { "" } else { "s" };
        Err(format!("{} takes {count} operand{plural}, not {}", self.mnemonic, list.len()))
    }

    pub fn at_least_one(&self) -> Result<Vec<&[Token]>, String> {
        if self.tokens.is_empty() {
            return Err(format!("{} needs at least one value", self.mnemonic));
        }
        Ok(self.list())
    }

    pub fn names(&self) -> Result<Vec<String>, String> {
        self.list().into_iter().map(name).collect()
    }
}

pub(super) fn name(tokens: &[Token]) -> Result<String, String> {
    match tokens {
        [] => Err("a name is missing".into()),
        [Token::Word(name)] => Ok(name.clone()),
        [Token::Word(_), extra, ..] => Err(extra.instead_of("`,`")),
        [other, ..] => Err(other.instead_of("a name")),
    }
}

impl Assembler<'_> {
    pub(super) fn operands<'s>(&mut self, statement: &'s Statement) -> Operands<'s> {
        let mut tokens = token::split(statement.operands, self.dialect);
        let directive = statement.directive();
        // Elsewhere `NUL` is more likely the name of a character.
        if matches!(directive, Some(Directive::If(_) | Directive::Set))
            && self.input.expansion().is_some()
            && !self.symbols.is_defined("NUL")
        {
            tokens = with_nul_tested(&tokens);
        }
        for operand in token::operands(&tokens) {
            if !matches!((directive, operand), (Some(Directive::Db), [Token::Text(_)])) {
                self.checks.note_doubts(&self.place, operand);
            }
        }
        Operands { mnemonic: &statement.mnemonic, tokens }
    }

    /// The statement's one operand.
    pub(super) fn expression(&mut self, statement: &Statement) -> Result<Expression, String> {
        Expression::parse(self.operands(statement).exactly(1)?[0], self)
    }

    /// The statement's one operand, which decides the layout and so cannot wait for the second pass.
    pub(super) fn value_now(&mut self, statement: &Statement) -> Result<u16, Fault> {
        let expression = self.expression(statement)?;
        self.symbols.evaluate(&expression, &mut self.log)
    }

    pub(super) fn evaluate_now(&mut self, tokens: &[Token]) -> Result<u16, Fault> {
        let expression = Expression::parse(tokens, self)?;
        self.symbols.evaluate(&expression, &mut self.log)
    }
}

/// Replaces each `NUL`, and all after it within its parentheses, by whether that was nothing.
fn with_nul_tested(mut tokens: &[Token]) -> Vec<Token> {
    let mut tested = Vec::new();
    while let Some(token) = tokens.split_off_first() {
        if token.word() == Some("NUL") {
            let length = token::enclosed(tokens);
            tested.push(Token::Number(truth(length == 0)));
            tokens = &tokens[length..];
        } else {
            tested.push(token.clone());
        }
    }
    tested
}
