//! A number that is made of both families.

use rug::Rational;

use super::limits;
use super::logarithms::Function;
use super::term::Term;
use crate::error::Result;

/// A rational combination of π, arctangents, logarithms and inverse hyperbolic tangents. It is
/// parsed from text, and an [`Evaluation`](crate::pi::Evaluation) gives its digits.
#[derive(Clone, Debug)]
pub struct Expression {
    pub(crate) pi_multiple: Rational,
    pub(crate) circular: Vec<Term>,
    pub(crate) hyperbolic: Vec<Term>,
}

impl Expression {
    pub(crate) fn new(pi_multiple: Rational, terms: Vec<(Function, Term)>) -> Result<Self> {
        let (mut circular, mut hyperbolic) = (Vec::new(), Vec::new());
        for (function, term) in terms {
            match function {
                Function::Atan => circular.push(term),
                _ => hyperbolic.push(function.as_inverse_tangent(&term)),
            }
        }
        limits::check_sizes(&circular, Some(&pi_multiple))?;
        limits::check_sizes(&hyperbolic, None)?;
        Ok(Self { pi_multiple, circular, hyperbolic })
    }
}
