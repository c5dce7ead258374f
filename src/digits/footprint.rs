//! Whether a computation fits in memory.

use std::f64::consts::LOG10_2;

use super::Base;
use super::target::DigitTarget;
use crate::error::{Error, Result};
use crate::memory;
use crate::series::threading::Threading;

/// GMP holds integers of up to 2^37 bits, and products are a few times the precision.
const MOST_DIGITS: u64 = 5_000_000_000;
const MOST_BITS: u64 = 6 * MOST_DIGITS;

/// A series works to a little more precision than it is asked for.
const SPARE_BITS: u64 = 1000;

/// What the memory of one enclosure depends on.
#[derive(Clone, Copy, Default)]
pub struct Footprint {
    /// The precision to which the series are summed.
    pub bits: u64,
    pub series: usize,
    pub has_bit_burst: bool,
}

impl Footprint {
    /// Fails unless the digits of `target` fit too, and so many `copies` of them.
    pub fn require(self, target: DigitTarget, copies: u8) -> Result<()> {
        let count = target.count;
        let task = match target.attempt {
            1 => format!("computing {count} digits"),
            _ => format!("settling the last of {count} digits, which is very near a boundary,"),
        };
        // A retry converts by a product and a division, which take about as much as a bit-burst.
        let is_retry = target.attempt > 1 && target.base == Base::Decimal;
        let own = Self { has_bit_burst: self.has_bit_burst || is_retry, ..self };
        own.require_beside(count as f64 + f64::from(copies) * self.bits as f64 * LOG10_2, &task)?;
        if count > MOST_DIGITS {
            return Err(Error::limit(format!("{task} is past the limit of {MOST_DIGITS} digits")));
        }
        Ok(())
    }

    /// Fails unless it fits beside so many `bytes`. The figures are measured peaks, with a margin.
    pub fn require_beside(self, bytes: f64, task: &str) -> Result<()> {
        let decimals = self.bits as f64 * LOG10_2;
        let is_alone = Threading::at(self.bits.saturating_add(SPARE_BITS)) == Threading::None;
        let threads = if is_alone { 0 } else { memory::threads() };
        let is_lean = Threading::at(self.bits) == Threading::Lean;
        let working = if is_lean { 7.5 } else { 10.0 + 3.0 * threads.min(8) as f64 };
        let per_digit =
            working * if self.has_bit_burst { 2.0 } else { 1.0 } + 0.5 * self.series as f64;
        let scratch = threads as f64 * (decimals * 16.0).min(16e6);
        memory::require(bytes + decimals * per_digit + scratch, threads, task)?;
        if self.bits > MOST_BITS {
            return Err(Error::limit(format!("{task} is past the limit of {MOST_DIGITS} digits")));
        }
        Ok(())
    }
}
