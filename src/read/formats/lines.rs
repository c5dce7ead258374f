//! Plain files: one formula a line, with comments, labels and continuation lines.

use super::line::Line;
use crate::formula::Relation;
use crate::notation::lexer::Lexer;
use crate::notation::token::{Layout, Token};
use crate::notation::{is_blank, parse_relation};
use crate::read::account::{Books, Ledger};
use crate::read::claim::Setting;
use crate::read::claim::numbering::{Position, list_number};
use crate::read::entities;
use crate::read::excerpt::Excerpt;
use crate::read::joining::{Doubt, Join, Seam, Tip};
use crate::read::source::Source;

/// The next number of a list is looked for within this many lines.
const LIST_REACH: usize = 8;

/// A formula on more lines than this is not proved again and again to see if it is finished.
const MOST_LINES_RECHECKED: usize = 64;

/// How a line meets its neighbours.
struct Edges {
    text: String,
    indentation: usize,
    has_label: bool,
    has_name: bool,
    is_blank: bool,
    has_equals: bool,
    first: Tip,
    /// Whether LaTeX's alignment or spacing comes before `first`.
    is_aligned: bool,
    last: Tip,
    ends_row: bool,
}

impl Edges {
    /// None for a comment.
    fn of(text: &str) -> Option<Self> {
        let line = Some(Line::new(text)).filter(|line| !line.is_comment())?;
        let text = entities::decoded(line.body(), 0..line.body().len()).text().to_owned();
        let (first, start) = Lexer::new(&text).next_token();
        // The last token is within the last few characters.
        let tail = text.char_indices().rev().nth(24).map_or(0, |(start, _)| start);
        let (mut last, mut ends_row) = (Tip::Operand, false);
        for (token, _) in Lexer::new(&text[tail..]) {
            match token {
                Token::Layout(layout) => ends_row |= layout == Layout::Row,
                token => (last, ends_row) = (tip(token), false),
            }
        }
        let opens_mathematics =
            ["\\[", "\\(", "\\begin", "$", "`"].iter().any(|m| text[..start].contains(m));
        // A lone backslash continues a line, as in a shell.
        if text.ends_with('\\') && !ends_row {
            last = Tip::Operator;
        }
        Some(Self {
            indentation: line.indentation(),
            has_label: line.has_label(),
            has_name: line.name.is_some(),
            is_blank: first == Token::End,
            has_equals: text.contains('='),
            is_aligned: ["&", "\\qquad", "\\quad", "{}"].iter().any(|m| text[..start].contains(m)),
            first: if opens_mathematics && first != Token::Equals {
                Tip::Operand
            } else {
                tip(first)
            },
            last,
            ends_row,
            text,
        })
    }
}

fn tip(token: Token<'_>) -> Tip {
    match token {
        Token::Plus => Tip::Plus,
        Token::Minus => Tip::Minus,
        Token::Equals => Tip::Equals,
        Token::Times | Token::Divide | Token::Power | Token::Over => Tip::Operator,
        Token::Function(_) | Token::Frac | Token::Open(_) => Tip::Opening,
        Token::Close(_) => Tip::Closing,
        _ => Tip::Operand,
    }
}

/// The formula being read.
struct Unfinished {
    /// Its lines so far, without labels and comments.
    shape: Edges,
    line_count: usize,
    /// The lines, counted from the first, that were joined or parted in doubt, and why.
    doubts: Vec<(usize, Doubt)>,
}

impl Unfinished {
    /// Takes in the line, which is `index` lines below the first, if it continues the formula.
    fn take(&mut self, index: usize, next: &Edges, is_in_display: bool) -> bool {
        let continues = !next.has_label
            && (self.shape.is_blank
                || (!next.is_blank && self.continues(index, next, is_in_display)));
        if continues {
            let own = &mut self.shape;
            if own.is_blank {
                (own.first, own.is_blank) = (next.first, next.is_blank);
            }
            own.text.extend(["\n", &next.text]);
            own.has_equals |= next.has_equals;
            (own.last, own.ends_row) = (next.last, next.ends_row);
            self.line_count += 1;
        }
        continues
    }

    fn continues(&mut self, index: usize, next: &Edges, is_in_display: bool) -> bool {
        let own = &self.shape;
        let is_cell =
            || next.text.starts_with('=') && next.text[1..].trim_matches('=').contains('=');
        let seam = Seam {
            last: own.last,
            first: next.first,
            are_equations: own.has_equals && next.has_equals,
            are_cells: own.first == Tip::Equals || (own.has_equals && is_cell()),
            is_within_display: is_in_display,
        };
        if seam.repeats_a_sign() && !seam.are_equations {
            self.doubts.push((index, Doubt::RepeatedSign));
        }
        let before = (self.line_count <= MOST_LINES_RECHECKED).then_some(own.text.as_str());
        let is_set_off = next.indentation > own.indentation || next.is_aligned || own.ends_row;
        match seam.join() {
            Join::Needed => {
                let is_complete = matches!(own.last, Tip::Closing | Tip::Operand);
                let item = next.text.strip_prefix("* ").filter(|_| is_complete);
                item.is_none_or(|item| parse_relation(item).is_err())
            }
            Join::BySign if is_set_off || is_in_display => true,
            Join::BySign => {
                let is_joined = continues_by_holding(before, &next.text);
                self.doubts.push((index, Doubt::LeadingSign { is_joined }));
                is_joined
            }
            // TeX's source may be broken anywhere.
            Join::Parted => {
                is_in_display
                    && !(own.ends_row || seam.are_equations || next.first == Tip::Equals)
                    && before.is_some_and(|text| parse_relation(text).is_err())
            }
        }
    }
}

/// The two are kept apart if that is the reading under which they make sense, so a true formula is
/// never lost inside its neighbour. `before` is none if it is too long to prove again.
fn continues_by_holding(before: Option<&str>, line: &str) -> bool {
    let holds = |formula: &Relation| formula.verify().is_ok_and(|verdict| verdict.holds());
    let before_holds =
        || before.is_some_and(|text| parse_relation(text).is_ok_and(|before| holds(&before)));
    match parse_relation(line) {
        Ok(own) if own.summands().len() == 1 => !(holds(&own) && before_holds()),
        Ok(own) => !holds(&own) && !before_holds(),
        Err(_) => !before_holds(),
    }
}

/// Whether a display of LaTeX is open after `text`.
fn is_in_display_after(text: &str, was_in_display: bool) -> bool {
    if !text.contains(['\\', '$']) {
        return was_in_display;
    }
    let last = |marks: [&str; 2]| marks.iter().filter_map(|mark| text.rfind(mark)).max();
    match (last(["\\begin{", "\\["]), last(["\\end{", "\\]"])) {
        (None, None) => was_in_display ^ (text.matches("$$").count() % 2 == 1),
        (opening, closing) => opening > closing && !text.contains("\\[Pi]"),
    }
}

pub fn read(source: &mut Source<'_>, books: &mut Books<'_>) {
    let (mut is_in_display, mut last_number) = (false, None);
    // The line that ended one formula begins the next.
    let mut upcoming = None;
    while books.is_open()
        && let Some(line) = source.peek(0)
    {
        let shape = upcoming.take().or_else(|| Edges::of(line));
        is_in_display = shape
            .as_ref()
            .map_or(is_in_display, |shape| is_in_display_after(&shape.text, is_in_display));
        let Some(shape) = shape.filter(|shape| !shape.is_blank || shape.has_label) else {
            source.next_line();
            continue;
        };
        let number = list_number(&shape.text);
        let awaits_formula = !shape.is_blank || shape.has_name;
        let mut open = Unfinished { shape, line_count: 1, doubts: Vec::new() };
        let first_line = source.line_number();
        let mut text = String::new();
        source.append_line(&mut text);
        while awaits_formula && let Some(line) = source.peek(0) {
            let (shape, index) = (Edges::of(line), source.line_number() - first_line);
            match shape {
                Some(next) if !open.take(index, &next, is_in_display) => {
                    upcoming = Some(next);
                    break;
                }
                Some(next) => is_in_display = is_in_display_after(&next.text, is_in_display),
                None => {}
            }
            source.append_line(&mut text);
        }
        let is_in_list = number.is_some_and(|number| {
            let number_at = |ahead: usize| list_number(Line::new(source.peek(ahead)?).body());
            last_number.is_some_and(|last| last < number)
                || (0..LIST_REACH).find_map(number_at).is_some_and(|next| next > number)
        });
        last_number = number.or(last_number);
        let position = if is_in_list { Position::InList } else { Position::Alone };
        books.settle(source.passage_of(first_line, text), |text, ledger| {
            enter(text, &open, position, ledger);
        });
    }
}

fn enter(text: &str, open: &Unfinished, position: Position, ledger: &mut Ledger) {
    let (mut formula, mut offset, mut starts) = (Excerpt::default(), 0, Vec::new());
    let mut setting = Setting { position, ..Setting::default() };
    for raw in text.split('\n') {
        let line = Line::new(raw);
        if line.is_comment() {
            ledger.cover(offset..offset + raw.len());
        } else {
            if offset == 0 {
                setting.name = line.name.map(str::to_owned);
                setting.multiples = line.multiples(open.shape.has_equals);
            } else if !line.body().is_empty() {
                formula.supply("\n");
            }
            line.copy(text, offset, &mut formula, ledger);
        }
        starts.push(offset + line.indentation().min(raw.len()));
        offset += raw.len() + 1;
    }
    let mut stands = true;
    for &(index, doubt) in &open.doubts {
        let offset = starts.get(index).copied().unwrap_or(text.len());
        match doubt {
            Doubt::LeadingSign { is_joined } if !ledger.is_strict() => {
                let note = || format!("{}: joined by a guess: {doubt}", ledger.place(offset));
                setting.notes.extend(is_joined.then(note));
            }
            _ => {
                ledger.problem(offset, doubt);
                stands = false;
            }
        }
    }
    if stands && (setting.name.is_some() || !is_blank(formula.text())) {
        ledger.enter(ledger.draft(formula).with(setting));
    }
}
