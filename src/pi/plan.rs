//! Which arctangents are evaluated, for π and for other angles.

use rug::Rational;

use crate::arith::fraction::Fraction;
use crate::error::{Error, Result};
use crate::formula::{Argument, Formula, Term, catalog, collected, scaled};
use crate::verify::{pi_multiple, require_true};

/// No formula measured is clearly faster for binary splitting.
const SPLIT_DEFAULT: &str = "machin";

/// The term-by-term series costs Lehmer's measure times a division, so it favours a low measure.
const GREGORY_DEFAULT: &str = "hwang";

/// Second opinions, fastest first.
const CHECKING: [&str; 4] = ["machin", "euler-vega", "euler", "nimbran"];

fn known(name: &str) -> Formula {
    catalog::find(name).expect("a catalog name").formula()
}

pub fn default_formula(method: super::Method) -> Formula {
    known(if method == super::Method::Gregory { GREGORY_DEFAULT } else { SPLIT_DEFAULT })
}

/// Proves `formula`, and scales it to π.
pub fn terms_for_pi(formula: &Formula) -> Result<Vec<Term>> {
    let multiple = require_true(formula)?;
    if multiple.is_zero() {
        return Err(Error::invalid(
            "the formula is true, but equals 0 rather than a multiple of pi",
        ));
    }
    let terms = collected(formula.terms().iter().cloned());
    let (convergent, moved): (Vec<Term>, Vec<Rational>) =
        terms.iter().cloned().map(Term::within_one).unzip();
    let remaining = multiple.clone() - moved.into_iter().sum::<Rational>();
    // Reflection can take π itself out, as from atan 2 + atan 1/2. The bit-burst method then
    // evaluates the large arguments as they stand.
    Ok(match remaining.is_zero() {
        true => scaled(&terms, &multiple.recip()),
        false => scaled(&collected(convergent), &Rational::recip(remaining)),
    })
}

/// Terms for the sum of `terms` and `pi_times`·π; none if that is zero.
pub fn terms_for_angle(terms: &[Term], pi_times: &Rational) -> Result<Vec<Term>> {
    let (mut multiple, mut kept) = (pi_times.clone(), Vec::new());
    match pi_multiple(terms)? {
        Some(whole_sum) => multiple += whole_sum,
        None => {
            for (term, moved) in collected(terms.iter().cloned()).into_iter().map(Term::within_one)
            {
                multiple += moved;
                match term.argument.fraction().filter(|x| x.is_zero_or_unit()) {
                    Some(unit) => multiple += term.coefficient.clone() * unit.numerator() / 4,
                    None => kept.push(term),
                }
            }
        }
    }
    let pi = terms_for_pi(&known(SPLIT_DEFAULT))?;
    Ok(collected(kept.into_iter().chain(scaled(&pi, &multiple))))
}

/// A formula that shares no argument with `terms`.
pub fn independent_formula(terms: &[Term]) -> Result<Formula> {
    let is_used = |argument: &Argument| terms.iter().any(|term| term.argument == *argument);
    // atan(1/m) + atan((m − 1)/(m + 1)) = π/4 for every m, so the list never runs out.
    let endless = (4_u32..).map(|m| {
        Formula::for_quarter_pi(vec![Term::arccot(1, m), Term::of(1, Fraction::new(m - 1, m + 1))])
    });
    let is_independent = |candidate: &Result<Formula>| {
        candidate.iter().flat_map(Formula::terms).all(|term| !is_used(&term.argument))
    };
    CHECKING
        .map(|name| Ok(known(name)))
        .into_iter()
        .chain(endless)
        .find(is_independent)
        .expect("an endless list")
}
