//! What each piece of mathematics is: a claim, a general equation, or a mere mention.

use std::ops::Range;

use num_rational::BigRational;

use super::atoms::{Atom, Class};
use super::pieces::{Distance, Edge, MOST_ATOMS, Piece};
use super::segment::Mode;
use crate::notation::chain;
use crate::notation::token::Bracket;
use crate::read::claim::Setting;
use crate::read::claim::numbering::Position;
use crate::read::excerpt::Excerpt;
use crate::read::item::Reason;
use crate::read::joining::GUESS;
use crate::read::{labels, marks};

/// A row of a table is settled after this many cells at the latest.
const MOST_CELLS: usize = 100;

pub enum Finding {
    Claim(Excerpt, Setting),
    Problem(String),
    /// A reading that only `--strict` refuses.
    Guess(&'static str),
    Skip(Reason),
}

type Atoms<'a> = &'a [(Atom, bool)];

pub fn find(text: &Excerpt, pieces: impl Iterator<Item = Piece>) -> Vec<(Range<usize>, Finding)> {
    let (mut findings, mut row) = (Vec::new(), Vec::new());
    let mut pieces = pieces.peekable();
    while let Some(piece) = pieces.next() {
        row.extend((!piece.atoms.is_empty()).then_some(piece));
        let ends_row = pieces.peek().is_none_or(|next| next.before.distance >= Distance::Row);
        if ends_row || row.len() == MOST_CELLS {
            for piece in row.iter().filter(|piece| has_arctangent(text.text(), piece)) {
                let found = examine(text, piece, &row);
                findings.extend(found.into_iter().map(|finding| (piece.range.clone(), finding)));
            }
            row.clear();
        }
    }
    findings
}

/// bc's `a(x)` counts only beside π, and a function at the very end has no argument.
fn has_arctangent(text: &str, piece: &Piece) -> bool {
    let with_argument = &piece.atoms[..piece.atoms.len() - 1];
    let has_pi = || piece.atoms.iter().any(|(atom, _)| atom.class == Class::Pi);
    let mut names = with_argument.iter().filter(|(atom, _)| atom.class == Class::Arctangent);
    let is_named = |(atom, _): &(Atom, bool)| !text[atom.range.clone()].eq_ignore_ascii_case("a");
    piece.has_mark
        || (piece.has_equals
            && (names.clone().any(is_named) || (names.next().is_some() && has_pi())))
}

impl Piece {
    /// The weaker of its two edges.
    fn edge(&self) -> Edge {
        self.before.opening.unwrap_or(Edge::Words).min(self.closing.unwrap_or(Edge::Words))
    }
}

fn examine(text: &Excerpt, piece: &Piece, row: &[Piece]) -> Vec<Finding> {
    if piece.atoms.len() > MOST_ATOMS {
        return vec![Finding::Problem(format!(
            "the formula is past the limit of {MOST_ATOMS} symbols"
        ))];
    }
    let atoms = without_margins(text.text(), &piece.atoms);
    let mut sides: Vec<Atoms<'_>> = atoms.split(|(atom, _)| atom.class == Class::Equals).collect();
    if sides.len() > 1 && sides[0].is_empty() && atoms[0].0.mode != Mode::Math {
        sides.remove(0);
    }
    let closed: Vec<Atoms<'_>> = sides.iter().copied().filter(|side| is_closed(side)).collect();
    let is_whole = closed.len() == sides.len();
    let formula = spelled(text, if is_whole { std::slice::from_ref(&atoms) } else { &closed });
    let (is_claim, skip) = match sides.len() {
        1 if is_whole && is_only_a_formula(piece, atoms, &formula) => (true, None),
        1 => (false, Some(Reason::NoEquation)),
        _ if is_whole => (true, None),
        _ => (closed.len() > 1 && says_something(&sides, &formula), Some(Reason::FreeVariables)),
    };
    let mut findings = Vec::from_iter(skip.map(Finding::Skip));
    if !is_claim {
        return findings;
    }
    for &(_, doubt) in &piece.doubts {
        if doubt != GUESS {
            return vec![Finding::Problem(doubt.to_owned())];
        }
        findings.push(Finding::Guess(doubt));
    }
    let is_in_sentence = piece.before.ends_with_word && atoms[0].0.mode == Mode::Prose;
    let setting = Setting {
        position: if is_in_sentence { Position::AfterWord } else { Position::Alone },
        multiples: multiples_beside(text, piece, row),
        ..Setting::default()
    };
    findings.push(Finding::Claim(formula, setting));
    findings
}

/// The multiples of π that the other cells and labels of the row claim.
fn multiples_beside(text: &Excerpt, piece: &Piece, row: &[Piece]) -> Vec<BigRational> {
    let is_label = |other: &&Piece| {
        let is_field = match piece.has_equals {
            true => other.edge() > Edge::Words,
            false => other.edge() > Edge::Words || other.atoms.len() > 1,
        };
        is_field && !other.has_mark && !other.has_equals
    };
    let multiple = |other: &Piece| {
        labels::as_pi_multiple(spelled(text, &[&other.atoms]).text(), piece.has_equals)
    };
    match piece.edge() {
        Edge::Words => Vec::new(),
        _ => row.iter().filter(is_label).filter_map(multiple).collect(),
    }
}

/// Without the citations and the symbols, such as ✓, that stand apart at either end.
fn without_margins<'a>(text: &str, mut atoms: Atoms<'a>) -> Atoms<'a> {
    let is_symbol = |atom: &Atom| {
        let written = &text[atom.range.clone()];
        atom.class == Class::Strange
            && written.chars().nth(1).is_none()
            && !written.contains(['\u{fffd}', '!', '|'])
    };
    let is_citation = |three: [&Atom; 3]| {
        three.map(|atom| atom.class)
            == [Class::Open(Bracket::Square), Class::Number, Class::Close(Bracket::Square)]
    };
    let has_named = atoms.iter().any(|(atom, _)| atom.class == Class::Arctangent);
    let last_term = atoms
        .rsplit(|(atom, _)| matches!(atom.class, Class::Plus | Class::Minus | Class::Equals))
        .next();
    // One more arctangent in the last term would make a product.
    let ends_complete = last_term
        .unwrap_or_default()
        .iter()
        .any(|(atom, _)| matches!(atom.class, Class::Pi | Class::Arctangent));
    loop {
        atoms = match atoms {
            [(first, _), rest @ ..]
                if is_symbol(first)
                    && !rest.is_empty()
                    && text[first.range.end..].starts_with(' ') =>
            {
                rest
            }
            [rest @ .., (last, _)] if is_symbol(last) && !rest.is_empty() => rest,
            [rest @ .., (a, _), (b, _), (c, _)]
                if has_named
                    && ends_complete
                    && is_citation([a, b, c])
                    && rest.last().is_some_and(|(atom, _)| !atom.class.awaits_more()) =>
            {
                rest
            }
            [(a, _), (b, _), (c, _), rest @ ..]
                if has_named
                    && is_citation([a, b, c])
                    && rest.first().is_some_and(|(atom, _)| !atom.class.is_infix()) =>
            {
                rest
            }
            _ => return atoms,
        };
    }
}

/// φ is the golden section within an arctangent, and elsewhere just an angle.
fn is_closed(side: Atoms<'_>) -> bool {
    let (mut depth, mut follows_arctangent) = (0, false);
    let is_free = |(atom, _): &(Atom, bool)| {
        match atom.class {
            Class::Open(bracket) => {
                depth += 1;
                follows_arctangent |= bracket == Bracket::Square;
            }
            Class::Close(_) => depth -= 1,
            Class::Arctangent => follows_arctangent = true,
            Class::Plus | Class::Minus if depth == 0 => follows_arctangent = false,
            _ => {}
        }
        atom.class == Class::Variable || (atom.class == Class::Phi && !follows_arctangent)
    };
    !side.is_empty() && !side.iter().any(is_free)
}

fn links(formula: &Excerpt) -> Option<Vec<chain::Link>> {
    let setting = chain::Setting { is_pinned: false, takes_other_reading: false };
    chain::parse(formula.text(), setting).ok().map(|chain| chain.links)
}

/// One arctangent may be a value that is talked about, so it needs a line to itself.
fn is_only_a_formula(piece: &Piece, atoms: Atoms<'_>, formula: &Excerpt) -> bool {
    let is_term = |(atom, _): &&(Atom, bool)| atom.is_mark || atom.class == Class::Arctangent;
    match atoms.iter().filter(is_term).count() {
        // Logarithms claim nothing without an equals sign.
        _ if marks::has_logarithm(formula.text()) => false,
        0 | 1 => piece.edge() == Edge::Line && !atoms[0].0.is_inline && links(formula).is_some(),
        _ => {
            piece.edge() > Edge::Words && atoms.iter().all(|(atom, _)| atom.class != Class::Strange)
        }
    }
}

/// Whether the sides without variables, which make `formula`, are a formula in their own right. The
/// last step of a general derivation, such as `… = arctan 1 = π/4`, is none.
fn says_something(sides: &[Atoms<'_>], formula: &Excerpt) -> bool {
    let has_arctangent = |side: &Atoms<'_>| {
        side.iter().any(|(atom, _)| atom.is_mark || atom.class == Class::Arctangent)
    };
    let is_trivial = |link: &chain::Link| {
        let terms = link.relation.summands();
        terms.iter().all(|term| term.argument().fraction().is_some_and(|x| x.is_zero_or_unit()))
    };
    let is_derivation = sides.iter().any(|side| has_arctangent(side) && !is_closed(side));
    sides.iter().any(|side| has_arctangent(side) && is_closed(side))
        && !(is_derivation && links(formula).is_some_and(|links| links.iter().all(is_trivial)))
}

/// The text of `sides`, with equals signs between them.
fn spelled(text: &Excerpt, sides: &[Atoms<'_>]) -> Excerpt {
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
            match atom.class == Class::Equals && text.text()[atom.range.clone()] == *"," {
                true => formula.supply("="),
                false => formula.append(text, atom.range.clone()),
            }
        }
    }
    formula
}
