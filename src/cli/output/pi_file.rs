//! A formula as a file for machin-like.org: one term of π a line, as `a[b]`.

use anyhow::{Context, Result};
use machin::Term;
use num_traits::{Signed, Zero};

use super::row::Row;

pub fn text(row: &Row) -> Result<String> {
    let formula =
        row.formula.as_ref().context("--format pi needs a formula, and this result has none")?;
    let formula =
        formula.arctangents().context("--format pi is for arctangents, not logarithms")?;
    let multiple = (row.pi_multiple.as_ref().filter(|multiple| !multiple.is_zero()))
        .context("--format pi needs a sum that is a non-zero multiple of pi")?;
    let line = |term: &Term| {
        let argument = term.argument();
        let x = argument.as_rational().with_context(|| {
            format!("--format pi needs fractions that are written out, and {argument} is not one")
        })?;
        let coefficient = term.coefficient() * x.signum() / multiple;
        Ok(if coefficient.is_zero() {
            String::new()
        } else {
            format!("{coefficient}[{}]\n", x.abs().recip())
        })
    };
    formula.terms().iter().map(line).collect()
}
