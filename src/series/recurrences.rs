//! The two series for atan(a/b), as binary splitting takes them.
//!
//! With A = a² and B = b², Gregory's series has up = A, down = B, p = q = 2k + 1 and w = 1. The
//! accelerated one has up = 8A³, down = B(A + B)², p = (k + 1)(2k + 1), q = 3(6k + 1)(6k + 5), and a
//! linear w. Both are then multiplied by ab. `docs/mathematics.md` derives the second, and its tail.
//!
//! For atanh(a/b), A is −a², which also takes the signs away.

use rug::Integer;

use super::split::{Linear, Recurrence, linear};
use super::tangent::{Scale, Series};
use crate::arith::multiply::{multiply, power, square};

const ODD_NUMBERS: &[Linear] = &[linear(2, 1)];
const ACCELERATED_NUMERATOR: &[Linear] = &[linear(1, 1), linear(2, 1)];
const ACCELERATED_DENOMINATOR: &[Linear] = &[linear(18, 3), linear(6, 5)];

/// A recurrence whose sum, times ab/2^`cancelled_twos`, is the arctangent.
pub struct Splitting {
    pub recurrence: Recurrence,
    /// The power of two that `up` and `down` had in common.
    pub cancelled_twos: u64,
}

pub fn gregory(series: &Series) -> Splitting {
    let recurrence = Recurrence {
        family: series.family,
        up: series.numerator_square.clone(),
        down: series.denominator_square.clone(),
        weight: [Integer::from(1), Integer::new()],
        numerator: ODD_NUMBERS,
        denominator: ODD_NUMBERS,
        growth: (1, 1),
    };
    Splitting { recurrence, cancelled_twos: 0 }
}

pub fn accelerated(series: &Series) -> Splitting {
    let (a, b) = (square(&series.numerator) * series.family.sign(), square(&series.denominator));
    let sum_squared = square(&Integer::from(&a + &b));
    let (mut up, mut down) =
        (Scale::of(power(&a.as_abs(), 3) * 8), Scale::of(multiply(&b, &sum_squared)));
    let cancelled_twos = up.shift.min(down.shift);
    up.shift -= cancelled_twos;
    down.shift -= cancelled_twos;
    // w(n) = major·(6n + 5) + minor·(2n + 3)
    let major: Integer = sum_squared * 3 - multiply(&a, &(b + &a * Integer::from(2)));
    let minor = square(&a);
    let recurrence = Recurrence {
        family: series.family,
        up,
        down,
        weight: [major.clone() * 5 + &minor * Integer::from(3), major * 6 + minor * 2],
        numerator: ACCELERATED_NUMERATOR,
        denominator: ACCELERATED_DENOMINATOR,
        growth: (1, 54),
    };
    Splitting { recurrence, cancelled_twos }
}
