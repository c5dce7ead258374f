//! Plain files: one formula a line, with comments, labels and continuation lines.

use machin::notation::{is_blank, parse};
use machin::verify::verify;

use super::{Entries, Entry};

const SIGNS: [char; 5] = ['+', '-', '−', '–', '—'];
const OTHER_OPERATORS: [char; 7] = ['=', '*', '/', '^', '·', '×', '⋅'];

/// A formula on more lines than this is not proved again and again to see if it is finished.
const MOST_LINES_RECHECKED: usize = 64;

/// A line without its comment.
pub struct Line<'a> {
    /// The indentation and the label.
    pub prefix: &'a str,
    pub body: &'a str,
    has_label: bool,
    name: Option<&'a str>,
}

impl<'a> Line<'a> {
    /// None for a line that is only a comment.
    pub fn new(line: &'a str) -> Option<Self> {
        let is_tex_comment = |&(at, _): &(usize, &str)| {
            line[..at].chars().next_back().is_none_or(char::is_whitespace)
        };
        let tex_comment = line.match_indices('%').find(is_tex_comment).map(|(at, _)| at);
        let end = line.find('#').into_iter().chain(tex_comment).min().unwrap_or(line.len());
        if (end < line.len() && line[..end].trim().is_empty())
            || line.trim_start().starts_with("//")
        {
            return None;
        }
        let line = &line[..end];
        // A label never holds a formula, so none can hide in one.
        let head = &line[..line.find(['=', '[', '\\']).unwrap_or(line.len())];
        let is_lone_colon = |&(at, _): &(usize, &str)| {
            !head[..at].ends_with(':') && !line[at + 1..].starts_with([':', '='])
        };
        let colon = head.rmatch_indices(':').find(is_lone_colon).map(|(at, _)| at);
        let label_end = head.rfind('|').or(colon).filter(|&at| parse(&head[..at]).is_err());
        let rest = label_end.map_or(line, |at| &line[at + 1..]).trim_start();
        let name = label_end
            .filter(|_| label_end == colon)
            .map(|at| line[..at].trim())
            .filter(|name| !name.is_empty());
        Some(Self {
            prefix: &line[..line.len() - rest.len()],
            body: rest.trim_end(),
            has_label: label_end.is_some(),
            name,
        })
    }

    fn indentation(&self) -> usize {
        self.prefix.chars().take_while(|character| character.is_whitespace()).count()
    }
}

/// The formula being read.
struct Open {
    entry: Entry,
    indentation: usize,
    has_equals: bool,
    awaits_more: bool,
}

pub fn read(text: &str, name: &str) -> Entries {
    let mut entries = Vec::new();
    let mut open: Option<Open> = None;
    for (index, line) in text.lines().enumerate() {
        let Some(line) = Line::new(line) else { continue };
        let is_empty = is_blank(line.body);
        let ends_formula = |open: &mut Open| {
            let awaits_formula = is_blank(open.entry.text());
            line.has_label || (!awaits_formula && (is_empty || !continues(open, &line)))
        };
        entries.extend(open.take_if(ends_formula).map(|open| Ok(open.entry)));
        if is_empty && line.name.is_none() {
            continue;
        }
        let place = format!("{name}:{}", index + 1);
        let open = open.get_or_insert_with(|| {
            let mut entry = Entry::new(&place);
            entry.name = line.name.map(str::to_owned);
            Open { entry, indentation: line.indentation(), has_equals: false, awaits_more: false }
        });
        open.entry.push(&place, line.prefix, line.body);
        open.has_equals |= line.body.contains('=');
        open.awaits_more = ends_with_operator(line.body);
    }
    entries.extend(open.map(|open| Ok(open.entry)));
    entries
}

fn ends_with_operator(body: &str) -> bool {
    let bare = body
        .trim_end_matches("\\\\")
        .trim_end_matches([' ', '&'])
        .trim_end_matches("{}")
        .trim_end();
    bare.ends_with(SIGNS) || bare.ends_with(OTHER_OPERATORS) || bare.ends_with(['(', '\\'])
}

fn continues(open: &Open, line: &Line<'_>) -> bool {
    if open.has_equals && line.body.contains('=') {
        return false;
    }
    let bare = ["&", "\\qquad", "\\quad", "{}"]
        .iter()
        .fold(line.body, |rest, markup| rest.trim_start_matches(markup).trim_start());
    if open.awaits_more || bare.starts_with(OTHER_OPERATORS) || bare.starts_with(')') {
        return true;
    }
    if !bare.starts_with(SIGNS) {
        return false;
    }
    if line.indentation() > open.indentation || bare.len() < line.body.len() {
        return true;
    }
    // A sign can also begin a new formula. The lines are kept apart if that is the reading under
    // which they make sense, so a true formula is never lost inside its neighbour.
    let holds = |formula: &machin::Formula| verify(formula).is_ok_and(|verdict| verdict.holds());
    let before_holds = || {
        open.entry.line_count() <= MOST_LINES_RECHECKED
            && parse(open.entry.text()).is_ok_and(|before| holds(&before))
    };
    match parse(line.body) {
        Ok(own) if own.terms().len() == 1 => !(holds(&own) && before_holds()),
        Ok(own) => !holds(&own) && !before_holds(),
        Err(_) => !before_holds(),
    }
}
