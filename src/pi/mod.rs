//! Certified digits of π, from any true Machin-like formula, and of arctangents and logarithms.
//!
//! Every number on the way carries a rigorous error bound. When the final bound reaches across a
//! digit boundary, the computation starts again with more precision.
//!
//! ```
//! use machin::pi::{Computation, Method};
//!
//! assert_eq!(Computation::new(10).run()?.text(), "3.1415926535");
//! let euler = Computation::new(4).formula("[2] + [3]".parse()?).method(Method::Gregory);
//! assert_eq!(euler.round(true).run()?.text(), "3.1416");
//! # Ok::<(), machin::Error>(())
//! ```

mod arctangent;
mod audit;
mod computation;
mod digits;
mod evaluation;
mod extraction;
mod gregory;
mod log_plan;
mod plan;
mod resources;
mod series;
mod split;
mod sum;

use std::time::Duration;

use crate::formula::Formula;
pub use computation::Computation;
pub use evaluation::Evaluation;
pub use extraction::Extraction;

/// How each series is summed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Whichever is faster.
    #[default]
    Auto,
    /// Term by term, with shifts for powers of two: O(n²).
    Gregory,
    /// Gregory's series by binary splitting: O(n log³ n).
    Split,
    /// A series with about three times the digits a term, by binary splitting.
    Accelerated,
}

/// The base of the digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Base {
    /// Base 10.
    #[default]
    Decimal,
    /// Base 16, in lower case.
    Hexadecimal,
    /// Base 2.
    Binary,
}

impl Base {
    /// 10, 16 or 2.
    pub fn radix(self) -> u32 {
        self.bits_per_digit().map_or(10, |bits| 1 << bits)
    }

    fn bits_per_digit(self) -> Option<u64> {
        match self {
            Self::Decimal => None,
            Self::Hexadecimal => Some(4),
            Self::Binary => Some(1),
        }
    }
}

/// The result of a [`Computation`].
#[derive(Clone, Debug)]
pub struct Digits {
    text: String,
    formula: Formula,
    method: Method,
    series_lengths: Vec<u64>,
    attempts: u32,
    phases: Vec<(&'static str, Duration)>,
    checked_with: Option<Formula>,
}

impl Digits {
    /// `3.` and the digits, or `3` alone for none. In binary that is `11`.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The formula as it was evaluated: like terms collected, arguments reflected, scaled to π/4.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The method that ran; never [`Method::Auto`].
    pub fn method(&self) -> Method {
        self.method
    }

    /// How many series terms each term of [`formula`](Self::formula) needed.
    pub fn series_lengths(&self) -> &[u64] {
        &self.series_lengths
    }

    /// How many precisions were tried before every digit was certain.
    pub fn attempts(&self) -> u32 {
        self.attempts
    }

    /// The wall time of each phase, under a name meant for display.
    pub fn phases(&self) -> &[(&'static str, Duration)] {
        &self.phases
    }

    /// The second formula, if a check was asked for.
    pub fn checked_with(&self) -> Option<&Formula> {
        self.checked_with.as_ref()
    }
}

/// What multiplies large numbers in this process: `avx512`, `avx2`, `neon` or `gmp`.
///
/// The fastest that the processor has is used, unless `MACHIN_KERNEL` names another that it has.
pub fn kernel() -> &'static str {
    crate::arith::lanes::kernel_name()
}
