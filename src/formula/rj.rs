//! R_j(n, x) as a symbol: what can be known of it without expanding it.

use num_bigint::BigInt;
use num_rational::BigRational;
use rug::{Integer, Rational};

use super::limits::{check_coefficient, check_fraction};
use crate::arith::bits;
use crate::arith::convert::{from_big_int, from_big_rational, from_lowest_terms, to_big_int};
use crate::arith::direction::Direction;
use crate::arith::fraction::Fraction;
use crate::arith::interval::{Interval, refine};
use crate::error::{Error, Result};

/// The rational function R_j(n, ·): tan θ ↦ tan(nθ + jπ/4).
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct RjFunction {
    pub j: u8,
    pub n: Integer,
}

impl RjFunction {
    pub fn new(j: u8, n: Integer) -> Result<Self> {
        if j > 3 {
            return Err(Error::invalid(format!(
                "j is {j}, but R_j exists only for j = 0, 1, 2, 3"
            )));
        }
        check_coefficient(&n, "n")?;
        Ok(Self { j, n })
    }

    pub fn identity() -> Self {
        Self { j: 0, n: Integer::from(1) }
    }

    pub fn negated(&self) -> Self {
        Self { j: (4 - self.j) % 4, n: -self.n.clone() }
    }

    pub fn reciprocal(&self) -> Self {
        Self { j: (6 - self.j) % 4, n: -self.n.clone() }
    }

    /// R_j(n, R_i(m, x)) = R_(in+j)(nm, x).
    pub fn after(&self, inner: &Self) -> Result<Self> {
        Self::new((inner.j * self.n.mod_u(4) as u8 + self.j) % 4, self.n.clone() * &inner.n)
    }

    /// Fails at a pole.
    pub fn at(self, x: Fraction) -> Result<Rj> {
        let value = Rj { function: self, x };
        if value.quarter_turns() == Some(2) {
            let Rj { function: Self { j, n }, x } = value;
            return Err(Error::invalid(format!("R{j}({n}, x) has a pole at x = {x}")));
        }
        Ok(value)
    }
}

/// The number R_j(n, x) = tan(n·atan x + jπ/4), for a rational x that is not a pole.
///
/// It is rational, with about |n| times as many digits as x. The [`rj`](crate::rj) module expands
/// and measures it; an [`Argument`](crate::Argument) holds it as it is.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rj {
    pub(crate) function: RjFunction,
    pub(crate) x: Fraction,
}

impl Rj {
    /// R_`j`(`n`, `x`).
    ///
    /// # Errors
    /// If `j` exceeds 3, `x` is a pole, or a number is past its size limit.
    pub fn new(j: u8, n: &BigInt, x: &BigRational) -> Result<Self> {
        let x = from_big_rational(x)?.into();
        check_fraction(&x)?;
        RjFunction::new(j, from_big_int(n))?.at(x)
    }

    /// Which of the four functions this is a value of.
    pub fn j(&self) -> u8 {
        self.function.j
    }

    /// The multiplier of the angle.
    pub fn n(&self) -> BigInt {
        to_big_int(&self.function.n)
    }

    /// The point at which the function is taken.
    pub fn x(&self) -> BigRational {
        from_lowest_terms(self.x.numerator(), self.x.denominator())
    }

    /// The angle in units of π/4, modulo 4, in the only cases where it is a rational multiple of π.
    fn quarter_turns(&self) -> Option<u32> {
        let RjFunction { j, n } = &self.function;
        (n.is_zero() || self.x.is_zero_or_unit())
            .then(|| (n.mod_u(4) * self.x.numerator().mod_u(4) + u32::from(*j)) % 4)
    }

    /// The value, if it is 0 or ±1.
    pub(crate) fn trivial_value(&self) -> Option<Fraction> {
        self.quarter_turns()
            .map(|turns| Fraction::new(if turns == 3 { -1 } else { turns as i32 }, 1))
    }

    /// The number of half turns to take from n·atan x + jπ/4 to bring it within ±π/2, and what
    /// is left. Off the poles, enough precision always settles it.
    pub(crate) fn branch(&self, precision: u32) -> (Integer, Interval) {
        let RjFunction { j, n } = &self.function;
        refine(u64::from(precision) + bits(n) + 8, |precision| {
            let pi = Interval::pi(precision);
            let whole = Interval::of_fraction(&self.x, precision).atan().times(&n.into())
                + &pi.times(&Rational::from((*j, 4)));
            let half_turns = (whole.clone() / &pi).nearest()?;
            let rest = whole - &pi.times(&Rational::from(&half_turns));
            Some((half_turns, rest))
        })
    }

    /// Encloses the arctangent of the value, with an error near 2^-`precision`.
    pub(crate) fn angle(&self, precision: u32) -> Interval {
        self.branch(precision).1
    }

    /// Encloses the value, unless `precision` cannot tell it from a pole.
    pub(crate) fn enclosure(&self, precision: u32) -> Option<Interval> {
        let angle = self.angle(precision);
        let room =
            Interval::pi(angle.precision()).times(&Rational::from((1, 2))) - &angle.clone().abs();
        room.is_positive()?.then(|| angle.tan())
    }

    pub(crate) fn direction(&self, precision: u64) -> Direction {
        let RjFunction { j, n } = &self.function;
        let working = precision + 2 * bits(n) + 16;
        let quarter_turns = Integer::from(*j) - 4 * self.branch(32).0;
        Direction::with_slope(&self.x)
            .times(n, working)
            .plus(&Direction::of_quarter_pi_times(&quarter_turns), working)
    }
}
