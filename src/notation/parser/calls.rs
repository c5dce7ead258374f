//! A function and its arguments.

use rug::Rational;

use super::cursor::{Grammar, Parser};
use crate::error::{Error, Result};
use crate::notation::number::{Algebraic, other_root};
use crate::notation::token::{Bracket, FunctionName, Token};
use crate::notation::value::Value;

fn other_base() -> Error {
    Error::invalid("only the natural logarithm is read, and this one has another base")
}

impl Parser<'_> {
    fn two_arguments(&mut self) -> Result<(Value, Value)> {
        let is_separator = |parser: &Self| parser.text[parser.start..].starts_with([',', ';']);
        match self.arguments(is_separator)? {
            (first, Some(second)) => Ok((first, second)),
            _ => Err(Error::invalid("this function takes two arguments")),
        }
    }

    pub(super) fn call(&mut self, function: FunctionName) -> Result<Value> {
        let is_bracketed = matches!(self.token, Token::Open(_));
        match function {
            FunctionName::Atan if is_bracketed => self.atan_of_one_or_two(),
            FunctionName::Atan => self.operand()?.atan(),
            FunctionName::Acot => self.operand()?.reciprocal()?.atan(),
            FunctionName::Atanh => self.operand()?.atanh(),
            FunctionName::Acoth => self.operand()?.acoth(),
            FunctionName::Log => self.logarithm(None),
            FunctionName::Log1p => self.bracketed()?.plus(Value::number(Rational::ONE))?.log(),
            FunctionName::LogToOtherBase => Err(other_base()),
            FunctionName::Tight(FunctionName::Atanh) => self.signed()?.atanh(),
            FunctionName::Tight(FunctionName::Log) => self.signed()?.log(),
            FunctionName::Tight(_) => self.signed()?.atan(),
            FunctionName::Acos => self.bracketed()?.acos(),
            FunctionName::Tan | FunctionName::Cot | FunctionName::Tanh | FunctionName::Coth => {
                self.tangent(function)
            }
            FunctionName::Sqrt => {
                let square =
                    if is_bracketed { self.bracketed() } else { self.nested(Self::primary) };
                square?.into_number()?.square_root().map(Value::Number)
            }
            FunctionName::OtherRoot => Err(other_root()),
            FunctionName::Atan2 => {
                let (first, second) = self.two_arguments()?;
                if self.takes_x_first() { second.atan2(first) } else { first.atan2(second) }
            }
            FunctionName::Rj(j) => self.two_arguments().and_then(|(n, x)| x.apply_rj(j, n)),
            FunctionName::Ratio => {
                let (top, bottom) = self.two_arguments()?;
                self.multiply(top, bottom.reciprocal()?)
            }
            FunctionName::Same => self.bracketed(),
            FunctionName::Equation => Err(Error::invalid("`Eq` must hold the whole formula")),
        }
    }

    /// At `sqrt`. Square brackets hold the radicand for Wolfram, and the index of the root for TeX.
    pub(super) fn root(&mut self) -> Result<Value> {
        let is_tex = self.text[self.start..].starts_with('\\');
        self.advance()?;
        if is_tex
            && self.token == Token::Open(Bracket::Square)
            && self.bracketed()?.into_rational()? != 2
        {
            return Err(other_root());
        }
        self.call(FunctionName::Sqrt)
    }

    fn tangent(&mut self, function: FunctionName) -> Result<Value> {
        match (self.exponent()?.map(Value::into_rational), function.inverse()) {
            (Some(Ok(exponent)), Some(inverse)) if exponent == -1 => self.call(inverse),
            (Some(_), _) => Err(Error::invalid("the only power of tan and cot allowed is -1")),
            (None, _) if function == FunctionName::Tan => self.operand()?.tan(),
            (None, _) if function == FunctionName::Cot => self.operand()?.cot(),
            (None, _) => {
                Err(Error::invalid("tanh and coth are allowed only as inverses, as in tanh^-1"))
            }
        }
    }

    /// At a name that gives a base, as `log2` and `lg` do, or that one follows, as in `\log_{10}`.
    pub(super) fn log_to_written_base(&mut self) -> Result<Value> {
        // What follows the name may be no token at all.
        if self.grammar != Grammar::Expression {
            return Err(other_base());
        }
        let name = self.text[self.start..self.lexer.position()].to_ascii_lowercase();
        let in_name = name
            .rsplit(['.', ':'])
            .next()
            .unwrap_or_default()
            .matches(|c: char| c.is_ascii_digit());
        let digits = match in_name.collect::<String>() {
            digits if !digits.is_empty() => digits,
            _ if name.contains("lg") => "10".to_owned(),
            _ => self
                .lexer
                .subscript()
                .ok_or_else(|| Error::invalid("expected a whole number as the base"))?,
        };
        self.advance()?;
        self.logarithm(Some(Value::Number(Algebraic::from_literal(&digits)?)))
    }

    fn logarithm(&mut self, written_base: Option<Value>) -> Result<Value> {
        let (value, base) = match self.token {
            // In a formula `log(2,5)` may as well have a decimal comma, but it is refused either way.
            Token::Open(bracket) if written_base.is_none() => {
                match self.arguments(|parser| parser.token == Token::Comma)? {
                    (base, Some(value)) if bracket == Bracket::Square => (value, Some(base)),
                    in_order => in_order,
                }
            }
            Token::Open(_) => (self.bracketed()?, written_base),
            _ => (self.bare_log_argument()?, written_base),
        };
        match base {
            None => value.log(),
            Some(base) if self.grammar == Grammar::Expression => {
                self.multiply(value.log()?, self.invert(base.log()?)?)
            }
            Some(_) => Err(other_base()),
        }
    }

    /// In an expression, π or a logarithm after a slash divides the function, and not its argument.
    fn divides_the_argument(&self) -> bool {
        let is_outer = || match { self.lexer }.next_token().0 {
            Token::Function(function) => function.is_logarithm() || function.is_arctangent(),
            next => matches!(next, Token::Pi(_) | Token::LogOf(_)),
        };
        self.token == Token::Divide && !(self.grammar == Grammar::Expression && is_outer())
    }

    fn bare_log_argument(&mut self) -> Result<Value> {
        let is_fraction = matches!(self.token, Token::Frac | Token::Vulgar(..));
        let top = self.signed()?;
        // `log 3/2` is one quotient, but `log 3 / 2` may be half of log 3.
        if self.divides_the_argument() && self.end_of_last < self.start {
            self.has_other_reading |= !is_fraction;
            if self.takes_other_reading {
                return Ok(top);
            }
        }
        if is_fraction { Ok(top) } else { self.over_any_divisor(top) }
    }

    /// Wolfram's `ArcTan[x, y]`, or Julia's and Fortran's `atan(y, x)`.
    fn atan_of_one_or_two(&mut self) -> Result<Value> {
        if self.token == Token::Open(Bracket::Square) {
            return match self.arguments(|parser| parser.token == Token::Comma)? {
                (x, Some(y)) => y.atan2(x),
                (slope, None) => slope.atan(),
            };
        }
        // `atan(0,5)` may as well have a decimal comma.
        let separates = |parser: &Self| {
            let after = &parser.text[parser.lexer.position()..];
            parser.token == Token::Comma && !after.starts_with(|c: char| c.is_ascii_digit())
        };
        match self.arguments(separates)? {
            (y, Some(x)) => y.atan2(x),
            (slope, None) => slope.atan(),
        }
    }

    /// Spreadsheets do, and programs do not. Both may write `PI()`.
    fn takes_x_first(&mut self) -> bool {
        if self.is_spreadsheet.is_none() && !self.text.contains("PI()") {
            self.is_spreadsheet = Some(false);
        }
        self.has_other_reading |= self.is_spreadsheet.is_none();
        self.is_spreadsheet.unwrap_or(self.takes_other_reading)
    }

    /// An argument in brackets, or without them a single quotient, as in `arctan 1/5`.
    fn operand(&mut self) -> Result<Value> {
        let first = self.token;
        if matches!(first, Token::Open(_)) {
            return self.bracketed();
        }
        let top = self.signed()?;
        if matches!(first, Token::Frac | Token::Vulgar(..)) {
            Ok(top)
        } else {
            self.over_any_divisor(top)
        }
    }

    fn over_any_divisor(&mut self, top: Value) -> Result<Value> {
        if !(self.divides_the_argument() && self.eat(Token::Divide)?) {
            return Ok(top);
        }
        let bottom = self.placed(|parser| parser.signed()?.reciprocal())?;
        self.multiply(top, bottom)
    }
}
