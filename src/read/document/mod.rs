//! Documents, whatever their markup: prose, code and mathematics, cut into equations.
//!
//! A format feeds a [`Flow`], which finds the TeX in prose, the prose in a `program`, and expands
//! macros. The text is then classified into `atoms`, those are joined into `pieces` of mathematics, and `equations` says
//! what each piece is.

pub mod address;
mod atoms;
mod brackets;
mod decimal;
pub mod delimiters;
mod equations;
mod flow;
mod language;
mod macros;
mod pieces;
pub mod plain;
mod program;
mod prose;
mod segment;
mod sides;
mod strings;

use std::ops::Range;

pub use equations::Finding;
pub use flow::{Flow, UNCLOSED};
pub use language::Language;
pub use segment::{Document, Mode};

use super::excerpt::Excerpt;
use delimiters::Dialect;

impl Document {
    /// One paragraph, such as a note in a table.
    pub fn of_prose(text: &Excerpt) -> Self {
        let mut flow = Flow::new(Dialect::Plain, text.len());
        flow.block().append(text, 0..text.len());
        flow.finish()
    }
}

/// What is in the document, each with its range of the document's text.
pub fn findings(document: &Document) -> Vec<(Range<usize>, Finding)> {
    let text = document.text();
    let mut open_remarks = 0;
    let atoms = document.segments().iter().flat_map(|segment| {
        if segment.border == segment::Border::Paragraph {
            open_remarks = 0;
        }
        let mut atoms = atoms::of(text.text(), segment);
        prose::find_words(text.text(), &mut atoms);
        brackets::resolve(text.text(), &mut atoms, &mut open_remarks);
        prose::settle_words(text.text(), &mut atoms);
        atoms
    });
    equations::find(text, pieces::join(text.text(), atoms))
}
