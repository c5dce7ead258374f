//! Text to formula, and formula to text.
//!
//! One grammar reads plain text, Unicode, LaTeX, Wolfram Language, program text and `a[b]`.
//! Decimals are exact. Whatever [`Relation::render`] prints reads back as the same formula.
//!
//! ```
//! use machin::{Relation, notation::Style};
//!
//! let formula: Relation = r"\frac{\pi}{4} = 4\arctan\frac15 - \arctan\frac1{239}".parse()?;
//! assert_eq!(formula, "4 ArcTan[0.2] - ArcCot[239] == Pi/4".parse()?);
//! assert_eq!(formula.render(Style::Compact), "4[5] - [239] = pi/4");
//! # Ok::<(), machin::Error>(())
//! ```

mod angle;
pub(crate) mod chain;
pub(crate) mod lexer;
mod literal;
mod mixed;
mod number;
mod parser;
mod print;
mod print_surd;
pub(crate) mod token;
mod value;
pub(crate) mod words;

use std::str::FromStr;

use num_rational::BigRational;
use rug::Rational;

use crate::arith::convert::to_big_rational;
use crate::arith::interval::Interval;
use crate::error::{Error, Result};
use crate::formula::{Body, Expression, Formula, Relation, RjFunction};
use parser::{Grammar, Parser};

use angle::Multiplicand;
pub use print::{Style, render, render_argument, render_pi_multiple};
pub(crate) use print_surd::sign_before;

/// Reads an equation or a bare sum of arctangents. Terms are kept as written, all moved to one side.
///
/// # Errors
/// If the text is not a formula or is past a limit. [`Error::offset`] gives the place.
pub fn parse(text: &str) -> Result<Formula> {
    parse_sides(text).map(|(formula, _)| formula)
}

/// Like [`parse`], and also whether the arctangents were all on the right of the equals sign.
/// If so, left minus right is the claim minus the sum, and otherwise the sum minus the claim.
///
/// # Errors
/// As for [`parse`].
pub fn parse_sides(text: &str) -> Result<(Formula, bool)> {
    let link = parse_link(text)?;
    let Body::Arctangents(formula) = link.relation.0 else {
        return Err(Error::invalid("expected arctangents, but this formula has logarithms").at(0));
    };
    Ok((formula, link.is_reversed))
}

fn parse_link(text: &str) -> Result<chain::Link> {
    let (left, right) = Parser::new(text, Grammar::Formula)?.equation()?;
    chain::equation(left, right, text.trim_end().len())
}

/// Reads an equation or a bare sum of either family.
pub(crate) fn parse_relation(text: &str) -> Result<Relation> {
    parse_link(text).map(|link| link.relation)
}

/// Reads a rational number, such as `-3/2`, `0.25` or `2^30`.
///
/// # Errors
/// If the text is anything else, or is past a limit.
pub fn parse_rational(text: &str) -> Result<BigRational> {
    let value = Parser::new(text, Grammar::Formula)?.whole_value()?;
    Ok(to_big_rational(&value.into_rational().map_err(|error| error.at(0))?))
}

/// Reads a multiple of π, such as `3pi/4`, and returns the multiple.
///
/// # Errors
/// If the text is anything else, or is past a limit.
pub fn parse_pi_multiple(text: &str) -> Result<BigRational> {
    match Parser::new(text, Grammar::Formula)?.whole_value()?.into_angle() {
        Ok(angle) if angle.terms.is_empty() => Ok(to_big_rational(&angle.pi)),
        _ => Err(Error::invalid("expected a multiple of pi, such as pi/4").at(0)),
    }
}

/// An interval narrower than 2^−`places` around any number that arithmetic makes of π, arctangents,
/// logarithms and square roots. None if the text is anything else, or has two readings.
pub(crate) fn enclose(text: &str, places: u32) -> Option<Interval> {
    /// For the bits before the point, and those that cancel.
    const EXTRA_BITS: [u32; 3] = [1 << 7, 1 << 10, 1 << 13];
    EXTRA_BITS.into_iter().find_map(|extra| {
        let mut parser = Parser::new(text, Grammar::Expression).ok()?;
        parser.precision = Some(places + extra);
        let value = parser.whole_value().ok()?.into_interval(places + extra).ok()?;
        (!parser.has_other_reading && value.is_narrower_than(places)).then_some(value)
    })
}

/// Whether the text is nothing but spacing and markup, such as `$$` or `\begin{align}`.
pub fn is_blank(text: &str) -> bool {
    lexer::Lexer::new(text).next_token().0 == token::Token::End
}

/// Reads Σ c·atan(R_j(n, x)), for the variable x.
pub(crate) fn parse_combination(text: &str) -> Result<Vec<(Rational, RjFunction)>> {
    let expected = || Error::invalid("expected a sum of terms such as 4*atan(R3(3,x))").at(0);
    let sum = Parser::new(text, Grammar::Function)?
        .whole_value()?
        .into_angle()
        .map_err(|_| expected())?;
    if sum.terms.is_empty() || !sum.pi.is_zero() {
        return Err(expected());
    }
    let terms = sum.terms.into_iter().map(|(coefficient, operand)| match operand {
        Multiplicand::Function(function) => Ok((coefficient, function)),
        Multiplicand::Constant(function, argument) => {
            Err(Error::invalid(format!("{}({argument}) does not depend on x", function.name())))
        }
    });
    terms.collect()
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse(text)
    }
}

impl FromStr for Relation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_relation(text)
    }
}

impl FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut parser = Parser::new(text, Grammar::Expression)?;
        let value = parser.whole_value()?;
        if parser.has_other_reading {
            let message = "this has two readings; add brackets or `*` to say which is meant";
            return Err(Error::invalid(message).at(0));
        }
        value.into_expression().and_then(Self::checked).map_err(|error| error.at(0))
    }
}
