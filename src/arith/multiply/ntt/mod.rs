//! Integer products by a number-theoretic transform on SIMD floating-point lanes.
//!
//! An integer is cut into coefficients of 10 or 11 bytes. Each becomes a [`Point`]: its residues
//! modulo four 49-bit primes, one in each lane of a 256-bit vector. Lanes never mix inside the
//! transform, and every operation on them is exact.

mod buffer;
mod carry;
mod field;
mod lanes;
mod pack;
mod plan;
mod primes;
mod shape;
mod transform;
mod truncated;
mod twiddles;
mod unpack;

use bytemuck::{Pod, Zeroable};
use pulp::x86::{V3, V4};
use rug::Integer;

use buffer::Buffer;
pub use buffer::release_scratch;
use plan::Plan;
use shape::Shape;

/// One coefficient, as its residues modulo the four primes.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(32))]
pub struct Point([f64; 4]);

/// An instruction set that the transform can run on.
#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    Avx2(lanes::Paired),
    Avx512(V4),
}

macro_rules! with_lanes {
    ($kernel:expr, $lanes:ident => $body:expr) => {
        match $kernel {
            Kernel::Avx2($lanes) => $body,
            Kernel::Avx512($lanes) => $body,
        }
    };
}

impl Kernel {
    /// The kernels that this processor can run, fastest first.
    pub fn available() -> Vec<Self> {
        let kernels = [
            V4::try_new().map(Self::Avx512),
            V3::try_new().map(|simd| Self::Avx2(lanes::Paired(simd))),
        ];
        kernels.into_iter().flatten().collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Avx2(_) => "avx2",
            Self::Avx512(_) => "avx512",
        }
    }
}

/// The transform of an integer's magnitude, good for products up to a given size.
///
/// A longer transform begins with every shorter one, so it serves smaller products too.
pub struct Spectrum {
    shape: Shape,
    buffer: Buffer,
}

impl Spectrum {
    /// Products up to this size share one coefficient width, so their spectra can be mixed.
    pub const MOST_SHARED_BITS: u64 = shape::MOST_WIDE_BITS;

    pub fn new(kernel: Kernel, value: &Integer, product_bits: u64) -> Self {
        let shape = Shape::for_product(product_bits);
        let buffer = with_lanes!(kernel, lanes => Plan::new(lanes, shape).forward(value));
        Self { shape, buffer }
    }

    /// Whether this spectrum can take part in a product of `bits`.
    pub fn serves(&self, bits: u64) -> bool {
        let shape = Shape::for_product(bits);
        shape.coefficient_bytes == self.shape.coefficient_bytes && shape.points <= self.shape.points
    }
}

#[derive(Clone, Copy)]
pub enum Factor<'a> {
    /// Its sign is ignored.
    Plain(&'a Integer),
    /// It must serve the size of the product.
    Transformed(&'a Spectrum),
}

/// The product of the pair `first`, plus that of `second`. The lengths of the two factors of each
/// pair must add up to at most `bits`.
pub fn sum_of_products(
    kernel: Kernel,
    first: [Factor<'_>; 2],
    second: Option<[Factor<'_>; 2]>,
    bits: u64,
) -> Integer {
    for factor in first.iter().chain(second.iter().flatten()) {
        assert!(!matches!(factor, Factor::Transformed(spectrum) if !spectrum.serves(bits)));
    }
    let shape = Shape::for_product(bits);
    with_lanes!(kernel, lanes => Plan::new(lanes, shape).sum_of_products(first, second))
}
