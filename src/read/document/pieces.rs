//! Joins atoms into pieces of mathematics. A piece goes on across a line end, a `\\` or a change of
//! markup wherever an operator stands on either side.

use std::ops::Range;

use super::atoms::{Atom, AtomKind, Break};
use super::segment::Mode;
use crate::read::joining::{Doubt, Join, Seam, Tip};

/// Far more than the most terms of a formula need.
pub const MOST_ATOMS: usize = 100_000;

/// How far apart two stretches of mathematics are.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Distance {
    #[default]
    Touch,
    Cell,
    Row,
    Line,
    Paragraph,
}

/// What is next to one end of a piece.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edge {
    Words,
    /// A cell's border, or a colon.
    Field,
    #[default]
    Line,
}

/// The breaks between two stretches of mathematics.
#[derive(Clone, Copy, Default)]
pub struct Breaks {
    pub distance: Distance,
    /// Whether it has words or punctuation, which nothing joins across.
    pub is_cut: bool,
    /// What it is to the piece before it, and to the piece after it.
    closing: Option<Edge>,
    pub opening: Option<Edge>,
    /// How far back its last word is, unless punctuation follows that.
    pub since_word: Option<Distance>,
}

impl Breaks {
    fn add(&mut self, kind: Break) {
        let (distance, edge) = match kind {
            Break::Glue | Break::Touch => return,
            Break::Cell => (Distance::Cell, Edge::Field),
            Break::Row => (Distance::Row, Edge::Field),
            Break::Newline | Break::Block => (Distance::Line, Edge::Line),
            Break::Paragraph => (Distance::Paragraph, Edge::Line),
            Break::Label => (Distance::Touch, Edge::Field),
            Break::Stop | Break::Word => (Distance::Touch, Edge::Words),
        };
        self.distance = self.distance.max(distance);
        self.is_cut |= matches!(kind, Break::Label | Break::Stop | Break::Word);
        self.closing = self.closing.or((kind != Break::Stop).then_some(edge));
        self.opening = Some(edge);
        self.since_word = match kind {
            Break::Word => Some(Distance::Touch),
            Break::Stop | Break::Label => None,
            _ => self.since_word.map(|since| since.max(distance)),
        };
    }

    pub fn ends_with_word(&self) -> bool {
        self.since_word == Some(Distance::Touch)
    }
}

#[derive(Default)]
pub struct Piece {
    /// Each with whether the text since the atom before can be copied as it is.
    pub atoms: Vec<(Atom, bool)>,
    pub range: Range<usize>,
    pub before: Breaks,
    pub closing: Option<Edge>,
    pub has_equals: bool,
    first_row_has_equals: bool,
    pub has_mark: bool,
    /// Whether it has π or an arctangent.
    has_angle: bool,
    has_variable: bool,
    rows: usize,
    pub doubt: Option<Doubt>,
}

impl Piece {
    fn push(&mut self, atom: Atom, is_direct: bool) {
        self.range =
            if self.atoms.is_empty() { atom.range.start } else { self.range.start }..atom.range.end;
        self.has_equals |= atom.kind == AtomKind::Equals;
        self.first_row_has_equals |= atom.kind == AtomKind::Equals && self.rows == 0;
        self.has_mark |= atom.is_mark;
        self.has_angle |= atom.is_mark || matches!(atom.kind, AtomKind::Pi | AtomKind::Arctangent);
        self.has_variable |= atom.kind == AtomKind::Variable;
        if self.atoms.len() <= MOST_ATOMS {
            self.atoms.push((atom, is_direct));
        }
    }

    fn absorb(&mut self, next: Self) {
        self.rows += usize::from(next.before.distance >= Distance::Row);
        let (has_equals, rows) = (self.first_row_has_equals, self.rows);
        next.atoms.into_iter().for_each(|(atom, is_direct)| self.push(atom, is_direct));
        self.first_row_has_equals = has_equals || (rows == 0 && next.first_row_has_equals);
        (self.range.end, self.rows) = (next.range.end, rows + next.rows);
        self.has_mark |= next.has_mark;
        self.doubt = self.doubt.or(next.doubt);
    }

    /// The kind of the atom that is `index` from the end.
    fn kind_from_end(&self, index: usize) -> Option<AtomKind> {
        self.atoms.iter().rev().nth(index).map(|(atom, _)| atom.kind)
    }

    fn first(&self) -> Option<&Atom> {
        self.atoms.first().map(|(atom, _)| atom)
    }
}

pub fn join(text: &str, atoms: impl Iterator<Item = Atom>) -> impl Iterator<Item = Piece> {
    let certain = merged(runs(atoms), must_continue);
    merged(certain, move |piece, next| continues_with_sign(text, piece, next))
}

/// The atoms between breaks. The last run is empty, and has the gap at the document's end.
fn runs(atoms: impl Iterator<Item = Atom>) -> impl Iterator<Item = Piece> {
    let mut atoms = atoms.peekable();
    let mut has_ended = false;
    std::iter::from_fn(move || {
        let (mut run, mut is_direct) = (Piece::default(), false);
        let goes_on = |atom: &Atom, run: &Piece| match atom.kind {
            AtomKind::Break(kind) => kind == Break::Glue || run.atoms.is_empty(),
            _ => true,
        };
        while let Some(atom) = atoms.next_if(|atom| goes_on(atom, &run)) {
            let was_direct =
                std::mem::replace(&mut is_direct, !matches!(atom.kind, AtomKind::Break(_)));
            match atom.kind {
                AtomKind::Break(kind) => run.before.add(kind),
                _ => run.push(atom, was_direct),
            }
        }
        (!std::mem::replace(&mut has_ended, run.atoms.is_empty())).then_some(run)
    })
}

fn merged(
    pieces: impl Iterator<Item = Piece>,
    mut continues: impl FnMut(&Piece, &mut Piece) -> bool,
) -> impl Iterator<Item = Piece> {
    let mut pieces = pieces.fuse().peekable();
    std::iter::from_fn(move || {
        let mut piece = pieces.next()?;
        while let Some(next) = pieces.peek_mut() {
            if next.before.is_cut || next.atoms.is_empty() || !continues(&piece, next) {
                piece.closing = next.before.closing.or(next.atoms.is_empty().then_some(Edge::Line));
                break;
            }
            piece.absorb(pieces.next()?);
        }
        Some(piece)
    })
}

fn tip(kind: AtomKind) -> Tip {
    match kind {
        AtomKind::Equals => Tip::Equals,
        AtomKind::Plus => Tip::Plus,
        AtomKind::Minus => Tip::Minus,
        AtomKind::Operator | AtomKind::Script => Tip::Operator,
        AtomKind::Arctangent | AtomKind::Function => Tip::Opening,
        _ => Tip::Operand,
    }
}

fn seam(piece: &Piece, next: &Piece) -> Option<Seam> {
    let (last, first) = (piece.kind_from_end(0)?, next.first()?);
    let is_within_display = next.before.distance <= Distance::Row;
    Some(Seam {
        last: tip(last),
        first: if first.kind == AtomKind::Suffix { Tip::Operator } else { tip(first.kind) },
        are_equations: piece.has_equals && next.first_row_has_equals && !first.is_in_multline,
        are_cells: first.mode != Mode::Math && piece.first()?.kind == AtomKind::Equals,
        is_within_display,
    })
}

/// Whether one of the two would be incomplete by itself, and the layout lets it reach the other.
fn must_continue(piece: &Piece, next: &mut Piece) -> bool {
    let Some(seam) = seam(piece, next) else { return false };
    let (distance, is_math) = (next.before.distance, next.atoms[0].0.mode == Mode::Math);
    if seam.join() != Join::Needed {
        return is_cut_from_its_coefficient(piece, next);
    }
    // A dash fills a cell that has no value.
    let is_dash = seam.last == Tip::Minus && piece.atoms.len() == 1 && distance != Distance::Touch;
    let reaches = match distance {
        _ if seam.first == Tip::Equals => true,
        _ if !is_math && (is_dash || is_another_statement(piece, next)) => false,
        Distance::Paragraph => {
            !seam.are_equations && piece.kind_from_end(0).is_some_and(AtomKind::is_infix)
        }
        _ => true,
    };
    if reaches && seam.repeats_a_sign() && distance >= Distance::Row {
        next.doubt = Some(Doubt::RepeatedSign);
    }
    reaches
}

/// Whether `piece` is a line such as `import *` or `i++`, which has no part in the equation below it.
fn is_another_statement(piece: &Piece, next: &Piece) -> bool {
    piece.has_variable
        && !(piece.has_angle || piece.has_equals)
        && next.has_equals
        && next.before.distance >= Distance::Line
}

/// Whether the number that ends `piece` multiplies what begins `next`.
fn is_cut_from_its_coefficient(piece: &Piece, next: &Piece) -> bool {
    let (distance, first) = (next.before.distance, &next.atoms[0].0);
    let is_math = first.mode == Mode::Math;
    let follows_words = piece.before.ends_with_word() && piece.atoms[0].0.mode == Mode::Prose;
    let is_coefficient = match piece.kind_from_end(1) {
        Some(AtomKind::Plus | AtomKind::Minus) => distance < Distance::Paragraph,
        Some(AtomKind::Equals) => distance < Distance::Paragraph && !next.has_equals,
        Some(_) => false,
        None => follows_words && distance == Distance::Line && !is_math,
    };
    // `= 0 \quad (3)` has an equation number.
    let is_factor = match first.kind {
        AtomKind::Arctangent | AtomKind::Pi | AtomKind::Open(_) => next.has_angle,
        kind => kind == AtomKind::Function,
    };
    let are_two_equations = piece.has_equals && next.has_equals && distance > Distance::Row;
    let is_new_display = is_math && distance == Distance::Line;
    piece.kind_from_end(0) == Some(AtomKind::Number)
        && is_coefficient
        && is_factor
        && !(are_two_equations || is_new_display)
}

/// A sign continues whatever mathematics comes directly before it, but not a label.
fn continues_with_sign(text: &str, piece: &Piece, next: &Piece) -> bool {
    if seam(piece, next).is_none_or(|seam| seam.join() != Join::BySign) {
        return false;
    }
    let first = &next.atoms[0].0;
    let is_label = !piece.has_angle && !piece.has_equals && !piece.has_variable;
    match next.before.distance {
        Distance::Touch | Distance::Row if first.kind == AtomKind::Plus || first.is_in_multline => {
            true
        }
        Distance::Touch | Distance::Row => {
            let is_in_prose = piece.atoms[0].0.mode == Mode::Prose;
            let is_number = is_label && text[piece.range.clone()].starts_with('(');
            !(is_number || (is_in_prose && !piece.has_angle))
        }
        Distance::Paragraph if first.mode != Mode::Math || first.is_inline => false,
        Distance::Cell if piece.has_variable || next.has_variable => false,
        _ => {
            !is_label && !is_another_statement(piece, next) && (next.has_angle || next.has_variable)
        }
    }
}
