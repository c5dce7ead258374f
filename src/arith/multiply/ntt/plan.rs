//! The order of the work in one product.
//!
//! A long transform is seen as a matrix. The first layers act on columns: a strip of them at a
//! time is read from the limbs, and transformed in the cache. The other layers act on rows, and
//! each row goes forward, is multiplied and comes back while it is in the cache. So the data cross
//! the memory bus only a few times, whatever the length. Strips and rows are shared among threads.

use bytemuck::cast_slice;
use rayon::prelude::*;
use rug::Integer;

use super::buffer::Buffer;
use super::carry::add_carry;
use super::lanes::Wide;
use super::pack::pack;
use super::shape::Shape;
use super::transform::Transform;
use super::unpack::Unpacker;
use super::{Factor, Point};
use crate::arith::{join_if, limbs};

/// Each thread should get at least this many points.
const PARALLEL_POINTS: usize = 1 << 13;
const MOST_BANDS: usize = 32;

/// Some consecutive rows of a factor's transform.
enum Rows<'a> {
    /// Only the column layers are done.
    Pending(&'a mut [Point]),
    Done(&'a [Point]),
}

impl Rows<'_> {
    fn split_at(self, middle: usize) -> (Self, Self) {
        match self {
            Self::Pending(rows) => {
                let (left, right) = rows.split_at_mut(middle);
                (Self::Pending(left), Self::Pending(right))
            }
            Self::Done(rows) => (Self::Done(&rows[..middle]), Self::Done(&rows[middle..])),
        }
    }
}

/// The factors of a·b + c·d. Where a is missing, it is in the result's place; where b is, it is a.
type Factors<'a> = [Option<Rows<'a>>; 4];

#[derive(Clone, Copy)]
pub struct Plan<L> {
    transform: Transform<L>,
    shape: Shape,
}

impl<L: Wide> Plan<L> {
    pub fn new(lanes: L, shape: Shape) -> Self {
        Self { transform: Transform::new(lanes), shape }
    }

    pub fn forward(self, value: &Integer) -> Buffer {
        let mut buffer = self.begin(value);
        if !self.shape.is_direct() {
            let finish =
                |(index, row): (usize, &mut [Point])| self.transform.whole::<false>(row, index);
            match self.shape.points > PARALLEL_POINTS {
                true => buffer.par_chunks_mut(self.shape.step).enumerate().for_each(finish),
                false => buffer.chunks_mut(self.shape.step).enumerate().for_each(finish),
            }
        }
        buffer
    }

    pub fn sum_of_products(
        self,
        [a, b]: [Factor<'_>; 2],
        second: Option<[Factor<'_>; 2]>,
    ) -> Integer {
        let is_square =
            matches!((a, b), (Factor::Plain(a), Factor::Plain(b)) if std::ptr::eq(a, b));
        let factors = [
            Some(a),
            (!is_square).then_some(b),
            second.map(|pair| pair[0]),
            second.map(|pair| pair[1]),
        ];
        let mut buffers = factors.map(|factor| match factor {
            Some(Factor::Plain(value)) => Some(self.begin(value)),
            _ => None,
        });
        let mut result = buffers[0].take().unwrap_or_else(|| self.buffer());
        let mut sources = factors.iter().zip(&mut buffers);
        let rows = std::array::from_fn(|_| match sources.next()? {
            (_, Some(buffer)) => Some(Rows::Pending(buffer)),
            (Some(Factor::Transformed(spectrum)), _) => Some(Rows::Done(&spectrum.buffer)),
            _ => None,
        });
        self.multiply_rows(&mut result[..self.shape.points], rows, 0);
        drop(buffers);
        self.finish(result)
    }

    fn buffer(self) -> Buffer {
        Buffer::take(if self.shape.is_direct() { self.shape.length() } else { self.shape.points })
    }

    /// The transform of `value`, but for its row layers.
    fn begin(self, value: &Integer) -> Buffer {
        let Shape { coefficient_bytes, points, step } = self.shape;
        let lanes = self.transform.lanes;
        let bytes: &[u8] = cast_slice(value.as_limbs());
        let count = value.significant_digits::<u8>().div_ceil(coefficient_bytes);
        let mut buffer = self.buffer();
        if self.shape.is_direct() {
            let filled = count.next_multiple_of(2);
            pack(lanes, bytes, 0, coefficient_bytes, &mut buffer[..filled]);
            self.transform.forward_truncated(&mut buffer, 0, filled, points);
            return buffer;
        }
        let width = self.shape.strip_width();
        let columns = self.transform.of_columns(width);
        self.for_each_band(&mut buffer, step, |first_column, rows| {
            let mut strip = Buffer::take(self.shape.length() / step * width);
            let filled = count.div_ceil(step) * width;
            for offset in (0..rows[0].len()).step_by(width) {
                for (row, run) in strip[..filled].chunks_mut(width).enumerate() {
                    pack(lanes, bytes, row * step + first_column + offset, coefficient_bytes, run);
                }
                columns.forward_truncated(&mut strip, 0, filled, rows.len() * width);
                for (row, run) in rows.iter_mut().zip(strip.chunks(width)) {
                    row[offset..][..width].copy_from_slice(run);
                }
            }
        });
        buffer
    }

    fn multiply_rows(self, result: &mut [Point], factors: Factors<'_>, first_row: usize) {
        let (step, has_row_layers) = (self.shape.step, !self.shape.is_direct());
        if has_row_layers && result.len() > step {
            let half = result.len() / step / 2;
            let is_parallel = result.len() > PARALLEL_POINTS;
            let (left, right) = result.split_at_mut(half * step);
            let [a, b, c, d] =
                factors.map(|rows| rows.map(|rows| rows.split_at(half * step)).unzip());
            join_if(
                is_parallel,
                || self.multiply_rows(left, [a.0, b.0, c.0, d.0], first_row),
                || self.multiply_rows(right, [a.1, b.1, c.1, d.1], first_row + half),
            );
            return;
        }
        let length = result.len();
        let complete = |row: &mut [Point]| {
            if has_row_layers {
                self.transform.whole::<false>(row, first_row);
            }
        };
        let [a, b, c, d] = factors.map(|rows| {
            rows.map(|rows| match rows {
                Rows::Pending(row) => {
                    complete(&mut row[..length]);
                    &row[..length]
                }
                Rows::Done(row) => &row[..length],
            })
        });
        match a {
            Some(a) => result.copy_from_slice(a),
            None => complete(result),
        }
        self.transform.multiply_pointwise(result, b, c.zip(d));
        if has_row_layers {
            self.transform.whole::<true>(result, first_row);
        }
    }

    /// Undoes the column layers, and carries.
    fn finish(self, mut buffer: Buffer) -> Integer {
        let Shape { points, step, .. } = self.shape;
        let unpacker = Unpacker::new(self.transform.lanes, self.shape);
        let limbs_for = |points: usize| self.shape.limbs_for(points);
        // Two more limbs take the last carry.
        limbs::build(limbs_for(points) + 2, |limbs| {
            let body = &mut limbs[..limbs_for(points)];
            if self.shape.is_direct() {
                self.transform.inverse_truncated(&mut buffer, 0, points, true);
                let carry = unpacker.unpack(&buffer[..points], 0, body);
                return add_carry(&mut limbs[limbs_for(points)..], carry);
            }
            let width = self.shape.strip_width();
            let columns = self.transform.of_columns(width);
            let carries = self.for_each_band(body, limbs_for(step), |first_limb, rows| {
                let first_column = first_limb / limbs_for(width) * width;
                let mut strip = Buffer::take(self.shape.length() / step * width);
                let mut carries = vec![0; rows.len()];
                for index in 0..rows[0].len() / limbs_for(width) {
                    for (run, row) in strip.chunks_mut(width).zip(buffer.chunks(step)) {
                        run.copy_from_slice(&row[first_column + index * width..][..width]);
                    }
                    columns.inverse_truncated(&mut strip, 0, rows.len() * width, true);
                    for ((row, run), carry) in
                        rows.iter_mut().zip(strip.chunks(width)).zip(&mut carries)
                    {
                        let target = &mut row[limbs_for(index * width)..][..limbs_for(width)];
                        *carry = unpacker.unpack(run, *carry, target);
                    }
                }
                (first_limb + rows[0].len(), carries)
            });
            for (band_end, carries) in carries {
                for (row, carry) in carries.into_iter().enumerate() {
                    add_carry(&mut limbs[limbs_for(row * step) + band_end..], carry);
                }
            }
        })
    }

    /// Cuts a matrix into bands of whole strips, and gives `work` the offset and rows of each.
    fn for_each_band<T: Send, R: Send>(
        self,
        matrix: &mut [T],
        row_length: usize,
        work: impl Fn(usize, &mut [&mut [T]]) -> R + Sync,
    ) -> Vec<R> {
        let count = (self.shape.length() / PARALLEL_POINTS).clamp(1, MOST_BANDS);
        let band_width = row_length / count;
        let mut bands: Vec<Vec<&mut [T]>> = (0..count).map(|_| Vec::new()).collect();
        for (index, piece) in matrix.chunks_mut(band_width).enumerate() {
            bands[index % count].push(piece);
        }
        let run = |(index, mut rows): (usize, Vec<&mut [T]>)| work(index * band_width, &mut rows);
        match count {
            1 => bands.into_iter().enumerate().map(run).collect(),
            _ => bands.into_par_iter().enumerate().map(run).collect(),
        }
    }
}
