//! One request for a basis.

use std::sync::atomic::AtomicBool;

use super::candidates::Collector;
use super::pell::BOUND_BITS;
use super::pool::MOST_PRIMES;
use super::primes::Primes;
use super::result::Basis;
use super::solve::solve;
use crate::arith::family::Family;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::search::options::{Options, option_setters};
use crate::search::shard;

/// Each prime doubles the equations, and this many take minutes.
const MOST_PRIMES_BY_DEFAULT: usize = 32;
/// This many take years of one core.
const MOST_PRIMES_BY_EQUATIONS: usize = 48;
const MOST_EFFORT: u32 = 10_000;

/// How the smooth cotangents are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// By Pell equations up to 32 primes, and by the heuristic beyond.
    #[default]
    Auto,
    /// All of them below a bound, from 2^N Pell equations.
    Pell,
    /// Most of them, from a sieve and identities.
    Heuristic,
}

/// A request for the basis of least Lehmer measure. Without a time limit its result is the same on
/// every run, for any number of threads.
#[derive(Clone, Debug)]
#[must_use]
pub struct Search {
    family: Family,
    primes: usize,
    method: Method,
    effort: u32,
    options: Options,
}

impl Search {
    /// For the angles of the first `primes` Gaussian primes: 1 + i, 2 + i, 3 + 2i, 4 + i, …
    pub fn arctangents(primes: usize) -> Self {
        Self {
            family: Family::Circular,
            primes,
            method: Method::Auto,
            effort: 1,
            options: Options::NONE,
        }
    }

    /// For the logarithms of the first `primes` primes.
    pub fn logarithms(primes: usize) -> Self {
        Self { family: Family::Hyperbolic, ..Self::arctangents(primes) }
    }

    /// Finds the cotangents by `method`.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Lets the heuristic search about `effort` times as long.
    pub fn effort(self, effort: u32) -> Self {
        Self { effort, ..self }
    }

    option_setters!();

    /// Searches on the current `rayon` thread pool.
    ///
    /// # Errors
    /// Unless there are 1 to 64 primes, or to 48 by Pell equations, the effort is 1 to 10⁴, and the
    /// shard exists; if the memory is too little for the effort; or if a checkpoint cannot be saved.
    pub fn run(&self) -> Result<Basis> {
        self.run_with_progress(&|_| {}, &AtomicBool::new(false))
    }

    /// Like [`run`](Self::run), with reports to `progress`, and cut short once `stop` is set.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_with_progress(
        &self,
        progress: &(dyn Fn(Progress) + Sync),
        stop: &AtomicBool,
    ) -> Result<Basis> {
        self.validate()?;
        let (deadline, store) = self.options.start(stop, || self.identity())?;
        let (primes, shard) = (Primes::first(self.family, self.primes), self.options.shard);
        let collector =
            Collector { primes: &primes, shard, store: &store, deadline: &deadline, progress };
        let (candidates, is_complete) = if self.is_heuristic() {
            collector.by_merging(self.effort)?
        } else {
            collector.by_equations()?
        };
        let solution = solve(&primes, candidates).expect("the first cotangents have full rank");
        let is_optimal = is_complete && shard == shard::WHOLE && !self.is_heuristic();
        Basis::proved(&primes, solution, is_complete, is_optimal.then_some(BOUND_BITS))
    }

    fn is_heuristic(&self) -> bool {
        self.method == Method::Heuristic
            || (self.method == Method::Auto && self.primes > MOST_PRIMES_BY_DEFAULT)
    }

    fn identity(&self) -> String {
        let function = if self.family == Family::Circular { "atan" } else { "log" };
        let method = if self.is_heuristic() {
            format!("heuristic effort {}", self.effort)
        } else {
            "pell".to_owned()
        };
        format!("basis {function} primes {} method {method}", self.primes)
    }

    fn validate(&self) -> Result<()> {
        let most = if self.is_heuristic() { MOST_PRIMES } else { MOST_PRIMES_BY_EQUATIONS };
        if self.primes == 0 || self.effort == 0 {
            Err(Error::invalid("a basis needs at least 1 prime, and an effort of at least 1"))
        } else if self.primes > most || self.effort > MOST_EFFORT {
            Err(Error::limit(format!(
                "the search is past the limit of {most} primes, or of an effort of {MOST_EFFORT}"
            )))
        } else {
            Ok(())
        }
    }
}
