//! Jupyter notebooks: the source of their cells is one passage, and their outputs are passed over.

use std::ops::Range;

use serde_json::value::RawValue;

use super::html::Page;
use super::json::members;
use super::markdown;
use crate::read::account::Books;
use crate::read::document::Language;
use crate::read::document::delimiters::Dialect;
use crate::read::excerpt::Excerpt;
use crate::read::passage::{CellLine, Passage};
use crate::read::source::Source;
use crate::read::{Item, Problem};

/// The text of all cells, with a line end after each.
struct NotebookText<'a> {
    file: &'a Passage,
    text: String,
    lines: Vec<CellLine>,
    /// Each with whether it is code.
    ranges: Vec<(Range<usize>, bool)>,
}

pub fn begins(lines: &[&str]) -> bool {
    let has_key = |line: &&str| line.contains("\"cell_type\":") || line.contains("\"nbformat\":");
    lines.first().is_some_and(|first| first.starts_with('{')) && lines.iter().any(has_key)
}

pub fn read(source: &mut Source<'_>, books: &mut Books<'_>) {
    let file = source.passage(usize::MAX);
    let mut cells =
        NotebookText { file: &file, text: String::new(), lines: Vec::new(), ranges: Vec::new() };
    let checked = serde_json::from_str::<&RawValue>(&file.text).map_err(|error| error.to_string());
    if let Err(cause) = checked.and_then(|notebook| cells.take_notebook(notebook.get())) {
        let problem = Problem::new(&file.name, format!("this is not a valid notebook: {cause}"));
        return books.report(Item::Problem(problem));
    }
    let NotebookText { text, lines, ranges, .. } = cells;
    let language = language(&file.text).or_else(|| Language::named("python"));
    books.settle(Passage::of_cells(file.name.clone(), text, lines), |text, ledger| {
        let mut page = Page::new(text, Dialect::Markdown, ledger);
        for (range, is_code) in ranges {
            if is_code {
                page.ledger.cover(range.clone());
                page.flow.add_code(Excerpt::of(text, range), language);
            } else {
                markdown::walk(&mut page, range);
            }
        }
        page.finish();
    });
}

/// The values under any of `keys`, if `object` is one.
fn values<'a>(object: &'a str, keys: &[&str]) -> Vec<&'a str> {
    let all = members(object).ok().flatten().unwrap_or_default().into_iter();
    all.filter(|(key, _)| keys.contains(&key.as_str())).map(|(_, value)| value.get()).collect()
}

/// The items of an array, or else the value itself.
fn items(value: &str) -> Vec<&str> {
    let array = serde_json::from_str::<Vec<&RawValue>>(value);
    array.map_or(vec![value], |items| items.into_iter().map(RawValue::get).collect())
}

fn language(notebook: &str) -> Option<&'static Language> {
    let metadata = *values(notebook, &["metadata"]).first()?;
    let kernels = values(metadata, &["kernelspec", "language_info"]).into_iter();
    let mut names = kernels.flat_map(|kernel| values(kernel, &["language", "name"]));
    names.find_map(|name| Language::named(name.trim_matches('"')))
}

impl NotebookText<'_> {
    /// Before version 4 of the format, the cells were in worksheets, and code was `input`.
    fn take_notebook(&mut self, notebook: &str) -> Result<(), String> {
        let sheets =
            values(notebook, &["worksheets"]).into_iter().flat_map(items).chain([notebook]);
        let lists: Vec<&str> = sheets.flat_map(|sheet| values(sheet, &["cells"])).collect();
        if lists.is_empty() {
            return Err("it has no `cells`".to_owned());
        }
        lists.into_iter().flat_map(items).try_for_each(|cell| self.take_cell(cell))
    }

    fn take_cell(&mut self, cell: &str) -> Result<(), String> {
        let (start, first_line, number) =
            (self.text.len(), self.lines.len(), self.ranges.len() + 1);
        let sources = values(cell, &["source", "input"]);
        if sources.is_empty() {
            return Err(format!("cell {number} has no `source`"));
        }
        let mut is_at_line_start = true;
        for written in sources.into_iter().flat_map(items) {
            let text: String = serde_json::from_str(written)
                .map_err(|_| format!("the source of cell {number} is not text"))?;
            let in_file = self.file.line(written.as_ptr().addr() - self.file.text.as_ptr().addr());
            for line in text.replace("\r\n", "\n").split_inclusive('\n') {
                if std::mem::replace(&mut is_at_line_start, line.ends_with('\n')) {
                    let in_cell = self.lines.len() - first_line + 1;
                    self.lines.push(CellLine { in_file, cell: number, in_cell });
                }
                self.text += line;
            }
        }
        if !is_at_line_start {
            self.text.push('\n');
        }
        self.ranges.push((start..self.text.len(), values(cell, &["cell_type"]) == ["\"code\""]));
        Ok(())
    }
}
