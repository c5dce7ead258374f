//! Upper bounds with a wide exponent range, for error terms.

use std::ops::{Add, Mul};

use rug::{Integer, Rational};

use super::limbs;

/// A non-negative number, mantissa·2^exponent. Every operation rounds upward.
#[derive(Clone, Copy, Debug)]
pub struct Magnitude {
    /// Zero, or in [1, 2).
    mantissa: f64,
    exponent: i64,
}

/// 2^`exponent`, exactly, for an exponent that `f64` can hold.
fn two_to(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Magnitude {
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: 0 };

    pub fn new(mantissa: f64, exponent: i64) -> Self {
        if mantissa == 0.0 {
            return Self::ZERO;
        }
        let excess = (mantissa.to_bits() >> 52) as i64 - 1023;
        Self { mantissa: mantissa * two_to(-excess), exponent: exponent + excess }
    }

    pub fn power_of_two(exponent: i64) -> Self {
        Self { mantissa: 1.0, exponent }
    }

    /// At least |`value`|.
    pub fn of(value: &Integer) -> Self {
        let (mantissa, dropped) = limbs::leading(value);
        Self::new(if dropped == 0 { mantissa } else { mantissa + 1.0 }, dropped as i64)
    }

    /// At least 1/|`value`|, for a non-zero `value`.
    pub fn of_reciprocal(value: &Integer) -> Self {
        let (mantissa, dropped) = limbs::leading(value);
        Self::new(mantissa.recip().next_up(), -(dropped as i64))
    }

    pub fn parts(self) -> (f64, i64) {
        (self.mantissa, self.exponent)
    }

    pub fn to_rational(self) -> Rational {
        Rational::from_f64(self.mantissa).unwrap_or_default() << self.exponent as isize
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    pub fn times_power_of_two(self, exponent: i64) -> Self {
        Self::new(self.mantissa, self.exponent + exponent)
    }

    pub fn power(self, exponent: u64) -> Self {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Self::power_of_two(0), |all, bit| {
            if exponent >> bit & 1 == 1 { all * all * self } else { all * all }
        })
    }

    /// An exponent e with `self` < 2^e; far below any in use if `self` is zero.
    pub fn exponent_above(self) -> i64 {
        if self.is_zero() { i64::MIN / 4 } else { self.exponent + 1 }
    }
}

impl Add for Magnitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let larger_first = self.exponent_above() >= other.exponent_above();
        let (large, small) = if larger_first { (self, other) } else { (other, self) };
        if small.is_zero() {
            return large;
        }
        let aligned = small.mantissa * two_to((small.exponent - large.exponent).max(-100));
        Self::new((large.mantissa + aligned).next_up(), large.exponent)
    }
}

impl Mul for Magnitude {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        Self::new((self.mantissa * other.mantissa).next_up(), self.exponent + other.exponent)
    }
}
