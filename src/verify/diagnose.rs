//! Help with a false formula: how far off it is, and what would mend it.

use num_rational::BigRational;
use rug::{Float, Rational};

use super::decide::{pi_multiple, satisfies, verify};
use super::exponents::Table;
use super::multiple::WholeSum;
use super::{golden, logarithms};
use crate::arith::bits;
use crate::arith::continued_fraction::certain_convergents;
use crate::arith::convert::to_big_rational;
use crate::arith::direction::Direction;
use crate::arith::family::Family;
use crate::arith::interval::{Interval, refine, scientific};
use crate::error::Result;
use crate::formula::{
    Body, Formula, Function, LogFormula, Relation, Term, common_denominator, enclose,
};

const RESIDUAL_DIGITS: usize = 7;
const RESIDUAL_BITS: u32 = 40;

/// Past this many extra bits, exact rotations are quicker than MPFR's arctangents.
const MOST_INTERVAL_BITS: u64 = 1 << 11;

/// The search for a tiny residual stops when its precision times its multiplications passes this.
const MOST_ROTATION_WORK: u64 = 1 << 30;

/// Likewise for logarithms, when the precision times their number passes this.
const MOST_LOGARITHM_WORK: u64 = 1 << 23;
const MOST_REPAIRS: usize = 3;

/// Each candidate is verified in full, so their number is bounded.
const MOST_CANDIDATES: usize = 8;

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
    let multiple = pi_multiple(terms)?;
    let target =
        formula.claim().or(multiple.as_ref()).cloned().unwrap_or_else(|| nearest_multiple(terms));
    let residual = match &multiple {
        Some(multiple) => {
            let excess = Rational::from(multiple - &target);
            scientific(Interval::pi(64).times(&excess).lower(), RESIDUAL_DIGITS)
        }
        None => irrational_residual(terms, &target),
    };
    let holds = satisfies(formula.claim(), multiple.as_ref());
    let repairs = if holds { Vec::new() } else { repairs(formula, &target) };
    Ok(Diagnosis { target, residual, repairs })
}

impl Relation {
    /// Says how far off it is, and which one summand's coefficient would mend it, as [`diagnose`] does.
    ///
    /// # Errors
    /// As for [`verify`].
    pub fn diagnose(&self) -> Result<Diagnosis> {
        match &self.0 {
            Body::Arctangents(formula) => diagnose(formula),
            Body::Logarithms(formula) => Ok(diagnose_logarithms(formula)),
        }
    }
}

fn diagnose_logarithms(formula: &LogFormula) -> Diagnosis {
    let terms = formula.as_atanh();
    let mut repairs = cancelling_changes(Family::Hyperbolic, &WholeSum::new(&terms));
    for (index, coefficient) in &mut repairs {
        *coefficient /= if formula.terms[*index].0 == Function::Log { 2 } else { 1 };
    }
    signs_first(&mut repairs, |index| &formula.terms[index].1);
    repairs.truncate(if formula.claimed.is_some() { MOST_REPAIRS } else { 0 });
    Diagnosis { target: Rational::new(), residual: residual_of_logarithms(&terms), repairs }
}

fn residual_of_logarithms(terms: &[Term]) -> String {
    if logarithms::over_coprime_base(terms).is_empty() {
        return "0".to_owned();
    }
    let (base, mut extra) = (working_precision(terms), 64);
    loop {
        let residual = logarithms::enclose(terms, (base + extra) as u32);
        if residual.is_accurate_to(RESIDUAL_BITS) {
            return scientific(residual.lower(), RESIDUAL_DIGITS);
        } else if (base + 4 * extra) * terms.len() as u64 > MOST_LOGARITHM_WORK {
            return upper_bound(extra);
        }
        extra *= 4;
    }
}

/// For a residual that `extra` bits beyond the working precision do not find.
fn upper_bound(extra: u64) -> String {
    format!("<1e-{}", (extra * 3 / 10).saturating_sub(20))
}

fn working_precision(terms: &[Term]) -> u64 {
    let longest = terms.iter().map(|term| bits(term.coefficient.numer())).max().unwrap_or(0);
    longest + bits(&common_denominator(terms)) + 64
}

fn nearest_multiple(terms: &[Term]) -> Rational {
    let steps = Rational::from(common_denominator(terms) * 4);
    let count = refine(working_precision(terms), |precision| {
        (enclose(terms, precision).times(&steps) / &Interval::pi(precision)).nearest()
    });
    count / steps
}

fn enclose_residual(terms: &[Term], target: &Rational, precision: u32) -> Interval {
    enclose(terms, precision) - &Interval::pi(precision).times(target)
}

fn irrational_residual(terms: &[Term], target: &Rational) -> String {
    let base = working_precision(terms) + bits(target.denom());
    for extra in [0, MOST_INTERVAL_BITS / 8, MOST_INTERVAL_BITS] {
        let residual = enclose_residual(terms, target, (base + extra) as u32);
        if residual.is_accurate_to(RESIDUAL_BITS) {
            return scientific(residual.lower(), RESIDUAL_DIGITS);
        }
    }
    tiny_residual(terms, target, base)
}

/// The residual is so small that it equals its tangent, which a product of rotations gives.
fn tiny_residual(terms: &[Term], target: &Rational, base: u64) -> String {
    let scale = common_denominator(terms).lcm(target.denom());
    let whole = |value: &Rational| Rational::from(value * &scale).into_numer_denom().0;
    let multiplications = |term: &Term| {
        bits(&whole(&term.coefficient))
            + term.argument.as_rj().map_or(0, |value| bits(&value.function.n))
    };
    let steps: u64 = terms.iter().map(multiplications).sum::<u64>().max(16);
    let mut extra = MOST_INTERVAL_BITS;
    while (2 * base + 4 * extra) * steps <= MOST_ROTATION_WORK {
        extra *= 4;
        let precision = 2 * base + extra + 2 * terms.len() as u64;
        let start = Direction::of_quarter_pi_times(&(whole(target) * -4));
        let total = terms.iter().fold(start, |total, term| {
            let turn =
                term.argument.direction(precision).times(&whole(&term.coefficient), precision);
            total.plus(&turn, precision)
        });
        let tangent = total.im.div(&total.re, 64);
        let size = tangent.midpoint_magnitude().exponent_above();
        if tangent.radius().exponent_above() + i64::from(RESIDUAL_BITS) < size {
            let value =
                Float::with_val(64, tangent.scaled_midpoint(64 - size)) << (size - 64) as isize;
            return scientific(&(value / &scale), RESIDUAL_DIGITS);
        }
    }
    upper_bound(extra)
}

fn repairs(formula: &Formula, target: &Rational) -> Vec<(usize, Rational)> {
    let terms = formula.terms();
    let sum = WholeSum::new(terms);
    let has_phi = !golden::phi_weights(&sum).is_empty();
    let mut candidates =
        if has_phi { Vec::new() } else { cancelling_changes(Family::Circular, &sum) };
    if formula.claim().is_some() || has_phi {
        candidates.extend(closing_changes(formula, target, has_phi));
    }
    candidates.retain(|(index, value)| *value != terms[*index].coefficient);
    signs_first(&mut candidates, |index| &terms[index]);
    candidates.dedup();
    let mends = |(index, value): &(usize, Rational)| {
        let mut changed = terms.to_vec();
        changed[*index].coefficient.clone_from(value);
        let mended = Formula::checked(changed, formula.claim().cloned());
        mended.and_then(|mended| verify(&mended)).is_ok_and(|verdict| verdict.holds())
    };
    candidates.into_iter().take(MOST_CANDIDATES).filter(mends).take(MOST_REPAIRS).collect()
}

fn signs_first<'a>(changes: &mut [(usize, Rational)], term: impl Fn(usize) -> &'a Term) {
    changes.sort_by_key(|(index, value)| (*value.as_neg() != term(*index).coefficient, *index));
}

/// The new coefficients that would each cancel every exponent.
fn cancelling_changes(family: Family, sum: &WholeSum<'_>) -> Vec<(usize, Rational)> {
    let changes = Table::in_family(family, sum.terms).cancelling_changes(&sum.coefficients);
    let changed = |(index, excess): (usize, Rational)| {
        (index, &sum.terms[index].coefficient - excess / &sum.scale)
    };
    changes.into_iter().map(changed).collect()
}

/// Simple coefficients that would close the gap numerically, for the terms that the exponents
/// say nothing about: atan(±1), and every term beside a power of φ.
fn closing_changes(formula: &Formula, target: &Rational, has_phi: bool) -> Vec<(usize, Rational)> {
    const SIMPLE_BITS: u64 = 40;
    let terms = formula.terms();
    let precision = (2 * working_precision(terms) + 4 * SIMPLE_BITS) as u32;
    let is_unit = |term: &Term| term.argument.fraction().is_some_and(|x| x.cmp_abs_one().is_eq());
    if !has_phi && !terms.iter().any(is_unit) {
        return Vec::new();
    }
    let residual = enclose_residual(terms, target, precision);
    let change = |(index, term): (usize, &Term)| {
        let angle = term.argument.angle(precision);
        if formula.claim().is_none() {
            let flipped = residual.clone() - &angle.times(&(term.coefficient.clone() * 2));
            let steps = flipped.times(&Rational::from(common_denominator(terms) * 4))
                / &Interval::pi(precision);
            let gap = steps.clone() - &Interval::new(&steps.nearest()?, precision);
            return gap.is_positive().is_none().then(|| (index, -term.coefficient.clone()));
        }
        let excess = residual.clone() / &angle;
        // The last convergents of a slightly shifted enclosure reach a rational inside it.
        let nudged =
            excess.clone() + &Interval::new(&(Rational::from(1) >> (3 * SIMPLE_BITS) as u32), 2);
        let is_inside = |value: &Rational| *excess.lower() <= *value && *value <= *excess.upper();
        let simple = certain_convergents(&nudged)
            .take_while(|value| bits(value.denominator()) <= SIMPLE_BITS);
        simple
            .map(|value| value.to_rational())
            .find(is_inside)
            .map(|excess| (index, &term.coefficient - excess))
    };
    terms
        .iter()
        .enumerate()
        .filter(|(_, term)| has_phi || is_unit(term))
        .filter_map(change)
        .collect()
}
