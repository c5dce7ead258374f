//! Aligned tables that `machin verify` can read: it skips `#` lines, and everything up to a `|`.

use std::borrow::Cow;
use std::io::IsTerminal;

use machin::Relation;
use num_traits::Signed;

use super::Row;
use crate::cli::terminal::{printable, uses_colour};

/// A longer cell is not allowed to widen its whole column.
const WIDEST_COLUMN: usize = 48;

/// A terminal is not flooded with the echo of a formula longer than this.
const LONGEST_ECHO: usize = 2000;

pub struct Table {
    widths: Vec<usize>,
    /// Leaves room for the `#` of the header.
    margin: &'static str,
    uses_colour: bool,
}

impl Table {
    pub fn fitting(titles: &[&str], rows: &[Row]) -> Self {
        let widths = titles.iter().map(|title| title.len()).collect();
        let margin = if titles.is_empty() { "" } else { "  " };
        let mut table = Self { widths, margin, uses_colour: uses_colour() };
        table.widen(rows);
        table
    }

    pub fn widen(&mut self, rows: &[Row]) {
        for row in rows {
            self.widths.resize(self.widths.len().max(row.cells.len()), 0);
            for (width, cell) in self.widths.iter_mut().zip(&row.cells) {
                *width = (*width).max(cell.chars().count().min(WIDEST_COLUMN));
            }
        }
    }

    pub fn header(&self, titles: &[&str], has_formula: bool) -> String {
        let titles = self.aligned(titles.iter().map(|&title| title.to_owned()), None);
        if has_formula {
            format!("# {titles} | formula")
        } else {
            format!("# {}", titles.trim_end())
        }
    }

    pub fn cells(&self, row: &Row) -> String {
        format!("{}{}", self.margin, self.aligned(row.cells.iter().cloned(), None))
    }

    /// What stands before the formula of `row`.
    pub fn label(&self, row: &Row, shows_cells: bool, is_first: bool) -> String {
        if shows_cells && !row.cells.is_empty() {
            let cells = self.aligned(row.cells.iter().map(|cell| inert(cell)), row.colour);
            return format!("{}{cells} | ", self.margin);
        }
        let name =
            row.fields.get("name").and_then(|name| name.as_str()).filter(|_| row.cells.is_empty());
        match name {
            Some(name) if could_be_a_claim(name) => format!("\"{}\": ", inert(name)),
            Some(name) if name.starts_with(char::is_alphanumeric) => format!("{}: ", inert(name)),
            // At the start of a line, other characters could mean a comment or another format.
            Some(name) => format!("_{}: ", inert(name)),
            // Its leading sign could be read as continuing the line before.
            None if !is_first && row.formula.as_ref().is_some_and(may_look_like_a_continuation) => {
                "| ".to_owned()
            }
            None => String::new(),
        }
    }

    fn aligned(&self, cells: impl Iterator<Item = String>, mut colour: Option<u8>) -> String {
        let padded = cells.zip(&self.widths).map(|(cell, &width)| {
            match colour.take().filter(|_| self.uses_colour) {
                Some(colour) => format!("\x1b[{colour}m{cell:<width$}\x1b[0m"),
                None => format!("{cell:<width$}"),
            }
        });
        padded.collect::<Vec<_>>().join("  ")
    }
}

fn may_look_like_a_continuation(formula: &Relation) -> bool {
    !formula.is_equation() && formula.summands()[0].coefficient().is_negative()
}

/// Users' text without the characters that would end a label.
fn inert(text: &str) -> String {
    printable(text).replace(['#', '%', '|', '=', '[', ']', '\\'], "_")
}

/// Quotes tell `machin verify` that such a label is only a name.
fn could_be_a_claim(name: &str) -> bool {
    let name = name.to_lowercase();
    let has_number = name.contains(|c: char| c.is_numeric() || c == '(');
    name.trim() == "pi"
        || name.contains(['π', '<'])
        || (has_number
            && ["pi", "tan", "cot", "tg", "atn", "arth", "argth", "arcth", "°", "deg"]
                .iter()
                .any(|part| name.contains(part)))
}

pub fn abridged_on_terminal(text: Cow<'_, str>, may_abridge: bool) -> Cow<'_, str> {
    if !may_abridge || text.len() <= LONGEST_ECHO || !std::io::stdout().is_terminal() {
        return text;
    }
    // A rendered formula is ASCII.
    format!(
        "{} ...{} more characters... {}",
        &text[..100],
        text.len() - 140,
        &text[text.len() - 40..]
    )
    .into()
}
