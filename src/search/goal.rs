//! What the formulas of a search are to equal.

use crate::arith::family::Family;
use crate::arith::fraction::Fraction;
use crate::formula::{Relation, Term};
use crate::verify::logarithms::scaled_to_log;
use crate::verify::scaled_to_quarter_pi;

#[derive(Clone, Debug)]
pub enum Goal {
    QuarterPi,
    Log(Fraction),
}

impl Goal {
    pub fn family(&self) -> Family {
        if matches!(self, Self::QuarterPi) { Family::Circular } else { Family::Hyperbolic }
    }

    /// `terms` scaled to the goal, if they are proved to be a non-zero multiple of it.
    pub fn reached_by(&self, terms: &[Term]) -> Option<Relation> {
        match self {
            Self::QuarterPi => scaled_to_quarter_pi(terms).ok()?.map(Relation::from),
            Self::Log(value) => scaled_to_log(terms, value).ok()?.map(Relation::from),
        }
    }
}
