//! A sum of arctangents and atanh, from the series of its terms.

use std::sync::atomic::AtomicU64;

use rayon::prelude::*;
use rug::Integer;

use super::Method;
use super::arctangent::{Evaluator, cost, has_single_series};
use super::audit::Audit;
use super::digits::Target;
use super::resources::{Footprint, Threading};
use crate::arith::ball::Ball;
use crate::arith::bits;
use crate::arith::family::Family;
use crate::checkpoint::Store;
use crate::error::Result;
use crate::formula::{Term, whole_coefficients};
use crate::progress::{Callback, Meter};

/// No atanh within the limit on fractions is longer than this before the point.
const HYPERBOLIC_BITS: u64 = 32;

/// The terms as they are evaluated. There is at least one.
pub struct Sum {
    terms: Vec<Term>,
    /// The first this many are arctangents, and the rest atanh.
    circular: usize,
    pub method: Method,
}

impl Sum {
    pub fn new(circular: Vec<Term>, hyperbolic: Vec<Term>, method: Method) -> Self {
        Self {
            circular: circular.len(),
            terms: circular.into_iter().chain(hyperbolic).collect(),
            method,
        }
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    fn family(&self, index: usize) -> Family {
        if index < self.circular { Family::Circular } else { Family::Hyperbolic }
    }

    pub fn footprint(&self, target: Target) -> Footprint {
        let needs_burst = |(index, term): (usize, &Term)| {
            !has_single_series(self.family(index), &term.argument, self.method)
        };
        let has_bit_burst = self.terms.iter().enumerate().any(needs_burst);
        let extra_bits = self.extra_bits(&whole_coefficients(&self.terms).0);
        Footprint { target, extra_bits, terms: self.terms.len(), has_bit_burst, checks: 0 }
    }

    /// What the terms lose when they are multiplied by their `whole` coefficients and added.
    fn extra_bits(&self, whole: &[Integer]) -> u64 {
        let hyperbolic = if self.circular < whole.len() { HYPERBOLIC_BITS } else { 0 };
        whole.iter().map(bits).max().unwrap_or(0) + u64::from(whole.len().ilog2()) + hyperbolic + 4
    }

    /// Encloses the sum to about 2^-`precision`, and counts the terms of each series.
    pub fn enclose(
        &self,
        precision: u64,
        audit: &Audit,
        store: &Store,
        progress: Callback<'_>,
    ) -> Result<(Ball, Vec<u64>)> {
        let (method, (whole, denominator)) = (self.method, whole_coefficients(&self.terms));
        let working = precision + self.extra_bits(&whole);
        let indices = 0..self.terms.len();
        let cost = |index: usize| cost(self.family(index), &self.terms[index].argument, method);
        let total_cost: f64 = indices.clone().map(cost).sum();
        let meter = Meter::start(progress, "summing the series");
        let evaluate = |index: usize| {
            let (family, argument) = (self.family(index), &self.terms[index].argument);
            let share = cost(index) / total_cost;
            let advance = |done: f64| meter.advance(share * done);
            let length = AtomicU64::new(0);
            let evaluator =
                Evaluator { family, method, precision: working, advance: &advance, audit, length };
            let function = if family == Family::Circular { "atan" } else { "atanh" };
            let part = store
                .part(|| format!("{function}-{}-{working}", Store::digest(&argument.to_string())));
            let mut is_restored = true;
            let result = part.or_work(|| {
                is_restored = false;
                let value = evaluator.atan(argument, &part.unfinished())?;
                audit.verdict()?;
                Ok((value, evaluator.length.into_inner()))
            });
            advance(f64::from(u8::from(is_restored)));
            result
        };
        // One series at a time loses least when it is cut short.
        let (values, lengths): (Vec<Ball>, Vec<u64>) =
            match Threading::at(precision) == Threading::Wide && !store.is_on() {
                true => indices.into_par_iter().map(evaluate).collect::<Result<_>>()?,
                false => indices.map(evaluate).collect::<Result<_>>()?,
            };
        let combined = || combined(&values, &whole, &denominator, working + 4);
        let total = combined();
        audit.require("the arctangents add up differently a second time", || {
            total.overlaps(&combined())
        });
        Ok((total, lengths))
    }
}

fn combined(values: &[Ball], whole: &[Integer], denominator: &Integer, precision: u64) -> Ball {
    let products =
        values.iter().zip(whole).map(|(value, each)| value.mul(&each.clone().into(), precision));
    let total =
        products.fold(Ball::from(Integer::new()), |total, each| total.add(&each, precision));
    if *denominator == 1 { total } else { total.div(&denominator.clone().into(), precision) }
}
