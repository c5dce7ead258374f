//! The order of the work in one product.
//!
//! A truncated transform is a few whole blocks, one for each binary digit of its length. The factors
//! are first folded into those blocks. Each block then goes forward, is multiplied and comes back,
//! by quarters, so that most layers run in the cache. Long passes and quarters are shared among
//! threads.

use std::ops::Range;

use bytemuck::cast_slice;
use rayon::prelude::*;
use rug::Integer;

use super::buffer::Buffer;
use super::carry::add_carry;
use super::lanes::Wide;
use super::pack::pack;
use super::point::Point;
use super::shape::{PARALLEL_POINTS, SMALLEST_BLOCK, Shape};
use super::transform::{CACHED_POINTS, Transform};
use super::unpack::Unpacker;
use crate::arith::{join_if, limbs};

/// A factor: the limbs of a magnitude, or its transform.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Plain(&'a [u64]),
    Transformed(&'a Buffer),
}

/// A stretch of a factor's transform.
enum Stretch<'a> {
    /// Its own layers are still to be done. From the count on it is zero, which is not stored.
    Pending(&'a mut [Point], usize),
    Done(&'a [Point]),
}

impl Stretch<'_> {
    /// Takes the first `length` points off.
    fn take(&mut self, length: usize) -> Self {
        match self {
            Self::Pending(rest, filled) => Self::Pending(
                rest.split_off_mut(..length).expect("enough points"),
                length.min(*filled),
            ),
            Self::Done(rest) => Self::Done(rest.split_off(..length).expect("enough points")),
        }
    }

    fn points(&self) -> &[Point] {
        match self {
            Self::Pending(points, _) => points,
            Self::Done(points) => points,
        }
    }
}

/// Matching stretches of the factors of a·b + c·d, where a missing b is a. The result takes the
/// place of `first`, which is a unless `others` begins with that.
struct Work<'a> {
    first: &'a mut [Point],
    filled: usize,
    others: [Option<Stretch<'a>>; 4],
}

impl Work<'_> {
    fn take(&mut self, length: usize) -> Self {
        Self {
            first: self.first.split_off_mut(..length).expect("enough points"),
            filled: self.filled.min(length),
            others: self.others.each_mut().map(|other| Some(other.as_mut()?.take(length))),
        }
    }

    fn for_each_pending(&mut self, step: impl Fn(&mut [Point], &mut usize)) {
        if self.others[0].is_none() {
            step(self.first, &mut self.filled);
        }
        for other in &mut self.others {
            if let Some(Stretch::Pending(points, filled)) = other {
                step(points, filled);
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Plan<L> {
    transform: Transform<L>,
    shape: Shape,
}

impl<L: Wide> Plan<L> {
    pub fn new(lanes: L, shape: Shape) -> Self {
        Self { transform: Transform::new(lanes), shape }
    }

    /// The transform of the number with these `limbs`.
    pub fn forward(self, limbs: &[u64]) -> Buffer {
        let (mut buffer, filled) = self.folded(limbs);
        let mut start = 0;
        for length in self.shape.blocks() {
            self.transform.forward(
                &mut buffer[start..][..length],
                start / length,
                filled.min(length),
            );
            start += length;
        }
        buffer
    }

    /// Sums at least the coefficients of a·b + c·d that reach the `wanted` bits. Returns that sum,
    /// and the bit of the whole result at which it begins.
    pub fn sum_of_products(
        self,
        [a, b]: [Operand<'_>; 2],
        second: Option<[Operand<'_>; 2]>,
        wanted: Range<u64>,
    ) -> (Integer, u64) {
        let is_square =
            matches!((a, b), (Operand::Plain(a), Operand::Plain(b)) if std::ptr::eq(a, b));
        let factors = [
            Some(a),
            (!is_square).then_some(b),
            second.map(|pair| pair[0]),
            second.map(|pair| pair[1]),
        ];
        let mut buffers = factors.map(|factor| match factor {
            Some(Operand::Plain(limbs)) => Some(self.folded(limbs)),
            _ => None,
        });
        let (mut result, filled) =
            buffers[0].take().unwrap_or_else(|| (Buffer::take(self.shape.room()), 0));
        let mut sources = factors.iter().zip(&mut buffers);
        let others = std::array::from_fn(|_| match sources.next()? {
            (_, Some((buffer, filled))) => Some(Stretch::Pending(buffer, *filled)),
            (Some(Operand::Transformed(buffer)), _) => Some(Stretch::Done(buffer)),
            _ => None,
        });
        let (mut work, mut start) = (Work { first: &mut result, filled, others }, 0);
        for length in self.shape.blocks() {
            self.multiply_block(work.take(length), start / length);
            start += length;
        }
        drop(buffers);
        self.transform.unfold(&mut result, self.shape.points);
        self.carried(&result, wanted)
    }

    /// The number in blocks whose own layers are pending, and how many points of each are not zero.
    fn folded(self, limbs: &[u64]) -> (Buffer, usize) {
        let Shape { coefficient_bytes, points } = self.shape;
        let filled = size_of_val(limbs)
            .div_ceil(coefficient_bytes)
            .next_multiple_of(SMALLEST_BLOCK)
            .min(points);
        let mut buffer = Buffer::take(self.shape.room());
        let pack_part = |(index, part): (usize, &mut [Point])| {
            pack(
                self.transform.lanes,
                cast_slice(limbs),
                index * PARALLEL_POINTS,
                coefficient_bytes,
                part,
            );
        };
        match filled > PARALLEL_POINTS {
            true => {
                buffer[..filled].par_chunks_mut(PARALLEL_POINTS).enumerate().for_each(pack_part)
            }
            false => pack_part((0, &mut buffer[..filled])),
        }
        self.transform.fold(&mut buffer, filled, points);
        (buffer, filled)
    }

    fn multiply_block(self, mut work: Work<'_>, block: usize) {
        let (transform, length) = (self.transform, work.first.len());
        if length <= CACHED_POINTS {
            work.for_each_pending(|points, filled| transform.forward(points, block, *filled));
            transform.multiply_pointwise(
                work.first,
                work.others.each_ref().map(|it| Some(it.as_ref()?.points())),
            );
            return transform.in_cache::<true>(work.first, block);
        }
        work.for_each_pending(|points, filled| *filled = transform.split(points, block, *filled));
        let mut rest = Work { first: &mut *work.first, ..work };
        let [a, b, c, d] = [0; 4].map(|_| rest.take(length / 4));
        let half = |quarters: [Work<'_>; 2], first: usize| {
            quarters
                .into_iter()
                .zip(first..)
                .for_each(|(quarter, block)| self.multiply_block(quarter, block));
        };
        join_if(
            length > PARALLEL_POINTS,
            || half([a, b], 4 * block),
            || half([c, d], 4 * block + 2),
        );
        transform.join(work.first, block);
    }

    fn carried(self, coefficients: &[Point], wanted: Range<u64>) -> (Integer, u64) {
        let (shape, coefficient_bits) = (self.shape, 8 * self.shape.coefficient_bytes);
        // A coefficient is nearly three times as long as its own place.
        let first = (wanted.start as usize / coefficient_bits).saturating_sub(3) / SMALLEST_BLOCK
            * SMALLEST_BLOCK;
        let end = (wanted.end as usize)
            .div_ceil(coefficient_bits)
            .next_multiple_of(SMALLEST_BLOCK)
            .min(shape.points);
        let (coefficients, length) = (&coefficients[first..end], shape.limbs_for(end - first));
        let unpacker = Unpacker::new(self.transform.lanes, shape);
        // Two more limbs take the last carry.
        let sum = limbs::build(length + 2, |limbs| {
            if coefficients.len() <= PARALLEL_POINTS {
                let carry = unpacker.unpack(coefficients, &mut limbs[..length]);
                return add_carry(&mut limbs[length..], carry);
            }
            let step = shape.limbs_for(PARALLEL_POINTS);
            let parts =
                coefficients.par_chunks(PARALLEL_POINTS).zip(limbs[..length].par_chunks_mut(step));
            let carries: Vec<u128> =
                parts.map(|(points, limbs)| unpacker.unpack(points, limbs)).collect();
            for (carry, index) in carries.into_iter().zip(1..) {
                add_carry(&mut limbs[length.min(index * step)..], carry);
            }
        });
        (sum, (first * coefficient_bits) as u64)
    }
}
