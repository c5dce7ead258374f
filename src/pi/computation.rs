//! One request for digits: its memory, its attempts, and its check.

use std::sync::atomic::AtomicU64;
use std::time::Instant;

use rayon::prelude::*;
use rug::{Integer, Rational};

use super::arctangent::{Evaluator, single_series};
use super::split::PARALLEL_PRECISION;
use super::{Base, Digits, Method, digits, plan};
use crate::arith::ball::Ball;
use crate::arith::bits;
use crate::arith::multiply::release_scratch;
use crate::error::{Error, Result};
use crate::formula::{Formula, Term, common_denominator, scaled};
use crate::memory;
use crate::progress::{Callback, Meter, Progress};

/// A retry is needed about once in 2^(this − 8) requests.
const FIRST_GUARD_BITS: u64 = 48;

/// GMP holds integers of up to 2^37 bits, and products are a few times the precision.
const MOST_DIGITS: u64 = 5_000_000_000;

/// A request for digits of π.
#[derive(Clone, Debug)]
#[must_use]
pub struct Computation {
    count: u64,
    formula: Option<Formula>,
    method: Method,
    base: Base,
    round: bool,
    check: bool,
    first_guard: u64,
}

impl Computation {
    /// Asks for `digits` decimals, truncated, by the fastest formula and method.
    pub fn new(digits: u64) -> Self {
        Self {
            count: digits,
            formula: None,
            method: Method::Auto,
            base: Base::Decimal,
            round: false,
            check: false,
            first_guard: FIRST_GUARD_BITS,
        }
    }

    /// Uses `formula`, which is proved first.
    pub fn formula(self, formula: Formula) -> Self {
        Self { formula: Some(formula), ..self }
    }

    /// Sums the series by `method`.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Writes the digits in `base`.
    pub fn base(self, base: Base) -> Self {
        Self { base, ..self }
    }

    /// Whether to round to nearest instead of truncating.
    pub fn round(self, round: bool) -> Self {
        Self { round, ..self }
    }

    /// Whether to compute again by a formula that shares no argument, and compare.
    pub fn check(self, check: bool) -> Self {
        Self { check, ..self }
    }

    /// Computes the digits, on the current `rayon` thread pool.
    ///
    /// # Errors
    /// If the formula is false or equals zero, if the memory available is too little, or if the
    /// check disagrees, which means faulty hardware or a fault in this crate.
    pub fn run(&self) -> Result<Digits> {
        self.run_with_progress(&|_| {})
    }

    /// Like [`run`](Self::run), with reports to `progress`.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_with_progress(&self, progress: &(dyn Fn(Progress) + Sync)) -> Result<Digits> {
        // Splitting wins at every size at which the difference can be measured.
        let method = if self.method == Method::Auto { Method::Split } else { self.method };
        let start = Instant::now();
        let terms = match &self.formula {
            Some(formula) => plan::terms_for_pi(formula)?,
            None => plan::terms_for_pi(&plan::default_formula(method))?,
        };
        let proof = ("proof", start.elapsed());
        self.require_memory(&terms, method)?;
        let mut digits = self.certified(&terms, method, progress)?;
        digits.phases.insert(0, proof);
        if self.check {
            let start = Instant::now();
            let other = plan::independent_formula(&terms)?;
            if self.certified(&plan::terms_for_pi(&other)?, method, progress)?.text != digits.text {
                return Err(Error::invalid(format!(
                    "the check failed: {other} gives other digits"
                )));
            }
            digits.phases.push(("check", start.elapsed()));
            digits.checked_with = Some(other);
        }
        Ok(digits)
    }

    /// The figures are measured peaks, with a margin.
    fn require_memory(&self, terms: &[Term], method: Method) -> Result<()> {
        let decimals = self.count as f64 * if self.base == Base::Hexadecimal { 1.21 } else { 1.0 };
        let is_parallel = decimals * 3.33 + 1000.0 >= PARALLEL_PRECISION as f64;
        let threads = if is_parallel { memory::threads() } else { 0 };
        let is_plain = terms.iter().all(|term| single_series(&term.argument, method).is_some());
        let per_digit = (14.0 + 4.0 * threads.min(8) as f64) * if is_plain { 1.0 } else { 1.5 }
            + 0.5 * terms.len() as f64
            + f64::from(self.check);
        let bytes = decimals * per_digit + threads as f64 * (decimals * 16.0).min(16e6);
        let task = format!("computing {} digits", self.count);
        memory::require(bytes, threads, &task)?;
        if self.count > MOST_DIGITS {
            return Err(Error::limit(format!("{task} is past the limit of {MOST_DIGITS} digits")));
        }
        Ok(())
    }

    fn certified(&self, terms: &[Term], method: Method, progress: Callback<'_>) -> Result<Digits> {
        let formula = Formula::for_quarter_pi(scaled(terms, &Rational::from((1, 4))))?;
        let count = self.count as usize;
        let (mut guard, mut phases) = (self.first_guard, Vec::new());
        for attempts in 1.. {
            let start = Instant::now();
            let precision = digits::fraction_bits(count, self.base, guard) + 4;
            let (mut pi, series_lengths) = sum(terms, method, precision, progress);
            phases.push(("series", start.elapsed()));

            let start = Instant::now();
            Meter::start(progress, "converting to digits");
            if self.round {
                pi = pi.add(&digits::half_unit(count, self.base, guard), precision + 4);
            }
            let text = digits::certain(pi, count, self.base, guard);
            release_scratch();
            phases.push(("conversion", start.elapsed()));
            if let Some(text) = text {
                return Ok(Digits {
                    text,
                    formula,
                    method,
                    series_lengths,
                    attempts,
                    phases,
                    checked_with: None,
                });
            }
            guard *= 2;
        }
        unreachable!("π is irrational, so some precision decides every digit")
    }
}

/// Encloses the sum of `terms` to about 2^-`precision`, and counts the terms of each series.
fn sum(terms: &[Term], method: Method, precision: u64, progress: Callback<'_>) -> (Ball, Vec<u64>) {
    let denominator = common_denominator(terms);
    let whole = scaled(terms, &Rational::from(&denominator));
    let longest = whole.iter().map(|term| bits(term.coefficient.numer())).max().unwrap_or(0);
    let working = precision + longest + u64::from(terms.len().ilog2()) + 4;

    // A series costs its length times the bits that a term adds, which include about 20 of 2k + 1.
    let cost = |term: &Term| {
        single_series(&term.argument, method)
            .map_or(30.0, |series| 1.0 + 20.0 / series.bits_per_term())
    };
    let total_cost: f64 = whole.iter().map(cost).sum();
    let meter = Meter::start(progress, "summing the series");
    let evaluate = |term: &Term| {
        let share = cost(term) / total_cost;
        let advance = |done: f64| meter.advance(share * done);
        let evaluator =
            Evaluator { method, precision: working, advance: &advance, length: AtomicU64::new(0) };
        let atan = evaluator.atan(&term.argument);
        (
            atan.mul(&term.coefficient.numer().clone().into(), working + 4),
            evaluator.length.into_inner(),
        )
    };
    let (values, lengths): (Vec<Ball>, Vec<u64>) = match precision >= PARALLEL_PRECISION {
        true => whole.par_iter().map(evaluate).unzip(),
        false => whole.iter().map(evaluate).unzip(),
    };
    let total = values
        .into_iter()
        .fold(Ball::from(Integer::new()), |total, value| total.add(&value, working + 4));
    (if denominator == 1 { total } else { total.div(&denominator.into(), precision + 8) }, lengths)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The 762nd to 767th decimals are 9s, and the 17534th to 17538th are 0s.
    #[test]
    fn a_bound_across_a_digit_boundary_forces_a_retry() {
        for (count, ending) in [(761, "051870721134"), (17_533, "449485366768")] {
            for method in [Method::Gregory, Method::Split] {
                let tight =
                    Computation { first_guard: 12, ..Computation::new(count).method(method) };
                let digits = tight.run().unwrap();
                assert!(digits.attempts() > 1, "{count} digits by {method:?}");
                assert!(digits.text().ends_with(ending));
            }
        }
    }

    #[test]
    fn tight_bounds_still_give_only_true_digits() {
        let pi = rug::Float::with_val(4000, rug::float::Constant::Pi);
        let reference = pi.to_string_radix_round(10, Some(1100), rug::float::Round::Down);
        let mut retries = 0;
        for count in 1..=1000 {
            let digits = Computation { first_guard: 12, ..Computation::new(count) }.run().unwrap();
            assert_eq!(digits.text(), &reference[..count as usize + 2]);
            retries += digits.attempts() - 1;
        }
        assert!((1..500).contains(&retries), "{retries} retries");
    }
}
