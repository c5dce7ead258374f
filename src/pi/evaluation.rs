//! One request for the digits of an expression.

use super::audit::Audit;
use super::digits::{Phases, Target};
use super::resources::Footprint;
use super::sum::Sum;
use super::{Base, Method, log_plan, plan};
use crate::checkpoint::Store;
use crate::error::Result;
use crate::formula::Expression;
use crate::progress::Progress;

/// A request for certain digits of an [`Expression`], in O(n log³ n) time for any arguments.
///
/// Whether the value is zero is decided exactly. Any other is irrational, by Baker's theorem.
///
/// ```
/// use machin::pi::Evaluation;
///
/// assert_eq!(Evaluation::new("log(1/3)".parse()?, 8).run()?, "-1.09861228");
/// assert_eq!(Evaluation::new("log(2) - 2 acoth 3".parse()?, 3).run()?, "0.000");
/// # Ok::<(), machin::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Evaluation {
    expression: Expression,
    target: Target,
}

impl Evaluation {
    /// Asks for `digits` decimals of `expression`, truncated toward zero.
    pub fn new(expression: Expression, digits: u64) -> Self {
        Self { expression, target: Target::new(digits) }
    }

    /// Writes the digits in `base`.
    pub fn base(self, base: Base) -> Self {
        Self { target: Target { base, ..self.target }, ..self }
    }

    /// Whether to round to nearest instead of truncating.
    pub fn round(self, round: bool) -> Self {
        Self { target: Target { round, ..self.target }, ..self }
    }

    /// A sign if the value is negative, the integer part, and a point before any digits. It runs on
    /// the current `rayon` thread pool.
    ///
    /// # Errors
    /// If the memory available is too little, or as for [`verify`](crate::verify::verify).
    pub fn run(&self) -> Result<String> {
        self.run_with_progress(&|_| {})
    }

    /// Like [`run`](Self::run), with reports to `progress`.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_with_progress(&self, progress: &(dyn Fn(Progress) + Sync)) -> Result<String> {
        let Expression { pi_multiple, circular, hyperbolic } = &self.expression;
        let count = self.target.count;
        Footprint::of(self.target).require()?;
        let circular = plan::terms_for_angle(circular, pi_multiple)?;
        let hyperbolic = log_plan::cheapest(hyperbolic, self.target.precision());
        if circular.is_empty() && hyperbolic.is_empty() {
            return Ok(if count == 0 {
                "0".to_owned()
            } else {
                "0.".to_owned() + &"0".repeat(count)
            });
        }
        let (sum, audit) = (Sum::new(circular, hyperbolic, Method::Accelerated), Audit::default());
        let enclose = |target: Target, _: &mut Phases| {
            sum.footprint(target).require()?;
            Ok(sum.enclose(target.precision(), &audit, Store::NONE, progress)?.0)
        };
        Ok(self.target.digits(&audit, progress, &mut Vec::new(), enclose)?.0)
    }
}
