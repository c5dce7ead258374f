//! The four primes, and the scalar arithmetic that sets up their constants.

use crate::arith::lanes::Point;

/// The four largest primes below 2^49 that are 1 modulo 2^34.
pub const PRIMES: [u64; 4] =
    [0x1_fffc_0000_0001, 0x1_ff8c_0000_0001, 0x1_ff84_0000_0001, 0x1_ff50_0000_0001];
pub const TWO_ADICITY: u32 = 34;

pub const fn multiply(a: u64, b: u64, prime: u64) -> u64 {
    (a as u128 * b as u128 % prime as u128) as u64
}

pub const fn power(mut base: u64, mut exponent: u64, prime: u64) -> u64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = multiply(result, base, prime);
        }
        base = multiply(base, base, prime);
        exponent >>= 1;
    }
    result
}

pub const fn invert(value: u64, prime: u64) -> u64 {
    power(value, prime - 2, prime)
}

/// A root of unity of order 2^`TWO_ADICITY`.
pub fn root_of_unity(prime: u64) -> u64 {
    let mut non_residue = 2;
    while power(non_residue, prime / 2, prime) == 1 {
        non_residue += 1;
    }
    power(non_residue, prime >> TWO_ADICITY, prime)
}

/// The representative of least magnitude.
pub const fn balanced(residue: u64, prime: u64) -> f64 {
    if residue > prime / 2 { -((prime - residue) as f64) } else { residue as f64 }
}

/// The point whose residue in each lane is `residue(lane, prime)`.
pub fn point(residue: impl Fn(usize, u64) -> u64) -> Point {
    Point(std::array::from_fn(|lane| balanced(residue(lane, PRIMES[lane]), PRIMES[lane])))
}

/// The inverse of 2^`exponent`, for an exponent of at most [`TWO_ADICITY`].
pub const fn reciprocal_of_power_of_two(exponent: u32) -> Point {
    let [a, b, c, d] = PRIMES;
    match exponent {
        0 => Point([1.0; 4]),
        _ => Point([
            -((a >> exponent) as f64),
            -((b >> exponent) as f64),
            -((c >> exponent) as f64),
            -((d >> exponent) as f64),
        ]),
    }
}

pub const HALF: Point = reciprocal_of_power_of_two(1);
