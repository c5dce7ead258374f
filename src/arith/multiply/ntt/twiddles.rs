//! Roots of unity, in the order in which the transform uses them.
//!
//! Block j of the transform holds a polynomial modulo xⁿ − w(j)², and splits into blocks 2j and
//! 2j + 1, modulo x^(n/2) ∓ w(j). Here w(j) is the product, over the set bits b of j, of a root of
//! order 2^(b+2), so two small tables give every w(j) with at most one multiplication.

use std::sync::OnceLock;

use bytemuck::{cast, cast_slice, cast_slice_mut};

use super::field::Field;
use super::pair::PointPair;
use super::primes::{self, PRIMES, TWO_ADICITY};
use crate::arith::lanes::{Narrow, Point, Row, Wide};

const LOW_BITS: u32 = 14;
const LOW_LENGTH: usize = 1 << LOW_BITS;
const HIGH_BITS: u32 = TWO_ADICITY - 1 - LOW_BITS;

pub struct Twiddles {
    /// The first `LOW_LENGTH`, aligned so that no pair straddles two cache lines.
    low: Vec<Row>,
    /// w(2^(`LOW_BITS` + b)) for each b.
    high_bits: Vec<Point>,
}

impl Twiddles {
    /// The tables of w(j) and of 1/w(j).
    pub fn get(simd: impl Narrow) -> &'static [Self; 2] {
        static TABLES: OnceLock<[Twiddles; 2]> = OnceLock::new();
        TABLES.get_or_init(|| {
            let roots = PRIMES.map(primes::root_of_unity);
            let inverses = std::array::from_fn(|lane| primes::invert(roots[lane], PRIMES[lane]));
            [Self::new(simd, roots), Self::new(simd, inverses)]
        })
    }

    fn new(simd: impl Narrow, roots: [u64; 4]) -> Self {
        let of_bit = |bit: u32| {
            let exponent = 1 << (TWO_ADICITY - 2 - bit);
            primes::point(|lane, prime| primes::power(roots[lane], exponent, prime))
        };
        let mut low = vec![Row::ZERO; LOW_LENGTH / 2];
        let points: &mut [Point] = cast_slice_mut(&mut low);
        points[0] = Point([1.0; 4]);
        for bit in 0..LOW_BITS {
            let (known, new) = points.split_at_mut(1 << bit);
            let root = cast(of_bit(bit));
            simd.run(
                #[inline(always)]
                || {
                    let field = Field::new(simd);
                    for (new, &known) in new.iter_mut().zip(&*known) {
                        *new = cast(field.reduce(field.mul(cast(known), root)));
                    }
                },
            );
        }
        Self { low, high_bits: (0..HIGH_BITS).map(|bit| of_bit(LOW_BITS + bit)).collect() }
    }

    /// w(`first`), w(`first` + 1), …, for a power-of-two `count` that divides `first`.
    #[inline(always)]
    pub fn run(&self, field: &Field<impl Narrow>, first: usize, count: usize) -> TwiddleRun<'_> {
        let low = &cast_slice(&self.low)[first % LOW_LENGTH..][..count];
        let mut remaining = first >> LOW_BITS;
        let mut high = None;
        while remaining != 0 {
            let root = cast(self.high_bits[remaining.trailing_zeros() as usize]);
            high = Some(match high {
                Some(product) => cast(field.reduce(field.mul(cast(product), root))),
                None => cast(root),
            });
            remaining &= remaining - 1;
        }
        TwiddleRun { low, high }
    }
}

/// Consecutive twiddles, each of size at most 0.54.
pub struct TwiddleRun<'a> {
    low: &'a [Point],
    high: Option<Point>,
}

impl TwiddleRun<'_> {
    #[inline(always)]
    pub fn at(&self, field: &Field<impl Narrow>, index: usize) -> Point {
        match self.high {
            Some(high) => cast(field.mul(cast(self.low[index]), cast(high))),
            None => self.low[index],
        }
    }

    /// The twiddles at 2·`index` and 2·`index` + 1.
    #[inline(always)]
    pub fn pair<L: Wide>(&self, field: &Field<L>, index: usize) -> L::Vector {
        let low = cast::<PointPair, _>(self.low.as_chunks().0[index]);
        match self.high {
            Some(high) => field.mul(low, field.broadcast(high)),
            None => low,
        }
    }
}
