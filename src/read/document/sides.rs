//! Which sides of an equation are decided: those that are exact numbers of one family.

use super::atoms::{Atom, AtomKind};
use super::decimal::{Agreement, Decimal};
use super::segment::Mode;
use crate::arith::interval::Interval;
use crate::notation::lexer::Lexer;
use crate::notation::token::{Bracket, FunctionName, Token};
use crate::notation::{chain, enclose, parse_relation};
use crate::read::excerpt::Excerpt;
use crate::read::item::Reason;
use crate::read::marks;

pub type Atoms<'a> = &'a [(Atom, bool)];

/// The formula that the exact sides make, if any, and why the others are skipped. The error names
/// a side that would be skipped, but has the wrong value.
pub fn sort(text: &Excerpt, atoms: Atoms<'_>) -> Result<(Option<Excerpt>, Option<Reason>), String> {
    let mut sides: Vec<Atoms<'_>> =
        atoms.split(|(atom, _)| atom.kind == AtomKind::Equals).collect();
    if sides[0].is_empty() && atoms[0].0.mode != Mode::Math {
        sides.remove(0);
    }
    let (mut exact, mut reason) = (Vec::new(), None);
    let value = sides.iter().find(|side| has_arctangent(side) && is_closed(side));
    let value = value.map(|side| spelled(text, &[side]));
    // Only the first few are compared, since each takes as long as the value is.
    let mut comparisons = 0..MOST_DECIMALS;
    for &side in &sides {
        let decimal = decimal(text, side).filter(|_| comparisons.next().is_some());
        match decimal.zip(value.as_ref()).and_then(|(own, value)| own.agreement(value.text())) {
            Some(Agreement::None) => {
                let written = spelled(text, &[side]);
                return Err(format!("`{:.40}` is not this value, rounded or cut", written.text()));
            }
            Some(Agreement::ToItsDigits) => reason = reason.or(Some(Reason::Decimal)),
            _ if is_closed(side) => exact.push(side),
            _ => reason = Some(Reason::General),
        }
    }
    let mut formula =
        spelled(text, if reason.is_none() { std::slice::from_ref(&atoms) } else { &exact });
    if has_other_function(formula.text()) && links(&formula).is_none() {
        exact.retain(|side| !has_other_function(spelled(text, &[side]).text()));
        (formula, reason) = (spelled(text, &exact), Some(Reason::General));
    }
    let is_derivation = sides.iter().any(|side| side.len() > 1 && !is_closed(side));
    if is_derivation && exact.len() > 1 && links(&formula).is_none() {
        compare(text, &exact)?;
        exact.retain(|side| !is_another_number(spelled(text, &[side]).text()));
        formula = spelled(text, &exact);
    }
    let is_claim = reason.is_none()
        || (exact.len() > 1
            && exact.iter().any(|side| has_arctangent(side))
            && !(has_other_function(formula.text()) && links(&formula).is_none())
            && !ends_a_derivation(&sides, &formula));
    Ok((is_claim.then_some(formula), reason))
}

const MOST_DECIMALS: usize = 4;

/// About 300 decimals.
const COMPARED_BITS: u32 = 1000;

fn has_arctangent(side: Atoms<'_>) -> bool {
    side.iter().any(|(atom, _)| atom.is_mark || atom.kind == AtomKind::Arctangent)
}

/// Whether it has both families, or a function that the grammar reads only in special places.
fn has_other_function(text: &str) -> bool {
    let has = |wanted: fn(FunctionName) -> bool| {
        Lexer::new(text).any(|(token, _)| matches!(token, Token::Function(own) if wanted(own)))
    };
    has(|own| own == FunctionName::Acos || own.inverse().is_some())
        || (marks::has_logarithm(text) && has(|own| own.is_arctangent() && !own.is_hyperbolic()))
}

/// Whether it is a number, though no sum of arctangents and π with rational coefficients.
fn is_another_number(text: &str) -> bool {
    parse_relation(&format!("{text} = atan(1)")).is_err() && enclose(text, COMPARED_BITS).is_some()
}

/// Numbers of any kind can be shown to differ, even where no proof could show them equal.
fn compare(text: &Excerpt, sides: &[Atoms<'_>]) -> Result<(), String> {
    let mut numbers = sides
        .iter()
        .map(|side| spelled(text, &[side]))
        .map(|side| (possible_values(side.text()), side))
        .filter(|(values, _)| !values.is_empty());
    let Some((values, first)) = numbers.next() else { return Ok(()) };
    let differs = |other: &Interval| {
        values.iter().all(|value| (other.clone() - value).is_positive().is_some())
    };
    let shown = |side: &Excerpt| format!("`{:.60}`", side.text().trim());
    match numbers.find(|(others, _)| others.iter().all(differs)) {
        Some((_, other)) => Err(format!("{} is not equal to {}", shown(&first), shown(&other))),
        None => Ok(()),
    }
}

/// In a derivation, `2[3]` may be 6 as well as twice an arctangent.
fn possible_values(side: &str) -> Vec<Interval> {
    let grouped: String = side
        .split_inclusive(']')
        .map(|part| match part.rsplit_once('[') {
            Some((before, index)) if before.trim_end().ends_with("sqrt") => {
                format!("{}[{index}", before.replace('[', "("))
            }
            _ => part.replace('[', "(").replace(']', ")"),
        })
        .collect();
    let other = (grouped != side).then_some(grouped.as_str());
    other.into_iter().chain([side]).filter_map(|text| enclose(text, COMPARED_BITS)).collect()
}

fn decimal(text: &Excerpt, side: Atoms<'_>) -> Option<Decimal> {
    let written = |atom: &Atom| &text.text()[atom.range.clone()];
    let is_trailing = |(atom, _): &&(Atom, bool)| {
        let own = written(atom);
        atom.kind == AtomKind::Suffix || own.ends_with("dots") || [".", "…", "⋯"].contains(&own)
    };
    let (number, trailing) =
        side.split_at(side.len() - side.iter().rev().take_while(is_trailing).count());
    let suffix = trailing.iter().find(|(atom, _)| atom.kind == AtomKind::Suffix);
    let unit = suffix.map(|(atom, _)| Lexer::new(written(atom)).next_token().0);
    let is_in_degrees = unit == Some(Token::Degrees);
    (unit.is_none() || is_in_degrees)
        .then(|| Decimal::parse(spelled(text, &[number]).text(), is_in_degrees))?
}

/// How many arctangents have an argument with no variable in it.
pub fn arctangents_of_numbers(atoms: Atoms<'_>) -> usize {
    let is_number = |argument: Atoms<'_>| {
        let mut depth = 0;
        let within =
            argument.iter().map(|(atom, _)| atom.kind).enumerate().take_while(|&(index, kind)| {
                depth += i32::from(matches!(kind, AtomKind::Open(_)))
                    - i32::from(matches!(kind, AtomKind::Close(_)));
                depth > 0
                    || (depth == 0
                        && (index == 0 || !matches!(kind, AtomKind::Plus | AtomKind::Minus)))
            });
        let kinds: Vec<AtomKind> = within.map(|(_, kind)| kind).collect();
        (kinds.contains(&AtomKind::Number) || kinds.contains(&AtomKind::Phi))
            && !kinds.contains(&AtomKind::Variable)
    };
    let arguments = atoms.split(|(atom, _)| atom.is_mark || atom.kind == AtomKind::Arctangent);
    arguments.skip(1).filter(|argument| is_number(argument)).count()
}

/// φ is the golden section within an arctangent, and elsewhere just an angle.
pub fn is_closed(side: Atoms<'_>) -> bool {
    let (mut depth, mut follows_arctangent) = (0, false);
    let is_free = |(atom, _): &(Atom, bool)| {
        match atom.kind {
            AtomKind::Open(bracket) => {
                depth += 1;
                follows_arctangent |= bracket == Bracket::Square;
            }
            AtomKind::Close(_) => depth -= 1,
            AtomKind::Arctangent => follows_arctangent = true,
            AtomKind::Plus | AtomKind::Minus if depth == 0 => follows_arctangent = false,
            _ => {}
        }
        atom.kind == AtomKind::Variable || (atom.kind == AtomKind::Phi && !follows_arctangent)
    };
    !side.is_empty() && !side.iter().any(is_free)
}

fn links(formula: &Excerpt) -> Option<Vec<chain::Link>> {
    let setting = chain::Assumptions { is_pinned: false, takes_other_reading: false };
    chain::parse(formula.text(), setting).ok().map(|chain| chain.links)
}

/// The last step of a general derivation, such as `… = arctan 1 = π/4`, is no formula in its own
/// right, unless it is wrong.
fn ends_a_derivation(sides: &[Atoms<'_>], formula: &Excerpt) -> bool {
    let is_trivial = |link: &chain::Link| {
        let terms = link.relation.summands();
        terms.iter().all(|term| term.argument().fraction().is_some_and(|x| x.is_zero_or_unit()))
            && link.other_claims.is_empty()
            && link.relation.verify().is_ok_and(|verdict| verdict.holds())
    };
    sides.iter().any(|side| has_arctangent(side) && !is_closed(side))
        && links(formula).is_some_and(|links| links.iter().all(is_trivial))
}

/// The text of `sides`, with equals signs between them.
pub fn spelled(text: &Excerpt, sides: &[Atoms<'_>]) -> Excerpt {
    let mut formula = Excerpt::default();
    for side in sides {
        let mut end_of_last = None;
        if !formula.is_empty() {
            formula.supply(" =");
        }
        for (atom, is_direct) in *side {
            match end_of_last.replace(atom.range.end).filter(|_| *is_direct) {
                Some(end) => formula.append(text, end..atom.range.start),
                None if formula.is_empty() => {}
                None => formula.supply("\n"),
            }
            match atom.kind == AtomKind::Equals && text.text()[atom.range.clone()] == *"," {
                true => formula.supply("="),
                false => formula.append(text, atom.range.clone()),
            }
        }
    }
    formula
}
