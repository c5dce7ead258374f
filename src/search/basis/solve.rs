//! The best basis among some smooth cotangents, and each prime in terms of it.
//!
//! Independent sets of vectors form a matroid. So taking cotangents from the largest down, and
//! keeping each that is independent of those kept, gives the least Lehmer measure.

use rug::Rational;

use super::primes::Primes;
use crate::arith::family::Family;
use crate::formula::Term;

pub struct Solution {
    /// Ascending.
    pub cotangents: Vec<u128>,
    /// For each prime, the terms that add up to its angle or its logarithm.
    pub sums: Vec<Vec<Term>>,
}

/// A combination of the cotangents kept, in reduced echelon form.
struct Row {
    pivot: usize,
    /// Its exponents, and then its multiple of each cotangent.
    entries: Vec<Rational>,
}

/// None unless the `candidates` have full rank.
pub fn solve(primes: &Primes, mut candidates: Vec<u128>) -> Option<Solution> {
    let count = primes.list.len();
    candidates.sort_unstable();
    candidates.dedup();
    let (mut rows, mut kept) = (Vec::<Row>::new(), Vec::new());
    while kept.len() < count {
        let cotangent = candidates.pop()?;
        let Some(exponents) = primes.exponents(cotangent, 1) else { continue };
        let reduced = |column: usize| {
            let own = Rational::from(exponents.get(column).copied().unwrap_or(0));
            let present = rows.iter().filter(|row| exponents[row.pivot] != 0);
            present.fold(own, |rest, row| rest - row.entries[column].clone() * exponents[row.pivot])
        };
        let mut free = (0..count).filter(|&column| rows.iter().all(|row| row.pivot != column));
        let Some(pivot) = free.find(|&column| !reduced(column).is_zero()) else { continue };
        let mut entries: Vec<Rational> = (0..2 * count).map(reduced).collect();
        entries[count + kept.len()] += 1;
        insert(&mut rows, Row { pivot, entries });
        kept.push(cotangent);
    }
    rows.sort_by_key(|row| row.pivot);
    let scale = if primes.family == Family::Hyperbolic { 2 } else { 1 };
    let sum = |row: &Row| {
        let multiples =
            row.entries[count..].iter().zip(&kept).rev().filter(|each| !each.0.is_zero());
        multiples
            .map(|(multiple, &cotangent)| Term::arccot(multiple.clone() * scale, cotangent))
            .collect()
    };
    let sums = rows.iter().map(sum).collect();
    kept.reverse();
    Some(Solution { cotangents: kept, sums })
}

fn insert(rows: &mut Vec<Row>, mut new: Row) {
    let divisor = new.entries[new.pivot].clone();
    new.entries.iter_mut().for_each(|entry| *entry /= &divisor);
    for row in rows.iter_mut() {
        let factor = row.entries[new.pivot].clone();
        row.entries
            .iter_mut()
            .zip(&new.entries)
            .for_each(|(entry, other)| *entry -= other.clone() * &factor);
    }
    rows.push(new);
}
