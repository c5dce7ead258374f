//! The smooth cotangents as sparse vectors, indexed for the walk through sets of primes.
//!
//! A column is a prime, or a block: two large primes in a fixed proportion, which cancel together.
//! Columns are numbered from 1, by size.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_4;

use rug::Rational;

use super::Search;
use super::sieve::Smooth;
use super::split_primes::SplitPrime;
use crate::arith::fraction::Fraction;
use crate::error::{Error, Result};
use crate::formula::Term;
use crate::lehmer::share;

/// Two columns, with the exponents that give their proportion.
type Block = [(u32, i8); 2];

pub struct Candidate {
    x: u64,
    h: u64,
    /// Its share of Lehmer's measure.
    pub share: f64,
    /// Ascending by column.
    pub exponents: Vec<(u32, i8)>,
    /// The angle is the sum of the primes' angles, times their exponents, plus this many π/4.
    pub quarters: i8,
}

impl Candidate {
    pub fn term(&self, coefficient: impl Into<Rational>) -> Term {
        Term::of(coefficient, Fraction::from_coprime(self.h.into(), self.x.into()))
    }
}

pub struct Columns {
    /// Largest cotangent first, so a lower index is a lower share.
    pub candidates: Vec<Candidate>,
    /// For each column, the candidates whose largest column it is, those with fewest first.
    pub buckets: Vec<Vec<u32>>,
    /// The last column that is a prime within the main bound.
    pub last_small: u32,
    /// The last column that is a single prime.
    pub last_prime: u32,
}

impl Columns {
    pub fn new(search: &Search, primes: &[SplitPrime], smooth: Vec<Smooth>) -> Result<Self> {
        let last_small = primes.partition_point(|prime| prime.value <= search.max_prime) as u32;
        let last_prime = primes.len() as u32;
        let mut candidates = Vec::new();
        let mut blocks: BTreeMap<Block, Vec<(Candidate, i8)>> = BTreeMap::new();
        for Smooth { x, h, exponents } in smooth {
            let of_primes = exponents
                .iter()
                .map(|&(index, exponent)| f64::from(exponent) * primes[index as usize].angle());
            let quarters =
                (((h as f64 / x as f64).atan() - of_primes.sum::<f64>()) / FRAC_PI_4).round() as i8;
            let exponents: Vec<(u32, i8)> =
                exponents.into_iter().map(|(index, exponent)| (index + 1, exponent)).collect();
            let mut candidate = Candidate { x, h, share: 0.0, exponents, quarters };
            candidate.share = share(&candidate.term(1));
            if let [small @ .., (p, e), (q, f)] = &candidate.exponents[..]
                && *p > last_small
            {
                let common =
                    (1..=e.abs()).rfind(|d| e % d == 0 && f % d == 0).unwrap_or(1) * e.signum();
                let variant = Candidate { exponents: small.to_vec(), ..candidate };
                blocks
                    .entry([(*q, f / common), (*p, e / common)])
                    .or_default()
                    .push((variant, common));
            }
            candidates.extend((candidate.exponents.len() < search.terms).then_some(candidate));
        }
        let mut last_column = last_prime;
        for members in blocks.into_values().filter(|members| members.len() > 1) {
            last_column += 1;
            for (mut variant, exponent) in members {
                variant.exponents.push((last_column, exponent));
                candidates.push(variant);
            }
        }
        candidates.sort_unstable_by_key(|each| {
            (std::cmp::Reverse(2 * each.x / each.h), each.exponents.len())
        });
        require_small_determinants(&candidates, search.terms)?;

        let mut buckets = vec![Vec::new(); last_column as usize + 1];
        for (index, candidate) in candidates.iter().enumerate() {
            buckets[candidate.exponents[candidate.exponents.len() - 1].0 as usize]
                .push(index as u32);
        }
        for bucket in &mut buckets {
            bucket.sort_by_key(|&index| candidates[index as usize].exponents.len());
        }
        Ok(Self { candidates, buckets, last_small, last_prime })
    }
}

/// By Hadamard's bound, ranks modulo the elimination's prime are then the true ranks.
fn require_small_determinants(candidates: &[Candidate], terms: usize) -> Result<()> {
    let square = |candidate: &Candidate| {
        let entries = candidate.exponents.iter().map(|entry| entry.1).chain([candidate.quarters]);
        entries.map(|entry| i32::from(entry).pow(2)).sum()
    };
    let mut squares: Vec<i32> = candidates.iter().map(square).collect();
    squares.sort_unstable();
    let bound: f64 =
        squares.iter().rev().take(terms).map(|&square| f64::from(square).sqrt()).product();
    if bound < super::bases::MODULUS as f64 / 2.0 {
        return Ok(());
    }
    Err(Error::limit("the exponents are past the limit for this many terms; lower the bounds"))
}
