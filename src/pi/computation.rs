//! One request for digits of π, and its checks.

use std::time::Instant;

use rug::Rational;

use super::audit::{Audit, Stage};
use super::digits::{Phases, Target};
use super::resources::Footprint;
use super::sum::Sum;
use super::{Base, Digits, Method, plan};
use crate::checkpoint::{Checkpoint, Store};
use crate::error::{Error, Result};
use crate::formula::{Formula, Term, scaled};
use crate::progress::{Callback, Progress};

/// A request for digits of π.
#[derive(Clone, Debug)]
#[must_use]
pub struct Computation {
    target: Target,
    formula: Option<Formula>,
    method: Method,
    check: bool,
    spot_check: bool,
    checkpoint: Option<Checkpoint>,
    fault: Option<(Stage, u32)>,
}

impl Computation {
    /// Asks for `digits` decimals, truncated, by the fastest formula and method.
    pub fn new(digits: u64) -> Self {
        Self {
            target: Target::new(digits),
            formula: None,
            method: Method::Auto,

            check: false,
            spot_check: false,
            checkpoint: None,
            fault: None,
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
        Self { target: Target { base, ..self.target }, ..self }
    }

    /// Whether to round to nearest instead of truncating.
    pub fn round(self, round: bool) -> Self {
        Self { target: Target { round, ..self.target }, ..self }
    }

    /// Whether to compute again by a formula that shares no argument, and compare.
    pub fn check(self, check: bool) -> Self {
        Self { check, ..self }
    }

    /// Whether to check the last bits by digit extraction, and the divisions and the conversion by
    /// products. That costs far less than [`check`](Self::check).
    pub fn spot_check(self, spot_check: bool) -> Self {
        Self { spot_check, ..self }
    }

    /// Saves finished parts in `checkpoint`, and goes on from those that are there.
    pub fn checkpoint(self, checkpoint: Checkpoint) -> Self {
        Self { checkpoint: Some(checkpoint), ..self }
    }

    /// Computes the digits, on the current `rayon` thread pool.
    ///
    /// # Errors
    /// If the formula is false or equals zero, if the memory available is too little, if a checkpoint
    /// cannot be saved, or if a check disagrees, which means faulty hardware or a fault in this crate.
    pub fn run(&self) -> Result<Digits> {
        self.run_with_progress(&|_| {})
    }

    /// Like [`run`](Self::run), with reports to `progress`.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_with_progress(&self, progress: &(dyn Fn(Progress) + Sync)) -> Result<Digits> {
        // It wins at every size at which the difference can be measured.
        let method = if self.method == Method::Auto { Method::Accelerated } else { self.method };
        let start = Instant::now();
        let terms = match &self.formula {
            Some(formula) => plan::terms_for_pi(formula)?,
            None => plan::terms_for_pi(&plan::default_formula(method))?,
        };
        let proof = ("proof", start.elapsed());
        let sum = Sum::new(terms, Vec::new(), method);
        let checks = u8::from(self.check) + u8::from(self.spot_check);
        Footprint { checks, ..sum.footprint(self.target) }.require()?;
        let store = Store::open(self.checkpoint.as_ref(), || self.identity(sum.terms(), method))?;
        let mut digits = self.checked(&sum, &store, progress)?;
        digits.phases.insert(0, proof);
        Ok(digits)
    }

    fn identity(&self, terms: &[Term], method: Method) -> String {
        let method = match method {
            Method::Gregory => "gregory",
            Method::Split => "split",
            Method::Auto | Method::Accelerated => "accelerated",
        };
        let terms: String = terms
            .iter()
            .map(|term| format!(" {}*atan({})", term.coefficient, term.argument))
            .collect();
        let (count, base, is_audited) =
            (self.target.count, self.target.base.radix(), self.spot_check);
        format!(
            "pi digits {count} base {base} method {method} spot-check {is_audited} terms{terms}"
        )
    }

    fn checked(&self, sum: &Sum, store: &Store, progress: Callback<'_>) -> Result<Digits> {
        let mut digits = self.certified(sum, store, progress)?;
        if self.check {
            let start = Instant::now();
            let other = plan::independent_formula(sum.terms())?;
            let second = Sum::new(plan::terms_for_pi(&other)?, Vec::new(), sum.method);
            if self.certified(&second, store, progress)?.text != digits.text {
                store.clear();
                return Err(Error::invalid(format!(
                    "the check failed: {other} gives other digits"
                )));
            }
            digits.phases.push(("check", start.elapsed()));
            digits.checked_with = Some(other);
        }
        Ok(digits)
    }

    fn certified(&self, sum: &Sum, store: &Store, progress: Callback<'_>) -> Result<Digits> {
        let formula = Formula::for_quarter_pi(scaled(sum.terms(), &Rational::from((1, 4))))?;
        let audit = Audit::new(self.spot_check, self.fault);
        let (mut phases, mut series_lengths) = (Vec::new(), Vec::new());
        let enclose = |target: Target, phases: &mut Phases| {
            let (start, precision) = (Instant::now(), target.precision());
            let pi;
            (pi, series_lengths) = sum.enclose(precision, &audit, store, progress)?;
            phases.push(("series", start.elapsed()));
            if self.spot_check {
                let start = Instant::now();
                let name =
                    || format!("checked-{}-{precision}", Store::digest(&formula.to_string()));
                store.part(name).or_work(|| {
                    audit.check_last_bits(&pi, precision, progress);
                    audit.verdict().map(|()| precision)
                })?;
                phases.push(("extraction", start.elapsed()));
            }
            Ok(pi)
        };
        let result = self.target.digits(&audit, progress, &mut phases, enclose);
        if audit.verdict().is_err() {
            store.clear();
        }
        let ((text, attempts), method) = (result?, sum.method);
        Ok(Digits { text, formula, method, series_lengths, attempts, phases, checked_with: None })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tight(count: u64) -> Computation {
        Computation {
            target: Target { guard: 12, ..Target::new(count) },
            ..Computation::new(count)
        }
    }

    /// The 762nd to 767th decimals are 9s, and the 17534th to 17538th are 0s.
    #[test]
    fn a_bound_across_a_digit_boundary_forces_a_retry() {
        for (count, ending) in [(761, "051870721134"), (17_533, "449485366768")] {
            for method in [Method::Gregory, Method::Split, Method::Accelerated] {
                let digits = tight(count).method(method).run().unwrap();
                assert!(digits.attempts() > 1, "{count} digits by {method:?}");
                assert!(digits.text().ends_with(ending));
            }
        }
    }

    #[test]
    fn the_spot_check_catches_a_flipped_bit_at_every_stage() {
        for (base, method) in [(Base::Decimal, Method::Auto), (Base::Binary, Method::Split)] {
            let sound = Computation::new(30_000).base(base).method(method);
            let truth = sound.clone().spot_check(true).run().unwrap().text;
            for (stage, cause) in [
                (Stage::Series, "the last bits"),
                (Stage::Division, "a quotient"),
                (Stage::Conversion, "the binary value"),
            ] {
                for bit in [400, 1001, 3000] {
                    let faulty = Computation { fault: Some((stage, bit)), ..sound.clone() };
                    assert_ne!(faulty.run().unwrap().text, truth, "{stage:?} {bit}");
                    let error = faulty.spot_check(true).run().unwrap_err();
                    assert!(error.to_string().contains(cause), "{stage:?} {bit}: {error}");
                }
            }
        }
    }

    #[test]
    fn a_failed_check_leaves_no_part_behind() {
        let directory = tempfile::tempdir().unwrap();
        let sound =
            Computation::new(30_000).spot_check(true).checkpoint(Checkpoint::new(directory.path()));
        Computation { fault: Some((Stage::Series, 3000)), ..sound.clone() }.run().unwrap_err();
        assert_eq!(directory.path().read_dir().unwrap().count(), 0);
        assert_eq!(sound.run().unwrap().text, Computation::new(30_000).run().unwrap().text);
    }

    #[test]
    fn tight_bounds_still_give_only_true_digits() {
        let pi = rug::Float::with_val(4000, rug::float::Constant::Pi);
        let reference = pi.to_string_radix_round(10, Some(1100), rug::float::Round::Down);
        let mut retries = 0;
        for count in 1..=1000 {
            let digits = tight(count).run().unwrap();
            assert_eq!(digits.text(), &reference[..count as usize + 2]);
            retries += digits.attempts() - 1;
        }
        assert!((1..500).contains(&retries), "{retries} retries");
    }
}
