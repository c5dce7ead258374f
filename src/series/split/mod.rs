//! A series by binary splitting: O(n log³ n).
//!
//! The terms of a [`Recurrence`] are cut into a few blocks, each an exact [`tree`]. Those are joined
//! from the last to the first, at only the precision that each contributes. One division is left.

mod layout;
mod leaves;
mod quotient;
mod recurrence;
mod reduction;
mod run;
mod tree;

use rayon::prelude::*;

use super::threading::Threading;
use crate::arith::multiply::multiply;
use crate::checkpoint::Part;
use crate::error::Result;
use layout::{Block, BlockLayout};
pub use quotient::Quotient;
use quotient::{DIVISION_SHARE, GUARD_BITS, Prepending};
pub use recurrence::{Linear, Recurrence, linear};
use reduction::excess_ratio;
use tree::Tree;

/// The shares of the time that the trees and the joins take, for progress reports.
const TREE_SHARE: f64 = 0.8;
const JOIN_SHARE: f64 = 1.0 - TREE_SHARE - DIVISION_SHARE;

/// The quotient is saved once it has taken in this share of the terms since the last time.
const SHARE_PER_SAVE: f64 = 0.12;

/// The series' sum to about 2^-`precision`, not yet divided. `advance` is told each share of the work.
pub fn sum(
    recurrence: &Recurrence,
    precision: u64,
    part: &Part<'_>,
    advance: &(dyn Fn(f64) + Sync),
) -> Result<Quotient> {
    let layout = &BlockLayout::new(recurrence, precision);
    let threading = Threading::at(precision);
    let (is_parallel, is_lean) = (threading != Threading::None, threading == Threading::Lean);
    let advance_trees = |share: f64| advance(TREE_SHARE * share);
    let tree = Tree::new(recurrence, layout, is_parallel, &advance_trees);
    let excess = |length: u64, part: u64| excess_ratio(length, part, recurrence.degree());
    let step = |&Block { first, height }: &Block| {
        let mut run = tree.run(height, first);
        if first == 0 {
            run.denominator = multiply(&run.denominator, &excess(layout.reduced_length(height), 1));
        }
        Prepending { run, shift: recurrence.down.shift << height }
    };
    let mut ready: Vec<Prepending> = match threading == Threading::Wide && !part.is_on() {
        true => layout.blocks.par_iter().with_max_len(1).map(step).collect(),
        false => Vec::new(),
    };

    // Where a quotient from `block` on stands. Its factor Λ is that of the block.
    let place = |block: &Block| (layout.length, block.first, layout.reduced_length(block.height));
    // Another kernel has other blocks, and may have saved a place that is none of these.
    let saved = part.load().and_then(|(saved_place, quotient)| {
        Some((layout.blocks.iter().position(|block| place(block) == saved_place)?, quotient))
    });
    let (left, mut quotient) = saved.unwrap_or((layout.blocks.len(), Quotient::zero()));
    let mut latest = layout.blocks.get(left).map_or((layout.length, layout.length, 1), place);
    let mut last_saved = latest.1;
    let share = |terms: u64| terms as f64 / layout.length as f64;
    advance((TREE_SHARE + JOIN_SHARE) * share(layout.length - last_saved));
    for block in layout.blocks[..left].iter().rev() {
        let (_, first, reduced_length) = latest;
        let next = match ready.pop() {
            Some(step) => step,
            None if share(last_saved - first) < SHARE_PER_SAVE => step(block),
            None => {
                last_saved = first;
                part.save_during(&(latest, &quotient), || step(block))?
            }
        };
        latest = place(block);
        if reduced_length < latest.2 {
            quotient = quotient.times(&excess(latest.2, reduced_length));
        }
        let before = (block.first as f64 * recurrence.bits_per_term()) as u64;
        quotient = quotient.after(next, precision.saturating_sub(before) + GUARD_BITS, is_lean);
        advance(JOIN_SHARE * share(1 << block.height));
    }
    Ok(Quotient { error: quotient.error + recurrence.tail(layout.length), ..quotient })
}
