//! A whole sum as one arctangent.

use std::f64::consts::LOG10_2;

use rug::{Integer, Rational};

use super::{proved_equal, refuse_roots, shortfall};
use crate::arith::fraction::Fraction;
use crate::arith::gaussian::Gaussian;
use crate::arith::{bits, log2};
use crate::error::{Error, Result};
use crate::formula::{Formula, Term, collected, scaled, whole_coefficients};
use crate::rj;
use crate::verify::exponents::{Element, Exponents};

/// The same sum as one arctangent and a multiple of π, which is written as one of atan(1).
///
/// With integer coefficients the argument is the tangent of the sum. Otherwise the arctangent is
/// divided by their common denominator. A sum that is a rational multiple of π needs no arctangent.
///
/// # Errors
/// At once, if the fraction is past the size limit or would not fit in memory; or if an argument has
/// square roots or φ.
pub fn combine(formula: &Formula) -> Result<Formula> {
    refuse_roots(formula)?;
    if let Some(multiple) = shortfall(formula, &[])? {
        return proved_equal(formula, collected([Term::arccot(multiple * 4, 1)]));
    }
    let terms = collected(formula.terms().iter().cloned());
    if let Some(term) = terms.iter().find(|term| term.argument.as_phi_power().is_some()) {
        return Err(Error::invalid(format!(
            "atan({}) does not combine into a fraction",
            term.argument
        )));
    }
    let (whole, denominator) = whole_coefficients(&terms);
    let product = product(&Exponents::new(&terms), &whole)?;

    // The product has the angle of the whole sum, apart from some quarters of π.
    let weight = Rational::from((1, denominator));
    let with_quarters = |number: &Gaussian| -> Result<(Term, Rational)> {
        let sign = number.re.clone().signum();
        let slope = Fraction::from_coprime(number.im.clone() * &sign, number.re.clone() * sign);
        let term = Term::of(1, slope);
        let rest = shortfall(formula, &scaled(std::slice::from_ref(&term), &weight))?;
        Ok((term, rest.expect("the primes cancel") * 4 / &weight))
    };
    let turns = with_quarters(&product)?.1.numer().mod_u(4);
    let turned = product.mul(&Gaussian::new(1, 1).power_without_twos(turns.into())).without_twos();
    let (term, quarters) = with_quarters(&turned)?;
    proved_equal(formula, collected(scaled(&[Term::arccot(quarters, 1), term], &weight)))
}

/// What cancels between the terms is never multiplied out, so the size is known beforehand.
fn product(table: &Exponents<'_>, coefficients: &[Integer]) -> Result<Gaussian> {
    let totals = table.elements.iter().map(|element| (element, table.total(element, coefficients)));
    let powers: Vec<(&Element, Integer)> = totals.filter(|power| !power.1.is_zero()).collect();
    let bits_of =
        |(element, total): &(&Element, Integer)| total.to_f64().abs() * log2(&element.norm) / 2.0;
    rj::require_room(powers.iter().map(bits_of).sum::<f64>() * LOG10_2)?;
    let power = |(element, total): &(&Element, Integer)| {
        let owner = Gaussian::with_slope(table.slope(element));
        // A proper part of the owner lacks a factor of norm 5 at least; this spares a long gcd.
        let is_owner = bits(&owner.norm()) <= bits(&element.norm) + 1;
        let base = if is_owner { owner } else { table.gaussian(element) };
        let base = if total.is_negative() { base.conjugate() } else { base };
        base.power_without_twos(total.as_abs().to_u64_wrapping())
    };
    Ok(powers
        .iter()
        .map(power)
        .fold(Gaussian::new(1, 0), |all, each| all.mul(&each).without_twos()))
}
