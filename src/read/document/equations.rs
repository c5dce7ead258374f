//! What each piece of mathematics is: a claim, a general equation, or a mere mention.

use std::ops::Range;

use num_rational::BigRational;

use super::atoms::{Atom, AtomKind};
use super::pieces::{Distance, Edge, MOST_ATOMS, Piece};
use super::segment::Mode;
use super::sides::{self, Atoms, spelled};
use crate::notation::token::Bracket;
use crate::read::claim::Setting;
use crate::read::claim::numbering::Position;
use crate::read::excerpt::Excerpt;
use crate::read::item::Reason;
use crate::read::{labels, marks};

/// A row of a table is settled after this many cells at the latest.
const MOST_CELLS: usize = 100;

pub enum Finding {
    Claim(Excerpt, Setting),
    Problem(String),
    Skip(Reason),
    /// Its square brackets are a program's lists.
    Nothing,
}

const FRAGMENT: &str = "this begins with a sign, but does not directly follow a formula that it \
    could continue; join it to its formula";

pub fn find(text: &Excerpt, pieces: impl Iterator<Item = Piece>) -> Vec<(Range<usize>, Finding)> {
    let (mut findings, mut row, mut follows_formula) = (Vec::new(), Vec::new(), false);
    let mut pieces = pieces.peekable();
    while let Some(piece) = pieces.next() {
        row.extend((!piece.atoms.is_empty()).then_some(piece));
        let ends_row = pieces.peek().is_none_or(|next| next.before.distance >= Distance::Row);
        if ends_row || row.len() == MOST_CELLS {
            for piece in &row {
                let is_examined = has_arctangent(text.text(), piece);
                if is_examined {
                    let found = examine(text, piece, &row, follows_formula);
                    findings
                        .extend(found.into_iter().map(|finding| (piece.range.clone(), finding)));
                }
                follows_formula = is_examined && piece.has_equals;
            }
            row.clear();
        }
    }
    findings
}

/// bc's `a(x)` and a misspelt name count only beside π, and a function at the very end has no argument.
fn has_arctangent(text: &str, piece: &Piece) -> bool {
    let mut with_argument = piece.atoms[..piece.atoms.len() - 1].iter().map(|(atom, _)| atom);
    let has_pi = piece.has(AtomKind::Pi);
    let counts = |atom: &Atom| match (atom.kind, &text[atom.range.clone()]) {
        (AtomKind::Arctangent, name) => has_pi || !name.eq_ignore_ascii_case("a"),
        (AtomKind::Strange, name) => has_pi && marks::is_misspelt(name),
        _ => false,
    };
    piece.has_mark || (piece.has_equals && with_argument.any(counts))
}

impl Piece {
    /// The weaker of its two edges.
    fn edge(&self) -> Edge {
        self.before.opening.unwrap_or(Edge::Words).min(self.closing.unwrap_or(Edge::Words))
    }

    fn has(&self, kind: AtomKind) -> bool {
        self.atoms.iter().any(|(atom, _)| atom.kind == kind)
    }

    /// In a program, `[5]` is an arctangent only in an equation for π that has a coefficient.
    fn has_only_lists(&self) -> bool {
        let has_coefficient =
            |pair: &[(Atom, bool)]| pair[0].0.kind == AtomKind::Number && pair[1].0.is_mark;
        let is_formula = self.has(AtomKind::Arctangent)
            || self.has(AtomKind::Strange)
            || (self.has_equals && self.has(AtomKind::Pi))
            || self.atoms.windows(2).any(has_coefficient);
        self.atoms[0].0.is_in_program && !is_formula
    }
}

fn examine(text: &Excerpt, piece: &Piece, row: &[Piece], follows_formula: bool) -> Vec<Finding> {
    if piece.has_only_lists() {
        return vec![Finding::Nothing];
    } else if piece.atoms.len() > MOST_ATOMS {
        let message = format!("the formula is past the limit of {MOST_ATOMS} symbols");
        return vec![Finding::Problem(message)];
    }
    let atoms = without_margins(text.text(), &piece.atoms);
    let multiples = multiples_beside(text, piece, row);
    let (formula, skip) = if piece.has_equals {
        match sides::sort(text, atoms) {
            Ok(sorted) => sorted,
            Err(message) => return vec![Finding::Problem(message)],
        }
    } else {
        let terms = sides::arctangents_of_numbers(atoms);
        if terms > 0 && is_fragment(piece, atoms, follows_formula) {
            return vec![Finding::Problem(FRAGMENT.to_owned())];
        }
        let is_sum = terms > 1 || (terms == 1 && !multiples.is_empty());
        let formula = spelled(text, &[atoms]);
        match is_sum && is_only_a_sum(text.text(), piece, atoms, &formula) {
            true => (Some(formula), None),
            false => (None, Some(if terms > 1 { Reason::Sum } else { Reason::NoEquation })),
        }
    };
    let is_in_sentence = piece.before.ends_with_word() && atoms[0].0.mode == Mode::Prose;
    let position = if is_in_sentence { Position::AfterWord } else { Position::Alone };
    let claim = formula.map(|formula| match piece.doubt {
        Some(doubt) => Finding::Problem(doubt.to_string()),
        None => Finding::Claim(formula, Setting { position, multiples, ..Setting::default() }),
    });
    skip.map(Finding::Skip).into_iter().chain(claim).collect()
}

/// Whether a sum is the lost end of a formula. A minus sign may rather begin a value that a sentence
/// speaks of, or a sum by itself, unless a formula comes just before.
fn is_fragment(piece: &Piece, atoms: Atoms<'_>, follows_formula: bool) -> bool {
    let (first, gap) = (&atoms[0].0, piece.before);
    let is_near = gap.distance < Distance::Paragraph || !gap.is_cut;
    let begins_line = gap.opening == Some(Edge::Line) && !first.is_inline;
    match first.kind {
        AtomKind::Plus => true,
        AtomKind::Minus if follows_formula && is_near => true,
        AtomKind::Minus => begins_line && sides::arctangents_of_numbers(atoms) == 1,
        _ => false,
    }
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
        atom.kind == AtomKind::Strange
            && written.chars().nth(1).is_none()
            && !written.contains(['\u{fffd}', '!', '|'])
    };
    let is_citation = |three: [&Atom; 3]| {
        three.map(|atom| atom.kind)
            == [AtomKind::Open(Bracket::Square), AtomKind::Number, AtomKind::Close(Bracket::Square)]
    };
    let has_named = atoms.iter().any(|(atom, _)| atom.kind == AtomKind::Arctangent);
    let last_term = atoms
        .rsplit(|(atom, _)| {
            matches!(atom.kind, AtomKind::Plus | AtomKind::Minus | AtomKind::Equals)
        })
        .next();
    // One more arctangent in the last term would make a product.
    let ends_complete = last_term
        .unwrap_or_default()
        .iter()
        .any(|(atom, _)| matches!(atom.kind, AtomKind::Pi | AtomKind::Arctangent));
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
                    && rest.last().is_some_and(|(atom, _)| !atom.kind.awaits_more()) =>
            {
                rest
            }
            [(a, _), (b, _), (c, _), rest @ ..]
                if has_named
                    && is_citation([a, b, c])
                    && rest.first().is_some_and(|(atom, _)| !atom.kind.is_infix()) =>
            {
                rest
            }
            _ => return atoms,
        };
    }
}

/// Whether a sum with no equals sign is a line, a display or a cell by itself, and could be a multiple
/// of π. Logarithms claim nothing without an equals sign, and nor does a sum that has π in it.
fn is_only_a_sum(text: &str, piece: &Piece, atoms: Atoms<'_>, formula: &Excerpt) -> bool {
    let first = &atoms[0].0;
    let is_string = first.is_inline && first.mode == Mode::Prose;
    let is_blank = |c: char| c.is_whitespace() || "\u{1}`".contains(c);
    let is_wrapped = (first.is_inline || first.mode == Mode::Prose)
        && piece.before.since_word == Some(Distance::Line)
        && text[piece.range.end..].trim_start_matches(is_blank).starts_with(char::is_lowercase);
    piece.edge() > Edge::Words
        && !(is_string || is_wrapped)
        && sides::is_closed(atoms)
        && atoms.iter().all(|(atom, _)| !matches!(atom.kind, AtomKind::Strange | AtomKind::Pi))
        && !marks::has_logarithm(formula.text())
}
