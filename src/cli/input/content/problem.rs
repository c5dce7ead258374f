//! Input that could not be read or decided, and where.

use std::fmt;

/// How many characters of a long line are shown on each side of the caret.
const CONTEXT: usize = 50;

#[derive(Debug)]
pub struct Problem {
    pub source: String,
    pub message: String,
    /// The file, line and column, if the problem is at one character.
    place: Option<String>,
    quotation: Option<String>,
    is_empty_input: bool,
}

impl Problem {
    pub fn new(source: &str, message: impl ToString) -> Self {
        Self {
            source: source.to_owned(),
            message: message.to_string(),
            place: None,
            quotation: None,
            is_empty_input: false,
        }
    }

    pub fn empty(source: &str) -> Self {
        Self { is_empty_input: true, ..Self::new(source, "there is no formula in this input") }
    }

    pub fn at(self, place: String, quotation: String) -> Self {
        Self { place: Some(place), quotation: Some(quotation), ..self }
    }

    pub fn is_empty_input(&self) -> bool {
        self.is_empty_input
    }

    /// The place and the cause, on one line.
    pub fn summary(&self) -> String {
        format!("{}: {}", self.place.as_ref().unwrap_or(&self.source), self.message)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.summary().replace(char::is_control, " "))?;
        self.quotation.iter().try_for_each(|quotation| write!(out, "\n{quotation}"))
    }
}

impl std::error::Error for Problem {}

/// The part of `line` around the byte at `offset`, and a line with a caret under that byte.
pub fn quote(line: &str, offset: usize) -> String {
    let (before, after) = line.split_at(offset.min(line.len()));
    let start = before.char_indices().rev().nth(CONTEXT).map_or(0, |(start, _)| start);
    let end = after.char_indices().nth(CONTEXT).map_or(after.len(), |(end, _)| end);
    let lead = format!("{}{}", if start > 0 { "..." } else { "" }, &before[start..]);
    let shown = format!("{lead}{}{}", &after[..end], if end < after.len() { "..." } else { "" });
    format!(
        "    {}\n    {}^",
        shown.replace(char::is_control, " "),
        " ".repeat(lead.chars().count())
    )
}
