//! Divides a line into statements, and a statement into labels, operation and operands.

use crate::dialect::{Dialect, canonical};
use crate::directive::{Block, Directive};
use crate::instruction::Instruction;
use crate::macros::Macros;
use crate::operator::infix;
use crate::register::is_register;
use crate::token::{self, Token, is_quote};

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Instruction(Instruction),
    Directive(Directive),
    /// A call of the macro that the mnemonic names.
    Call,
}

pub(crate) struct Statement<'a> {
    /// All of it, with its comment.
    pub text: &'a str,
    pub labels: Vec<String>,
    pub mnemonic: String,
    /// `Ok(None)` if there is nothing to do.
    pub operation: Result<Option<Operation>, String>,
    /// Without the comment.
    pub operands: &'a str,
    /// The statements after it on the line.
    pub rest: Option<&'a str>,
}

impl Statement<'_> {
    pub fn directive(&self) -> Option<Directive> {
        match self.operation {
            Ok(Some(Operation::Directive(directive))) => Some(directive),
            _ => None,
        }
    }
}

/// What decides how a line is read.
pub(crate) struct Syntax<'a> {
    pub dialect: Dialect,
    pub macros: &'a Macros,
}

impl Syntax<'_> {
    /// The first statement of `line`.
    pub fn parse<'a>(&self, line: &'a str) -> Statement<'a> {
        let mut statement = self.head(line, !line.starts_with(char::is_whitespace));
        let (operands, tail) = statement.operands.split_at(self.operands_length(&statement));
        statement.operands = operands.trim();
        statement.rest = self.next_statement(tail);
        statement.text = &line[..line.len() - statement.rest.map_or(0, |rest| rest.len() + 1)];
        statement
    }

    /// Reads labels and operation, and leaves all the rest as operands.
    fn head<'a>(&self, text: &'a str, in_column_1: bool) -> Statement<'a> {
        let mut statement = Statement {
            text,
            labels: Vec::new(),
            mnemonic: String::new(),
            operation: Ok(None),
            operands: text.trim_start(),
            rest: None,
        };
        if in_column_1 && let Some(controls) = text.strip_prefix('$') {
            statement.operation = Ok(Some(Operation::Directive(Directive::Controls)));
            statement.operands = controls;
            return statement;
        }
        if self.dialect == Dialect::Cpm && statement.operands.starts_with('*') {
            return statement;
        }
        while let Some((name, rest)) = self.name(statement.operands)
            && rest.starts_with(':')
        {
            statement.labels.push(name);
            statement.operands = rest.trim_start_matches(':').trim_start();
        }
        let mut bare_label = None;
        if let Some((name, rest)) = self.name(statement.operands)
            && self.is_bare_label(&name, rest, in_column_1, statement.labels.is_empty())
        {
            statement.labels.push(name);
            bare_label = statement.labels.last();
            statement.operands = rest;
        }
        if let Some((name, rest)) = self.name(statement.operands) {
            statement.operation = self.operation(&name).map(Some).ok_or_else(|| match bare_label {
                Some(label) => format!("neither `{label}` nor `{name}` is an instruction"),
                None => format!("unknown instruction `{name}`"),
            });
            (statement.mnemonic, statement.operands) = (name, rest);
        } else if !self.is_at_end(statement.operands) {
            let found = token::split(statement.operands, self.dialect).swap_remove(0);
            statement.operation = Err(found.instead_of("an instruction"));
        }
        statement
    }

    /// The name that `text` starts with, and what follows the blanks after it. In a macro's body
    /// a name may still be in pieces, joined by `&`.
    fn name<'a>(&self, text: &'a str) -> Option<(String, &'a str)> {
        let mut rest = self.dialect.split_word(text.strip_prefix('.').unwrap_or(text)).1;
        while let Some(piece) = rest.strip_prefix('&') {
            rest = self.dialect.split_word(piece).1;
        }
        let name = &text[..text.len() - rest.len()];
        let is_name = !name.is_empty() && !name.starts_with(|c: char| c.is_ascii_digit());
        is_name.then(|| (canonical(name), rest.trim_start()))
    }

    /// A macro may replace an instruction.
    fn operation(&self, name: &str) -> Option<Operation> {
        let call = self.macros.contains_key(name).then_some(Operation::Call);
        call.or_else(|| Instruction::named(name).map(Operation::Instruction))
            .or_else(|| Directive::named(name).map(Operation::Directive))
    }

    /// Whether a word with no colon is a label. An indented word alone is not, so that a misspelt
    /// `RET` is an error.
    fn is_bare_label(&self, name: &str, rest: &str, in_column_1: bool, is_first: bool) -> bool {
        let (next, after) = self.name(rest).unwrap_or_default();
        let operation = self.operation(name);
        if let Some(directive) = Directive::named(&next).filter(|it| it.defines_name()) {
            // `JMP SET` and `DW SET+1,0` use a label called SET.
            let takes_operands = match operation {
                None => return true,
                Some(_) if !is_first => return false,
                Some(Operation::Instruction(it)) => it.operand_count() > 0,
                Some(Operation::Call) => directive != Directive::Block(Block::Macro),
                Some(Operation::Directive(_)) => true,
            };
            let may_be_operand = takes_operands && !in_column_1 && directive != Directive::Equ;
            let lacks_value = self.is_at_end(after) && directive != Directive::Block(Block::Macro);
            return !(lacks_value || (may_be_operand && self.may_follow_value(after)));
        }
        match operation {
            _ if !is_first || name.starts_with('.') => false,
            // As in `NAME DB 'FILE'`, but not `PUBLIC OUT` or `TITLE PAGE ONE`.
            Some(Operation::Directive(_)) if Directive::reserved(name).is_none() => {
                match self.operation(&next) {
                    Some(Operation::Instruction(it)) => {
                        self.is_at_end(after) == (it.operand_count() == 0)
                    }
                    Some(Operation::Directive(_)) => Directive::reserved(&next).is_some(),
                    Some(Operation::Call) => in_column_1,
                    None => false,
                }
            }
            Some(_) => false,
            None if next.is_empty() => in_column_1 && self.is_at_end(rest),
            None => self.operation(&next).is_some() || (in_column_1 && !is_register(&next)),
        }
    }

    fn may_follow_value(&self, text: &str) -> bool {
        let goes_on = |token: &Token| *token == Token::Mark(',') || infix(token).is_some();
        self.is_at_end(text) || token::split(text, self.dialect).first().is_some_and(goes_on)
    }

    fn ends_operands(&self, character: char) -> bool {
        character == ';' || (character == '!' && self.dialect == Dialect::Cpm)
    }

    fn is_at_end(&self, text: &str) -> bool {
        text.chars().next().is_none_or(|first| self.ends_operands(first))
    }

    /// Quotes hide the end of the operands, and so do the `<>` and escapes of a macro's arguments.
    fn operands_length(&self, statement: &Statement) -> usize {
        let has_arguments = match statement.operation {
            Ok(None) => return 0,
            // In a macro's body, an unknown operation may be a macro that is yet to be defined.
            Ok(Some(Operation::Call)) | Err(_) => true,
            _ => matches!(statement.directive(), Some(Directive::Block(Block::Irp | Block::Irpc))),
        };
        let (mut quote, mut depth) = (None, 0_usize);
        let mut characters = statement.operands.char_indices();
        while let Some((at, character)) = characters.next() {
            match character {
                _ if quote.is_some() => quote = quote.filter(|&open| open != character),
                _ if is_quote(character) => quote = Some(character),
                _ if depth == 0 && self.ends_operands(character) => return at,
                _ if !has_arguments => {}
                '<' => depth += 1,
                '>' => depth = depth.saturating_sub(1),
                _ if character == self.dialect.escape() => _ = characters.next(),
                _ => {}
            }
        }
        statement.operands.len()
    }

    /// What follows the `!` that ends a statement. To ASM and MAC a `!` ends a comment too; here
    /// it does so if an operation follows, as anything else is an exclamation.
    fn next_statement<'a>(&self, tail: &'a str) -> Option<&'a str> {
        if self.dialect != Dialect::Cpm {
            return None;
        }
        let mut end = 0;
        for piece in tail.split('!') {
            let has_operation = || matches!(self.head(piece, false).operation, Ok(Some(_)));
            if end == 1 || (end > 1 && has_operation()) {
                return Some(&tail[end..]);
            }
            end += piece.len() + 1;
        }
        None
    }
}
