//! Smooth cotangents far beyond the sieve, by merging: if [x] and [y] are smooth, so is [x] − [y].
//!
//! The difference has a small denominator only if x and y are close and share most of their primes. So
//! each is tried with its neighbours, and the exponents tell the denominator before it is worked out.
//! Cotangents p/q with a small q are kept too, as steps toward far larger integers.

use std::collections::HashSet;
use std::ops::Range;

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::primes::Primes;
use crate::arith::gaussian::Gaussian;
use crate::rewrite::identities::difference;

pub const MOST_PRIMES: usize = 64;
/// A signature has each prime's share of the norm in these units, around this origin.
const UNITS_PER_BIT: f64 = 4.0;
const ORIGIN: f64 = 128.0;
/// Covers the roundings in a signature.
const SLACK: f64 = 1.3;
/// Far more than a basis ever reaches down to.
const MOST_RETIRED: usize = 10_000;
/// The clock is read once for this many cotangents.
const BETWEEN_POLLS: usize = 256;

/// The cotangent `.0`/`.1`, in lowest terms.
pub type Cotangent = (u128, u64);

#[derive(Clone)]
struct Member {
    cotangent: Cotangent,
    exponents: [i8; MOST_PRIMES],
    /// Linear in the exponents, so that a difference is known to be old before it is worked out.
    hash: u64,
    is_new: bool,
}

pub struct Pool<'a> {
    primes: &'a Primes,
    /// Largest cotangent first. The next two lists follow this order.
    members: Vec<Member>,
    angles: Vec<f64>,
    signatures: Vec<Signature>,
    seen: HashSet<u64>,
    /// Past this many members, the smallest cotangents are dropped.
    capacity: usize,
    /// The largest integers among those.
    retired: Vec<Cotangent>,
    /// The square root of a norm, by the distance between two signatures.
    heights: Vec<f64>,
}

type Signature = [u8; MOST_PRIMES];

/// In this form it compiles to four sums of absolute differences.
fn distance(a: &Signature, b: &Signature) -> usize {
    let gap = |(&a, &b): (&u8, &u8)| i32::from(a).wrapping_sub(b.into()).wrapping_abs();
    a.iter().zip(b).map(gap).fold(0, i32::wrapping_add) as usize
}

fn angle((p, q): Cotangent) -> f64 {
    q as f64 / p as f64
}

impl<'a> Pool<'a> {
    pub fn new(primes: &'a Primes, cotangents: &[Cotangent], capacity: usize) -> Self {
        let height = |distance: usize| (distance as f64 / UNITS_PER_BIT / 2.0).exp2();
        let mut pool = Self {
            primes,
            members: Vec::new(),
            angles: Vec::new(),
            signatures: Vec::new(),
            seen: HashSet::new(),
            capacity,
            retired: Vec::new(),
            heights: (0..256 * MOST_PRIMES).map(height).collect(),
        };
        let members =
            cotangents.par_iter().filter_map(|&cotangent| pool.factored(cotangent)).collect();
        pool.admit(members);
        pool
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn cotangents(&self) -> Vec<Cotangent> {
        self.members
            .iter()
            .map(|member| member.cotangent)
            .chain(self.retired.iter().copied())
            .collect()
    }

    fn factored(&self, cotangent: Cotangent) -> Option<Member> {
        let mut exponents = [0; MOST_PRIMES];
        let all = self.primes.exponents(cotangent.0, cotangent.1)?;
        // The multiple of π/4 is no part of a norm.
        let own = &all[all.len() - self.primes.sieved().len()..];
        let mut hash = 0_u64;
        for (index, &exponent) in own.iter().enumerate() {
            exponents[index] = exponent as i8;
            hash = hash.wrapping_add(xxh3_64(&[index as u8]).wrapping_mul(exponent as u64));
        }
        Some(Member { cotangent, exponents, hash, is_new: true })
    }

    fn admit(&mut self, new: Vec<Member>) {
        self.seen.extend(new.iter().map(|member| member.hash));
        self.members.extend(new);
        // The bits of positive floats sort as the floats do.
        self.members
            .par_sort_by_cached_key(|member| (angle(member.cotangent).to_bits(), member.hash));
        let dropped = self.members.drain(self.capacity.min(self.members.len())..);
        self.retired.extend(dropped.map(|member| member.cotangent).filter(|each| each.1 == 1));
        self.retired.sort_unstable_by(|a, b| b.cmp(a));
        self.retired.dedup();
        self.retired.truncate(MOST_RETIRED);
        let mut units = [0.0; MOST_PRIMES];
        for (unit, prime) in units.iter_mut().zip(self.primes.sieved()) {
            *unit = (prime.value as f64).log2() * UNITS_PER_BIT;
        }
        let signature = |member: &Member| {
            std::array::from_fn(|at| {
                (ORIGIN + 0.5 + f64::from(member.exponents[at]) * units[at]) as u8
            })
        };
        self.signatures = self.members.par_iter().map(signature).collect();
        self.angles = self.members.iter().map(|member| angle(member.cotangent)).collect();
    }

    /// Merges members up to `reach` places apart, into denominators up to about `denominator`, until
    /// that gives nothing new or it `must_stop`.
    pub fn close(&mut self, denominator: f64, reach: usize, must_stop: &(dyn Fn() -> bool + Sync)) {
        self.members.iter_mut().for_each(|member| member.is_new = true);
        while !must_stop() && self.members.iter().any(|member| member.is_new) {
            let of_member = |index: usize| {
                let members = &self.members;
                let after =
                    self.partners(index, index + 1..index + 1 + reach, denominator).into_iter();
                // A pair of new members is met from the first of them.
                let before = self
                    .partners(index, index.saturating_sub(reach)..index, denominator)
                    .into_iter();
                let pairs =
                    before.filter(|&other| !members[other].is_new).map(move |other| [other, index]);
                after.map(move |other| [index, other]).chain(pairs)
            };
            let new: Vec<usize> =
                (0..self.len()).filter(|&index| self.members[index].is_new).collect();
            let chunks = new.par_chunks(BETWEEN_POLLS).filter(|_| !must_stop());
            let pairs = chunks
                .flat_map_iter(|chunk| self.unseen(chunk.iter().copied().flat_map(of_member)));
            let mut pairs: Vec<(u64, [usize; 2])> = pairs.collect();
            pairs.par_sort_unstable();
            pairs.dedup_by_key(|pair| pair.0);
            self.seen.extend(pairs.iter().map(|pair| pair.0));
            let merged = pairs
                .par_iter()
                .filter(|_| !must_stop())
                .filter_map(|pair| self.merged(pair.1))
                .collect();
            self.members.iter_mut().for_each(|member| member.is_new = false);
            self.admit(merged);
        }
    }

    /// The new integers from merging the members at `indices` with the `reach` after each.
    pub fn integers_from(&self, indices: impl Iterator<Item = usize>, reach: usize) -> Vec<u128> {
        let of_member = |index: usize| {
            self.partners(index, index + 1..index + 1 + reach, 1.0)
                .into_iter()
                .map(move |other| [index, other])
        };
        let merged = self
            .unseen(indices.flat_map(of_member))
            .into_iter()
            .filter_map(|pair| self.merged(pair.1));
        merged.filter(|member| member.cotangent.1 == 1).map(|member| member.cotangent.0).collect()
    }

    /// Those of `others` that merge with member `index` into a denominator of about `denominator` at
    /// most. That is the angle of the difference times the square root of its norm.
    fn partners(&self, index: usize, others: Range<usize>, denominator: f64) -> Vec<usize> {
        let (own, angle, most) = (&self.signatures[index], self.angles[index], denominator * SLACK);
        let others = others.start.min(self.len())..others.end.min(self.len());
        let pairs = self.signatures[others.clone()].iter().zip(&self.angles[others.clone()]);
        let is_near = |(other, other_angle): (&Signature, &f64)| {
            self.heights[distance(own, other)] * (other_angle - angle).abs() <= most
        };
        pairs.zip(others).filter(|each| is_near(each.0)).map(|each| each.1).collect()
    }

    /// One of `pairs` for each difference that is new, with its hash.
    fn unseen(&self, pairs: impl Iterator<Item = [usize; 2]>) -> Vec<(u64, [usize; 2])> {
        let hashed = pairs.map(|pair @ [small, large]| {
            (self.members[large].hash.wrapping_sub(self.members[small].hash), pair)
        });
        let mut unseen: Vec<_> = hashed.filter(|pair| !self.seen.contains(&pair.0)).collect();
        unseen.sort_unstable();
        unseen.dedup_by_key(|pair| pair.0);
        unseen
    }

    /// The larger angle less the smaller.
    fn merged(&self, pair: [usize; 2]) -> Option<Member> {
        let [small, large] = pair.map(|index| &self.members[index]);
        let number = |member: &Member| Gaussian::new(member.cotangent.0, member.cotangent.1);
        let Gaussian { re, im } = difference(self.primes.family, &number(large), &number(small));
        let cotangent =
            (re.to_u128().filter(|p| p.leading_zeros() > 2)?, im.to_u64().filter(|&q| q > 0)?);
        let exponents =
            std::array::from_fn(|at| large.exponents[at].wrapping_sub(small.exponents[at]));
        let hash = large.hash.wrapping_sub(small.hash);
        (cotangent.0 > u128::from(cotangent.1)).then_some(Member {
            cotangent,
            exponents,
            hash,
            is_new: true,
        })
    }
}
