//! Sums of a rational, arctangents and atanh, from the series of their terms.

use std::collections::HashMap;
use std::sync::atomic::AtomicU64;

use rayon::prelude::*;
use rug::{Integer, Rational};

use super::footprint::Footprint;
use super::plan::{Context, Facts};
use crate::arith::ball::Ball;
use crate::arith::bits;
use crate::arith::family::Family;
use crate::checkpoint::Store;
use crate::error::Result;
use crate::formula::{Argument, Term, whole_coefficients};
use crate::progress::Meter;
use crate::series::Method;
use crate::series::arctangent::{Evaluator, Way};
use crate::series::threading::Threading;

/// No atanh within the limit on fractions is longer than this before the point.
const HYPERBOLIC_BITS: u64 = 32;

/// `constant` + Σ coefficient·(series of that index)/`denominator`.
#[derive(Clone)]
struct Sum {
    constant: Rational,
    coefficients: Vec<(Integer, usize)>,
    denominator: Integer,
}

/// Several sums, which evaluate the series that they share only once.
#[derive(Clone)]
pub struct Sums {
    series: Vec<(Family, Argument)>,
    sums: Vec<Sum>,
    /// What the series lose when they are multiplied by their coefficients and added.
    extra_bits: u64,
    pub method: Method,
    /// Whether each series is another than the method would choose, as a check needs.
    pub is_second: bool,
}

impl Sums {
    pub fn new(method: Method) -> Self {
        Self { series: Vec::new(), sums: Vec::new(), extra_bits: 0, method, is_second: false }
    }

    /// With one more sum: `constant`, the arctangents of `circular`, and the atanh of `hyperbolic`.
    pub fn with(mut self, constant: Rational, circular: &[Term], hyperbolic: &[Term]) -> Self {
        let (whole, denominator) = whole_coefficients(&[circular, hyperbolic].concat());
        let longest = whole.iter().map(bits).max().unwrap_or(0);
        let before_point = if hyperbolic.is_empty() { 0 } else { HYPERBOLIC_BITS };
        let lost = longest + u64::from(whole.len().max(1).ilog2()) + before_point + 4;
        self.extra_bits = self.extra_bits.max(lost);

        let mut places: HashMap<_, _> = self.series.iter().cloned().zip(0..).collect();
        let circular = circular.iter().map(|term| (Family::Circular, term.argument.clone()));
        let hyperbolic = hyperbolic.iter().map(|term| (Family::Hyperbolic, term.argument.clone()));
        let indices = circular.chain(hyperbolic).map(|series| {
            *places.entry(series).or_insert_with_key(|series| {
                self.series.push(series.clone());
                self.series.len() - 1
            })
        });
        let coefficients = whole.into_iter().zip(indices).collect();
        self.sums.push(Sum { constant, coefficients, denominator });
        self
    }

    /// Whether no sum has a series.
    pub fn is_rational(&self) -> bool {
        self.series.is_empty()
    }

    /// Stands for the list of series.
    pub fn digest(&self) -> String {
        let name =
            |(family, argument): &(Family, Argument)| format!("{}({argument})", function(*family));
        Store::digest(&self.series.iter().map(name).collect::<String>())
    }

    fn way(&self, family: Family) -> Way {
        Way { family, method: self.method, is_second: self.is_second }
    }

    pub fn footprint(&self, precision: u64) -> Footprint {
        let bits = precision.saturating_add(self.extra_bits);
        let needs_burst =
            |(family, argument): &(Family, Argument)| !self.way(*family).is_single(argument, bits);
        let has_bit_burst = self.series.iter().any(needs_burst);
        Footprint { bits, series: self.series.len(), has_bit_burst }
    }

    /// The method, and how many terms each series took.
    pub fn facts(&self, lengths: &[u64]) -> Facts {
        let terms = self.series.iter().zip(lengths).map(|((family, argument), length)| {
            ("terms", format!("{length} for {}({argument})", function(*family)))
        });
        [("method", self.method.name().to_owned())].into_iter().chain(terms).collect()
    }

    /// Encloses each sum to about 2^-`precision`, and counts the terms of each series.
    pub fn enclose(&self, precision: u64, context: Context<'_>) -> Result<(Vec<Ball>, Vec<u64>)> {
        let (working, Context { audit, store, progress }) = (precision + self.extra_bits, context);
        let cost = |(family, argument): &(Family, Argument)| self.way(*family).cost(argument);
        let total_cost: f64 = self.series.iter().map(cost).sum();
        let meter = Meter::start(progress, "summing the series");
        let evaluate = |series @ (family, argument): &(Family, Argument)| {
            let share = cost(series) / total_cost;
            let advance = |done: f64| meter.advance(share * done);
            let (way, length) = (self.way(*family), AtomicU64::new(0));
            let evaluator = Evaluator { way, precision: working, advance: &advance, audit, length };
            let part = store.part(|| {
                let (prefix, hash) = (
                    if self.is_second { "second-" } else { "" },
                    Store::digest(&argument.to_string()),
                );
                format!("{prefix}{}-{hash}-{working}", function(*family))
            });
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
            match Threading::at(working) == Threading::Wide && !store.is_on() {
                true => self.series.par_iter().map(evaluate).collect::<Result<_>>()?,
                false => self.series.iter().map(evaluate).collect::<Result<_>>()?,
            };
        let total = |sum: &Sum| {
            let total = sum.of(&values, working + 4);
            audit.require("the arctangents add up differently a second time", || {
                total.overlaps(&sum.of(&values, working + 4))
            });
            total
        };
        Ok((self.sums.iter().map(total).collect(), lengths))
    }
}

fn function(family: Family) -> &'static str {
    if family == Family::Circular { "atan" } else { "atanh" }
}

impl Sum {
    fn of(&self, values: &[Ball], precision: u64) -> Ball {
        let over = |value: Ball, divisor: &Integer, precision: u64| match *divisor == 1 {
            true => value,
            false => value.div(&divisor.clone().into(), precision),
        };
        let add = |total: Ball, (coefficient, index): &(Integer, usize)| {
            total.add(&values[*index].mul(&coefficient.clone().into(), precision), precision)
        };
        let total = self.coefficients.iter().fold(Ball::from(Integer::new()), add);
        let total = over(total, &self.denominator, precision);
        if self.constant.is_zero() {
            return total;
        }
        let (top, bottom) = (self.constant.numer(), self.constant.denom());
        let precision = precision + (bits(top) + 1).saturating_sub(bits(bottom));
        total.add(&over(top.clone().into(), bottom, precision), precision)
    }
}
