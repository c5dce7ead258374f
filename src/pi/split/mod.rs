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

mod layout;
mod leaf;
mod reduction;
mod tree;

use rayon::prelude::*;
use rug::Integer;

use super::series::Series;
use crate::arith::ball::Ball;
use layout::Layout;
use tree::Tree;

/// Below this precision, starting threads costs more than they save.
pub const PARALLEL_PRECISION: u64 = 1 << 15;

/// The share of the time that the trees take, for progress reports.
const TREE_SHARE: f64 = 0.85;

/// Bits kept beyond what a block contributes, against the roundings of the joins.
const GUARD_BITS: u64 = 32;

/// A run of terms: its T and C, up to the constants that [`reduction`] takes out.
struct Run {
    sum: Integer,
    denominator: Integer,
}

/// Encloses atan x to about 2^-`precision`, and tells `advance` each share of the work done.
pub fn sum(series: &Series, precision: u64, advance: &(dyn Fn(f64) + Sync)) -> Ball {
    let layout = Layout::new(series, precision);
    let is_parallel = precision >= PARALLEL_PRECISION;
    let advance_trees = |share: f64| advance(TREE_SHARE * share);
    let tree = Tree::new(series, layout, is_parallel, &advance_trees);
    let block = |index: u64| tree.run(layout.height, index * layout.block_length());
    let blocks: Vec<Run> = match is_parallel {
        true => (0..layout.blocks).into_par_iter().map(block).collect(),
        false => (0..layout.blocks).map(block).collect(),
    };
    let [numerator_power, denominator_power, excess] = tree.into_block_constants();

    let bits_per_block = layout.block_length() as f64 * series.bits_per_term();
    let needed_from = |index: usize| {
        precision.saturating_sub((index as f64 * bits_per_block) as u64) + GUARD_BITS
    };
    // The sum of the blocks joined so far, divided by B, is `sum`/`denominator`.
    let (mut sum, mut denominator) = (Ball::from(Integer::new()), Ball::from(Integer::from(1)));
    for (index, block) in blocks.into_iter().enumerate().rev() {
        let (needed, needed_later) = (needed_from(index), needed_from(index + 1) + GUARD_BITS);
        let own_denominator = Ball::from(block.denominator);
        let later = own_denominator.mul(&numerator_power, needed_later).mul(&sum, needed_later);
        (sum, denominator) = Ball::with_exact_denominator(
            Ball::from(block.sum).mul(&denominator, needed).add(&later, needed),
            own_denominator.mul(&denominator_power, needed).mul(&denominator, needed),
        );
    }
    // atan x = (a/b)·B·sum/denominator
    let working = needed_from(0);
    let scale =
        Ball::from(series.numerator.clone()).mul(&series.denominator.clone().into(), working);
    (sum, denominator) = (sum.mul(&scale, working), denominator.mul(&excess, working));
    let atan = sum.div(&denominator, working);
    advance(1.0 - TREE_SHARE);
    atan.widened(series.tail(layout.length()))
}
