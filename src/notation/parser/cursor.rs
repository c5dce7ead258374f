//! The parser's place in the text, and its limits on nesting and on work.

use crate::arith::interval::Interval;
use crate::error::{Error, Result};
use crate::notation::lexer::Lexer;
use crate::notation::token::Token;
use crate::notation::value::Value;

const MOST_NESTING: usize = 100;

/// Arithmetic may touch this many bits in all, and more in proportion to the text's length.
const BASE_ALLOWANCE: u64 = 1 << 28;
const ALLOWANCE_PER_BYTE: u64 = 256;

/// What the text may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grammar {
    Formula,
    /// Arguments may depend on the variable x.
    Function,
    /// Rational terms, quotients and other bases of logarithms are allowed.
    Expression,
}

pub struct Parser<'a> {
    pub(super) text: &'a str,
    pub(super) lexer: Lexer<'a>,
    pub(super) token: Token<'a>,
    pub(super) start: usize,
    pub(super) end_of_last: usize,
    depth: usize,
    allowance: u64,
    pub(super) grammar: Grammar,
    /// If set, arithmetic on angles is done in intervals of this many bits, so any of it is allowed.
    pub precision: Option<u32>,
    /// Whether the text is a spreadsheet's cell, if it shows that at all.
    pub(super) is_spreadsheet: Option<bool>,
    /// Where each family first occurs.
    pub(super) first_circular: Option<usize>,
    pub(super) first_hyperbolic: Option<usize>,
    /// Four spellings can be read in two ways: `2\frac12`, as a product or else a mixed number;
    /// `atan2` beside `PI()`, with y first or else x; `log 3 / 2`, as of 3/2 or else of 3; and
    /// `1/2√2`, with the root above the bar or else below.
    pub takes_other_reading: bool,
    pub has_other_reading: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, grammar: Grammar) -> Result<Self> {
        let mut parser = Self {
            text,
            lexer: Lexer::new(text),
            token: Token::End,
            start: 0,
            end_of_last: 0,
            depth: 0,
            allowance: BASE_ALLOWANCE + ALLOWANCE_PER_BYTE * text.len() as u64,
            grammar,
            precision: None,
            is_spreadsheet: None,
            first_circular: None,
            first_hyperbolic: None,
            takes_other_reading: false,
            has_other_reading: false,
        };
        parser.advance()?;
        Ok(parser)
    }

    pub(super) fn advance(&mut self) -> Result<Token<'a>> {
        let current = self.token;
        self.end_of_last = self.lexer.position();
        (self.token, self.start) = self.lexer.next_token();
        match self.token {
            Token::Foreign(foreign) => Err(foreign.error().at(self.start)),
            _ => Ok(current),
        }
    }

    pub(super) fn eat(&mut self, token: Token<'_>) -> Result<bool> {
        if self.token == token { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn unexpected(&self, expected: &str) -> Error {
        let found: String = self.text[self.start..self.lexer.position()].chars().take(20).collect();
        let message = match self.token {
            Token::End => format!("expected {expected}, but the formula ends here"),
            Token::Comma => format!(
                "expected {expected}, found `,`; write decimals with a point, and thousands without commas"
            ),
            _ => format!("expected {expected}, found `{found}`"),
        };
        Error::invalid(message).at(self.start)
    }

    /// Runs `step`, and places an error without a place where the step began.
    pub(super) fn placed<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let start = self.start;
        step(self).map_err(|error| error.at(start))
    }

    pub(super) fn nested(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        // The formula itself takes one step, and is no level.
        if self.depth > MOST_NESTING {
            let message = format!("the nesting is past the limit of {MOST_NESTING} levels");
            return Err(Error::limit(message).at(self.start));
        }
        self.depth += 1;
        let value = self.placed(step);
        self.depth -= 1;
        value
    }

    pub(super) fn charge(&mut self, work: u64) -> Result<()> {
        let message = "the arithmetic in this formula is past the size limit";
        self.allowance = self.allowance.checked_sub(work).ok_or_else(|| Error::limit(message))?;
        Ok(())
    }

    pub(super) fn multiply(&mut self, a: Value, b: Value) -> Result<Value> {
        self.charge(a.size() * b.breadth() + b.size() * a.breadth())?;
        if self.grammar == Grammar::Expression && (a.is_transcendental() || b.is_transcendental()) {
            if let Some(precision) = self.precision {
                return Ok(Value::enclosed(
                    a.into_interval(precision)? * &b.into_interval(precision)?,
                ));
            }
            let is_irrational = |value: &Value| matches!(value, Value::Number(number) if number.clone().into_rational().is_err());
            if is_irrational(&a) || is_irrational(&b) {
                return Err(Error::invalid(
                    "this is a product of two irrational numbers; a coefficient must be rational",
                ));
            }
            return a.into_expression()?.product(b.into_expression()?).map(Value::mixed);
        }
        a.times(b)
    }

    pub(super) fn add(&mut self, sum: Value, term: Value) -> Result<Value> {
        // Arctangents are only appended; numbers and multiples of π are really added.
        self.charge(term.size() + sum.size() / sum.breadth())?;
        if self.grammar == Grammar::Expression
            && (sum.is_transcendental() || term.is_transcendental())
        {
            if let Some(precision) = self.precision {
                return Ok(Value::enclosed(
                    sum.into_interval(precision)? + &term.into_interval(precision)?,
                ));
            }
            return sum.into_expression()?.sum(term.into_expression()?).map(Value::mixed);
        }
        sum.plus(term)
    }

    pub(super) fn invert(&self, value: Value) -> Result<Value> {
        if self.grammar == Grammar::Expression && value.is_transcendental() {
            if let Some(precision) = self.precision {
                let divisor = value.into_interval(precision)?;
                divisor.is_positive().ok_or_else(|| Error::invalid("this divisor may be zero"))?;
                return Ok(Value::enclosed(Interval::new(1, precision) / &divisor));
            }
            return value.into_expression()?.reciprocal().map(Value::mixed);
        }
        value.reciprocal()
    }
}
