//! How a computation uses threads, and whether it fits in memory.

use std::f64::consts::LOG10_2;

use super::digits::Target;
use crate::error::{Error, Result};
use crate::memory;

/// GMP holds integers of up to 2^37 bits, and products are a few times the precision.
const MOST_DIGITS: u64 = 5_000_000_000;
/// A series works to a little more precision than it is asked for.
const SPARE_BITS: f64 = 1000.0;
const WIDE_PRECISION: u64 = 1 << 15;
const LEAN_PRECISION: u64 = 1 << 26;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Threading {
    /// Starting threads would cost more than they save.
    None,
    /// All series and blocks are worked on at once.
    Wide,
    /// One series, one block and one join at a time, by all threads together. That takes a fraction
    /// of the memory.
    Lean,
}

impl Threading {
    pub fn at(precision: u64) -> Self {
        match precision {
            ..WIDE_PRECISION => Self::None,
            WIDE_PRECISION..LEAN_PRECISION => Self::Wide,
            _ => Self::Lean,
        }
    }
}

/// What the memory of a computation depends on.
pub struct Footprint {
    pub target: Target,
    /// The bits that the terms need beyond those of the target.
    pub extra_bits: u64,
    pub terms: usize,
    pub has_bit_burst: bool,
    /// How many checks each keep a copy of the result.
    pub checks: u8,
}

impl Footprint {
    /// The least that any number needs.
    pub fn of(target: Target) -> Self {
        Self { target, extra_bits: 0, terms: 0, has_bit_burst: false, checks: 0 }
    }

    /// The figures are measured peaks, with a margin.
    pub fn require(&self) -> Result<()> {
        let Target { count, base, guard, .. } = self.target;
        let bits = count as f64 * f64::from(base.radix()).log2() + (guard + self.extra_bits) as f64;
        let decimals = bits * LOG10_2;
        let threading = Threading::at(bits as u64);
        let threads = if Threading::at((bits + SPARE_BITS) as u64) == Threading::None {
            0
        } else {
            memory::threads()
        };
        let working =
            if threading == Threading::Lean { 7.5 } else { 9.0 + 3.0 * threads.min(8) as f64 };
        let per_digit = working * if self.has_bit_burst { 2.0 } else { 1.0 }
            + 0.5 * self.terms as f64
            + f64::from(self.checks);
        let bytes =
            count as f64 + decimals * per_digit + threads as f64 * (decimals * 16.0).min(16e6);
        let task = format!("computing {count} digits");
        memory::require(bytes, threads, &task)?;
        if count as u64 > MOST_DIGITS {
            return Err(Error::limit(format!("{task} is past the limit of {MOST_DIGITS} digits")));
        }
        Ok(())
    }
}
