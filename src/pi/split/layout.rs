//! How a series is cut into blocks and leaves, and at which heights its runs are reduced.
//!
//! The time varies by only a few percent when any constant here is halved or doubled.

use crate::pi::series::Series;

/// Leaves are summed term by term up to about this size.
const LEAF_BITS: f64 = 3000.0;

/// A block is at most about this many times shorter than the precision.
const BLOCKS_PER_PRECISION: f64 = 3.0;

/// After the reductions, each term adds about this many bits to the denominator.
const DENOMINATOR_BITS_PER_TERM: f64 = 8.0;

/// A reduction costs as much as a height of merging, and saves a bit a term for each height since
/// the last one. It pays from this length on, at this spacing, and while this many runs share it.
const FIRST_REDUCED_LENGTH: u64 = 128;
const REDUCTION_SPACING: u64 = 32;
const FEWEST_REDUCED_RUNS: u64 = 24;

/// With a longer B, the denominators are too small a part of a run for reductions to pay.
const MOST_REDUCED_SQUARE_BITS: f64 = 40.0;

/// `blocks` trees, each of 2^`height` leaves of `leaf` terms.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub leaf: u64,
    pub height: u32,
    pub blocks: u64,
}

impl Layout {
    /// Of the layouts with enough terms, the one with fewest.
    pub fn new(series: &Series, precision: u64) -> Self {
        let (length, square_bits) = (series.length(precision), series.square_bits());
        let term_bits = square_bits + (2.0 * length as f64).log2();
        let most_pairs = (LEAF_BITS / term_bits / 2.0).max(1.0) as u64;
        let total_bits = length as f64 * (square_bits + DENOMINATOR_BITS_PER_TERM);
        let most_blocks =
            (BLOCKS_PER_PRECISION * total_bits / precision as f64).ceil().clamp(2.0, 64.0) as u64;
        let layouts = (most_pairs.div_ceil(2)..=most_pairs).rev().map(|pairs| {
            let leaves = length.div_ceil(2 * pairs);
            let height = leaves.div_ceil(most_blocks).next_power_of_two().ilog2();
            Self { leaf: 2 * pairs, height, blocks: leaves.div_ceil(1 << height) }
        });
        layouts.min_by_key(|layout| layout.length()).expect("at least one leaf size")
    }

    pub fn block_length(self) -> u64 {
        self.leaf << self.height
    }

    pub fn length(self) -> u64 {
        self.blocks * self.block_length()
    }

    /// Whether to reduce the runs of `length` terms, when the last reduced ones had `previous`.
    pub fn reduces(self, series: &Series, length: u64, previous: u64) -> bool {
        length >= FIRST_REDUCED_LENGTH.max(REDUCTION_SPACING * previous)
            && self.length() / length >= FEWEST_REDUCED_RUNS
            && series.square_bits() < MOST_REDUCED_SQUARE_BITS
    }
}
