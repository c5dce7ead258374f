//! The best basis among some smooth cotangents, and each prime in terms of it.
//!
//! Independent sets of vectors form a matroid. So taking cotangents from the largest down, and
//! keeping each that is independent of those kept, gives the least Lehmer measure.

use super::primes::Primes;
use crate::arith::family::Family;
use crate::formula::Term;
use crate::search::echelon::Echelon;

pub struct Solved {
    /// Ascending.
    pub cotangents: Vec<u128>,
    /// For each prime, the terms that add up to its angle or its logarithm.
    pub sums: Vec<Vec<Term>>,
}

/// None unless the `candidates` have full rank.
pub fn solve(primes: &Primes, mut candidates: Vec<u128>) -> Option<Solved> {
    let count = primes.list.len();
    candidates.sort_unstable();
    candidates.dedup();
    let (mut span, mut kept) = (Echelon::new(count), Vec::new());
    while kept.len() < count {
        let cotangent = candidates.pop()?;
        if primes.exponents(cotangent).is_some_and(|exponents| span.insert(&exponents)) {
            kept.push(cotangent);
        }
    }
    let scale = if primes.family == Family::Hyperbolic { 2 } else { 1 };
    let sum = |prime: usize| {
        let mut alone = vec![0; count];
        alone[prime] = scale;
        let multiples = span.multiples(&alone).into_iter().zip(&kept).rev();
        let present = multiples.filter(|(multiple, _)| !multiple.is_zero());
        present.map(|(multiple, &cotangent)| Term::arccot(multiple, cotangent)).collect()
    };
    let sums = (0..count).map(sum).collect();
    kept.reverse();
    Some(Solved { cotangents: kept, sums })
}
