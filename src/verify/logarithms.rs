//! Sums of atanh. Coprime integers have independent logarithms, so the exponents give the value.

use rug::{Integer, Rational};

use super::exponents::Exponents;
use super::multiple::WholeSum;
use crate::arith::family::Family;
use crate::arith::fraction::Fraction;
use crate::error::Result;
use crate::formula::{LogFormula, Term, log_term, scaled};

/// The sum of the atanh of `terms` as Σ c·log(n), for pairwise coprime n > 1 and with no c zero.
pub fn over_coprime_base(terms: &[Term]) -> Vec<(Rational, Integer)> {
    let (sum, table) = (WholeSum::new(terms), Exponents::in_family(Family::Hyperbolic, terms));
    let totals = table.elements.iter().map(|each| (table.total(each, &sum.coefficients), each));
    let present = totals.filter(|(total, _)| !total.is_zero());
    present.map(|(total, each)| (total / sum.scale.clone() / 2, each.norm.clone())).collect()
}

pub fn holds(formula: &LogFormula) -> bool {
    formula.claimed.is_some() && over_coprime_base(&formula.as_atanh()).is_empty()
}

/// `terms` scaled to log(`value`), if their atanh add up to a non-zero rational multiple of that.
pub fn scaled_to_log(terms: &[Term], value: &Fraction) -> Result<Option<LogFormula>> {
    let with_log = [terms, &[log_term(Rational::from(1), value)]].concat();
    let sum = WholeSum::new(&with_log);
    let mut coefficients = sum.coefficients.clone();
    let unit = std::mem::take(&mut coefficients[terms.len()]);
    let changes =
        Exponents::in_family(Family::Hyperbolic, &with_log).cancelling_changes(&coefficients);
    let multiple = changes.into_iter().find(|change| change.0 == terms.len());
    multiple
        .map(|(_, excess)| LogFormula::for_log(value, scaled(terms, &(unit / excess))))
        .transpose()
}
