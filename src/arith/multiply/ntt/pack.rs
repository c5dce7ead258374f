//! From an integer's limbs to points.

use std::arch::x86_64::__m256d;
use std::ops::Range;

use bytemuck::cast;
use pulp::x86::V3;

use super::Point;
use super::field::Field;
use super::lanes::{Lanes, Wide};
use super::shape::{NARROW_BYTES, WIDE_BYTES};

/// A coefficient is read as two overlapping words, the second starting at its sixth byte.
const WINDOW: usize = 13;

/// Fills `points` with the coefficients of a little-endian number, from the `first` on.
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
            pack_stretch::<_, WIDE_BYTES>(lanes, bytes, points)
        }
        Some(bytes) => pack_stretch::<_, NARROW_BYTES>(lanes, bytes, points),
    }
}

fn pack_stretch<L: Wide, const BYTES: usize>(lanes: L, bytes: &[u8], points: &mut [Point]) {
    let simd = lanes.narrow();
    lanes.run(
        #[inline(always)]
        || {
            let field = Field::new(simd);
            let whole = (bytes.len().saturating_sub(WINDOW) / BYTES).min(points.len());
            let (body, end) = points.split_at_mut(whole);
            for (index, point) in body.iter_mut().enumerate() {
                *point = residues::<BYTES>(simd, &field, &bytes[index * BYTES..][..WINDOW]);
            }
            for (index, point) in end.iter_mut().enumerate() {
                let rest = bytes.get((whole + index) * BYTES..).unwrap_or_default();
                let mut window = [0; WINDOW];
                let length = rest.len().min(WINDOW);
                window[..length].copy_from_slice(&rest[..length]);
                *point = residues::<BYTES>(simd, &field, &window);
            }
        },
    );
}

/// The first 40 bits, plus 2^40 times the remaining 40 or 48.
#[inline(always)]
fn residues<const BYTES: usize>(simd: V3, field: &Field<V3>, window: &[u8]) -> Point {
    let (low, high) = (part(simd, window, 0..5), part(simd, window, 5..BYTES));
    cast(field.add(field.reduce(high), low))
}

/// What `bytes`, at most six of them, add to the coefficient, in every lane.
#[inline(always)]
fn part(simd: V3, window: &[u8], bytes: Range<usize>) -> __m256d {
    let word: u64 = bytemuck::pod_read_unaligned(&window[bytes.start..][..8]);
    let mask = (1_u64 << (8 * bytes.len())) - 1;
    let bits = simd.avx._mm256_and_pd(cast([word; 4]), cast([mask; 4]));
    // An integer written into the mantissa of 2^(52 + k) adds 2^k times itself.
    let offset = simd.splat((1_u128 << (52 + 8 * bytes.start)) as f64);
    simd.sub(simd.avx._mm256_or_pd(bits, offset), offset)
}
