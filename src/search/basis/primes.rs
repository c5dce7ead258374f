//! The primes of a basis, and the exponents of a cotangent over them.

use std::f64::consts::FRAC_PI_4;

use rug::Integer;

use crate::arith::family::Family;
use crate::search::sieve::primes::{Prime, up_to};

pub struct Primes {
    pub family: Family,
    /// Ascending. For arctangents the first is 1 + i.
    pub list: Vec<Prime>,
}

impl Primes {
    /// The first `count` ≤ 64 of `family`.
    pub fn first(family: Family, count: usize) -> Self {
        const BEYOND_THE_LAST: u64 = 1000;
        let ramified = (family == Family::Circular).then_some(Prime::RAMIFIED);
        let list = ramified.into_iter().chain(up_to(family, BEYOND_THE_LAST)).take(count).collect();
        Self { family, list }
    }

    /// Those that a sieve uses.
    pub fn sieved(&self) -> &[Prime] {
        &self.list[usize::from(self.family == Family::Circular)..]
    }

    pub fn is_smooth(&self, mut value: u128) -> bool {
        for prime in &self.list {
            while value.is_multiple_of(prime.value.into()) {
                value /= u128::from(prime.value);
            }
        }
        value == 1
    }

    /// The multiples of the primes' angles, or of half their logarithms, that make up the angle of
    /// the cotangent `p`/`q` ≥ 1 in lowest terms; none if it is not smooth.
    pub fn exponents(&self, p: u128, q: u64) -> Option<Vec<i32>> {
        let remove = |value: &mut Integer, prime: &Prime| {
            value.remove_factor_mut(&prime.value.into()) as i32
        };
        if self.family == Family::Hyperbolic {
            let (mut top, mut bottom) = (Integer::from(p) + q, Integer::from(p) - q);
            (bottom > 0).then_some(())?;
            let exponent = |prime: &Prime| remove(&mut top, prime) - remove(&mut bottom, prime);
            let exponents = self.list.iter().map(exponent).collect();
            return (top == 1 && bottom == 1).then_some(exponents);
        }
        let mut norm = Integer::from(p).square() + Integer::from(q).square();
        let (mut exponents, mut angle) = (vec![0], (q as f64 / p as f64).atan());
        for prime in self.sieved() {
            let sign = if prime.divides((p % u128::from(prime.value)) as u64, q) { 1 } else { -1 };
            let exponent = sign * remove(&mut norm, prime);
            angle -= f64::from(exponent) * prime.angle();
            exponents.push(exponent);
        }
        exponents[0] = (angle / FRAC_PI_4).round() as i32;
        (norm <= 2).then_some(exponents)
    }
}
