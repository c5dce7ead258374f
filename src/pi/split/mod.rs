//! The series by binary splitting: O(n log³ n).
//!
//! With A = a² and B = b², a run of L terms from the k-th on has the sum
//!
//! ```text
//! Σ (−A/B)^i / (2(k + i) + 1)  =  T / (C·B^(L−1))        for 0 ≤ i < L.
//! ```
//!
//! Runs are of even length, so T is positive. They are built as a few equal blocks, each an exact
//! [`tree`], which are then joined from the last to the first, at only the precision each needs.

mod leaf;
mod reduction;
mod tree;

use rayon::prelude::*;
use rug::Integer;

use super::series::Series;
use crate::arith::ball::Ball;
use crate::arith::{join_if, log2};
use tree::Tree;

pub fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}

/// A run of terms. `denominator` is C, up to a constant that [`reduction`] moves around.
struct Run {
    sum: Integer,
    denominator: Integer,
}

/// The share of the time that the trees take, for progress reports.
const TREE_SHARE: f64 = 0.85;

/// Bits kept beyond what a block contributes, against the roundings of the joins.
const GUARD_BITS: u64 = 32;

/// How many terms are summed: `blocks` trees of 2^`height` leaves of `leaf` terms.
#[derive(Clone, Copy, Debug)]
struct Layout {
    leaf: u64,
    height: u32,
    blocks: u64,
}

impl Layout {
    fn new(series: &Series, precision: u64) -> Self {
        let length = series.length(precision);
        let power_bits = 2.0 * log2(&series.denominator);
        let most_leaf_pairs =
            (tune("LEAF", 1500.0) / (power_bits + (length as f64).log2() + 1.0) / 2.0).max(1.0)
                as u64;
        // After its reductions, a term adds about eight bits to the denominator.
        let total_bits = length as f64 * (power_bits + 8.0);
        let most_blocks =
            (tune("BLOCKS", 2.0) * total_bits / precision as f64).ceil().clamp(2.0, 64.0) as u64;
        let layouts = (most_leaf_pairs.div_ceil(2)..=most_leaf_pairs).rev().map(|pairs| {
            let leaves = length.div_ceil(2 * pairs);
            let height = leaves.div_ceil(most_blocks).next_power_of_two().ilog2();
            Self { leaf: 2 * pairs, height, blocks: leaves.div_ceil(1 << height) }
        });
        layouts.min_by_key(|layout| layout.length()).expect("at least one leaf size")
    }

    fn block_length(self) -> u64 {
        self.leaf << self.height
    }

    fn length(self) -> u64 {
        self.blocks * self.block_length()
    }
}

/// Encloses atan x to about 2^-`precision`, and tells `advance` each share of the work done.
pub fn sum(series: &Series, precision: u64, advance: &(dyn Fn(f64) + Sync)) -> Ball {
    let layout = Layout::new(series, precision);
    let parallel = precision >= super::computation::PARALLEL_PRECISION;
    let advance_trees = |share: f64| advance(TREE_SHARE * share);
    let t0 = std::time::Instant::now();
    let tree = Tree::new(series, layout, &advance_trees);
    let t1 = t0.elapsed();
    let block = |index: u64| tree.run(layout.height, index * layout.block_length());
    let blocks: Vec<Run> = if parallel {
        (0..layout.blocks).into_par_iter().map(block).collect()
    } else {
        (0..layout.blocks).map(block).collect()
    };
    let t2 = t0.elapsed();
    let [numerator_power, denominator_power, excess] = tree.into_block_constants();

    // What follows a block, divided by B, is `sum`/`denominator`.
    let (mut sum, mut denominator) = (Ball::from(Integer::new()), Ball::from(Integer::from(1)));
    for (index, block) in blocks.into_iter().enumerate().rev() {
        let skipped = (index as u64 * layout.block_length()) as f64 * series.bits_per_term();
        let needed = precision.saturating_sub(skipped as u64) + GUARD_BITS;
        let next_needed = needed
            .saturating_sub((layout.block_length() as f64 * series.bits_per_term()) as u64)
            + GUARD_BITS;
        let (own_sum, own_denominator) = (Ball::from(block.sum), Ball::from(block.denominator));
        let joined = join_if(
            parallel,
            || {
                let rest =
                    own_denominator.mul(&numerator_power, next_needed).mul(&sum, next_needed);
                own_sum.mul(&denominator, needed).add(&rest, needed)
            },
            || own_denominator.mul(&denominator_power, needed).mul(&denominator, needed),
        );
        (sum, denominator) = Ball::with_exact_denominator(joined.0, joined.1);
    }
    let t3 = t0.elapsed();
    let working = precision + GUARD_BITS;
    let scale =
        Ball::from(series.numerator.clone()).mul(&series.denominator.clone().into(), working);
    let atan = sum.mul(&scale, working).div(&denominator.mul(&excess, working), working);
    if tune("TRACE", 0.0) > 0.0 {
        eprintln!("{layout:?} {t1:?} {t2:?} {t3:?} {:?}", t0.elapsed());
    }
    advance(1.0 - TREE_SHARE);
    atan.widened(series.tail(layout.length()))
}
