//! The two series for atan(a/b), in the one form that binary splitting needs:
//!
//! ```text
//! factor · Σ (−1)ⁿ w(n) · Π up·p(k) / Π down·q(k),    with k < n above the bar, and k ≤ n below.
//! ```
//!
//! With A = a² and B = b², Gregory's series has up = A, down = B, p = q = 2k + 1 and w = 1. The
//! accelerated one has up = 8A³, down = B(A + B)², p = (k + 1)(2k + 1), q = 3(6k + 1)(6k + 5), and a
//! linear w. Both have the factor ab. `docs/mathematics.md` derives the second, and its tail.
//!
//! For atanh(a/b), A is −a², which also takes the (−1)ⁿ away.

use rug::Integer;

use crate::arith::family::Family;
use crate::arith::lanes::Row;
use crate::arith::log2;
use crate::arith::magnitude::Magnitude;
use crate::arith::multiply::{multiply, power, square};
use crate::pi::series::{Scale, Series, whole_tail};

/// `slope`·k + `intercept`.
#[derive(Clone, Copy)]
pub struct Linear {
    slope: u64,
    intercept: u64,
}

impl Linear {
    pub fn at(self, index: u64) -> u64 {
        self.slope * index + self.intercept
    }

    pub fn in_lanes(self, indices: &Row) -> Row {
        Row(indices.0.map(|index| self.slope as f64 * index + self.intercept as f64))
    }
}

const fn linear(slope: u64, intercept: u64) -> Linear {
    Linear { slope, intercept }
}

/// log₂ of the product of `factors` at `index`.
pub fn product_bits(factors: &[Linear], index: u64) -> f64 {
    factors.iter().map(|factor| (factor.at(index) as f64).log2()).sum()
}

/// No polynomial here has more linear factors.
pub const MOST_DEGREE: usize = 3;

pub const INDEX: Linear = linear(1, 0);
const ODD_NUMBERS: &[Linear] = &[linear(2, 1)];
const ACCELERATED_NUMERATOR: &[Linear] = &[linear(1, 1), linear(2, 1)];
const ACCELERATED_DENOMINATOR: &[Linear] = &[linear(18, 3), linear(6, 5)];

/// A weight grows with n, and the bound on a term with it. This covers every n that can occur.
const WEIGHT_BITS: f64 = 40.0;

pub struct Recurrence {
    pub family: Family,
    pub factor: Integer,
    /// The power of two that was cancelled between `up` and `down`, and still divides `factor`.
    pub cancelled_twos: u64,
    pub up: Scale,
    pub down: Scale,
    /// w(0), and w(1) − w(0).
    pub weight: [Integer; 2],
    /// The factors of p, and those of q.
    pub numerator: &'static [Linear],
    pub denominator: &'static [Linear],
    /// At least p(k)/q(k + 1), for every k, is one over this.
    shrinkage: u32,
}

impl Recurrence {
    pub fn gregory(series: &Series) -> Self {
        Self {
            family: series.family,
            factor: multiply(&series.numerator, &series.denominator),
            cancelled_twos: 0,
            up: series.numerator_square.clone(),
            down: series.denominator_square.clone(),
            weight: [Integer::from(1), Integer::new()],
            numerator: ODD_NUMBERS,
            denominator: ODD_NUMBERS,
            shrinkage: 1,
        }
    }

    pub fn accelerated(series: &Series) -> Self {
        let (a, b) =
            (square(&series.numerator) * series.family.sign(), square(&series.denominator));
        let sum_squared = square(&Integer::from(&a + &b));
        let (mut up, mut down) =
            (Scale::of(power(&a.as_abs(), 3) * 8), Scale::of(multiply(&b, &sum_squared)));
        let cancelled_twos = up.shift.min(down.shift);
        up.shift -= cancelled_twos;
        down.shift -= cancelled_twos;
        // w(n) = major·(6n + 5) + minor·(2n + 3)
        let major: Integer = sum_squared * 3 - multiply(&a, &(b + &a * Integer::from(2)));
        let minor = square(&a);
        Self {
            cancelled_twos,
            up,
            down,
            weight: [major.clone() * 5 + &minor * Integer::from(3), major * 6 + minor * 2],
            numerator: ACCELERATED_NUMERATOR,
            denominator: ACCELERATED_DENOMINATOR,
            shrinkage: 54,
            ..Self::gregory(series)
        }
    }

    pub fn weight_at(&self, index: u64) -> Integer {
        Integer::from(&self.weight[1] * index) + &self.weight[0]
    }

    /// How many linear factors p and q each have.
    pub fn degree(&self) -> u64 {
        self.denominator.len() as u64
    }

    /// The length of up·p(`index`), in bits.
    pub fn numerator_bits(&self, index: u64) -> f64 {
        self.up.log2() + product_bits(self.numerator, index)
    }

    /// The length of down·q(`index`), in bits.
    pub fn denominator_bits(&self, index: u64) -> f64 {
        self.down.log2() + product_bits(self.denominator, index)
    }

    /// By how many bits each term is smaller than the one before.
    pub fn bits_per_term(&self) -> f64 {
        self.down.log2() - self.up.log2() + f64::from(self.shrinkage).log2()
    }

    /// How many terms leave an error near 2^-`precision`.
    pub fn length(&self, precision: u64) -> u64 {
        let margin = if self.weight[1].is_zero() { 0.0 } else { WEIGHT_BITS };
        ((precision as f64 + margin) / self.bits_per_term()) as u64 + 1
    }

    /// A bound on the sum of all terms after the first `length`, without `factor`.
    pub fn tail(&self, length: u64) -> Magnitude {
        let shrinkage = Magnitude::of_reciprocal(&self.shrinkage.into());
        let ratio = self.up.magnitude() * self.down.reciprocal_magnitude() * shrinkage;
        let weight = Magnitude::of(&self.weight_at(length));
        whole_tail(self.family, weight * self.down.reciprocal_magnitude() * ratio.power(length))
    }

    /// Roughly the time of a bit of precision, to compare series and to share out progress.
    pub fn cost(&self) -> f64 {
        const BITS_OF_A_FACTOR: f64 = 14.0;
        let odd_bits = log2(&self.down.odd) + log2(&self.up.odd) / 2.0;
        (BITS_OF_A_FACTOR * self.degree() as f64 + (odd_bits + self.down.log2()) / 2.0)
            / self.bits_per_term()
    }
}
