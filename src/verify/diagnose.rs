//! Help with a false formula: how far off it is, and what would mend it.

use num_rational::BigRational;
use rug::Rational;

use super::decide::verify;
use super::repair::{repairs, repairs_of_logarithms};
use super::residual::{
    irrational_residual, nearest_multiple, residual_of_logarithms, residual_of_multiple,
};
use crate::arith::convert::to_big_rational;
use crate::error::Result;
use crate::formula::{Body, Formula, Relation};

/// What is wrong with a formula.
#[derive(Clone, Debug)]
pub struct Diagnosis {
    target: Rational,
    residual: String,
    repairs: Vec<(usize, Rational)>,
}

impl Diagnosis {
    /// The multiple of π that the sum is compared with: the claimed one, or for a bare sum the
    /// nearest that its coefficients allow. Zero for logarithms.
    pub fn target(&self) -> BigRational {
        to_big_rational(&self.target)
    }

    /// The sum minus the target, to seven digits, as in `1.104648e-21`.
    ///
    /// A difference too small to find in reasonable time is given as a bound, as in `<1e-9000000`.
    pub fn residual(&self) -> &str {
        &self.residual
    }

    /// Up to three single changes, each proved to make the formula true: the index of a term, and
    /// its new coefficient. Changes of sign come first.
    pub fn repairs(&self) -> Vec<(usize, BigRational)> {
        self.repairs.iter().map(|(index, value)| (*index, to_big_rational(value))).collect()
    }
}

/// Says how far off `formula` is, and which one coefficient would mend it.
///
/// # Errors
/// As for [`verify`](super::verify).
///
/// ```
/// let diagnosis = machin::verify::diagnose(&"4[5] + [239] = pi/4".parse()?)?;
/// assert_eq!(diagnosis.residual(), "8.368152e-3");
/// assert_eq!(diagnosis.repairs()[0].1.to_string(), "-1");
/// # Ok::<(), machin::Error>(())
/// ```
pub fn diagnose(formula: &Formula) -> Result<Diagnosis> {
    let terms = formula.terms();
    let verdict = verify(formula)?;
    let (holds, multiple) = (verdict.holds(), verdict.multiple);
    let target =
        formula.claim().or(multiple.as_ref()).cloned().unwrap_or_else(|| nearest_multiple(terms));
    let residual = match &multiple {
        Some(multiple) => residual_of_multiple(&Rational::from(multiple - &target)),
        None => irrational_residual(terms, &target),
    };
    let repairs = if holds { Vec::new() } else { repairs(formula, &target) };
    Ok(Diagnosis { target, residual, repairs })
}

impl Relation {
    /// Says how far off it is, and which one summand's coefficient would mend it, as [`diagnose`] does.
    ///
    /// # Errors
    /// As for [`verify`](super::verify).
    pub fn diagnose(&self) -> Result<Diagnosis> {
        match &self.0 {
            Body::Arctangents(formula) => diagnose(formula),
            Body::Logarithms(formula) => Ok(Diagnosis {
                target: Rational::new(),
                residual: residual_of_logarithms(&formula.as_atanh()),
                repairs: repairs_of_logarithms(formula),
            }),
        }
    }
}
