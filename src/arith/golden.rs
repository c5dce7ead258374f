//! The ring Z[φ], where φ² = φ + 1, and its extension by i.

use std::ops::{Add, Neg, Sub};

use rug::Integer;

use super::multiply::multiply;

/// `whole` + `phi`·φ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Golden {
    pub whole: Integer,
    pub phi: Integer,
}

impl Golden {
    pub fn new(whole: impl Into<Integer>, phi: impl Into<Integer>) -> Self {
        Self { whole: whole.into(), phi: phi.into() }
    }

    /// φ^`exponent`, which is F(k − 1) + F(k)·φ.
    pub fn phi_to(exponent: i32) -> Self {
        let (phi, whole) = Integer::fibonacci_2(exponent.unsigned_abs()).into();
        let positive_power = Self { whole, phi };
        match exponent {
            0.. => positive_power,
            _ if exponent % 2 == 0 => positive_power.conjugate(),
            _ => -positive_power.conjugate(),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.whole.is_zero() && self.phi.is_zero()
    }

    /// The image under √5 ↦ −√5.
    pub fn conjugate(self) -> Self {
        Self { whole: self.whole + &self.phi, phi: -self.phi }
    }

    /// The product with the conjugate.
    pub fn norm(&self) -> Integer {
        self.mul(&self.clone().conjugate()).whole
    }

    pub fn mul(&self, other: &Self) -> Self {
        let wholes = multiply(&self.whole, &other.whole);
        let sum = |value: &Self| Integer::from(&value.whole + &value.phi);
        let phi = multiply(&sum(self), &sum(other)) - &wholes;
        Self { whole: wholes + multiply(&self.phi, &other.phi), phi }
    }
}

impl Add for Golden {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { whole: self.whole + other.whole, phi: self.phi + other.phi }
    }
}

impl Neg for Golden {
    type Output = Self;

    fn neg(self) -> Self {
        Self { whole: -self.whole, phi: -self.phi }
    }
}

impl Sub for Golden {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

/// An element of Z\[φ\]\[i\].
#[derive(Clone, Debug)]
pub struct GoldenGaussian {
    pub re: Golden,
    pub im: Golden,
}

impl GoldenGaussian {
    pub fn one() -> Self {
        Self { re: Golden::new(1, 0), im: Golden::new(0, 0) }
    }

    /// 1 + i·φ^`exponent`, whose argument is atan(φ^`exponent`).
    pub fn with_slope_phi_to(exponent: i32) -> Self {
        Self { im: Golden::phi_to(exponent), ..Self::one() }
    }

    /// The norm from Q(i, √5) to Q.
    pub fn norm(&self) -> Integer {
        (self.re.mul(&self.re) + self.im.mul(&self.im)).norm()
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self {
            re: self.re.mul(&other.re) - self.im.mul(&other.im),
            im: self.re.mul(&other.im) + self.im.mul(&other.re),
        }
    }

    /// A number whose argument is `multiplier` times that of `self`.
    pub fn with_argument_times(&self, multiplier: i64) -> Self {
        let exponent = multiplier.unsigned_abs();
        let power =
            (0..u64::BITS - exponent.leading_zeros()).rev().fold(Self::one(), |all, bit| {
                let all = all.mul(&all);
                if exponent >> bit & 1 == 1 { all.mul(self) } else { all }
            });
        if multiplier < 0 { Self { im: -power.im, ..power } } else { power }
    }

    /// Whether the argument is a multiple of π/4.
    pub fn is_on_axis_or_diagonal(&self) -> bool {
        self.re.is_zero() || self.im.is_zero() || self.re == self.im || self.re == -self.im.clone()
    }
}
