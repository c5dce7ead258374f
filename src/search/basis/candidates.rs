//! Collects the smooth cotangents: a few by the sieve, more by merging, and the rest in pieces that
//! shards share out and a checkpoint saves.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::pell::Equations;
use super::pool::{Cotangent, Pool};
use super::primes::Primes;
use crate::checkpoint::Store;
use crate::error::Result;
use crate::memory;
use crate::progress::{Callback, Meter};
use crate::search::deadline::Deadline;
use crate::search::shard::{self, Shard};
use crate::search::sieve::{Bounds, Sieve};

/// Up to here the cotangents have full rank for any number of primes, since each prime p is the
/// largest of one below 2p.
const FIRST_COTANGENTS: u64 = 2000;
const SIEVED_COTANGENTS: u64 = 1 << 22;
/// Up to this many primes the equations take seconds. With more, merging goes first, so that a search
/// that is cut short has a good basis.
const QUICK_PRIMES: usize = 25;
/// A piece has 2^this equations, unless there would be too few or too many pieces.
const PIECE_PRIMES: usize = 22;
const FIXED_PRIMES: std::ops::RangeInclusive<usize> = 6..=14;
/// At effort 1: the size of the pool, and how far apart merged members may be. Both grow with the
/// square root of the effort.
const CAPACITY: f64 = 50_000.0;
const REACH: f64 = 1000.0;
/// The denominators double this often. That crowds the small cotangents out, and draws the pool upward.
const DOUBLINGS: u64 = 16;
/// The last pass looks only for integers, and reaches this much further.
const LAST_REACH: usize = 16;
const LAST_PIECES: usize = 64;
const BYTES_PER_MEMBER: f64 = 1500.0;
/// This finds the best bases of up to 32 primes, or nearly, in a second.
const EFFORT_BEFORE_EQUATIONS: f64 = 0.05;

pub struct Collector<'a> {
    pub primes: &'a Primes,
    /// Smooth cotangents that merging starts from, beside those of the sieve.
    pub known: &'a [u128],
    pub shard: Shard,
    pub store: &'a Store,
    pub deadline: &'a Deadline<'a>,
    pub progress: Callback<'a>,
}

/// The cotangents, and whether the shard's work was all done.
pub type Found = (Vec<u128>, bool);

impl Collector<'_> {
    pub fn by_equations(&self) -> Result<Found> {
        let count = self.primes.list.len();
        let mut found = integers(self.sieved(FIRST_COTANGENTS));
        if count > QUICK_PRIMES {
            found.extend(integers(self.pool(EFFORT_BEFORE_EQUATIONS)?.0.cotangents()));
        }
        let fixed = count
            .saturating_sub(PIECE_PRIMES)
            .clamp(*FIXED_PRIMES.start(), *FIXED_PRIMES.end())
            .min(count);
        let equations = Equations::new(self.primes, fixed);
        let solve = |piece: usize| equations.solve(piece as u64, &|| self.deadline.is_past());
        self.in_pieces("solving Pell equations", 1 << fixed, self.store, found, solve)
    }

    pub fn by_merging(&self, effort: u32) -> Result<Found> {
        let (pool, is_closed) = self.pool(effort.into())?;
        let found = integers([self.sieved(FIRST_COTANGENTS), pool.cotangents()].concat());
        let reach = LAST_REACH * reach(effort.into());
        let merge = |piece: usize| {
            let indices = (piece..pool.len()).step_by(LAST_PIECES);
            pool.integers_from(indices.take_while(|_| !self.deadline.is_past()), reach)
        };
        // A piece is not done if some of the pool was missing.
        let store = if is_closed { self.store } else { Store::NONE };
        let (found, is_complete) =
            self.in_pieces("merging further", LAST_PIECES, store, found, merge)?;
        Ok((found, is_closed && is_complete))
    }

    fn sieved(&self, max_arg: u64) -> Vec<Cotangent> {
        let (family, primes) = (self.primes.family, self.primes.sieved());
        let (max_small_prime, most_small_primes) = (u64::MAX, primes.len());
        let bounds = Bounds {
            family,
            primes,
            max_small_prime,
            most_small_primes,
            max_arg,
            half_integers: false,
        };
        let sieve = Sieve::new(bounds, &|| false).expect("it is never stopped");
        sieve.find(0..max_arg + 1, &|double, _| Some(((double / 2).into(), 1)), &|| false)
    }

    /// The pool, and whether it was finished.
    fn pool(&self, effort: f64) -> Result<(Pool<'_>, bool)> {
        let capacity = (CAPACITY * effort.sqrt()) as usize;
        memory::require(capacity as f64 * BYTES_PER_MEMBER, 0, "merging with this effort")?;
        let part = self.store.shared_part("pool", self.shard);
        let (done, saved) = part.load().unwrap_or_else(|| {
            let beyond = self.known.iter().filter(|&&known| known > u128::from(SIEVED_COTANGENTS));
            let mut first = self.sieved(SIEVED_COTANGENTS);
            first.extend(beyond.map(|&known| (known, 1)));
            (0_u64, first)
        });
        let mut pool = Pool::new(self.primes, &saved, capacity);
        for stage in done..=DOUBLINGS {
            Meter::report(self.progress, "merging", stage as f64 / (DOUBLINGS + 1) as f64, None);
            pool.close((stage as f64).exp2(), reach(effort), &|| self.deadline.is_past());
            if self.deadline.is_past() {
                return Ok((pool, false));
            }
            part.save(&(stage + 1, pool.cotangents()))?;
        }
        Ok((pool, true))
    }

    /// Adds to `found` what `work` gives for each of the shard's pieces, unless that is saved.
    fn in_pieces(
        &self,
        phase: &'static str,
        count: usize,
        store: &Store,
        mut found: Vec<u128>,
        work: impl Fn(usize) -> Vec<u128> + Sync,
    ) -> Result<Found> {
        let own: Vec<usize> =
            (0..count).filter(|&piece| shard::owns(self.shard, piece as u64)).collect();
        let (meter, is_complete) = (Meter::start(self.progress, phase), AtomicBool::new(true));
        let piece = |&piece: &usize| {
            let part = store.part(|| format!("piece-{piece}"));
            let cotangents = part.load().map_or_else(
                || {
                    let cotangents = work(piece);
                    match self.deadline.is_past() {
                        true => is_complete.store(false, Ordering::Relaxed),
                        false => part.save(&cotangents)?,
                    }
                    Ok(cotangents)
                },
                Ok,
            );
            meter.advance(1.0 / own.len() as f64);
            cotangents
        };
        let pieces: Vec<Vec<u128>> =
            own.par_iter().with_max_len(1).map(piece).collect::<Result<_>>()?;
        found.extend(pieces.into_iter().flatten());
        Ok((found, is_complete.into_inner()))
    }
}

fn reach(effort: f64) -> usize {
    (REACH * effort.sqrt()) as usize
}

/// With 1, which is the only cotangent for the prime 1 + i alone.
fn integers(cotangents: Vec<Cotangent>) -> Vec<u128> {
    cotangents.into_iter().filter(|each| each.1 == 1).map(|each| each.0).chain([1]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::family::Family;
    use crate::search::basis::solve::solve;

    #[test]
    fn merging_finds_the_basis_that_the_equations_prove_best() {
        let stop = AtomicBool::new(false);
        for family in [Family::Circular, Family::Hyperbolic] {
            let (primes, deadline) = (Primes::first(family, 18), Deadline::start(None, &stop));
            let collector = Collector {
                primes: &primes,
                known: &[],
                shard: shard::WHOLE,
                store: Store::NONE,
                deadline: &deadline,
                progress: &|_| {},
            };
            let merged = integers(collector.pool(0.02).unwrap().0.cotangents());
            let [merged, all] = [merged, collector.by_equations().unwrap().0]
                .map(|each| solve(&primes, each).unwrap().cotangents);
            assert!(merged == all && all[17] > u128::from(SIEVED_COTANGENTS), "{merged:?} {all:?}");
        }
    }
}
