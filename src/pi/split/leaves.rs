//! The lowest levels of the tree, for eight runs at once, one in each vector lane.

use super::layout::Layout;
use super::recurrence::{Linear, Recurrence};
use super::reduction::Reduction;
use super::run::Run;
use crate::arith::bundle::Bundle;
use crate::arith::lanes::{Kernel, Row};
use crate::arith::multiply::power;
use crate::pi::series::Scale;

/// The constants of one height, in every lane.
struct Level {
    /// up^L, unless it is 1, and down^L.
    up: Option<Bundle>,
    down: Bundle,
    /// The inverses that reduce T, and P and C, each with its divisor's length.
    reduction: Option<[(Bundle, u64); 2]>,
}

pub struct Leaves<'a> {
    kernel: Kernel,
    recurrence: &'a Recurrence,
    weight: [Bundle; 2],
    levels: Vec<Level>,
}

/// Room for the two halves of a run of one height, and for a product on the way.
#[derive(Default)]
struct Scratch {
    left: Run<Bundle>,
    right: Run<Bundle>,
    product: Bundle,
}

impl<'a> Leaves<'a> {
    pub fn new(
        kernel: Kernel,
        recurrence: &'a Recurrence,
        layout: &Layout,
        reductions: &[Option<Reduction>],
    ) -> Self {
        let level = |height: u32| {
            let raised = |base: &Scale| Bundle::splat(&power(&base.value(), 1 << height));
            Level {
                up: (!recurrence.up.is_one()).then(|| raised(&recurrence.up)),
                down: raised(&recurrence.down),
                reduction: reductions[height as usize].as_ref().map(Reduction::in_lanes),
            }
        };
        let weight = recurrence.weight.each_ref().map(Bundle::splat);
        Self { kernel, recurrence, weight, levels: (0..=layout.leaf_height).map(level).collect() }
    }

    /// The eight leaves that begin with term `first`.
    pub fn runs(&self, first: u64) -> [Run; Bundle::WIDTH] {
        thread_local! {
            static SCRATCH: std::cell::RefCell<(Run<Bundle>, Vec<Scratch>)> = Default::default();
        }
        let height = self.levels.len() - 1;
        SCRATCH.with_borrow_mut(|(run, scratch)| {
            scratch.resize_with(scratch.len().max(height + 1), Scratch::default);
            self.fill(run, first, &mut scratch[..=height]);
            std::array::from_fn(|lane| Run {
                sum: run.sum.lane(lane),
                numerator: self
                    .recurrence
                    .numerator
                    .map(|_| run.numerator.lane(lane))
                    .unwrap_or_default(),
                denominator: run.denominator.lane(lane),
            })
        })
    }

    /// The height of `run` is one less than the length of `scratch`.
    fn fill(&self, run: &mut Run<Bundle>, first: u64, scratch: &mut [Scratch]) {
        let (own, below) = scratch.split_last_mut().expect("room for each height");
        let Some(height) = below.len().checked_sub(1) else {
            return self.fill_term(run, first, own);
        };
        self.fill(&mut own.left, first, below);
        self.fill(&mut own.right, first + (1 << height), below);
        self.merge(run, &self.levels[height], own);
        if let Some([of_sum, of_product]) = &self.levels[height + 1].reduction {
            let mut reduce = |value: &mut Bundle, (inverse, divisor_bits): &(Bundle, u64)| {
                own.product.set_exact_quotient(self.kernel, value, inverse, *divisor_bits);
                std::mem::swap(value, &mut own.product);
            };
            reduce(&mut run.sum, of_sum);
            reduce(&mut run.denominator, of_product);
            if self.recurrence.numerator.is_some() {
                reduce(&mut run.numerator, of_product);
            }
        }
    }

    /// As the tree merges its runs.
    fn merge(
        &self,
        run: &mut Run<Bundle>,
        level: &Level,
        Scratch { left, right, product }: &mut Scratch,
    ) {
        let kernel = self.kernel;
        let numerator = match (self.recurrence.numerator, &level.up) {
            (Some(_), _) => {
                run.numerator.set_sum_of_products(kernel, &[[&left.numerator, &right.numerator]]);
                &left.numerator
            }
            (None, Some(up)) => {
                left.numerator.set_sum_of_products(kernel, &[[&left.denominator, up]]);
                &left.numerator
            }
            (None, None) => &left.denominator,
        };
        product.set_sum_of_products(kernel, &[[&right.denominator, &level.down]]);
        run.sum.set_sum_of_products(kernel, &[[&left.sum, product], [numerator, &right.sum]]);
        run.denominator.set_sum_of_products(kernel, &[[&left.denominator, &right.denominator]]);
    }

    fn fill_term(
        &self,
        run: &mut Run<Bundle>,
        first: u64,
        Scratch { left, right, product }: &mut Scratch,
    ) {
        let stride = 1 << (self.levels.len() - 1);
        let digits = |of: &dyn Fn(u64) -> i64| {
            Row(std::array::from_fn(|lane| of(first + lane as u64 * stride) as f64))
        };
        let sign = i64::from(self.recurrence.family.sign_of_term(first));
        let (x, y) = (&mut left.sum, &mut right.sum);
        x.set_digits(Row([sign as f64; Row::WIDTH]));
        y.set_digits(digits(&|index| sign * index as i64));
        run.sum.set_sum_of_products(self.kernel, &[[&self.weight[0], x], [&self.weight[1], y]]);

        let mut multiply_out = |value: &mut Bundle, factors: &[Linear]| {
            value.set_digits(digits(&|index| factors[0].at(index) as i64));
            for factor in &factors[1..] {
                y.set_digits(digits(&|index| factor.at(index) as i64));
                x.set_sum_of_products(self.kernel, &[[value, y]]);
                std::mem::swap(value, x);
            }
        };
        multiply_out(&mut run.denominator, self.recurrence.denominator);
        match (self.recurrence.numerator, &self.levels[0].up) {
            (Some(factors), Some(up)) => {
                multiply_out(product, factors);
                run.numerator.set_sum_of_products(self.kernel, &[[product, up]]);
            }
            (Some(factors), None) => multiply_out(&mut run.numerator, factors),
            (None, _) => {}
        }
    }
}
