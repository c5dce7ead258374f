//! Gaussian integers: b + ai has the argument atan(a/b).

use std::fmt;

use rug::Integer;

use super::fraction::Fraction;
use super::multiply::{multiply, square};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Gaussian {
    pub re: Integer,
    pub im: Integer,
}

impl Gaussian {
    pub fn new(re: impl Into<Integer>, im: impl Into<Integer>) -> Self {
        Self { re: re.into(), im: im.into() }
    }

    /// The number in the right half-plane whose slope is `slope`.
    pub fn with_slope(slope: &Fraction) -> Self {
        Self::new(slope.denominator(), slope.numerator())
    }

    pub fn norm(&self) -> Integer {
        square(&self.re) + square(&self.im)
    }

    pub fn conjugate(self) -> Self {
        Self { im: -self.im, ..self }
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self {
            re: multiply(&self.re, &other.re) - multiply(&self.im, &other.im),
            im: multiply(&self.re, &other.im) + multiply(&self.im, &other.re),
        }
    }

    pub fn square(&self) -> Self {
        let re = multiply(&Integer::from(&self.re + &self.im), &Integer::from(&self.re - &self.im));
        Self { re, im: multiply(&self.re, &self.im) << 1_u32 }
    }

    /// A positive multiple of `self`^`exponent`, with the factors of two left out along the way.
    pub fn power_without_twos(&self, exponent: u64) -> Self {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Self::new(1, 0), |all, bit| {
            let all = all.square();
            if exponent >> bit & 1 == 1 { all.mul(self) } else { all }.without_twos()
        })
    }

    /// Divides by the greatest power of two that both parts share.
    pub fn without_twos(self) -> Self {
        let twos = [&self.re, &self.im].into_iter().filter_map(|part| part.find_one(0)).min();
        Self { re: self.re >> twos.unwrap_or(0), im: self.im >> twos.unwrap_or(0) }
    }

    /// A greatest common divisor, by Euclid's algorithm: quadratic, so for short numbers.
    pub fn gcd(mut self, mut other: Self) -> Self {
        while !(other.re.is_zero() && other.im.is_zero()) {
            let scaled = self.mul(&other.clone().conjugate());
            let norm = other.norm();
            let nearest = |part: Integer| part.div_rem_round(norm.clone()).0;
            let multiple = other.mul(&Self::new(nearest(scaled.re), nearest(scaled.im)));
            (self, other) = (other, Self::new(self.re - multiple.re, self.im - multiple.im));
        }
        self
    }

    /// The associate whose argument is in (−π/4, π/4].
    pub fn principal(mut self) -> Self {
        for _ in 0..3 {
            if self.re < self.im || self.re <= *self.im.as_neg() {
                self = Self { re: -self.im, im: self.re };
            }
        }
        self
    }
}

impl fmt::Display for Gaussian {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.im.is_negative() { '-' } else { '+' };
        match &*self.im.as_abs() {
            im if *im == 1 => write!(out, "{}{sign}i", self.re),
            im => write!(out, "{}{sign}{im}i", self.re),
        }
    }
}
