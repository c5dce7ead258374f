//! Exact modular arithmetic on integers held in floating-point lanes.
//!
//! Sizes below are in units of the prime p < 2^49. Residues are not kept reduced: each user states
//! how large its own can grow.

use super::primes::PRIMES;
use crate::arith::lanes::{Point, PointLanes, ROUNDER};

#[derive(Clone, Copy)]
pub struct Field<L: PointLanes> {
    lanes: L,
    prime: L::Vector,
    reciprocal: L::Vector,
    rounder: L::Vector,
}

/// A factor of many products.
#[derive(Clone, Copy)]
pub struct Multiplier<L: PointLanes> {
    value: L::Vector,
    over_prime: L::Vector,
}

impl<L: PointLanes> Field<L> {
    /// Each lane works modulo its own prime.
    #[inline(always)]
    pub fn new(lanes: L) -> Self {
        let [a, b, c, d] = PRIMES;
        let [a, b, c, d] = [a as f64, b as f64, c as f64, d as f64];
        Self {
            lanes,
            prime: lanes.broadcast(Point([a, b, c, d])),
            reciprocal: lanes.broadcast(Point([1.0 / a, 1.0 / b, 1.0 / c, 1.0 / d])),
            rounder: lanes.splat(ROUNDER),
        }
    }

    #[inline(always)]
    pub fn broadcast(&self, point: Point) -> L::Vector {
        self.lanes.broadcast(point)
    }

    #[inline(always)]
    pub fn add(&self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.add(a, b)
    }

    #[inline(always)]
    pub fn sub(&self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.sub(a, b)
    }

    /// A residue of size at most 1/2, give or take a rounding, for any integer below 2^100.
    #[inline(always)]
    pub fn reduce(&self, a: L::Vector) -> L::Vector {
        let quotient = self.sub(self.lanes.mul_add(a, self.reciprocal, self.rounder), self.rounder);
        self.lanes.neg_mul_add(quotient, self.prime, a)
    }

    /// a·b, for sizes whose product s is below 4. The result has size at most 1/2 + s/8.
    ///
    /// The rounded product and its rounding error are both exact integers, and so is each step.
    #[inline(always)]
    pub fn mul(&self, a: L::Vector, b: L::Vector) -> L::Vector {
        let high = self.lanes.mul(a, b);
        let low = self.lanes.mul_sub(a, b, high);
        self.add(self.reduce(high), low)
    }

    #[inline(always)]
    pub fn multiplier(&self, value: L::Vector) -> Multiplier<L> {
        Multiplier { value, over_prime: self.lanes.mul(value, self.reciprocal) }
    }

    /// Like [`mul`](Self::mul), but the quotient need not wait for the product.
    #[inline(always)]
    pub fn mul_by(&self, a: L::Vector, b: Multiplier<L>) -> L::Vector {
        let quotient = self.sub(self.lanes.mul_add(a, b.over_prime, self.rounder), self.rounder);
        let high = self.lanes.mul(a, b.value);
        let low = self.lanes.mul_sub(a, b.value, high);
        self.add(self.lanes.neg_mul_add(quotient, self.prime, high), low)
    }
}
