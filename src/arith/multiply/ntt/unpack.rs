//! From points to an integer's limbs: Garner's algorithm, then carries.

use std::arch::x86_64::{__m256d, _CMP_LT_OQ};
use std::sync::LazyLock;

use bytemuck::{cast, cast_slice, cast_slice_mut};
use pulp::x86::V3;

use super::Point;
use super::field::Field;
use super::lanes::Lanes;
use super::primes::{self, PRIMES, TWO_ADICITY};
use super::shape::{NARROW_BYTES, Shape, WIDE_BYTES};

/// A coefficient is d₀ + d₁·p₀ + d₂·p₀p₁ + d₃·p₀p₁p₂, with mixed-radix digits 0 ≤ dᵢ < pᵢ.
struct Garner {
    /// For each transform length 2^k, lane i holds 1/(2^k·p₀…pᵢ₋₁).
    scales: Vec<Point>,
    /// `weights[i][j]` is 1/(pⱼ…pᵢ₋₁) modulo pᵢ, for j < i.
    weights: [[f64; 4]; 4],
}

static GARNER: LazyLock<Garner> = LazyLock::new(|| {
    let inverse_product = |first: usize, lane: usize| {
        let prime = PRIMES[lane];
        let product = (first..lane).fold(1, |all, j| primes::multiply(all, PRIMES[j], prime));
        primes::invert(product, prime)
    };
    let inverses: [u64; 4] = std::array::from_fn(|lane| inverse_product(0, lane));
    let scale = |log_length: u32| {
        primes::point(|lane, prime| {
            primes::multiply(inverses[lane], prime - (prime >> log_length), prime)
        })
    };
    let weight = |lane: usize, j: usize| primes::balanced(inverse_product(j, lane), PRIMES[lane]);
    Garner {
        scales: (0..=TWO_ADICITY).map(scale).collect(),
        weights: std::array::from_fn(|lane| std::array::from_fn(|j| weight(lane, j))),
    }
});

/// Unpacks the results of inverse transforms of one shape.
pub struct Unpacker {
    simd: V3,
    coefficient_bytes: usize,
    scale: Point,
}

impl Unpacker {
    pub fn new(simd: V3, shape: Shape) -> Self {
        let scale = GARNER.scales[shape.length().ilog2() as usize];
        Self { simd, coefficient_bytes: shape.coefficient_bytes, scale }
    }

    /// Fills `limbs` from `points` and an incoming `carry`, and returns the outgoing one.
    pub fn unpack(&self, points: &[Point], carry: u128, limbs: &mut [u64]) -> u128 {
        let bytes = cast_slice_mut(limbs);
        match self.coefficient_bytes {
            WIDE_BYTES => unpack_stretch::<WIDE_BYTES>(self.simd, points, self.scale, carry, bytes),
            _ => unpack_stretch::<NARROW_BYTES>(self.simd, points, self.scale, carry, bytes),
        }
    }
}

pub fn add_carry(limbs: &mut [u64], mut carry: u128) {
    for limb in limbs {
        if carry == 0 {
            break;
        }
        carry += u128::from(*limb);
        *limb = carry as u64;
        carry >>= 64;
    }
}

fn unpack_stretch<const BYTES: usize>(
    simd: V3,
    points: &[Point],
    scale: Point,
    mut carry: u128,
    bytes: &mut [u8],
) -> u128 {
    // Each step runs over a whole batch, as one chain through all of them would stall the core.
    const BATCH: usize = 8;
    let weights = &GARNER.weights;
    simd.run(
        #[inline(always)]
        || {
            let field = Field::new(simd);
            // Each entry has four points' residues, then their digits, one prime to a row.
            let mut batch: [[__m256d; 4]; BATCH] = bytemuck::Zeroable::zeroed();
            let outputs = bytes.chunks_mut(4 * BATCH * BYTES);
            for (points, bytes) in points.chunks(4 * BATCH).zip(outputs) {
                let batch = &mut batch[..points.len() / 4];
                for (rows, points) in batch.iter_mut().zip(points.as_chunks::<4>().0) {
                    *rows = cast(*points);
                    for row in rows.iter_mut() {
                        *row = field.mul(*row, cast(scale));
                    }
                    *rows = transpose(simd, *rows);
                }
                find_digit::<0>(simd, batch, weights);
                find_digit::<1>(simd, batch, weights);
                find_digit::<2>(simd, batch, weights);
                find_digit::<3>(simd, batch, weights);
                // Added to 2^52, an integer stands in the low bits of the result.
                let offset = cast([(1_u64 << 52) as f64; 4]);
                for row in batch.as_flattened_mut() {
                    *row = simd.avx._mm256_xor_pd(field.add(*row, offset), offset);
                }
                let digits: &[[[u64; 4]; 4]] = cast_slice(batch);
                for (digits, bytes) in digits.iter().zip(bytes.chunks_exact_mut(4 * BYTES)) {
                    for (at, bytes) in bytes.chunks_exact_mut(BYTES).enumerate() {
                        let digits = [digits[0][at], digits[1][at], digits[2][at], digits[3][at]];
                        carry = emit::<BYTES>(digits, carry, bytes);
                    }
                }
            }
            carry
        },
    )
}

/// Turns the residues in row `ROW` into digits, given the digits in the rows before it.
#[inline(always)]
fn find_digit<const ROW: usize>(simd: V3, batch: &mut [[__m256d; 4]], weights: &[[f64; 4]; 4]) {
    let field = Field::with_primes(simd, [PRIMES[ROW] as f64; 4]);
    for rows in batch {
        let mut digit = rows[ROW];
        for (&lower, &weight) in rows[..ROW].iter().zip(&weights[ROW]) {
            digit = field.sub(digit, field.mul(lower, cast([weight; 4])));
        }
        if ROW > 0 {
            digit = field.reduce(digit);
        }
        let negative = simd.avx._mm256_cmp_pd::<_CMP_LT_OQ>(digit, cast([0.0_f64; 4]));
        rows[ROW] = field.add(digit, simd.avx._mm256_and_pd(negative, field.prime()));
    }
}

#[inline(always)]
fn transpose(simd: V3, [a, b, c, d]: [__m256d; 4]) -> [__m256d; 4] {
    let avx = simd.avx;
    let (even_ab, odd_ab) = (avx._mm256_unpacklo_pd(a, b), avx._mm256_unpackhi_pd(a, b));
    let (even_cd, odd_cd) = (avx._mm256_unpacklo_pd(c, d), avx._mm256_unpackhi_pd(c, d));
    [
        avx._mm256_permute2f128_pd::<0x20>(even_ab, even_cd),
        avx._mm256_permute2f128_pd::<0x20>(odd_ab, odd_cd),
        avx._mm256_permute2f128_pd::<0x31>(even_ab, even_cd),
        avx._mm256_permute2f128_pd::<0x31>(odd_ab, odd_cd),
    ]
}

/// Writes the low `BYTES` of the coefficient plus `carry`, and returns the rest, below 2^117.
#[inline(always)]
fn emit<const BYTES: usize>(digits: [u64; 4], carry: u128, bytes: &mut [u8]) -> u128 {
    const fn low(value: u128) -> u128 {
        value as u64 as u128
    }
    const ONE: u128 = PRIMES[0] as u128;
    const TWO: u128 = ONE * PRIMES[1] as u128;
    const THREE_LOW: u128 = low(TWO) * PRIMES[2] as u128;
    const THREE_HIGH: u128 = (TWO >> 64) * PRIMES[2] as u128 + (THREE_LOW >> 64);

    let [d0, d1, d2, d3] =
        [digits[0] as u128, digits[1] as u128, digits[2] as u128, digits[3] as u128];
    let first = d0 + d1 * ONE + d2 * low(TWO) + d3 * low(THREE_LOW) + carry;
    let second = d2 * (TWO >> 64) + d3 * low(THREE_HIGH) + (first >> 64);
    let third = d3 * (THREE_HIGH >> 64) + (second >> 64);
    bytes[..8].copy_from_slice(&(first as u64).to_le_bytes());
    bytes[8..BYTES].copy_from_slice(&(second as u64).to_le_bytes()[..BYTES - 8]);
    let kept = 8 * (BYTES - 8);
    (third << (64 - kept)) | u128::from(second as u64 >> kept)
}
