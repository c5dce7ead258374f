//! Exact and error-bounded arithmetic, with no knowledge of formulas.

pub mod ball;
pub mod continued_fraction;
pub mod convert;
pub mod direction;
pub mod exact_division;
pub mod factor;
pub mod fraction;
pub mod gaussian;
pub mod golden;
pub mod interval;
mod limbs;
pub mod magnitude;
pub mod multiply;
pub mod primes;
pub mod radix;
#[cfg(test)]
pub mod testing;

use rug::Integer;

/// The length of |`value`| in bits, which unlike `significant_bits` may pass 2^32.
pub fn bits(value: &Integer) -> u64 {
    let limbs = value.as_limbs();
    limbs.last().map_or(0, |top| 8 * size_of_val(limbs) as u64 - u64::from(top.leading_zeros()))
}

/// An estimate of log₂|`value`|, for sizing work.
pub fn log2(value: &Integer) -> f64 {
    let (mantissa, exponent) = limbs::leading(value);
    mantissa.log2() + exponent as f64
}

/// The odd part of a non-zero `value`, and the exponent of 2 that was removed.
pub fn split_twos(value: Integer) -> (Integer, u64) {
    let twos = value.find_one(0).unwrap_or(0);
    (value >> twos, twos.into())
}

/// `value` modulo 2^`count`, for a non-negative `value`.
pub fn low_bits(value: &Integer, count: u64) -> Integer {
    limbs::window(value, 0, count)
}

/// Runs both tasks, on two threads if `parallel`. Small work thus never starts the thread pool.
pub fn join_if<A: Send, B: Send>(
    parallel: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if parallel { rayon::join(first, second) } else { (first(), second()) }
}
