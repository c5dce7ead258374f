//! The primes of a basis, and the exponents of a cotangent over them.

use crate::arith::family::Family;
use crate::search::sieve::factoring::Factoring;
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
    /// the cotangent `x` ≥ 1; none if it is not smooth.
    pub fn exponents(&self, x: u128) -> Option<Vec<i32>> {
        let mut factoring = Factoring::new(self.family, x, 1)?;
        let mut exponents: Vec<i32> =
            self.sieved().iter().map(|prime| factoring.remove(prime)).collect();
        let quarters = factoring.finish()?;
        if self.family == Family::Circular {
            exponents.insert(0, quarters);
        }
        Some(exponents)
    }
}
