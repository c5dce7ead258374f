//! The exact part of binary splitting. All runs of one height have the same length, so they share
//! their powers of A and B, and the transforms of those.

use rug::Integer;

use super::reduction::{self, Reduction};
use super::{Layout, Run, leaf};
use crate::arith::ball::Ball;
use crate::arith::multiply::{self, Prepared};
use crate::arith::{bits, join_if};
use crate::pi::series::{Scale, Series};

/// Runs from this height on are worth handing to another thread.
const PARALLEL_HEIGHT: u32 = 4;

/// A block reports its progress in about this many steps for each height.
const REPORTED_RUNS: u64 = 256;

/// A^L or B^L.
struct Power {
    odd: Prepared,
    shift: u64,
}

impl Power {
    /// The powers for the runs of each height, ready for factors of `other_bits` a term.
    fn by_height(base: &Scale, layout: Layout, other_bits: f64) -> Vec<Self> {
        let mut powers: Vec<Self> = Vec::new();
        for height in 0..=layout.height {
            let length = layout.leaf << height;
            let odd = match powers.last() {
                Some(last) => multiply::square(last.odd.value()),
                None => multiply::power(&base.odd, length),
            };
            let is_reused = height < layout.height && layout.length() / length >= 8;
            let product_bits = bits(&odd) + (length as f64 * other_bits) as u64 + 64;
            let odd = Prepared::new(odd, if is_reused { product_bits } else { 0 });
            powers.push(Self { odd, shift: base.shift * length });
        }
        powers
    }

    fn to_ball(&self) -> Ball {
        Ball::from(self.odd.value().clone()).times_power_of_two(self.shift as i64)
    }
}

pub struct Tree<'a> {
    series: &'a Series,
    layout: Layout,
    numerator_powers: Vec<Power>,
    denominator_powers: Vec<Power>,
    reductions: Vec<Option<Reduction>>,
    /// The length of the longest runs that are reduced; 1 if none are.
    reduced_length: u64,
    is_parallel: bool,
    advance: &'a (dyn Fn(f64) + Sync),
}

impl<'a> Tree<'a> {
    pub fn new(
        series: &'a Series,
        layout: Layout,
        is_parallel: bool,
        advance: &'a (dyn Fn(f64) + Sync),
    ) -> Self {
        let odd_bits = (2.0 * layout.length() as f64).log2();
        let square_bits = series.square_bits();
        let mut reduced_length = 1;
        let reductions = (0..=layout.height).map(|height| {
            let length = layout.leaf << height;
            layout.reduces(series, length, reduced_length).then(|| {
                let part = std::mem::replace(&mut reduced_length, length);
                Reduction::new(length, part, odd_bits, square_bits)
            })
        });
        let reductions = reductions.collect();
        Self {
            series,
            layout,
            numerator_powers: Power::by_height(
                &series.numerator_square,
                layout,
                odd_bits + square_bits,
            ),
            denominator_powers: Power::by_height(&series.denominator_square, layout, odd_bits),
            reductions,
            reduced_length,
            is_parallel,
            advance,
        }
    }

    /// The run of 2^`height` leaves that starts at term `first`.
    pub fn run(&self, height: u32, first: u64) -> Run {
        let length = self.layout.leaf << height;
        let run = if height == 0 {
            leaf::run(self.series, first, length)
        } else {
            let (left, right) = join_if(
                self.is_parallel && height >= PARALLEL_HEIGHT,
                || self.run(height - 1, first),
                || self.run(height - 1, first + length / 2),
            );
            self.merge(height as usize - 1, left, right)
        };
        self.report(height, length);
        match &self.reductions[height as usize] {
            Some(reduction) => reduction.apply(&run),
            None => run,
        }
    }

    /// T = T₁·(C₂·B^L) + (T₂·A^L)·C₁ and C = C₁·C₂.
    fn merge(&self, height: usize, left: Run, mut right: Run) -> Run {
        let (up, down) = (&self.numerator_powers[height], &self.denominator_powers[height]);
        if !self.series.numerator_square.is_one() {
            right.sum = up.odd.times(&right.sum) << up.shift as usize;
        }
        let (left_bits, right_bits) = (bits(&left.denominator), bits(&right.denominator));
        let longer_partner = left_bits.max(bits(down.odd.value()));
        let right_denominator = Prepared::new(right.denominator, right_bits + longer_partner);
        let scaled = right_denominator.times_prepared(&down.odd) << down.shift as usize;

        let sum_bits =
            (bits(&left.sum) + bits(&scaled)).max(left_bits + bits(&right.sum).max(right_bits));
        let left_denominator = Prepared::new(left.denominator, sum_bits);
        let denominator = left_denominator.times_prepared(&right_denominator);
        drop(right_denominator);
        Run { sum: left_denominator.times_plus(&right.sum, (&left.sum, &scaled)), denominator }
    }

    /// Every height costs about the same. The lowest one reported answers for those below it.
    fn report(&self, height: u32, length: u64) {
        let lowest = self.layout.height.saturating_sub(REPORTED_RUNS.ilog2());
        if height >= lowest {
            let heights = if height == lowest { lowest + 1 } else { 1 };
            let share = f64::from(heights) / f64::from(self.layout.height + 1);
            (self.advance)(share * length as f64 / self.layout.length() as f64);
        }
    }

    /// A^L and B^L for a whole block, and the factor by which every block's T is too large.
    pub fn into_block_constants(self) -> [Ball; 3] {
        let top = self.layout.height as usize;
        let excess: Integer = reduction::odd_lcm(self.reduced_length);
        [
            self.numerator_powers[top].to_ball(),
            self.denominator_powers[top].to_ball(),
            excess.into(),
        ]
    }
}
