//! Integer products by a number-theoretic transform on SIMD floating-point lanes.
//!
//! An integer is cut into coefficients of 10 or 11 bytes. Each becomes a `Point`: its residues
//! modulo four 49-bit primes, one in each lane of a 256-bit vector. Lanes never mix inside the
//! transform, and every operation on them is exact.

mod buffer;
mod carry;
mod field;
mod lanes;
mod pack;
mod plan;
mod point;
mod primes;
mod shape;
mod transform;
mod truncated;
mod twiddles;
mod unpack;

use std::ops::Range;

use rug::Integer;

use crate::arith::lanes::Kernel;
use crate::arith::limbs;
use buffer::Buffer;
use plan::{Operand, Plan};
use shape::Shape;

macro_rules! with_lanes {
    ($kernel:expr, $lanes:ident => $body:expr) => {
        match $kernel {
            Kernel::Avx2(narrow) => {
                let $lanes = lanes::Paired(narrow);
                $body
            }
            Kernel::Avx512($lanes) => $body,
        }
    };
}

/// The transform of an integer's magnitude, good for products up to a given size.
///
/// A longer transform begins with every shorter one, so it serves smaller products too.
pub struct Spectrum {
    shape: Shape,
    buffer: Buffer,
}

impl Spectrum {
    pub fn new(kernel: Kernel, value: &Integer, product_bits: u64) -> Self {
        Self::of_shape(kernel, value, Shape::for_product(product_bits))
    }

    /// For products of up to `product_bits`, of which only the `window` is wanted.
    pub fn for_window(
        kernel: Kernel,
        value: &Integer,
        product_bits: u64,
        window: &Range<u64>,
    ) -> Self {
        let whole = Shape::for_product(product_bits);
        let cyclic = wrapping_shape(product_bits, window, whole.coefficient_bytes);
        Self::of_shape(
            kernel,
            value,
            cyclic.filter(|cyclic| cyclic.points < whole.points).unwrap_or(whole),
        )
    }

    fn of_shape(kernel: Kernel, value: &Integer, shape: Shape) -> Self {
        let buffer =
            with_lanes!(kernel, lanes => Plan::new(lanes, shape).forward(value.as_limbs()));
        Self { shape, buffer }
    }

    /// Whether this spectrum can take part in a product of `bits`.
    pub fn serves(&self, bits: u64) -> bool {
        let shape = Shape::with_width(bits, self.shape.coefficient_bytes);
        shape.points <= self.shape.points && shape.is_exact()
    }

    /// Whether the two can take part in one product.
    pub fn matches(&self, other: &Self) -> bool {
        self.shape.coefficient_bytes == other.shape.coefficient_bytes
    }

    /// The `window` of the product with the number that has these `limbs`, if this spectrum serves
    /// for it. The product has at most `product_bits`.
    ///
    /// The top of the product may wrap around, and the bottom is left out. Neither reaches the guard
    /// bits below the window except by a carry, which stops there unless they are all equal.
    pub fn window(
        &self,
        kernel: Kernel,
        limbs: &[u64],
        product_bits: u64,
        window: Range<u64>,
    ) -> Option<Integer> {
        let width = self.shape.coefficient_bytes;
        let shape = match self.serves(product_bits) {
            true => Shape::with_width(product_bits, width),
            false => wrapping_shape(product_bits, &window, width)
                .filter(|it| it.points == self.shape.points)?,
        };
        let guard = window.start.saturating_sub(GUARD_BITS);
        let factors = [Operand::Plain(limbs), Operand::Transformed(&self.buffer)];
        let wanted = guard.min(shape.bits() - 1)..window.end;
        let (sum, start) = with_lanes!(kernel, lanes => Plan::new(lanes, shape).sum_of_products(factors, None, wanted));
        let is_exact = start == 0 && product_bits <= shape.bits();
        let is_guarded = || ![0, u64::MAX].contains(&limbs::word_at(&sum, guard - start));
        (is_exact || is_guarded())
            .then(|| limbs::into_window(sum, window.start - start, window.end - window.start))
    }
}

const GUARD_BITS: u64 = 64;

/// The cyclic transform whose wrapped part stays below the guard bits of `window`.
fn wrapping_shape(
    product_bits: u64,
    window: &Range<u64>,
    coefficient_bytes: usize,
) -> Option<Shape> {
    let room = window.start.checked_sub(GUARD_BITS + 1)?;
    let shape = Shape::cyclic(window.end.max(product_bits.saturating_sub(room)), coefficient_bytes);
    shape.is_exact().then_some(shape)
}

#[derive(Clone, Copy)]
pub enum Factor<'a> {
    /// The limbs of a magnitude.
    Plain(&'a [u64]),
    /// It must serve the size of the product, and match any other.
    Transformed(&'a Spectrum),
}

impl<'a> Factor<'a> {
    fn operand(self) -> Operand<'a> {
        match self {
            Self::Plain(limbs) => Operand::Plain(limbs),
            Self::Transformed(spectrum) => Operand::Transformed(&spectrum.buffer),
        }
    }
}

/// The product of the pair `first`, plus that of `second`. The lengths of the two factors of each
/// pair must add up to at most `bits`.
pub fn sum_of_products(
    kernel: Kernel,
    first: [Factor<'_>; 2],
    second: Option<[Factor<'_>; 2]>,
    bits: u64,
) -> Integer {
    let mut shape = Shape::for_product(bits);
    for factor in first.iter().chain(second.iter().flatten()) {
        if let Factor::Transformed(spectrum) = factor {
            assert!(spectrum.serves(bits));
            shape = Shape::with_width(bits, spectrum.shape.coefficient_bytes);
        }
    }
    let (first, second) =
        (first.map(Factor::operand), second.map(|pair| pair.map(Factor::operand)));
    with_lanes!(kernel, lanes => Plan::new(lanes, shape).sum_of_products(first, second, 0..shape.bits())).0
}

#[cfg(test)]
pub const MOST_WIDE_BITS: u64 = shape::MOST_WIDE_BITS;
