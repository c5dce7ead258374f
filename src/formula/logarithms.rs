//! A formula of the second family. Since log r = 2·atanh((r − 1)/(r + 1)), it is a sum of atanh
//! to everything but the printer.

use std::cmp::Ordering;

use super::argument::Argument;
use super::limits;
use super::term::Term;
use crate::arith::fraction::Fraction;
use crate::error::{Error, Result};

/// What a [`Summand`](super::Summand) takes of its argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Function {
    /// The arctangent.
    Atan,
    /// The inverse hyperbolic tangent, of a rational within ±1.
    Atanh,
    /// The natural logarithm, of a positive rational.
    Log,
}

impl Function {
    /// `atan`, `atanh` or `log`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Atan => "atan",
            Self::Atanh => "atanh",
            Self::Log => "log",
        }
    }

    /// An error unless it is real and finite at `argument`, which only an arctangent may leave irrational.
    pub(crate) fn check_domain(self, argument: &Argument) -> Result<()> {
        let cause = match (self, argument.fraction()) {
            (Self::Atan, _) => return Ok(()),
            (_, None) => ONLY_RATIONALS,
            (Self::Atanh, Some(x)) => match x.cmp_abs_one() {
                Ordering::Less => return Ok(()),
                Ordering::Equal => "atanh has a pole at 1 and at -1",
                Ordering::Greater => "atanh is not real beyond 1 and -1; is acoth meant?",
            },
            (Self::Log, Some(x)) if x.is_negative() => {
                "the logarithm of a negative number is not real"
            }
            (Self::Log, Some(x)) if x.is_zero() => "the logarithm of zero is not defined",
            (Self::Log, Some(_)) => return Ok(()),
        };
        Err(Error::invalid(cause))
    }

    /// The multiple of an inverse tangent that this function of `term` is.
    pub(crate) fn as_inverse_tangent(self, term: &Term) -> Term {
        match self {
            Self::Log => log_term(term.coefficient.clone(), term.rational_argument()),
            _ => term.clone(),
        }
    }
}

/// `coefficient`·log(`value`), as a multiple of an atanh.
pub fn log_term(coefficient: rug::Rational, value: &Fraction) -> Term {
    Term::of(coefficient * 2, value.tanh_of_half_log())
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LogFormula {
    /// In an equation they are claimed to add up to zero.
    pub terms: Vec<(Function, Term)>,
    /// How many of the last terms are written on the other side; none for a bare sum.
    pub claimed: Option<usize>,
}

impl LogFormula {
    /// The claim that `sum` equals `claim`, or without that, the bare sum.
    pub fn new(sum: Vec<(Function, Term)>, claim: Option<Vec<(Function, Term)>>) -> Result<Self> {
        let claimed = claim.as_ref().map(Vec::len);
        let negated = |(function, term): (Function, Term)| {
            (function, Term { coefficient: -term.coefficient, ..term })
        };
        let terms = sum.into_iter().chain(claim.into_iter().flatten().map(negated)).collect();
        let formula = Self { terms, claimed };
        // Otherwise a title such as `log2` would be a formula.
        if claimed.is_none() && formula.terms_of(Function::Atanh).next().is_none() {
            return Err(Error::invalid(NO_CLAIM));
        }
        limits::check(&formula.as_atanh(), None).map(|()| formula)
    }

    /// The claim that the atanh of `sum` add up to log(`value`).
    pub fn for_log(value: &Fraction, sum: Vec<Term>) -> Result<Self> {
        let sum = sum.into_iter().map(|term| (Function::Atanh, term)).collect();
        Self::new(sum, Some(vec![(Function::Log, Term::of(1, value.clone()))]))
    }

    /// The terms that are written with `function`.
    pub fn terms_of(&self, function: Function) -> impl Iterator<Item = &Term> {
        self.terms.iter().filter(move |each| each.0 == function).map(|each| &each.1)
    }

    /// One atanh for each term.
    pub fn as_atanh(&self) -> Vec<Term> {
        self.terms.iter().map(|(function, term)| function.as_inverse_tangent(term)).collect()
    }
}

pub const ONLY_RATIONALS: &str = "log, atanh and acoth take only a rational that is written out";
const NO_CLAIM: &str = "a sum of logarithms claims nothing without an equals sign";
