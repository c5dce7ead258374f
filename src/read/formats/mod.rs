//! One file a format. Each finds the claims, comments and prose of its input, and enters them in a
//! ledger, which reports whatever is left.

pub mod csv;
mod fields;
mod html;
pub mod json;
mod latex;
pub mod line;
mod lines;
mod markdown;
mod mathml;
pub mod notebook;
pub mod pi_file;
mod wiki;

use super::Format;
use super::account::Books;
use super::document::delimiters::Dialect;
use super::document::{Flow, Language};
use super::entities;
use super::excerpt::Excerpt;
use super::source::Source;

pub fn read(format: Format, source: &mut Source<'_>, books: &mut Books<'_>) {
    source.hides_fences = !format.is_document();
    match format {
        Format::Lines => lines::read(source, books),
        Format::Pi => pi_file::read(source, books),
        Format::Csv => csv::read(source, books),
        Format::Json => json::read(source, books),
        Format::Latex => books.settle(source.passage(usize::MAX), latex::read),
        Format::Markdown => books.settle(source.passage(usize::MAX), markdown::read),
        Format::Html => books.settle(source.passage(usize::MAX), html::read),
        Format::Notebook => notebook::read(source, books),
        Format::Text => read_whole(source, books, |flow, text| flow.add_plain(&text)),
        Format::Code => {
            let language = Language::named(&source.extension()).unwrap_or(Language::UNKNOWN);
            read_whole(source, books, |flow, text| flow.add_code(text, Some(language)));
        }
    }
}

/// For a document that is all of one kind.
fn read_whole(
    source: &mut Source<'_>,
    books: &mut Books<'_>,
    add: impl FnOnce(&mut Flow, Excerpt),
) {
    books.settle(source.passage(usize::MAX), |text, ledger| {
        let mut flow = Flow::new(Dialect::Plain, text.len());
        add(&mut flow, entities::decoded(text, 0..text.len()));
        ledger.cover(0..text.len());
        ledger.read(&flow.finish());
    });
}
