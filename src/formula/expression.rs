//! A number that is made of both families.

use rug::Rational;

use super::limits;
use super::logarithms::Function;
use super::term::{Term, collected, scaled};
use crate::error::{Error, Result};

/// `constant` + `pi_multiple`·π + the arctangents of `circular` + the atanh of `hyperbolic`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Combination {
    pub constant: Rational,
    pub pi_multiple: Rational,
    pub circular: Vec<Term>,
    pub hyperbolic: Vec<Term>,
}

impl Combination {
    pub fn of(pi_multiple: Rational, terms: impl Iterator<Item = (Function, Term)>) -> Self {
        let mut all = Self { pi_multiple, ..Self::default() };
        for (function, term) in terms {
            match function {
                Function::Atan => all.circular.push(term),
                _ => all.hyperbolic.push(function.as_inverse_tangent(&term)),
            }
        }
        all
    }

    pub fn plus(mut self, other: Self) -> Self {
        self.constant += other.constant;
        self.pi_multiple += other.pi_multiple;
        self.circular.extend(other.circular);
        self.hyperbolic.extend(other.hyperbolic);
        self
    }

    pub fn times(self, factor: &Rational) -> Self {
        Self {
            constant: self.constant * factor,
            pi_multiple: self.pi_multiple * factor,
            circular: scaled(&self.circular, factor),
            hyperbolic: scaled(&self.hyperbolic, factor),
        }
    }

    fn coefficients(&self) -> impl Iterator<Item = &Rational> {
        let terms = self.circular.iter().chain(&self.hyperbolic).map(|term| &term.coefficient);
        [&self.constant, &self.pi_multiple].into_iter().chain(terms)
    }

    fn collected(self) -> Self {
        Self { circular: collected(self.circular), hyperbolic: collected(self.hyperbolic), ..self }
    }

    fn is_written_rational(&self) -> bool {
        self.coefficients().skip(1).all(Rational::is_zero)
    }

    /// The r for which this is written as r times `other`, term for term.
    fn ratio_to(&self, other: &Self) -> Option<Rational> {
        let mut pairs = self.coefficients().zip(other.coefficients());
        let ratio = pairs.find(|pair| !pair.1.is_zero()).map(|(a, b)| Rational::from(a / b))?;
        let rest = self.clone().plus(other.clone().times(&-ratio.clone())).collected();
        rest.coefficients().all(Rational::is_zero).then_some(ratio)
    }
}

/// A sum of rational multiples of 1, π, arctangents, logarithms and inverse hyperbolic tangents, or a
/// quotient of two such sums. It is parsed from text, and a [`Request`](crate::digits::Request) gives
/// its digits.
#[derive(Clone, Debug)]
pub struct Expression {
    pub(crate) dividend: Combination,
    /// Never a plain rational.
    pub(crate) divisor: Option<Combination>,
    /// Sums that were divided by on the way, so that they must not be zero either.
    pub(crate) cancelled: Vec<Combination>,
}

fn too_deep(what: &str) -> Error {
    Error::invalid(format!("{what}; an expression is a sum, or one quotient of two sums"))
}

impl Expression {
    pub(crate) fn of(dividend: Combination) -> Self {
        Self { dividend, divisor: None, cancelled: Vec::new() }
    }

    pub(crate) fn rational(constant: Rational) -> Self {
        Self::of(Combination { constant, ..Combination::default() })
    }

    fn sums(&self) -> impl Iterator<Item = &Combination> {
        [&self.dividend].into_iter().chain(&self.divisor).chain(&self.cancelled)
    }

    /// Every rational in it, but for the arguments.
    pub(crate) fn coefficients(&self) -> impl Iterator<Item = &Rational> {
        self.sums().flat_map(Combination::coefficients)
    }

    pub(crate) fn checked(self) -> Result<Self> {
        for sum in self.sums() {
            limits::check_sizes(&sum.circular, Some(&sum.pi_multiple))?;
            limits::check_sizes(&sum.hyperbolic, None)?;
        }
        Ok(self)
    }

    pub(crate) fn scaled(self, factor: &Rational) -> Self {
        Self { dividend: self.dividend.times(factor), ..self }
    }

    pub(crate) fn reciprocal(self) -> Result<Self> {
        let Self { dividend, divisor, mut cancelled } = self;
        cancelled.extend(divisor.clone());
        let top = divisor.unwrap_or_else(|| Self::rational(1.into()).dividend);
        Self::reduced(vec![top], vec![dividend.collected()], cancelled)
    }

    pub(crate) fn times(self, other: Self) -> Result<Self> {
        let tops = vec![self.dividend.collected(), other.dividend.collected()];
        let bottoms = self.divisor.into_iter().chain(other.divisor).collect();
        Self::reduced(tops, bottoms, [self.cancelled, other.cancelled].concat())
    }

    pub(crate) fn plus(self, other: Self) -> Result<Self> {
        let (own, other) = if self.divisor.is_some() { (self, other) } else { (other, self) };
        let added = match (&own.divisor, &other.divisor) {
            (None, _) => Some(other.dividend),
            (Some(divisor), None) => other
                .dividend
                .is_written_rational()
                .then(|| divisor.clone().times(&other.dividend.constant)),
            (Some(a), Some(b)) => a.ratio_to(b).map(|ratio| other.dividend.times(&ratio)),
        };
        let added = added.ok_or_else(|| {
            too_deep("this adds an irrational number to a quotient with another divisor")
        })?;
        let cancelled = [own.cancelled, other.cancelled].concat();
        let dividend = own.dividend.plus(added);
        limits::check_term_count(dividend.circular.len() + dividend.hyperbolic.len())?;
        Ok(Self { dividend, divisor: own.divisor, cancelled })
    }

    /// The product of `tops` over that of `bottoms`, if all but one of each are rational or cancel.
    fn reduced(
        mut tops: Vec<Combination>,
        bottoms: Vec<Combination>,
        mut cancelled: Vec<Combination>,
    ) -> Result<Self> {
        let (mut factor, mut divisors) = (Rational::from(1), Vec::new());
        for bottom in bottoms {
            let matching =
                tops.iter().enumerate().find_map(|(at, top)| Some((at, top.ratio_to(&bottom)?)));
            if bottom.is_written_rational() {
                let value = Some(bottom.constant).filter(|value| !value.is_zero());
                factor /= value.ok_or_else(|| Error::invalid("division by zero"))?;
            } else if let Some((at, ratio)) = matching {
                tops.remove(at);
                factor *= ratio;
                cancelled.push(bottom);
            } else {
                divisors.push(bottom);
            }
        }
        for rational in tops.extract_if(.., |top| top.is_written_rational()) {
            factor *= rational.constant;
        }
        if tops.len() > 1 || divisors.len() > 1 {
            return Err(too_deep("this is a product of two irrational numbers"));
        }
        limits::check_term_count(cancelled.len())?;
        let dividend = tops.pop().unwrap_or_else(|| Self::rational(1.into()).dividend);
        Ok(Self { dividend: dividend.times(&factor), divisor: divisors.pop(), cancelled })
    }
}
