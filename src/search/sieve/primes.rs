//! The primes that can divide a norm x² ± h², each with one of its two conjugate factors.

use rayon::prelude::*;
use rug::Integer;

use crate::arith::family::Family;
use crate::arith::primes::primes;

/// For arctangents, a prime `re`² + `im`². For logarithms, any prime, which divides x + h or x − h.
#[derive(Clone, Copy)]
pub struct Prime {
    pub value: u64,
    pub re: u64,
    pub im: u64,
    /// A square root of −1 modulo the prime; or for logarithms, 1.
    pub root: u64,
}

impl Prime {
    /// The factor 1 + i of 2, which no sieve needs.
    pub const RAMIFIED: Self = Self { value: 2, re: 1, im: 1, root: 1 };

    pub fn rational(value: u64) -> Self {
        Self { value, re: value, im: 0, root: 1 }
    }

    fn split(value: u64) -> Self {
        let modulus = Integer::from(value);
        let non_residue = (2_u32..).map(Integer::from).find(|base| base.jacobi(&modulus) == -1);
        let root =
            non_residue.and_then(|base| base.pow_mod(&Integer::from(value / 4), &modulus).ok());
        let root = root.expect("an odd prime has a non-residue").to_u64_wrapping();
        // Cornacchia's algorithm.
        let (mut previous, mut re) = (value, root);
        while re * re > value {
            (previous, re) = (re, previous % re);
        }
        Self { value, re, im: (value - re * re).isqrt(), root }
    }

    /// The argument of the Gaussian factor.
    pub fn angle(&self) -> f64 {
        (self.im as f64 / self.re as f64).atan()
    }

    /// Whether this factor, and not its conjugate, divides x + hi, given that one of them does.
    pub fn divides(&self, x: u64, h: u64) -> bool {
        self.re * (h % self.value) % self.value == self.im * (x % self.value) % self.value
    }
}

/// The odd primes up to `bound` that split, or for logarithms all primes.
pub fn up_to(family: Family, bound: u64) -> Vec<Prime> {
    let all = primes(bound).into_par_iter();
    match family {
        Family::Circular => all.filter(|prime| prime % 4 == 1).map(Prime::split).collect(),
        Family::Hyperbolic => all.map(Prime::rational).collect(),
    }
}
