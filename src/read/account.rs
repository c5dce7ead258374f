//! The one check that nothing is passed over: every arctangent of a passage must lie within a
//! claim, a problem, a comment or a skip. Any other is a problem itself.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use super::claim::Claim;
use super::document::{self, Document, Finding};
use super::excerpt::Excerpt;
use super::item::{Item, Reason, Skip};
use super::marks;
use super::passage::Passage;
use super::problem::Problem;

const UNREAD: &str = "this arctangent stands where no formula is read, so it could hide a claim; \
    give it a line of its own, or make it a comment";

/// Where the items of one input go.
pub struct Books<'a> {
    is_strict: bool,
    take: &'a mut dyn FnMut(Item) -> ControlFlow<()>,
    is_open: bool,
}

impl<'a> Books<'a> {
    pub fn new(is_strict: bool, take: &'a mut dyn FnMut(Item) -> ControlFlow<()>) -> Self {
        Self { is_strict, take, is_open: true }
    }

    /// Whether more items are wanted.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn report(&mut self, item: Item) {
        self.is_open = self.is_open && (self.take)(item).is_continue();
    }

    /// Lets `read` enter what it finds in `passage`, then reports that, and all that it left out.
    pub fn settle(&mut self, passage: Passage, read: impl FnOnce(&str, &mut Ledger)) {
        let passage = Arc::new(passage);
        let mut ledger = Ledger {
            passage: Arc::clone(&passage),
            is_strict: self.is_strict,
            covered: Vec::new(),
            items: Vec::new(),
        };
        read(&passage.text, &mut ledger);
        for offset in unaccounted(&passage.text, std::mem::take(&mut ledger.covered)) {
            ledger.problem(offset, UNREAD);
        }
        ledger.items.sort_by_key(|&(offset, _)| offset);
        ledger.items.into_iter().for_each(|(_, item)| self.report(item));
    }
}

/// What has been made of each part of one passage.
pub struct Ledger {
    passage: Arc<Passage>,
    is_strict: bool,
    covered: Vec<Range<usize>>,
    items: Vec<(usize, Item)>,
}

impl Ledger {
    /// Enters `range` as a comment, or as copied into a claim or a document.
    pub fn cover(&mut self, range: Range<usize>) {
        self.covered.push(range);
    }

    /// A claim with this text, still to be [entered](Self::enter).
    pub fn draft(&self, text: Excerpt) -> Claim {
        Claim::new(Arc::clone(&self.passage), text, self.is_strict)
    }

    pub fn enter(&mut self, claim: Claim) {
        self.items.push((claim.start(), Item::Claim(claim)));
    }

    pub fn place(&self, offset: usize) -> String {
        self.passage.place(offset)
    }

    pub fn problem(&mut self, offset: usize, message: impl ToString) {
        let problem = Problem::new(&self.place(offset), message).at(&self.passage, offset);
        self.items.push((offset, Item::Problem(problem)));
    }

    /// Enters the whole passage as unreadable.
    pub fn refuse(&mut self, source: &str, message: impl ToString) {
        self.cover(0..self.passage.text.len());
        self.items.push((0, Item::Problem(Problem::new(source, message))));
    }

    pub fn is_strict(&self) -> bool {
        self.is_strict
    }

    pub fn skip(&mut self, offset: usize, reason: Reason) {
        match reason.refusal().filter(|_| self.is_strict) {
            Some(message) => self.problem(offset, message),
            None => {
                self.items.push((offset, Item::Skip(Skip { place: self.place(offset), reason })))
            }
        }
    }

    /// Enters the equations of `document`. Markup can hide an arctangent from the passage's own
    /// text, so the document's is checked as well.
    pub fn read(&mut self, document: &Document) {
        let text = document.text();
        document.problems.iter().for_each(|(origin, cause)| self.problem(*origin, cause));
        let mut covered = Vec::new();
        for (range, finding) in document::findings(document) {
            let offset = text.origin(range.start);
            covered.push(range);
            match finding {
                Finding::Claim(excerpt, setting) => self.enter(self.draft(excerpt).with(setting)),
                Finding::Problem(message) => self.problem(offset, message),
                Finding::Nothing => {}
                Finding::Skip(reason) => self.skip(offset, reason),
            }
        }
        for offset in unaccounted(text.text(), covered) {
            self.problem(text.origin(offset), UNREAD);
        }
    }
}

/// The first arctangent in each stretch of `text` that is outside all of `covered`.
fn unaccounted(text: &str, mut covered: Vec<Range<usize>>) -> Vec<usize> {
    covered.sort_unstable_by_key(|range| range.start);
    covered.push(text.len()..text.len());
    let (mut start, mut found) = (0, Vec::new());
    for range in covered {
        if start < range.start {
            found.extend(marks::arctangents(&text[start..range.start]).next().map(|at| start + at));
        }
        start = start.max(range.end);
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_uncovered_stretch_reports_its_first_arctangent() {
        assert_eq!(unaccounted("atan(1) atan(2) atan(3) atan(4)", vec![8..15, 8..9]), [0, 16]);
    }
}
