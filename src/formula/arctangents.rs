//! A formula of the first family.

use num_rational::BigRational;
use rug::Rational;

use super::limits;
use super::term::Term;
use crate::arith::convert::{from_big_rational, to_big_rational};
use crate::error::Result;

/// A sum of arctangents, and the multiple of π that it is claimed to equal, if any.
///
/// A `Formula` may be false. To prove or measure it, turn it into a [`Relation`](crate::Relation) with
/// `into()`. It can be parsed from text and displayed; see [`notation`](crate::notation).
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
