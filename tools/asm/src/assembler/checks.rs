//! What makes no code, and can be judged only when every symbol is known.

use crate::dialect::Dialect;
use crate::error::{Fault, Log};
use crate::expression::Expression;
use crate::operator::prefix;
use crate::place::Place;
use crate::symbols::{Symbols, already_defined};
use crate::token::Token;

enum Check {
    /// It has a value.
    Valid(Expression),
    Assertion(Expression),
    /// An `IF` was taken to be false, as this name was still to come.
    False(Expression, String),
    /// This name has the value already.
    Same(Expression, String),
    /// `LOW-1` was read with this word as an operator, so it must not be a symbol too.
    Operator(String),
}

pub(super) struct Checks {
    /// `None` if the user chose none.
    dialect: Option<Dialect>,
    checks: Vec<(Place, Check)>,
    /// The first two-character value whose order the dialects disagree on, and how many there are.
    swapped: Option<(Place, [u8; 2], usize)>,
}

impl Checks {
    pub fn new(dialect: Option<Dialect>) -> Self {
        Self { dialect, checks: Vec::new(), swapped: None }
    }

    pub fn valid(&mut self, place: &Place, value: Expression) {
        self.checks.push((place.clone(), Check::Valid(value)));
    }

    pub fn assertion(&mut self, place: &Place, value: Expression) {
        self.checks.push((place.clone(), Check::Assertion(value)));
    }

    pub fn false_condition(&mut self, place: &Place, unknown: String, value: Expression) {
        self.checks.push((place.clone(), Check::False(value, unknown)));
    }

    pub fn same(&mut self, place: &Place, name: &str, value: Expression) {
        self.checks.push((place.clone(), Check::Same(value, name.into())));
    }

    /// Notes what could be read in two ways in an expression.
    pub fn note_doubts(&mut self, place: &Place, tokens: &[Token]) {
        for (at, token) in tokens.iter().enumerate() {
            match token {
                Token::Word(word)
                    if tokens.get(at + 1).is_some_and(Token::is_sign)
                        && prefix(token, Dialect::Intel).is_some() =>
                {
                    self.checks.push((place.clone(), Check::Operator(word.clone())));
                }
                Token::Text(text) if self.dialect.is_none() => {
                    if let [first, second] = text[..]
                        && first != second
                    {
                        self.swapped.get_or_insert((place.clone(), [first, second], 0)).2 += 1;
                    }
                }
                _ => {}
            }
        }
    }

    pub fn make(self, symbols: &mut Symbols, log: &mut Log) {
        for (place, check) in &self.checks {
            let outcome = check.make(self.dialect.unwrap_or_default(), symbols, log);
            log.check(place, outcome);
        }
        if let Some((place, [first, second], count)) = self.swapped {
            let text = String::from_utf8_lossy(&[first, second]).into_owned();
            let others = if count > 1 { format!(" (and {} more)", count - 1) } else { "".into() };
            let cause = format!(
                "'{text}'{others} is stored as {second:02X} {first:02X}, in Intel's order; \
                 CP/M's assemblers store {first:02X} {second:02X}"
            );
            log.warn(&place, &cause);
        }
    }
}

impl Check {
    fn make(&self, dialect: Dialect, symbols: &mut Symbols, log: &mut Log) -> Result<(), Fault> {
        let cause = match self {
            Self::Valid(value) => return symbols.evaluate(value, log).map(drop),
            Self::Assertion(value) => {
                (symbols.evaluate(value, log)? == 0).then(|| "the assertion is false".into())
            }
            Self::False(value, name) => dialect
                .holds(symbols.evaluate(value, log)?)
                .then(|| format!("the IF is true, so `{name}` must be defined before it")),
            Self::Same(value, name) => {
                let first = symbols.value(&symbols.reference(name, None))?;
                let differs = symbols.evaluate(value, log)? != first;
                symbols.constant(name).filter(|_| differs).map(|it| already_defined(name, it))
            }
            Self::Operator(word) => symbols.is_defined(word).then(|| {
                format!(
                    "`{word}` is both a symbol and an operator: write `({word})` or `{word}(...)`"
                )
            }),
        };
        cause.map_or(Ok(()), |cause| Err(cause.into()))
    }
}
