//! Todd's reduction to Størmer's irreducible cotangents.
//!
//! Each prime p ≡ 1 (mod 4) has one irreducible cotangent: the n < p/2 for which p divides n² + 1.
//! All other primes of n² + 1 are smaller, so taking off a multiple of atan(1/n) removes the
//! largest prime of a sum and brings in only smaller ones.

use std::collections::BTreeMap;

use rug::Integer;

use super::{not_rational, proved_equal, refuse_roots, shortfall};
use crate::arith::factor::Factoriser;
use crate::arith::fraction::Fraction;
use crate::arith::radix::decimal_length;
use crate::error::{Error, Result};
use crate::formula::limits::check_term_count;
use crate::formula::{Formula, Term, collected, whole_coefficients};
use crate::verify::exponents::Exponents;

/// The same sum over the irreducible cotangents 1, 2, 4, 5, 6, 9, 10, 11, 12, 14, …
///
/// Their arctangents are independent, so the result is unique, and for a true formula it is a
/// multiple of atan(1) alone.
///
/// # Errors
/// If an argument has square roots or φ, or a norm cannot be factored within a few seconds.
pub fn irreducible_cotangents(formula: &Formula) -> Result<Formula> {
    refuse_roots(formula)?;
    let terms = collected(formula.terms().iter().cloned());
    if let Some(term) = terms.iter().find(|term| term.argument.as_phi_power().is_some()) {
        return Err(not_rational(term));
    }
    let (whole, denominator) = whole_coefficients(&terms);
    let mut primes = Irreducibles { factoriser: Factoriser::new(), exponents: BTreeMap::new() };
    // What cancels between the terms is never factored.
    let table = Exponents::new(&terms);
    for element in &table.elements {
        let total = table.total(element, &whole);
        if !total.is_zero() {
            primes.add(table.slope(element), element.norm.clone(), &total)?;
        }
    }

    let mut reduced = Vec::new();
    while let Some((prime, (cotangent, exponent))) = primes.exponents.pop_last() {
        if !exponent.is_zero() {
            let slope = Fraction::from_coprime(Integer::from(1), cotangent.clone());
            primes.add(&slope, (cotangent.clone().square() + 1) / prime, &-exponent.clone())?;
            reduced.push(Term::arccot((exponent, &denominator), cotangent));
            check_term_count(reduced.len())?;
        }
    }
    let quarter_turns = shortfall(formula, &reduced)?.expect("every prime was taken off") * 4;
    reduced.push(Term::arccot(quarter_turns, 1));
    reduced.sort_by(|a, b| b.argument.0.cmp(&a.argument.0));
    proved_equal(formula, collected(reduced))
}

struct Irreducibles {
    factoriser: Factoriser,
    /// For each prime, its irreducible cotangent n, and the exponent of its factor in n + i.
    exponents: BTreeMap<Integer, (Integer, Integer)>,
}

impl Irreducibles {
    /// Adds `weight` times the divisor of norm `norm` of the Gaussian integer with this `slope`.
    fn add(&mut self, slope: &Fraction, norm: Integer, weight: &Integer) -> Result<()> {
        let factors = self.factoriser.factor(norm).map_err(|cofactor| {
            Error::limit(format!(
                "a norm cannot be factored in reasonable time: a factor of {} digits is left",
                decimal_length(&cofactor)
            ))
        })?;
        for (prime, exponent) in factors.into_iter().filter(|(prime, _)| *prime != 2) {
            let inverse =
                slope.numerator().clone().invert(&prime).expect("a unit, as the parts are coprime");
            let root = (inverse * slope.denominator()).div_rem_round(prime.clone()).1;
            let signed = Integer::from(weight * exponent) * root.clone().signum();
            self.exponents.entry(prime).or_insert((root.abs(), Integer::new())).1 += signed;
        }
        Ok(())
    }
}
