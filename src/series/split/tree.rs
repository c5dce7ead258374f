//! The exact part of binary splitting: runs of one height are merged in pairs.

use rayon::prelude::*;

use super::layout::BlockLayout;
use super::leaves::Leaves;
use super::recurrence::Recurrence;
use super::reduction::Reduction;
use super::run::Run;
use crate::arith::bundle::Bundle;
use crate::arith::multiply::{Prepared, multiply, sum_of_products};
use crate::arith::{bits, join_if, shifted};

/// Runs this many heights above the leaves are worth handing to another thread.
const PARALLEL_HEIGHT: u32 = 4;

/// A block reports its progress in about 2^this steps for each height.
const REPORTED_HEIGHTS: u32 = 6;

pub struct Tree<'a> {
    recurrence: &'a Recurrence,
    layout: &'a BlockLayout,
    leaves: Option<Leaves<'a>>,
    reductions: Vec<Option<Reduction>>,
    is_parallel: bool,
    advance: &'a (dyn Fn(f64) + Sync),
}

impl<'a> Tree<'a> {
    pub fn new(
        recurrence: &'a Recurrence,
        layout: &'a BlockLayout,
        is_parallel: bool,
        advance: &'a (dyn Fn(f64) + Sync),
    ) -> Self {
        let reduction = |height: u32| {
            layout.reduced.contains(&height).then(|| Reduction::new(recurrence, layout, height))
        };
        let heights = 0..layout.top_height() + 1;
        let reductions: Vec<_> = match is_parallel {
            true => heights.into_par_iter().map(reduction).collect(),
            false => heights.map(reduction).collect(),
        };
        let leaves =
            layout.kernel.map(|kernel| Leaves::new(kernel, recurrence, layout, &reductions));
        Self { recurrence, layout, leaves, reductions, is_parallel, advance }
    }

    /// The run of `height` that starts at term `first`.
    pub fn run(&self, height: u32, first: u64) -> Run {
        let above_leaves = height - self.layout.leaf_height;
        let run = match &self.leaves {
            Some(leaves) if 1 << above_leaves == Bundle::WIDTH => {
                self.merge_all(height, &mut leaves.runs(first))
            }
            None if above_leaves == 0 => {
                self.reduced(height, Run::short(self.recurrence, first, 1 << height))
            }
            _ => {
                let (left, right) = join_if(
                    self.is_parallel && above_leaves >= PARALLEL_HEIGHT,
                    || self.run(height - 1, first),
                    || self.run(height - 1, first + (1 << (height - 1))),
                );
                self.merge(height, left, right)
            }
        };
        self.report(height);
        run
    }

    fn merge_all(&self, height: u32, runs: &mut [Run]) -> Run {
        if let [only] = runs {
            return std::mem::take(only);
        }
        let (left, right) = runs.split_at_mut(runs.len() / 2);
        self.merge(height, self.merge_all(height - 1, left), self.merge_all(height - 1, right))
    }

    /// The run of `height` with T = T₁·2^(sL)·Q₂ + P₁·T₂, P = P₁·P₂ and Q = Q₁·Q₂. Since P₁ and Q₂
    /// are each transformed once, and T comes back as a whole, that takes nine transforms.
    fn merge(&self, height: u32, left: Run, right: Run) -> Run {
        let left_sum = shifted(left.sum, (self.recurrence.down.shift << (height - 1)) as i64);
        let lengths = [
            [bits(&right.denominator), bits(&left_sum).max(bits(&left.denominator))],
            [bits(&left.numerator), bits(&right.sum)],
        ];
        let below = Prepared::for_sum(right.denominator, lengths[0][1], lengths[1]);
        let denominator = multiply(&{ left.denominator }, &below);
        let above = Prepared::for_sum(left.numerator, lengths[1][1], lengths[0]);
        let numerator = multiply(&{ right.numerator }, &above);
        let sum = sum_of_products([
            [(&left_sum).into(), (&below).into()],
            [(&right.sum).into(), (&above).into()],
        ]);
        drop((above, below, left_sum, right.sum));
        self.reduced(height, Run { sum, numerator, denominator })
    }

    fn reduced(&self, height: u32, run: Run) -> Run {
        match &self.reductions[height as usize] {
            Some(reduction) => reduction.apply(run),
            None => run,
        }
    }

    /// Every height above the leaves costs about the same. The lowest one that is reported answers
    /// for those below it.
    fn report(&self, height: u32) {
        let (bottom, top) = (self.layout.leaf_height, self.layout.top_height());
        let lowest = top.saturating_sub(REPORTED_HEIGHTS).max(bottom + Bundle::WIDTH.ilog2());
        if height >= lowest {
            let heights = if height == lowest { lowest - bottom + 1 } else { 1 };
            let share = f64::from(heights) / f64::from(top - bottom + 1);
            (self.advance)(share * (1_u64 << height) as f64 / self.layout.length as f64);
        }
    }
}
