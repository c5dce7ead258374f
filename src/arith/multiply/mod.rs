//! Multiplication: a SIMD transform for large operands, GMP for the rest.

#[cfg_attr(not(all(target_arch = "x86_64", not(windows))), path = "no_ntt.rs")]
mod ntt;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use rug::Integer;

use super::{bits, join_if};
pub use ntt::release_scratch;
use ntt::{Factor, Kernel, Spectrum, sum_of_products};

/// The transform overtakes GMP when the shorter operand has this many bits.
const TRANSFORM_BITS: u64 = 128 * 64;

/// With one of its three transforms already done, it overtakes GMP sooner.
const REUSED_TRANSFORM_BITS: u64 = 64 * 64;

/// Products from this size on are worth spreading over threads.
pub const PARALLEL_BITS: u64 = 1 << 18;

static KERNEL: LazyLock<Option<Kernel>> = LazyLock::new(|| {
    let wanted = std::env::var("MACHIN_KERNEL").unwrap_or_default().to_lowercase();
    if wanted == "gmp" {
        return None;
    }
    let kernels = Kernel::available();
    kernels.iter().find(|kernel| kernel.name() == wanted).or(kernels.first()).copied()
});

/// What multiplies large numbers here: `avx512`, `avx2` or `gmp`.
pub fn kernel_name() -> &'static str {
    KERNEL.map_or("gmp", Kernel::name)
}

/// The kernel to use if `shorter_bits` reaches `threshold`.
fn kernel_for(shorter_bits: u64, threshold: u64) -> Option<Kernel> {
    if shorter_bits < threshold { None } else { *KERNEL }
}

/// a·b, in O(n log n).
pub fn multiply(a: &Integer, b: &Integer) -> Integer {
    match kernel_for(bits(a).min(bits(b)), TRANSFORM_BITS) {
        Some(kernel) => transform_product(kernel, a, b),
        None => Integer::from(a * b),
    }
}

fn transform_product(kernel: Kernel, a: &Integer, b: &Integer) -> Integer {
    let factors = [Factor::Plain(a), Factor::Plain(b)];
    let magnitude = sum_of_products(kernel, factors, None, bits(a) + bits(b));
    if a.is_negative() == b.is_negative() { magnitude } else { -magnitude }
}

pub fn square(value: &Integer) -> Integer {
    multiply(value, value)
}

pub fn power(base: &Integer, exponent: u64) -> Integer {
    let mut result = Integer::from(1);
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        result = square(&result);
        if exponent >> bit & 1 == 1 {
            result = multiply(&result, base);
        }
    }
    result
}

/// The product of all `factors`, by a balanced tree.
pub fn product(factors: &[u64]) -> Integer {
    if factors.len() <= 32 {
        return factors.iter().fold(Integer::from(1), |all, &factor| all * factor);
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let (left, right) = join_if(factors.len() > 4096, || product(left), || product(right));
    multiply(&left, &right)
}

/// A non-negative factor of several products, transformed once if that pays.
pub struct Prepared {
    value: Integer,
    spectrum: Option<(Kernel, Spectrum)>,
}

impl Prepared {
    /// Prepares `value` for products of up to `product_bits`. Larger ones work too, more slowly.
    pub fn new(value: Integer, product_bits: u64) -> Self {
        debug_assert!(!value.is_negative());
        let shorter = bits(&value).min(product_bits.saturating_sub(bits(&value)));
        let spectrum = kernel_for(shorter, REUSED_TRANSFORM_BITS)
            .filter(|_| product_bits <= Spectrum::MOST_SHARED_BITS)
            .map(|kernel| (kernel, Spectrum::new(kernel, &value, product_bits)));
        Self { value, spectrum }
    }

    pub fn value(&self) -> &Integer {
        &self.value
    }

    fn transformed(&self, product_bits: u64) -> Option<(Kernel, Factor<'_>)> {
        let (kernel, spectrum) = self.spectrum.as_ref()?;
        spectrum.serves(product_bits).then_some((*kernel, Factor::Transformed(spectrum)))
    }

    /// The product with a non-negative `other`.
    pub fn times(&self, other: &Integer) -> Integer {
        let size = bits(&self.value) + bits(other);
        match self.transformed(size) {
            Some((kernel, own)) => sum_of_products(kernel, [Factor::Plain(other), own], None, size),
            None => multiply(&self.value, other),
        }
    }

    /// The product with `other`, using whichever transforms there are.
    pub fn times_prepared(&self, other: &Self) -> Integer {
        let size = bits(&self.value) + bits(&other.value);
        match (self.transformed(size), other.transformed(size)) {
            (Some((kernel, own)), Some((_, theirs))) => {
                sum_of_products(kernel, [own, theirs], None, size)
            }
            (Some(_), None) => self.times(&other.value),
            (None, _) => other.times(&self.value),
        }
    }

    /// `self`·`other` + a·b for non-negative numbers, with a single inverse transform.
    pub fn times_plus(&self, other: &Integer, (a, b): (&Integer, &Integer)) -> Integer {
        let size = (bits(&self.value) + bits(other)).max(bits(a) + bits(b));
        match self.transformed(size) {
            Some((kernel, own)) => {
                let second = [Factor::Plain(a), Factor::Plain(b)];
                sum_of_products(kernel, [Factor::Plain(other), own], Some(second), size)
            }
            None => multiply(&self.value, other) + multiply(a, b),
        }
    }
}
