//! The encyclopedia's `.pi` files: a YAML block between `--` lines, then one term of π a line.

use num_rational::BigRational;
use num_traits::One;

use super::lines::Line;
use super::{Entries, Entry, Problem};

fn is_fence(line: &str) -> bool {
    matches!(line.trim(), "--" | "---")
}

pub fn has_header(text: &str) -> bool {
    let mut content =
        text.lines().filter(|line| Line::new(line).is_some_and(|_| !line.trim().is_empty()));
    content.next().is_some_and(is_fence)
}

pub fn read(text: &str, name: &str) -> Entries {
    let mut entry = Entry::new(name);
    entry.claim = Some(BigRational::one());
    let mut fences_left = if has_header(text) { 2 } else { 0 };
    for (index, raw) in text.lines().enumerate() {
        if fences_left > 0 {
            fences_left -= usize::from(is_fence(raw));
            if let Some(title) = raw.strip_prefix("name:") {
                entry.name = Some(title.trim().trim_matches('"').to_owned());
            }
        } else if let Some(line) = Line::new(raw).filter(|line| !line.body.is_empty()) {
            if entry.line_count() > 0 {
                entry.push_plus();
            }
            entry.push(&format!("{name}:{}", index + 1), line.prefix, line.body);
        }
    }
    match (fences_left, entry.line_count()) {
        (1.., _) => vec![Err(Problem::new(name, "the header has no closing `--` line"))],
        (_, 0) => Vec::new(),
        _ => vec![Ok(entry)],
    }
}
