//! A formula as the beam holds it: up to scale, with integer and half-integer cotangents.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;
use std::sync::Arc;

use rug::Integer;

use crate::arith::fraction::Fraction;
use crate::arith::gaussian::Gaussian;
use crate::arith::{bits, log2};
use crate::formula::{Formula, Term, collected, whole_coefficients};
use crate::rewrite::identities::doubled;
use crate::rewrite::integer_cotangents;

/// Twice a short cotangent has at most this many bits.
const SHORT_BITS: u64 = 22;

#[derive(Clone)]
pub struct HalfTerm {
    /// Twice the cotangent; more than 2.
    pub double: Integer,
    pub coefficient: Integer,
    /// Its share of Lehmer's measure.
    pub share: f64,
}

impl HalfTerm {
    /// The sign of the cotangent goes into the coefficient.
    pub fn new(double: Integer, coefficient: Integer) -> Self {
        let coefficient = if double.is_negative() { -coefficient } else { coefficient };
        let double = double.abs();
        Self { share: share(&double), double, coefficient }
    }
}

pub fn share(double: &Integer) -> f64 {
    ((log2(double) - 1.0) * LOG10_2).recip()
}

/// Formulas compete only with those of as many terms, and as many half-integers.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    pub terms: usize,
    pub halves: usize,
}

impl Size {
    pub fn with(self, double: &Integer) -> Self {
        Self { terms: self.terms + 1, halves: self.halves + usize::from(double.is_odd()) }
    }
}

/// Ordered by measure. The cotangents fix the formula.
#[derive(Clone)]
pub struct Node {
    pub measure: f64,
    /// Smallest cotangent first.
    pub entries: Vec<HalfTerm>,
    /// The factors of its parent's norms, which are most of its own.
    pub known_factors: Arc<Vec<Integer>>,
}

impl Node {
    /// Collects like terms.
    pub fn new(mut entries: Vec<HalfTerm>, known_factors: Arc<Vec<Integer>>) -> Self {
        entries.sort_by(|a, b| a.double.cmp(&b.double));
        entries.dedup_by(|later, first| {
            let is_like = later.double == first.double;
            if is_like {
                first.coefficient += &later.coefficient;
            }
            is_like
        });
        entries.retain(|entry| !entry.coefficient.is_zero());
        Self { measure: entries.iter().map(|entry| entry.share).sum(), entries, known_factors }
    }

    /// `formula`, with its other arguments expanded into integer cotangents if they are short.
    pub fn of(formula: &Formula) -> Option<Self> {
        Self::of_terms(formula.terms())
            .or_else(|| Self::of_terms(integer_cotangents(formula).ok()?.terms()))
    }

    fn of_terms(terms: &[Term]) -> Option<Self> {
        let terms = collected(terms.iter().map(|term| term.clone().within_one().0));
        let mut entries = Vec::new();
        for (term, coefficient) in terms.iter().zip(whole_coefficients(&terms).0) {
            let double = doubled(&Gaussian::with_slope(term.argument.fraction()?))?;
            // atan(1) belongs to the other side of the equation.
            entries.extend((*double.as_abs() > 2).then(|| HalfTerm::new(double, coefficient)));
        }
        Some(Self::new(entries, Arc::default()))
    }

    pub fn size(&self) -> Size {
        self.entries.iter().fold(Size::default(), |size, entry| size.with(&entry.double))
    }

    pub fn terms(&self) -> Vec<Term> {
        let term = |entry: &HalfTerm| Term::of(&entry.coefficient, Fraction::new(2, &entry.double));
        self.entries.iter().map(term).collect()
    }

    /// Whether both have the same short cotangents.
    pub fn is_like(&self, other: &Self) -> bool {
        let is_short = |double: &&Integer| bits(double) <= SHORT_BITS;
        self.doubles().take_while(is_short).eq(other.doubles().take_while(is_short))
    }

    fn doubles(&self) -> impl Iterator<Item = &Integer> {
        self.entries.iter().map(|entry| &entry.double)
    }
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        self.measure.total_cmp(&other.measure).then_with(|| self.doubles().cmp(other.doubles()))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
