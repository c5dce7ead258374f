//! One term, and what is done to lists of them.
//!
//! Within the crate, a list of terms beside [`Family::Hyperbolic`](crate::arith::family::Family) is a
//! sum of atanh. Such terms are never handed out.

use std::collections::HashMap;

use num_rational::BigRational;
use rug::{Integer, Rational};

use super::argument::{Argument, Kind};
use crate::arith::convert::{from_big_rational, to_big_rational};
use crate::arith::fraction::Fraction;
use crate::arith::interval::Interval;
use crate::error::Result;

/// `coefficient`·atan(`argument`).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub(crate) coefficient: Rational,
    pub(crate) argument: Argument,
}

impl Term {
    /// The term `coefficient`·atan(`argument`).
    ///
    /// # Errors
    /// If the coefficient has a zero denominator.
    pub fn new(coefficient: &BigRational, argument: Argument) -> Result<Self> {
        Ok(Self { coefficient: from_big_rational(coefficient)?, argument })
    }

    pub(crate) fn of(coefficient: impl Into<Rational>, argument: impl Into<Kind>) -> Self {
        Self { coefficient: coefficient.into(), argument: Argument(argument.into()) }
    }

    /// `coefficient`·atan(1/`cotangent`).
    pub(crate) fn arccot(coefficient: impl Into<Rational>, cotangent: impl Into<Integer>) -> Self {
        Self::of(coefficient, Fraction::from_coprime(Integer::from(1), cotangent.into()))
    }

    /// The argument of an atanh or a logarithm.
    pub(crate) fn rational_argument(&self) -> &Fraction {
        self.argument.fraction().expect("the second family has only rational arguments")
    }

    /// The factor before the arctangent.
    pub fn coefficient(&self) -> BigRational {
        to_big_rational(&self.coefficient)
    }

    /// What the arctangent is taken of.
    pub fn argument(&self) -> &Argument {
        &self.argument
    }

    /// A term whose argument is within ±1, and the multiple of π by which this one exceeds it.
    pub(crate) fn within_one(self) -> (Self, Rational) {
        if !self.argument.exceeds_one() {
            return (self, Rational::new());
        }
        // atan t = ±π/2 + atan(−1/t), with the sign of t.
        let side = if self.argument.angle(32).is_positive() == Some(true) { 1 } else { -1 };
        let (argument, sign) = self.argument.inverted();
        let moved = self.coefficient.clone() * side / 2;
        (Self { coefficient: self.coefficient * sign, argument }, moved)
    }

    /// The same value, with the sign that the argument is written with moved to the coefficient.
    pub(crate) fn with_positive_argument(self) -> Self {
        match self.argument.0 {
            Kind::Rational(x) if x.is_negative() => Self::of(-self.coefficient, -x),
            Kind::Surd(x) if x.has_leading_minus() => Self::of(-self.coefficient, Kind::Surd(-x)),
            _ => self,
        }
    }
}

/// The same sum with positive rational arguments, each argument once, and no vanishing term.
pub fn collected(terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let mut places: HashMap<Argument, usize> = HashMap::new();
    let mut result: Vec<Term> = Vec::new();
    for term in terms.into_iter().map(Term::with_positive_argument) {
        match places.get(&term.argument) {
            Some(&place) => result[place].coefficient += term.coefficient,
            None => {
                places.insert(term.argument.clone(), result.len());
                result.push(term);
            }
        }
    }
    result.retain(|term| {
        !term.coefficient.is_zero() && !term.argument.fraction().is_some_and(Fraction::is_zero)
    });
    result
}

/// The terms, each multiplied by `factor`.
pub fn scaled(terms: &[Term], factor: &Rational) -> Vec<Term> {
    let scale = |term: &Term| Term::of(&term.coefficient * factor, term.argument.0.clone());
    terms.iter().map(scale).collect()
}

/// The least positive integer that clears the coefficients' denominators.
pub fn common_denominator(terms: &[Term]) -> Integer {
    terms.iter().fold(Integer::from(1), |all, term| all.lcm(term.coefficient.denom()))
}

/// The coefficients of `terms` times their common denominator, and that.
pub fn whole_coefficients(terms: &[Term]) -> (Vec<Integer>, Integer) {
    let denominator = common_denominator(terms);
    let whole = |term: &Term| Rational::from(&term.coefficient * &denominator).into_numer_denom().0;
    (terms.iter().map(whole).collect(), denominator)
}

/// Encloses the sum of `terms`, with each arctangent to about `precision` bits.
pub fn enclose(terms: &[Term], precision: u32) -> Interval {
    terms.iter().fold(Interval::new(0, precision), |sum, term| {
        sum + &term.argument.angle(precision).times(&term.coefficient)
    })
}

/// Encloses the sum of the atanh of `terms`, with each to about `precision` bits.
pub fn enclose_hyperbolic(terms: &[Term], precision: u32) -> Interval {
    terms.iter().fold(Interval::new(0, precision), |sum, term| {
        let ratio = term.rational_argument().exp_of_double_atanh();
        sum + &Interval::of_fraction(&ratio, precision).ln().times(&(term.coefficient.clone() / 2))
    })
}
