//! Sums of atanh. Coprime integers have independent logarithms, so the exponents give the value.

use rug::{Integer, Rational};

use super::exponents::Table;
use super::multiple::WholeSum;
use crate::arith::family::Family;
use crate::arith::fraction::Fraction;
use crate::arith::interval::Interval;
use crate::error::Result;
use crate::formula::{LogFormula, Term, log_term, scaled};

/// The sum of the atanh of `terms` as Σ c·log(n), for pairwise coprime n > 1 and with no c zero.
pub fn over_coprime_base(terms: &[Term]) -> Vec<(Rational, Integer)> {
    let (sum, table) = (WholeSum::new(terms), Table::in_family(Family::Hyperbolic, terms));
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
    let changes = Table::in_family(Family::Hyperbolic, &with_log).cancelling_changes(&coefficients);
    let multiple = changes.into_iter().find(|change| change.0 == terms.len());
    multiple
        .map(|(_, excess)| LogFormula::for_log(value, scaled(terms, &(unit / excess))))
        .transpose()
}

/// Encloses the sum of the atanh of `terms`, with each to about `precision` bits.
pub fn enclose(terms: &[Term], precision: u32) -> Interval {
    terms.iter().fold(Interval::new(0, precision), |sum, term| {
        let ratio = term.rational_argument().exp_of_double_atanh();
        sum + &Interval::of_fraction(&ratio, precision).ln().times(&(term.coefficient.clone() / 2))
    })
}
