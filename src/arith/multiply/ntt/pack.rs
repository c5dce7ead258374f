//! From an integer's limbs to points.

use std::ops::Range;

use bytemuck::cast;

use super::field::Field;
use super::pair::{PointPair, pairs};
use super::primes::{self, PRIMES};
use super::shape::{NARROW_BYTES, WIDE_BYTES};
use crate::arith::lanes::{Point, Wide};

/// A coefficient is read as two overlapping words, the second starting at its sixth byte.
const LOW_BYTES: usize = 5;

/// The words of two coefficients lie within this many bytes.
const WINDOW: usize = WIDE_BYTES + LOW_BYTES + 8;

/// An integer written into the mantissa of 2^(52 + k) adds 2^k times itself to that power. This is
/// what the two powers of a coefficient add up to.
const OFFSET: Point = {
    let mut offset = [(1_u64 << 52) as f64; 4];
    let mut lane = 0;
    while lane < 4 {
        let prime = PRIMES[lane];
        offset[lane] += primes::balanced(primes::power(2, 52 + 8 * LOW_BYTES as u64, prime), prime);
        lane += 1;
    }
    Point(offset)
};

/// Fills an even number of `points` with the coefficients of a little-endian number, from the
/// `first` on. Their size is at most 1.01.
pub fn pack<L: Wide>(
    lanes: L,
    bytes: &[u8],
    first: usize,
    coefficient_bytes: usize,
    points: &mut [Point],
) {
    match bytes.get(first * coefficient_bytes..) {
        None => points.fill(Point([0.0; 4])),
        Some(bytes) if coefficient_bytes == WIDE_BYTES => {
            pack_stretch::<_, WIDE_BYTES>(lanes, bytes, pairs(points))
        }
        Some(bytes) => pack_stretch::<_, NARROW_BYTES>(lanes, bytes, pairs(points)),
    }
}

fn pack_stretch<L: Wide, const BYTES: usize>(lanes: L, bytes: &[u8], pairs: &mut [PointPair]) {
    lanes.run(
        #[inline(always)]
        || {
            let field = Field::new(lanes);
            let whole = (bytes.len().saturating_sub(WINDOW) / (2 * BYTES)).min(pairs.len());
            let (body, end) = pairs.split_at_mut(whole);
            for (index, pair) in body.iter_mut().enumerate() {
                *pair = residues::<L, BYTES>(lanes, &field, &bytes[2 * index * BYTES..][..WINDOW]);
            }
            for (index, pair) in end.iter_mut().enumerate() {
                let rest = bytes.get(2 * (whole + index) * BYTES..).unwrap_or_default();
                if rest.is_empty() {
                    *pair = [Point([0.0; 4]); 2];
                    continue;
                }
                let mut window = [0; WINDOW];
                let length = rest.len().min(WINDOW);
                window[..length].copy_from_slice(&rest[..length]);
                *pair = residues::<L, BYTES>(lanes, &field, &window);
            }
        },
    );
}

/// The first 40 bits, plus 2^40 times the remaining 40 or 48.
#[inline(always)]
fn residues<L: Wide, const BYTES: usize>(lanes: L, field: &Field<L>, window: &[u8]) -> PointPair {
    let low = part::<L, BYTES>(lanes, window, 0..LOW_BYTES);
    let high = part::<L, BYTES>(lanes, window, LOW_BYTES..BYTES);
    cast(field.add(field.reduce(high), field.sub(low, field.broadcast(OFFSET))))
}

/// What `bytes`, at most six of them, add to each of two coefficients, above their power of two.
#[inline(always)]
fn part<L: Wide, const BYTES: usize>(lanes: L, window: &[u8], bytes: Range<usize>) -> L::Vector {
    let first: f64 = bytemuck::pod_read_unaligned(&window[bytes.start..][..8]);
    let second: f64 = bytemuck::pod_read_unaligned(&window[BYTES + bytes.start..][..8]);
    let mask = f64::from_bits((1_u64 << (8 * bytes.len())) - 1);
    let power = (1_u128 << (52 + 8 * bytes.start)) as f64;
    lanes.xor(lanes.and(lanes.splat_each(first, second), lanes.splat(mask)), lanes.splat(power))
}
