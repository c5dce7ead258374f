//! Gregory's series, atan x = x − x³/3 + x⁵/5 − …, for a rational x = a/b in (0, 1). That of atanh x
//! has only plus signs.

use rug::Integer;

use crate::arith::family::Family;
use crate::arith::magnitude::Magnitude;
use crate::arith::multiply::square;
use crate::arith::{log2, split_twos};

/// `odd`·2^`shift`, so that the power of two costs a shift.
#[derive(Clone, Debug)]
pub struct Scale {
    pub odd: Integer,
    pub shift: u64,
}

impl Scale {
    pub fn of(value: Integer) -> Self {
        let (odd, shift) = split_twos(value);
        Self { odd, shift }
    }

    fn square_of(value: &Integer) -> Self {
        let (odd, shift) = split_twos(value.clone());
        Self { odd: square(&odd), shift: 2 * shift }
    }

    pub fn value(&self) -> Integer {
        Integer::from(&self.odd << self.shift as usize)
    }

    pub fn log2(&self) -> f64 {
        log2(&self.odd) + self.shift as f64
    }

    pub fn magnitude(&self) -> Magnitude {
        Magnitude::of(&self.odd).times_power_of_two(self.shift as i64)
    }

    pub fn reciprocal_magnitude(&self) -> Magnitude {
        Magnitude::of_reciprocal(&self.odd).times_power_of_two(-(self.shift as i64))
    }

    pub fn multiply(&self, value: &mut Integer) {
        if self.odd != 1 {
            *value = crate::arith::multiply::multiply(&*value, &self.odd);
        }
        if self.shift != 0 {
            *value <<= self.shift as usize;
        }
    }
}

/// The error analyses need x below this. For atanh it makes each term less than half the one before.
pub fn largest_argument(family: Family) -> f64 {
    if family == Family::Circular { 0.9 } else { 0.6 }
}

/// A bound on a tail, from one on its `first` term: the terms alternate, or else at least halve.
pub fn whole_tail(family: Family, first: Magnitude) -> Magnitude {
    first.times_power_of_two((family == Family::Hyperbolic).into())
}

#[derive(Clone, Debug)]
pub struct Series {
    pub family: Family,
    pub numerator: Integer,
    pub denominator: Integer,
    pub numerator_square: Scale,
    pub denominator_square: Scale,
}

impl Series {
    pub fn new(family: Family, numerator: Integer, denominator: Integer) -> Self {
        debug_assert!(0 < numerator && numerator < denominator);
        Self {
            numerator_square: Scale::square_of(&numerator),
            denominator_square: Scale::square_of(&denominator),
            family,
            numerator,
            denominator,
        }
    }

    /// By how many bits each term is smaller than the one before.
    pub fn bits_per_term(&self) -> f64 {
        self.denominator_square.log2() - self.numerator_square.log2()
    }

    /// How many terms leave an error near 2^-`precision`.
    pub fn length(&self, precision: u64) -> u64 {
        (precision as f64 / self.bits_per_term()) as u64 + 1
    }

    /// A bound on the error after `length` terms. The first that is left out is below x^(2·length+1).
    pub fn tail(&self, length: u64) -> Magnitude {
        let x = Magnitude::of(&self.numerator) * Magnitude::of_reciprocal(&self.denominator);
        whole_tail(self.family, x.power(2 * length + 1))
    }
}
