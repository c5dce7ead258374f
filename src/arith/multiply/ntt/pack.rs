//! From an integer's limbs to points.

use bytemuck::cast;
use pulp::x86::V3;

use super::Point;
use super::field::Field;
use super::lanes::Lanes;
use super::shape::{NARROW_BYTES, WIDE_BYTES};

/// A coefficient is read as two overlapping words, the second starting at its sixth byte.
const WINDOW: usize = 13;

/// Fills `points` with the coefficients of a little-endian number, from the `first` on.
pub fn pack(simd: V3, bytes: &[u8], first: usize, coefficient_bytes: usize, points: &mut [Point]) {
    match bytes.get(first * coefficient_bytes..) {
        None => points.fill(Point([0.0; 4])),
        Some(bytes) if coefficient_bytes == WIDE_BYTES => {
            pack_stretch::<WIDE_BYTES>(simd, bytes, points)
        }
        Some(bytes) => pack_stretch::<NARROW_BYTES>(simd, bytes, points),
    }
}

fn pack_stretch<const BYTES: usize>(simd: V3, bytes: &[u8], points: &mut [Point]) {
    simd.run(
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
    const TWO_TO_52: f64 = (1_u64 << 52) as f64;
    let (offset, shift) = (cast([TWO_TO_52; 4]), cast([(1_u64 << 40) as f64; 4]));
    let word = |at: usize| bytemuck::pod_read_unaligned::<u64>(&window[at..at + 8]);
    let (low, high) = (cast([word(0); 4]), cast([word(5); 4]));
    let low = simd.avx._mm256_and_pd(low, cast([(1_u64 << 40) - 1; 4]));
    let high = simd.avx._mm256_and_pd(high, cast([(1_u64 << (8 * BYTES - 40)) - 1; 4]));
    // An integer written into the mantissa of 2^52 is that much more than 2^52.
    let low = field.sub(simd.avx._mm256_or_pd(low, offset), offset);
    let high = field.sub(simd.avx._mm256_or_pd(high, offset), offset);
    cast(field.add(field.reduce(simd.mul(high, shift)), low))
}
