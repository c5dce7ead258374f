//! Plain files: one formula a line, with comments, labels and continuation lines.

use super::line::Line;
use crate::notation::lexer::Lexer;
use crate::notation::token::{Bracket, Layout, Token};
use crate::notation::{is_blank, parse_relation};
use crate::read::account::{Books, Ledger};
use crate::read::claim::Setting;
use crate::read::claim::numbering::{Position, list_number};
use crate::read::entities;
use crate::read::excerpt::Excerpt;
use crate::read::joining::{GUESS, MOST_LINES_RECHECKED, REPEATED_SIGN, continues_by_holding};
use crate::read::source::Source;

/// The next number of a list is looked for within this many lines.
const LIST_REACH: usize = 8;

/// How a line meets its neighbours.
struct Shape {
    text: String,
    indentation: usize,
    has_label: bool,
    has_name: bool,
    is_blank: bool,
    has_equals: bool,
    first: Token<'static>,
    /// Whether LaTeX's alignment or spacing comes before `first`.
    is_aligned: bool,
    last: Token<'static>,
    ends_row: bool,
}

impl Shape {
    /// None for a comment.
    fn of(text: &str) -> Option<Self> {
        let line = Some(Line::new(text)).filter(|line| !line.is_comment())?;
        let text = entities::decoded(line.body(), 0..line.body().len()).text().to_owned();
        let (first, start) = Lexer::new(&text).next_token();
        // The last token is within the last few characters.
        let tail = text.char_indices().rev().nth(24).map_or(0, |(start, _)| start);
        let (mut last, mut ends_row) = (Token::End, false);
        for (token, _) in Lexer::new(&text[tail..]) {
            match token {
                Token::Layout(layout) => ends_row |= layout == Layout::Row,
                token => (last, ends_row) = (operator(token), false),
            }
        }
        let opens_mathematics =
            ["\\[", "\\(", "\\begin", "$", "`"].iter().any(|m| text[..start].contains(m));
        // A lone backslash continues a line, as in a shell.
        if text.ends_with('\\') && !ends_row {
            last = Token::Times;
        }
        Some(Self {
            indentation: line.indentation(),
            has_label: line.has_label(),
            has_name: line.name.is_some(),
            is_blank: first == Token::End,
            has_equals: text.contains('='),
            is_aligned: ["&", "\\qquad", "\\quad", "{}"].iter().any(|m| text[..start].contains(m)),
            first: if opens_mathematics && first != Token::Equals {
                Token::End
            } else {
                operator(first)
            },
            last,
            ends_row,
            text,
        })
    }
}

/// The token without the text that it borrows, which no operator has.
fn operator(token: Token<'_>) -> Token<'static> {
    match token {
        Token::Plus => Token::Plus,
        Token::Minus => Token::Minus,
        Token::Equals => Token::Equals,
        Token::Times | Token::Divide | Token::Power | Token::Over => Token::Times,
        Token::Function(_) | Token::Frac | Token::Open(_) => Token::Open(Bracket::Round),
        Token::Close(bracket) => Token::Close(bracket),
        _ => Token::End,
    }
}

/// The formula being read.
struct Open {
    /// Its lines so far, without labels and comments.
    shape: Shape,
    line_count: usize,
    /// The lines, counted from the first, that were joined or parted in doubt, and why.
    doubts: Vec<(usize, &'static str)>,
}

impl Open {
    /// Takes in the line, which is `index` lines below the first, if it continues the formula.
    fn take(&mut self, index: usize, next: &Shape, is_in_display: bool) -> bool {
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

    fn continues(&mut self, index: usize, next: &Shape, is_in_display: bool) -> bool {
        let own = &self.shape;
        let awaits_more = !matches!(own.last, Token::End | Token::Close(_));
        if next.first == Token::Equals {
            // A spreadsheet's cells each begin with one.
            let is_cell =
                next.text.starts_with('=') && next.text[1..].trim_matches('=').contains('=');
            return own.first != Token::Equals && !(is_cell && own.has_equals);
        } else if own.has_equals && next.has_equals {
            let is_in_row = is_in_display && (awaits_more || next.first == Token::Plus);
            return own.last == Token::Equals || is_in_row;
        } else if own.last == Token::Minus && next.first == Token::Minus {
            self.doubts.push((index, REPEATED_SIGN));
        }
        let before = (self.line_count <= MOST_LINES_RECHECKED).then_some(own.text.as_str());
        match next.first {
            _ if awaits_more => true,
            Token::Times => {
                !(next.text.starts_with("* ") && parse_relation(&next.text[2..]).is_ok())
            }
            Token::Close(_) => true,
            Token::Plus | Token::Minus => {
                if next.indentation > own.indentation
                    || next.is_aligned
                    || own.ends_row
                    || is_in_display
                {
                    return true;
                }
                self.doubts.push((index, GUESS));
                continues_by_holding(before, &next.text)
            }
            // TeX's source may be broken anywhere.
            _ => {
                is_in_display
                    && !own.ends_row
                    && before.is_some_and(|text| parse_relation(text).is_err())
            }
        }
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
        let shape = upcoming.take().or_else(|| Shape::of(line));
        is_in_display = shape
            .as_ref()
            .map_or(is_in_display, |shape| is_in_display_after(&shape.text, is_in_display));
        let Some(shape) = shape.filter(|shape| !shape.is_blank || shape.has_label) else {
            source.next_line();
            continue;
        };
        let number = list_number(&shape.text);
        let awaits_formula = !shape.is_blank || shape.has_name;
        let mut open = Open { shape, line_count: 1, doubts: Vec::new() };
        let first_line = source.line_number();
        let mut text = String::new();
        source.append_line(&mut text);
        while awaits_formula && let Some(line) = source.peek(0) {
            let (shape, index) = (Shape::of(line), source.line_number() - first_line);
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

fn enter(text: &str, open: &Open, position: Position, ledger: &mut Ledger) {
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
        stands &= if doubt == GUESS {
            ledger.guess(offset, doubt)
        } else {
            ledger.problem(offset, doubt);
            false
        };
    }
    if stands && (setting.name.is_some() || !is_blank(formula.text())) {
        ledger.enter(ledger.draft(formula).with(setting));
    }
}
