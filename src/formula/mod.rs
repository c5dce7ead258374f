//! Formulas, their terms and arguments, and the catalog of known ones.

mod argument;
pub mod catalog;
pub(crate) mod limits;
mod rj;

use std::collections::HashMap;

use num_rational::BigRational;
use rug::{Integer, Rational};

use crate::arith::convert::{from_big_rational, to_big_rational};
use crate::arith::fraction::Fraction;
use crate::arith::interval::Interval;
use crate::error::Result;
pub use argument::Argument;
pub(crate) use argument::Kind;
pub use rj::Rj;
pub(crate) use rj::RjFunction;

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

    /// The same value, with the sign of a rational argument moved to the coefficient.
    pub(crate) fn with_positive_argument(self) -> Self {
        match self.argument.0 {
            Kind::Rational(x) if x.is_negative() => Self::of(-self.coefficient, -x),
            _ => self,
        }
    }
}

/// A sum of arctangents, and the multiple of π that it is claimed to equal, if any.
///
/// A `Formula` may be false: [`verify`](crate::verify::verify) decides. It can be parsed from text
/// and displayed; see [`notation`](crate::notation).
///
/// ```
/// let formula: machin::Formula = "4[5] - [239] = pi/4".parse()?;
/// assert_eq!(formula.terms().len(), 2);
/// assert_eq!(formula.to_string(), "pi/4 = 4*atan(1/5) - atan(1/239)");
/// # Ok::<(), machin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Formula {
    terms: Vec<Term>,
    claim: Option<Rational>,
}

impl Formula {
    /// The claim that `terms` add up to `pi_multiple`·π, or without that, the bare sum.
    ///
    /// # Errors
    /// If there is no term, or the formula is past a size limit.
    pub fn new(terms: Vec<Term>, pi_multiple: Option<&BigRational>) -> Result<Self> {
        Self::checked(terms, pi_multiple.map(from_big_rational).transpose()?)
    }

    pub(crate) fn checked(terms: Vec<Term>, claim: Option<Rational>) -> Result<Self> {
        limits::check(&terms, claim.as_ref())?;
        Ok(Self { terms, claim })
    }

    /// The claim that `terms` add up to π/4.
    pub(crate) fn for_quarter_pi(terms: Vec<Term>) -> Result<Self> {
        Self::checked(terms, Some(Rational::from((1, 4))))
    }

    /// The terms, in the order given.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The claimed multiple of π; none for a bare sum.
    pub fn pi_multiple(&self) -> Option<BigRational> {
        self.claim.as_ref().map(to_big_rational)
    }

    /// The same sum, claimed to equal `pi_multiple`·π.
    ///
    /// # Errors
    /// If the multiple is past the size limit for coefficients.
    pub fn claiming(self, pi_multiple: &BigRational) -> Result<Self> {
        Self::new(self.terms, Some(pi_multiple))
    }

    pub(crate) fn claim(&self) -> Option<&Rational> {
        self.claim.as_ref()
    }
}

/// The same sum with positive rational arguments, each argument once, and no vanishing term.
pub(crate) fn collected(terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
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
pub(crate) fn scaled(terms: &[Term], factor: &Rational) -> Vec<Term> {
    let scale = |term: &Term| Term::of(&term.coefficient * factor, term.argument.0.clone());
    terms.iter().map(scale).collect()
}

/// The least positive integer that clears the coefficients' denominators.
pub(crate) fn common_denominator(terms: &[Term]) -> Integer {
    terms.iter().fold(Integer::from(1), |all, term| all.lcm(term.coefficient.denom()))
}

/// Encloses the sum of `terms`, with each arctangent to about `precision` bits.
pub(crate) fn enclose(terms: &[Term], precision: u32) -> Interval {
    terms.iter().fold(Interval::new(0, precision), |sum, term| {
        sum + &term.argument.angle(precision).times(&term.coefficient)
    })
}
