//! The one crossing between the public `num` types and GMP's. Both directions take linear time,
//! but for the gcd that GMP runs on an incoming fraction.

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use rug::integer::Order;
use rug::{Integer, Rational};

use crate::error::{Error, Result};

pub fn from_big_int(value: &BigInt) -> Integer {
    let magnitude = Integer::from_digits(&value.magnitude().to_u64_digits(), Order::Lsf);
    if value.is_negative() { -magnitude } else { magnitude }
}

pub fn to_big_int(value: &Integer) -> BigInt {
    let sign = if value.is_negative() { Sign::Minus } else { Sign::Plus };
    BigInt::new(sign, value.to_digits(Order::Lsf))
}

/// Fails on a zero denominator, which `BigRational::new_raw` lets through.
pub fn from_big_rational(value: &BigRational) -> Result<Rational> {
    if value.denom().is_zero() {
        return Err(Error::invalid("a fraction has a zero denominator"));
    }
    Ok(Rational::from((from_big_int(value.numer()), from_big_int(value.denom()))))
}

pub fn to_big_rational(value: &Rational) -> BigRational {
    from_lowest_terms(value.numer(), value.denom())
}

pub fn from_lowest_terms(numerator: &Integer, denominator: &Integer) -> BigRational {
    BigRational::new_raw(to_big_int(numerator), to_big_int(denominator))
}
