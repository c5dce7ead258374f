//! The expression grammar, by recursive descent. Values are computed as they are read.
//!
//! ```text
//! equation = group ["=" group] ["." | ";" | ","]
//! group    = sum ["\over" sum]
//! sum      = product {("+" | "-") product}
//! product  = signed {("*" | "/") signed | power}      side by side means times
//! signed   = ("+" | "-") signed | power
//! power    = primary ["^" signed | superscript] ["°"]
//! primary  = number | pi | phi | x | "(" group ")" | "{" group "}" | "[" group "]"
//!          | "\frac" primary primary | function arguments
//! ```

use rug::Integer;

use super::lexer::{Bracket, Function, Lexer, Token};
use super::number::Number;
use super::value::{Angle, Value};
use super::words;
use crate::error::{Error, Result};
use crate::formula::RjFunction;

const MOST_NESTING: usize = 100;

/// Arithmetic may touch this many bits in all, and more in proportion to the text's length.
const BASE_ALLOWANCE: u64 = 1 << 28;
const ALLOWANCE_PER_BYTE: u64 = 256;

pub struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    token: Token<'a>,
    start: usize,
    depth: usize,
    allowance: u64,
    allows_variable: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, allows_variable: bool) -> Result<Self> {
        let mut lexer = Lexer::new(text);
        let (token, start) = lexer.next_token()?;
        let allowance = BASE_ALLOWANCE + ALLOWANCE_PER_BYTE * text.len() as u64;
        Ok(Self { text, lexer, token, start, depth: 0, allowance, allows_variable })
    }

    /// The left side, and the right side if there is one.
    pub fn equation(mut self) -> Result<(Angle, Option<Angle>)> {
        let left = self.placed(|parser| parser.side())?;
        let right =
            self.eat(Token::Equals)?.then(|| self.placed(|parser| parser.side())).transpose()?;
        if self.token == Token::Equals {
            return Err(Error::invalid("a formula can have only one equals sign").at(self.start));
        }
        self.finish()?;
        Ok((left, right))
    }

    fn side(&mut self) -> Result<Angle> {
        let value = self.group()?;
        match self.token {
            Token::Equals | Token::End | Token::Stop | Token::Comma => value.into_angle(),
            _ => Err(self.unexpected("an operator")),
        }
    }

    pub fn whole_value(mut self) -> Result<Value> {
        let value = self.group()?;
        self.finish()?;
        Ok(value)
    }

    fn finish(&mut self) -> Result<()> {
        let stray = self.unexpected("the end of the formula");
        while self.eat(Token::Stop)? || self.eat(Token::Comma)? {}
        if self.token == Token::End { Ok(()) } else { Err(stray) }
    }

    fn advance(&mut self) -> Result<Token<'a>> {
        let current = self.token;
        (self.token, self.start) = self.lexer.next_token()?;
        Ok(current)
    }

    fn eat(&mut self, token: Token<'_>) -> Result<bool> {
        if self.token == token { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn unexpected(&self, expected: &str) -> Error {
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
    fn placed<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let start = self.start;
        step(self).map_err(|error| error.at(start))
    }

    fn nested(&mut self, step: impl FnOnce(&mut Self) -> Result<Value>) -> Result<Value> {
        if self.depth == MOST_NESTING {
            let message = format!("the nesting is past the limit of {MOST_NESTING} levels");
            return Err(Error::limit(message).at(self.start));
        }
        self.depth += 1;
        let value = self.placed(step);
        self.depth -= 1;
        value
    }

    fn charge(&mut self, work: u64) -> Result<()> {
        let message = "the arithmetic in this formula is past the size limit";
        self.allowance = self.allowance.checked_sub(work).ok_or_else(|| Error::limit(message))?;
        Ok(())
    }

    fn multiply(&mut self, a: Value, b: Value) -> Result<Value> {
        self.charge(a.size() * b.breadth() + b.size() * a.breadth())?;
        a.times(b)
    }

    fn group(&mut self) -> Result<Value> {
        let top = self.sum()?;
        if !self.eat(Token::Over)? {
            return Ok(top);
        }
        self.placed(|parser| {
            let bottom = parser.sum()?.reciprocal()?;
            parser.multiply(top, bottom)
        })
    }

    fn sum(&mut self) -> Result<Value> {
        let mut sum = self.product()?;
        while matches!(self.token, Token::Plus | Token::Minus) {
            sum = self.placed(|parser| {
                let is_minus = parser.advance()? == Token::Minus;
                let term = parser.product()?;
                // Arctangents are only appended; numbers and multiples of π are really added.
                parser.charge(term.size() + sum.size() / sum.breadth())?;
                sum.plus(if is_minus { -term } else { term })
            })?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Value> {
        let mut product = self.signed()?;
        loop {
            let operator = self.token;
            match operator {
                Token::Times | Token::Divide => drop(self.advance()?),
                Token::Pi | Token::Phi | Token::Variable | Token::Function(_) | Token::Open(_) => {}
                Token::Frac => {}
                _ => return Ok(product),
            }
            product = self.placed(|parser| {
                let factor = parser.signed()?;
                let factor = if operator == Token::Divide { factor.reciprocal()? } else { factor };
                parser.multiply(product, factor)
            })?;
        }
    }

    fn signed(&mut self) -> Result<Value> {
        self.nested(|parser| match parser.token {
            Token::Plus => parser.advance().and_then(|_| parser.signed()),
            Token::Minus => parser.advance().and_then(|_| parser.signed()).map(|value| -value),
            _ => parser.power(),
        })
    }

    fn power(&mut self) -> Result<Value> {
        let mut value = self.primary()?;
        if let Some(exponent) = self.exponent()? {
            value = value.power(exponent)?;
            self.charge(value.size())?;
        }
        if self.eat(Token::Degrees)? { value.times(Value::pi_times((1, 180))) } else { Ok(value) }
    }

    fn exponent(&mut self) -> Result<Option<Value>> {
        if let Token::Superscript(raised) = self.token {
            let plain: String = raised.chars().filter_map(words::superscript).collect();
            let exponent = plain.parse::<Integer>().map_err(|_| self.unexpected("an exponent"))?;
            return self.advance().map(|_| Some(Value::number(exponent)));
        }
        self.eat(Token::Power)?.then(|| self.signed()).transpose()
    }

    fn primary(&mut self) -> Result<Value> {
        let value = match self.token {
            Token::Number(literal) => {
                let number = Number::from_literal(literal)?;
                self.charge(number.size())?;
                Value::Number(number)
            }
            Token::Vulgar(top, bottom) => Value::number((top, bottom)),
            Token::Pi => Value::pi_times(1),
            Token::Phi => Value::Number(Number::phi_to(1)),
            Token::Variable if self.allows_variable => Value::Rj(RjFunction::identity(), None),
            Token::Open(Bracket::Square) => return self.bracketed()?.reciprocal()?.atan(),
            Token::Open(_) => return self.bracketed(),
            Token::Function(function) => return self.advance().and_then(|_| self.call(function)),
            Token::Frac => {
                self.advance()?;
                let top = self.frac_part()?;
                let bottom = self.placed(|parser| parser.frac_part()?.reciprocal())?;
                return self.multiply(top, bottom);
            }
            _ => return Err(self.unexpected("a number, pi or an arctangent")),
        };
        self.advance()?;
        Ok(value)
    }

    /// As in TeX, a number without braces gives only its first digit.
    fn frac_part(&mut self) -> Result<Value> {
        if let Token::Number(literal) = self.token
            && literal.starts_with(|c: char| c.is_ascii_digit())
        {
            self.token = Token::Number(&literal[..1]);
            self.lexer.rewind_to(self.start + 1);
        }
        self.nested(Self::primary)
    }

    fn bracketed(&mut self) -> Result<Value> {
        self.arguments(false).map(|(value, _)| value)
    }

    /// One value in brackets of any kind, or two if `allows_second`.
    fn arguments(&mut self, allows_second: bool) -> Result<(Value, Option<Value>)> {
        let Token::Open(bracket) = self.token else { return Err(self.unexpected("`(`")) };
        self.advance()?;
        let first = self.group()?;
        let second =
            (allows_second && self.eat(Token::Comma)?).then(|| self.group()).transpose()?;
        if self.eat(Token::Close(bracket))? {
            return Ok((first, second));
        }
        Err(self.unexpected(match bracket {
            Bracket::Round => "`)`",
            Bracket::Square => "`]`",
            Bracket::Curly => "`}`",
        }))
    }

    fn two_arguments(&mut self) -> Result<(Value, Value)> {
        match self.arguments(true)? {
            (first, Some(second)) => Ok((first, second)),
            _ => Err(Error::invalid("this function takes two arguments")),
        }
    }

    fn call(&mut self, function: Function) -> Result<Value> {
        match function {
            Function::Atan => self.operand()?.atan(),
            Function::Acot => self.operand()?.reciprocal()?.atan(),
            Function::Tan | Function::Cot => match self.exponent()?.map(Value::into_rational) {
                Some(Ok(exponent)) if exponent == -1 => self.call(if function == Function::Tan {
                    Function::Atan
                } else {
                    Function::Acot
                }),
                _ => Err(Error::invalid("tan and cot are allowed only as inverses, as in tan^-1")),
            },
            Function::Sqrt => {
                let is_bracketed = matches!(self.token, Token::Open(_));
                let square =
                    if is_bracketed { self.bracketed() } else { self.nested(Self::primary) };
                square?.into_number()?.square_root().map(Value::Number)
            }
            Function::Atan2 => self.two_arguments().and_then(|(y, x)| y.atan2(x)),
            Function::Rj(j) => self.two_arguments().and_then(|(n, x)| x.apply_rj(j, n)),
            Function::Ratio => {
                let (top, bottom) = self.two_arguments()?;
                self.multiply(top, bottom.reciprocal()?)
            }
        }
    }

    /// An argument in brackets, or without them a single quotient, as in `arctan 1/5`.
    fn operand(&mut self) -> Result<Value> {
        let first = self.token;
        if matches!(first, Token::Open(_)) {
            return self.bracketed();
        }
        let top = self.signed()?;
        if matches!(first, Token::Frac | Token::Vulgar(..)) || !self.eat(Token::Divide)? {
            return Ok(top);
        }
        let bottom = self.placed(|parser| parser.signed()?.reciprocal())?;
        self.multiply(top, bottom)
    }
}
