//! The expression grammar, by recursive descent. Values are computed as they are read.
//!
//! ```text
//! chain    = ["="] group {"=" group} ["." | ";" | ","] | "Eq(" group "," group ")"
//! group    = sum ["\over" sum]
//! sum      = product {("+" | "-") product}
//! product  = signed {("*" | "/") signed | power}      side by side means times
//! signed   = ("+" | "-") signed | power
//! power    = primary ["^" signed | superscript] ["°"]
//! primary  = number | pi | phi | x | "(" group ")" | "{" group "}" | "[" group "]"
//!          | "\frac" primary primary | function arguments
//! ```

use std::ops::Range;

use rug::{Integer, Rational};

use super::cursor::{Grammar, Parser};
use crate::arith::family::Family;
use crate::error::{Error, Result};
use crate::formula::RjFunction;
use crate::notation::angle::Angle;
use crate::notation::mixed::proper_fraction;
use crate::notation::number::Algebraic;
use crate::notation::token::{Bracket, FunctionName, Token};
use crate::notation::value::Value;
use crate::notation::words;

const MOST_ENCLOSED_EXPONENT: i8 = 9;

fn mixed_families() -> Error {
    Error::invalid(
        "this mixes logarithms with pi or arctangents; a formula has one family or the other",
    )
}

pub struct Side {
    pub value: Value,
    pub range: Range<usize>,
}

impl Parser<'_> {
    /// The left side, and the right side if there is one.
    pub fn equation(mut self) -> Result<(Angle, Option<Angle>)> {
        let mut angles = self
            .sides(2)?
            .into_iter()
            .map(|Side { value, range }| value.into_angle().map_err(|error| error.at(range.start)));
        Ok((angles.next().transpose()?.unwrap_or_default(), angles.next().transpose()?))
    }

    pub fn chain(&mut self) -> Result<Vec<Side>> {
        self.sides(usize::MAX)
    }

    fn sides(&mut self, most: usize) -> Result<Vec<Side>> {
        if self.eat(Token::Equals)? {
            self.is_spreadsheet = Some(true);
        }
        let is_call = self.eat(Token::Function(FunctionName::Equation))?;
        // LaTeX's braces may hold the whole equation, as in `\boxed{a = b}`.
        let wrapper = match self.token {
            Token::Open(bracket) if is_call || self.wraps_an_equation() => Some(bracket),
            _ => None,
        };
        if wrapper.is_some() {
            self.advance()?;
        }
        let mut sides = vec![self.side(wrapper)?];
        while self.token == if is_call { Token::Comma } else { Token::Equals } {
            if sides.len() == most {
                return Err(
                    Error::invalid("a formula can have only one equals sign").at(self.start)
                );
            }
            self.advance()?;
            sides.push(self.side(wrapper)?);
        }
        if let Some(bracket) = wrapper {
            while self.eat(Token::Stop)? || self.eat(Token::Comma)? {}
            self.close(bracket)?;
        }
        self.finish()?;
        match self.first_circular.zip(self.first_hyperbolic) {
            Some((circular, hyperbolic)) => Err(mixed_families().at(circular.max(hyperbolic))),
            None => Ok(sides),
        }
    }

    /// Whether the first equals sign stands directly within the bracket that opens here.
    fn wraps_an_equation(&self) -> bool {
        let mut depth = 1;
        let mut tokens = self.lexer;
        let first_outside = tokens.find(|(token, _)| {
            depth += i32::from(matches!(token, Token::Open(_)));
            depth -= i32::from(matches!(token, Token::Close(_)));
            depth == 0 || *token == Token::Equals
        });
        first_outside.is_some() && depth == 1
    }

    fn side(&mut self, wrapper: Option<Bracket>) -> Result<Side> {
        let start = self.start;
        let value = self.placed(Self::group)?;
        let side = Side { value, range: start..self.end_of_last };
        match self.token {
            Token::Equals | Token::End | Token::Stop | Token::Comma => Ok(side),
            Token::Close(bracket) if wrapper == Some(bracket) => Ok(side),
            _ => Err(self.unexpected("an operator")),
        }
    }

    pub fn whole_value(&mut self) -> Result<Value> {
        let value = self.group()?;
        self.finish()?;
        Ok(value)
    }

    fn finish(&mut self) -> Result<()> {
        let stray = self.unexpected("the end of the formula");
        while self.eat(Token::Stop)? || self.eat(Token::Comma)? {}
        if self.token == Token::End { Ok(()) } else { Err(stray) }
    }

    fn group(&mut self) -> Result<Value> {
        let top = self.sum()?;
        if !self.eat(Token::Over)? {
            return Ok(top);
        }
        self.placed(|parser| {
            let bottom = parser.sum()?;
            parser.multiply(top, parser.invert(bottom)?)
        })
    }

    fn sum(&mut self) -> Result<Value> {
        let mut sum = self.product()?;
        while matches!(self.token, Token::Plus | Token::Minus) {
            sum = self.placed(|parser| {
                let is_minus = parser.advance()? == Token::Minus;
                let term = parser.product()?;
                parser.add(sum, if is_minus { -term } else { term })
            })?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Value> {
        let (mut product, mut last_operator) = (self.signed()?, Token::Times);
        loop {
            let mut operator = self.token;
            match operator {
                Token::Times | Token::Divide => drop(self.advance()?),
                // People write 1/2√2 for both of its readings.
                Token::Function(FunctionName::Sqrt) if last_operator == Token::Divide => {
                    self.has_other_reading = true;
                    operator = if self.takes_other_reading { Token::Divide } else { operator };
                }
                Token::Pi(_)
                | Token::LogOf(_)
                | Token::Phi
                | Token::Variable
                | Token::Function(_)
                | Token::Open(_) => {}
                Token::Frac => {}
                _ => return Ok(product),
            }
            product = self.placed(|parser| {
                let factor = parser.signed()?;
                let factor =
                    if operator == Token::Divide { parser.invert(factor)? } else { factor };
                parser.multiply(product, factor)
            })?;
            last_operator = operator;
        }
    }

    pub(super) fn signed(&mut self) -> Result<Value> {
        self.nested(|parser| match parser.token {
            Token::Plus => parser.advance().and_then(|_| parser.signed()),
            Token::Minus => parser.advance().and_then(|_| parser.signed()).map(|value| -value),
            _ => parser.power(),
        })
    }

    fn power(&mut self) -> Result<Value> {
        let start = self.start;
        let mut value = self.primary()?;
        if let Some(exponent) = self.exponent()? {
            value = match value.is_transcendental() && self.grammar == Grammar::Expression {
                true => self.transcendental_power(value, exponent)?,
                false => value.power(exponent)?,
            };
            self.charge(value.size())?;
        }
        if self.eat(Token::Degrees)? {
            value = value.times(Value::pi_times((1, 180)))?;
        }
        self.note_family(&value, start);
        Ok(value)
    }

    /// Of a number that is not algebraic, only the powers 1 and −1 are expressions. An enclosure
    /// takes small whole powers too.
    fn transcendental_power(&self, base: Value, exponent: Value) -> Result<Value> {
        let exponent = exponent.into_rational()?;
        match (exponent.numer().to_i8().filter(|_| exponent.is_integer()), self.precision) {
            (Some(1), _) => Ok(base),
            (Some(-1), _) => self.invert(base),
            (Some(count @ 2..=MOST_ENCLOSED_EXPONENT), Some(precision)) => {
                let base = base.into_interval(precision)?;
                Ok(Value::enclosed((1..count).fold(base.clone(), |power, _| power * &base)))
            }
            _ => Err(Error::invalid(
                "a power of pi, an arctangent or a logarithm is a product of irrational numbers",
            )),
        }
    }

    fn note_family(&mut self, value: &Value, start: usize) {
        let first = match value {
            Value::Angle(angle) if angle.family() == Family::Hyperbolic => {
                &mut self.first_hyperbolic
            }
            Value::Angle(_) | Value::Tangent(_) => &mut self.first_circular,
            _ => return,
        };
        first.get_or_insert(start);
    }

    pub(super) fn exponent(&mut self) -> Result<Option<Value>> {
        if let Token::Superscript(raised) = self.token {
            let plain: String = raised.chars().filter_map(words::superscript).collect();
            let exponent = plain.parse::<Integer>().map_err(|_| self.unexpected("an exponent"))?;
            return self.advance().map(|_| Some(Value::number(exponent)));
        }
        self.eat(Token::Power)?.then(|| self.signed()).transpose()
    }

    pub(super) fn primary(&mut self) -> Result<Value> {
        let value = match self.token {
            Token::Number(literal) => {
                let number = self.literal(literal)?;
                self.advance()?;
                let fraction = self.fraction_after(literal)?;
                return Ok(Value::Number(match fraction {
                    Some(fraction) => number.plus(fraction.into())?,
                    None => number,
                }));
            }
            Token::Vulgar(top, bottom) => Value::number((top, bottom)),
            Token::Pi(divisor) => Value::pi_times((1, divisor)),
            Token::LogOf(value) => Value::number(value).log()?,
            Token::Phi => Value::Number(Algebraic::phi()),
            Token::Variable if self.grammar == Grammar::Function => {
                Value::Rj(RjFunction::identity(), None)
            }
            Token::Open(Bracket::Square) => {
                return match self.bracketed()? {
                    grouped if grouped.is_transcendental() => Ok(grouped),
                    cotangent => cotangent.reciprocal()?.atan(),
                };
            }
            Token::Open(_) => return self.bracketed(),
            Token::Function(FunctionName::LogToOtherBase) => return self.log_to_written_base(),
            Token::Function(FunctionName::Log) if self.is_spreadsheet_log() => {
                return Err(Error::invalid("in a spreadsheet LOG has another base, 10; write LN"));
            }
            Token::Function(FunctionName::Sqrt) => return self.root(),
            Token::Function(function) => return self.advance().and_then(|_| self.call(function)),
            Token::Frac => {
                self.advance()?;
                let top = self.frac_part()?;
                let bottom =
                    self.placed(|parser| parser.frac_part().and_then(|part| parser.invert(part)))?;
                return self.multiply(top, bottom);
            }
            _ => return Err(self.unexpected("a number, pi or a function")),
        };
        self.advance()?;
        Ok(value)
    }

    fn is_spreadsheet_log(&self) -> bool {
        self.is_spreadsheet == Some(true) && self.text[self.start..].starts_with("LOG(")
    }

    fn literal(&mut self, literal: &str) -> Result<Algebraic> {
        let number = Algebraic::from_literal(literal)?;
        self.charge(number.size())?;
        Ok(number)
    }

    /// Takes the fraction of a mixed number: `1½`, `1 1/2`, `1\frac12`.
    fn fraction_after(&mut self, whole: &str) -> Result<Option<Rational>> {
        if !matches!(self.token, Token::Vulgar(..) | Token::Number(_) | Token::Frac)
            || !whole.bytes().all(|byte| byte.is_ascii_digit())
        {
            return Ok(None);
        }
        let mut ahead = self.lexer;
        ahead.move_to(self.start);
        let Some(fraction) = proper_fraction(&mut ahead, self.text) else { return Ok(None) };
        // Nobody writes a product with the factor 1.
        if self.token == Token::Frac && whole != "1" {
            self.has_other_reading = true;
            if !self.takes_other_reading {
                return Ok(None);
            }
        }
        self.lexer = ahead;
        self.advance().map(|_| Some(fraction))
    }

    /// As in TeX, a number without braces gives only its first digit.
    fn frac_part(&mut self) -> Result<Value> {
        if let Token::Number(literal) = self.token
            && literal.starts_with(|c: char| c.is_ascii_digit())
        {
            self.lexer.move_to(self.start + 1);
            let digit = self.literal(&literal[..1])?;
            return self.advance().map(|_| Value::Number(digit));
        }
        let start = self.start;
        self.nested(Self::primary).inspect(|value| self.note_family(value, start))
    }

    pub(super) fn bracketed(&mut self) -> Result<Value> {
        self.arguments(|_| false).map(|(value, _)| value)
    }

    /// One value in brackets of any kind, and a second if the first `is_followed`.
    pub(super) fn arguments(
        &mut self,
        is_followed: fn(&Self) -> bool,
    ) -> Result<(Value, Option<Value>)> {
        let Token::Open(bracket) = self.token else { return Err(self.unexpected("`(`")) };
        self.advance()?;
        // Rocq writes a reciprocal as `(/5)`.
        let first = match self.eat(Token::Divide)? {
            true => self.signed()?.reciprocal()?,
            false => self.group()?,
        };
        let second = is_followed(self).then(|| self.advance().and_then(|_| self.group()));
        let second = second.transpose()?;
        self.close(bracket)?;
        Ok((first, second))
    }

    fn close(&mut self, bracket: Bracket) -> Result<()> {
        if self.eat(Token::Close(bracket))? {
            return Ok(());
        }
        Err(self.unexpected(match bracket {
            Bracket::Round => "`)`",
            Bracket::Square => "`]`",
            Bracket::Curly => "`}`",
        }))
    }
}
