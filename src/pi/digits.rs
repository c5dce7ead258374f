//! From an enclosure of π to digits that are certain.

use rug::Integer;

use super::Base;
use crate::arith::ball::Ball;
use crate::arith::multiply::power;
use crate::arith::{low_bits, radix};

/// The number of bits after the point that fix `count` digits with `guard` bits to spare.
pub fn fraction_bits(count: usize, base: Base, guard: u64) -> u64 {
    match base {
        Base::Decimal => radix::fraction_bits(count, guard),
        Base::Hexadecimal => 4 * count as u64 + guard,
    }
}

/// Half a unit of the last digit, which turns truncation into rounding.
pub fn half_unit(count: usize, base: Base, guard: u64) -> Ball {
    let one = Ball::from(Integer::from(1));
    match base {
        Base::Decimal => one
            .div(&power(&Integer::from(5), count as u64).into(), guard + 8)
            .times_power_of_two(-1 - count as i64),
        Base::Hexadecimal => one.times_power_of_two(-1 - 4 * count as i64),
    }
}

/// A positive `value` truncated to `count` digits, if every number in the ball gives the same.
pub fn certain(value: Ball, count: usize, base: Base, guard: u64) -> Option<String> {
    let length = fraction_bits(count, base, guard);
    let (lower, width) = value.into_range(length);
    if count == 0 || base == Base::Hexadecimal {
        let dropped = (length - 4 * count as u64) as usize;
        let reach = Integer::from(1) << (width.exponent_above() + length as i64) as usize;
        let upper = (reach + &lower) >> dropped;
        let mut text = (upper == lower >> dropped).then(|| upper.to_string_radix(16))?;
        if count > 0 {
            text.insert(text.len() - count, '.');
        }
        return Some(text);
    }
    let mut text = format!("{}.", Integer::from(&lower >> length as usize)).into_bytes();
    let fraction = low_bits(&lower, length);
    drop(lower);
    let point = text.len();
    text.resize(point + count, 0);
    radix::write_decimals(fraction, width, guard, &mut text[point..])
        .then(|| String::from_utf8(text).expect("decimal digits"))
}
