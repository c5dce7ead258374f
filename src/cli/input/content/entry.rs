//! The text of one formula, where it came from, and its verdict.

use machin::verify::{Verdict, verify};
use machin::{Formula, notation};
use num_rational::BigRational;

use super::problem::{Problem, quote};

/// A stretch of an entry's text that comes from one line.
struct Piece {
    start: usize,
    /// The file and line.
    place: String,
    /// What stands before it on that line.
    prefix: String,
}

pub struct Entry {
    source: String,
    pub name: Option<String>,
    /// A multiple of π that the file itself claims.
    pub claim: Option<BigRational>,
    /// Other statements of the formula in the same record, which must agree with it.
    pub restatement: Option<String>,
    text: String,
    pieces: Vec<Piece>,
}

pub struct Decided {
    pub source: String,
    pub name: Option<String>,
    pub formula: Formula,
    /// Whether the arctangents were written to the right of the equals sign.
    pub is_reversed: bool,
    pub verdict: Verdict,
}

impl Entry {
    pub fn new(source: &str) -> Self {
        Self {
            source: source.to_owned(),
            name: None,
            claim: None,
            restatement: None,
            text: String::new(),
            pieces: Vec::new(),
        }
    }

    pub fn whole(source: &str, text: &str) -> Self {
        let mut entry = Self::new(source);
        entry.push(source, "", text);
        entry
    }

    /// Appends `text`, which follows `prefix` on the line at `place`.
    pub fn push(&mut self, place: &str, prefix: &str, text: &str) {
        if !self.pieces.is_empty() {
            self.text.push('\n');
        }
        self.pieces.push(Piece {
            start: self.text.len(),
            place: place.to_owned(),
            prefix: prefix.to_owned(),
        });
        self.text += text;
    }

    /// Puts a plus sign between what is here and the next piece.
    pub fn push_plus(&mut self) {
        self.text += "\n+";
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn line_count(&self) -> usize {
        self.pieces.len()
    }

    pub fn is_readable(&self) -> bool {
        notation::parse(&self.text).is_ok()
    }

    /// The formula must meet its own claim, then the file's, then `pinned`. The verdict is on the
    /// first claim that it fails.
    pub fn decide(self, pinned: Option<&BigRational>) -> Result<Decided, Problem> {
        let locate = |error: machin::Error| self.locate(&error);
        let (mut formula, is_reversed) = notation::parse_sides(&self.text).map_err(locate)?;
        let disagrees = |text: &String| {
            notation::parse(text).map_or(true, |other| other.terms() != formula.terms())
        };
        if self.restatement.as_ref().is_some_and(disagrees) {
            return Err(Problem::new(&self.source, "`formula` and `terms` do not say the same"));
        }
        let mut verdict: Option<Verdict> = None;
        for claim in self.claim.iter().chain(pinned) {
            match formula.pi_multiple() {
                Some(own) if own == *claim => continue,
                Some(_) => {
                    verdict =
                        Some(verify(&formula).map_err(locate)?).filter(|verdict| !verdict.holds())
                }
                None => {}
            }
            if verdict.is_some() {
                break;
            }
            formula = formula.claiming(claim).map_err(locate)?;
        }
        let verdict = verdict.map_or_else(|| verify(&formula), Ok).map_err(locate)?;
        Ok(Decided { source: self.source, name: self.name, formula, is_reversed, verdict })
    }

    fn locate(&self, error: &machin::Error) -> Problem {
        let problem = Problem::new(&self.source, error);
        let Some(offset) = error.offset() else { return problem };
        let Some(piece) = self.pieces.iter().rfind(|piece| piece.start <= offset) else {
            return problem;
        };
        let own = self.text[piece.start..].split('\n').next().unwrap_or_default();
        let line = format!("{}{own}", piece.prefix);
        let offset = piece.prefix.len() + (offset - piece.start).min(own.len());
        problem.at(
            format!("{}:{}", piece.place, line[..offset].chars().count() + 1),
            quote(&line, offset),
        )
    }
}
