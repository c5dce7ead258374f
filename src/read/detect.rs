//! Which format an input has.

use super::formats::{csv, json, pi_file};
use super::source::{Source, is_fence};
use crate::notation::parse_relation;

/// The format is told from this many lines.
const HEAD: usize = 100;

/// A kind of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One formula a line.
    Lines,
    /// One formula for π, a term a line, as machin-like.org stores them.
    Pi,
    /// A table with a `formula` column.
    Csv,
    /// Objects or strings, one after another or in arrays.
    Json,
    /// A LaTeX document.
    Latex,
    /// A Markdown document.
    Markdown,
    /// A document in HTML or in wiki markup.
    Html,
}

impl Format {
    /// Whether it may hold any text, and not only formulas.
    pub fn is_document(self) -> bool {
        matches!(self, Self::Latex | Self::Markdown | Self::Html)
    }
}

pub fn format(source: &mut Source<'_>) -> Format {
    let name = source.name.to_lowercase();
    let named = match name.rsplit_once('.').map_or("", |(_, extension)| extension) {
        "pi" => return Format::Pi,
        "tex" | "ltx" | "latex" => Some(Format::Latex),
        "md" | "markdown" | "mdx" | "rmd" | "qmd" => Some(Format::Markdown),
        "html" | "htm" | "xhtml" | "wiki" | "mediawiki" => Some(Format::Html),
        _ => None,
    };
    let start = |line: &str| line.chars().take(csv::LONGEST_HEADER).collect::<String>();
    let head: Vec<String> = (0..HEAD).map_while(|ahead| source.peek(ahead).map(start)).collect();
    let unfenced: Vec<&str> =
        head.iter().map(|line| if is_fence(line) { "" } else { line.as_str() }).collect();
    // What `machin` printed is read back under any name.
    let first = head.first().map_or("", String::as_str);
    if first.starts_with("{\"") {
        return Format::Json;
    } else if !first.contains(' ') && first.contains(',') && csv::has_header(&[first]) {
        return Format::Csv;
    }
    let is_table = name.ends_with(".csv") || name.ends_with(".tsv");
    match named.or_else(|| document(&head).filter(|_| !is_table && !json::begins(&unfenced))) {
        Some(format) if named.is_some() || first.trim() != "--" => format,
        _ if pi_file::has_header(&unfenced) => Format::Pi,
        _ if json::begins(&unfenced) || json::has_objects(&unfenced) => Format::Json,
        _ if csv::has_header(&unfenced) || (is_table && csv::lacks_header(&unfenced)) => {
            Format::Csv
        }
        _ => Format::Lines,
    }
}

/// A document forgives more than a file of formulas does, so it takes clear signs to be one.
fn document(head: &[String]) -> Option<Format> {
    const LATEX: [&str; 8] = [
        "\\documentclass",
        "\\begin{document}",
        "\\usepackage",
        "\\section",
        "\\newcommand",
        "\\def\\",
        "\\DeclareMathOperator",
        "\\item",
    ];
    const HTML: [&str; 9] =
        ["<!doctype html", "<html", "<body", "<p>", "<div", "<math", "<sup>", "<li>", "[math]"];
    let lines = || head.iter().map(|line| line.trim()).filter(|line| !line.starts_with(['#', '%']));
    let uncommented = || lines().filter_map(|line| line.split(" # ").next());
    let has =
        |signs: &[&str]| uncommented().any(|line| signs.iter().any(|sign| line.contains(sign)));
    let is_table_rule = |line: &str| {
        line.contains("--") && line.contains('|') && line.chars().all(|c| "|-: ".contains(c))
    };
    let is_html = |line: &str| HTML.iter().any(|tag| line.to_lowercase().contains(tag));
    let has_prose =
        uncommented().any(is_sentence) && !csv::has_header(&lines().collect::<Vec<_>>());
    let has_blocks = head.iter().any(|line| is_fence(line) || line.starts_with("## "));

    if lines().any(|line| LATEX.iter().any(|command| line.starts_with(command))) {
        Some(Format::Latex)
    } else if lines().any(is_table_rule) || (has_prose && has_blocks) {
        Some(Format::Markdown)
    } else if uncommented().any(is_html) && !csv::has_header(&lines().collect::<Vec<_>>()) {
        Some(Format::Html)
    } else if has_prose && has(&["\\begin{", "\\[", "\\("]) {
        Some(Format::Latex)
    } else {
        (has_prose && has(&["$", "`", "]("])).then_some(Format::Markdown)
    }
}

/// Whether the line begins with words, and those are no label.
fn is_sentence(line: &str) -> bool {
    let is_word = |word: &&str| word.trim_end_matches([',', '.']).chars().all(char::is_alphabetic);
    let before_mathematics = line.split(['=', '[', '\\', '$', '`']).next().unwrap_or_default();
    line.split_whitespace().take_while(is_word).filter(|word| word.len() > 1).count() >= 2
        && !before_mathematics.contains([':', '|'])
        && parse_relation(line).is_err()
}
