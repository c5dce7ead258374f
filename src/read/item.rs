//! What reading gives.

use std::fmt;

use super::claim::Claim;
use super::problem::{Problem, printable};

/// One finding in the input.
#[derive(Debug)]
#[non_exhaustive]
pub enum Item {
    /// A formula or a chain of them, still to be decided.
    Claim(Claim),
    /// Text that may hold a claim, and cannot be read.
    Problem(Problem),
    /// An arctangent that is part of no claim.
    Skip(Skip),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    /// An equation with a variable, or with another function.
    General,
    Decimal,
    /// A sum of arctangents of numbers, within a sentence or a statement.
    Sum,
    NoEquation,
    OtherRendering,
    Address,
    IncludedFile,
}

impl Reason {
    /// What a strict reader says instead of skipping.
    pub fn refusal(self) -> Option<&'static str> {
        match self {
            Self::General => {
                Some("this equation has free variables or other functions, so it cannot be decided")
            }
            Self::Decimal => {
                Some("this equation has a decimal number, so it is true only to those digits")
            }
            Self::Sum => {
                Some("this sum of arctangents is part of no equation, so it is not decided")
            }
            _ => None,
        }
    }
}

/// Text that was passed over. It displays as its place and the reason.
#[derive(Clone, Debug)]
pub struct Skip {
    pub(super) place: String,
    pub(super) reason: Reason,
}

impl Skip {
    /// Whether it is an equation, as opposed to a mere mention of an arctangent.
    pub fn is_equation(&self) -> bool {
        matches!(self.reason, Reason::General | Reason::Decimal)
    }
}

impl fmt::Display for Skip {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = match self.reason {
            Reason::General => "an equation with free variables or other functions",
            Reason::Decimal => "a decimal number, which agrees to the digits shown",
            Reason::Sum => "a sum of arctangents outside any equation",
            Reason::NoEquation => "an arctangent outside any equation",
            Reason::OtherRendering => "a second rendering of a formula that is also given in TeX",
            Reason::Address => "an arctangent in the address of a link",
            Reason::IncludedFile => "an included file, which is read only if it is named too",
        };
        write!(out, "{}: {reason}", printable(&self.place))
    }
}
