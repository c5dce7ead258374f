//! From points to an integer's limbs: the Chinese remainder theorem, then carries.
//!
//! Let M be the primes' product, Mᵢ = M/pᵢ, and yᵢ ≡ x/Mᵢ modulo pᵢ. A coefficient x is then
//! Σ yᵢ·Mᵢ, once the whole part of Σ yᵢ/pᵢ is taken out. That sum is formed in floating-point
//! lanes, in five signed digits of half a coefficient's width, which are then carried.

use std::sync::LazyLock;

use bytemuck::{Zeroable, cast, cast_mut, cast_ref, cast_slice_mut};
use rug::Integer;

use super::carry::{BATCH, Carry, MARGIN};
use super::field::Field;
use super::pair::PointPair;
use super::primes::{self, PRIMES, TWO_ADICITY};
use super::shape::{NARROW_BYTES, Shape, WIDE_BYTES};
use crate::arith::lanes::{Point, ROUNDER, Wide};

/// One number for each point of a batch, eight to a vector, after a vector of margin.
type BatchRow = [PointPair; (MARGIN + BATCH) / 8];

/// x/M lies between 0 and 0.996, so Σ yᵢ/pᵢ less this is nearest to its whole part.
const MIDDLE: f64 = 0.498;

struct Constants {
    /// For each transform length 2^k, lane i holds 1/(2^k·Mᵢ).
    scales: Vec<Point>,
    /// The balanced digits of each Mᵢ, for the two widths.
    wide: [[f64; 4]; 4],
    narrow: [[f64; 4]; 4],
}

static CONSTANTS: LazyLock<Constants> = LazyLock::new(|| {
    let modulus: Integer = PRIMES.into_iter().map(Integer::from).product();
    let cofactors = PRIMES.map(|prime| modulus.clone() / prime);
    let inverses: [u64; 4] = std::array::from_fn(|lane| {
        primes::invert((cofactors[lane].clone() % PRIMES[lane]).to_u64_wrapping(), PRIMES[lane])
    });
    let scale = |log_length: u32| {
        primes::point(|lane, prime| {
            primes::multiply(inverses[lane], prime - (prime >> log_length), prime)
        })
    };
    let digits = |bytes: usize| {
        cofactors.clone().map(|mut rest| {
            std::array::from_fn(|_| {
                let mut digit = Integer::from(1_u64 << (4 * bytes));
                rest.div_rem_round_mut(&mut digit);
                digit.to_f64()
            })
        })
    };
    Constants {
        scales: (0..=TWO_ADICITY).map(scale).collect(),
        wide: digits(WIDE_BYTES),
        narrow: digits(NARROW_BYTES),
    }
});

/// Unpacks the results of inverse transforms of one shape.
pub struct Unpacker<L> {
    lanes: L,
    coefficient_bytes: usize,
    scale: Point,
    cofactors: &'static [[f64; 4]; 4],
}

impl<L: Wide> Unpacker<L> {
    pub fn new(lanes: L, shape: Shape) -> Self {
        let coefficient_bytes = shape.coefficient_bytes;
        let scale = CONSTANTS.scales[shape.head().ilog2() as usize];
        let cofactors =
            if coefficient_bytes == WIDE_BYTES { &CONSTANTS.wide } else { &CONSTANTS.narrow };
        Self { lanes, coefficient_bytes, scale, cofactors }
    }

    /// Fills `limbs` from `points`, and returns the carry.
    pub fn unpack(&self, points: &[Point], limbs: &mut [u64]) -> i128 {
        let bytes = cast_slice_mut(limbs);
        match self.coefficient_bytes {
            WIDE_BYTES => self.unpack_stretch::<WIDE_BYTES>(points, bytes),
            _ => self.unpack_stretch::<NARROW_BYTES>(points, bytes),
        }
    }

    fn unpack_stretch<const BYTES: usize>(&self, points: &[Point], bytes: &mut [u8]) -> i128 {
        self.lanes.run(
            #[inline(always)]
            || {
                let mut carry = Carry::<BYTES>::default();
                let mut rows: [BatchRow; 5] = Zeroable::zeroed();
                for (points, bytes) in points.chunks(BATCH).zip(bytes.chunks_mut(BATCH * BYTES)) {
                    carry.prepare(cast_mut(&mut rows));
                    self.scale_into_rows(points, &mut rows);
                    self.combine::<BYTES>(points.len(), &mut rows);
                    carry.emit(cast_ref(&rows), bytes);
                }
                carry.total()
            },
        )
    }

    /// Puts each yᵢ, of size at most 0.7, in row i.
    #[inline(always)]
    fn scale_into_rows(&self, points: &[Point], rows: &mut [BatchRow; 5]) {
        let field = Field::new(self.lanes);
        let scale = field.broadcast(self.scale);
        for (at, points) in (1..=BATCH / 8).zip(points.as_chunks::<8>().0) {
            let mut scaled: [L::Vector; 4] = cast(*points);
            for value in &mut scaled {
                *value = field.mul(*value, scale);
            }
            for (row, values) in rows.iter_mut().zip(self.lanes.by_lane(scaled)) {
                row[at] = cast(values);
            }
        }
    }

    /// Replaces the yᵢ of `count` points by their digits, each plus [`ROUNDER`].
    ///
    /// The yᵢ have sizes that total less than 6, so every digit is below 2^51, and all is exact.
    #[inline(always)]
    fn combine<const BYTES: usize>(&self, count: usize, rows: &mut [BatchRow; 5]) {
        let lanes = self.lanes;
        let base = (1_u64 << (4 * BYTES)) as f64;
        for at in 1..count.min(BATCH) / 8 + 1 {
            let mut y: [L::Vector; 4] = Zeroable::zeroed();
            let mut fraction = lanes.splat(-MIDDLE);
            for index in 0..4 {
                y[index] = cast(rows[index][at]);
                fraction =
                    lanes.mul_add(y[index], lanes.splat(1.0 / PRIMES[index] as f64), fraction);
            }
            let whole = lanes.sub(lanes.add(fraction, lanes.splat(ROUNDER)), lanes.splat(ROUNDER));
            y[3] = lanes.neg_mul_add(whole, lanes.splat(PRIMES[3] as f64), y[3]);

            // `high` sums the products, rounded to multiples of the base; `digit` gets the rest.
            let mut digit = lanes.splat(ROUNDER);
            for (place, row) in rows[..4].iter_mut().enumerate() {
                let mut high = lanes.splat(ROUNDER * base);
                for (&y, cofactor) in y.iter().zip(self.cofactors) {
                    let factor = lanes.splat(cofactor[place]);
                    let sum = lanes.mul_add(y, factor, high);
                    digit = lanes.add(digit, lanes.mul_add(y, factor, lanes.sub(high, sum)));
                    high = sum;
                }
                row[at] = cast(digit);
                digit = lanes.mul(high, lanes.splat(1.0 / base));
            }
            rows[4][at] = cast(digit);
        }
    }
}
