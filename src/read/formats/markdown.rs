//! Markdown: its blocks, code and links come from a CommonMark parser.
//!
//! That parser would take a formula's `*`, `|` and leading signs as markup, so it sees the page with
//! the TeX masked, and all text is copied from the page itself.

use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::html::Page;
use crate::read::account::Ledger;
use crate::read::document::Mode;
use crate::read::document::delimiters::{self, Dialect};
use crate::read::excerpt::Excerpt;
use crate::read::item::Reason;
use crate::read::marks;

const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_YAML_STYLE_METADATA_BLOCKS);

struct Walk<'a> {
    text: &'a str,
    page: Page<'a>,
    /// The end of the last text that was copied.
    copied: usize,
    quotations: usize,
    /// Whether the next item of a list may rather be the next line of a formula.
    may_continue: bool,
    /// For each open link, whether its brackets are those of `a[b]`.
    links: Vec<bool>,
}

pub fn read(text: &str, ledger: &mut Ledger) {
    let masked = masked(text);
    let parser = Parser::new_ext(&masked, OPTIONS);
    let mut definitions: Vec<_> =
        parser.reference_definitions().iter().map(|(_, link)| link.span.clone()).collect();
    definitions.sort_by_key(|span| span.start);
    let page = Page::new(text, Dialect::Markdown, ledger);
    let mut walk =
        Walk { text, page, copied: 0, quotations: 0, may_continue: false, links: Vec::new() };
    definitions.into_iter().for_each(|span| walk.target(span));
    for (event, range) in parser.into_offset_iter() {
        walk.take(event, range);
    }
    walk.page.finish();
}

/// The page with a letter for each byte of its mathematics.
fn masked(text: &str) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let is_literal = |event: &Event<'_>| {
        matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(_) | Tag::HtmlBlock))
    };
    let events = Parser::new_ext(text, OPTIONS).into_offset_iter();
    let literals = events.filter(|(event, _)| is_literal(event)).map(|(_, range)| range);
    let mut start = 0;
    for literal in literals.chain(std::iter::once(text.len()..text.len())) {
        for span in
            delimiters::spans(text.get(start..literal.start).unwrap_or_default(), Dialect::Markdown)
        {
            bytes[start + span.outer.start..start + span.outer.end].fill(b'x');
        }
        start = start.max(literal.end);
    }
    String::from_utf8(bytes).expect("whole characters were masked")
}

impl Walk<'_> {
    fn take(&mut self, event: Event<'_>, range: Range<usize>) {
        match event {
            Event::Text(_) => self.copy(range),
            Event::Code(_) => {
                self.page.ledger.cover(range.clone());
                self.copied = range.end;
                self.page.flow.embed(Excerpt::of(self.text, range), Mode::Code, true);
            }
            Event::SoftBreak | Event::HardBreak => self.page.flow.block().insert("\n", range.start),
            Event::InlineHtml(_) | Event::Start(Tag::HtmlBlock) => {
                self.copied = range.end;
                self.page.markup(range);
            }
            Event::FootnoteReference(_) => self.page.flow.block().insert("†", range.start),
            Event::Start(tag) => self.start(&tag, range),
            Event::End(tag) => self.end(tag, range),
            _ => {}
        }
    }

    fn start(&mut self, tag: &Tag<'_>, range: Range<usize>) {
        match tag {
            Tag::Emphasis => self.asterisks(range.start..range.start + 1),
            Tag::Strong => self.asterisks(range.start..range.start + 2),
            Tag::Link { .. } | Tag::Image { .. } => {
                let inside = self.text[range.clone()].trim_matches(['[', ']']);
                let is_cotangent = inside.bytes().all(|byte| byte.is_ascii_digit() || byte == b'/');
                self.links.push(is_cotangent);
                if is_cotangent {
                    self.copy(range.start..range.start + 1);
                }
            }
            Tag::TableCell => {}
            Tag::Paragraph if self.may_continue => {}
            Tag::Item if self.may_continue && self.continues_a_formula(&range) => {
                self.page.flow.continue_paragraph();
                let sign = range.start + self.text[range.clone()].find(['-', '+']).unwrap_or(0);
                self.copy(sign..sign + 1);
            }
            _ => {
                self.page.flow.end_paragraph();
                self.may_continue = matches!(tag, Tag::List(None));
                self.quotations += usize::from(matches!(tag, Tag::BlockQuote(_)));
                if let Tag::CodeBlock(kind) = tag {
                    let is_math = matches!(kind, pulldown_cmark::CodeBlockKind::Fenced(info) if info.trim_matches(['{', '}']) == "math");
                    self.page.flow.switch_to(if is_math { Mode::Math } else { Mode::Code }, false);
                }
            }
        }
    }

    fn end(&mut self, tag: TagEnd, range: Range<usize>) {
        match tag {
            TagEnd::Emphasis => self.asterisks(range.end - 1..range.end),
            TagEnd::Strong => self.asterisks(range.end - 2..range.end),
            TagEnd::Link | TagEnd::Image => match self.links.pop() {
                Some(true) => self.copy(self.copied.clamp(range.start, range.end)..range.end),
                _ => self.target(self.copied.clamp(range.start, range.end)..range.end),
            },
            TagEnd::TableCell => self.page.flow.end_cell(),
            TagEnd::Table => self.page.flow.end_table(),
            _ => {
                self.page.flow.switch_to(Mode::Prose, false);
                self.page.flow.end_paragraph();
                self.quotations -= usize::from(matches!(tag, TagEnd::BlockQuote(_)));
            }
        }
    }

    /// A sign at the start of a line makes a list, even where a sum was only wrapped there.
    fn continues_a_formula(&self, item: &Range<usize>) -> bool {
        let own = self.text[item.clone()].trim_start().lines().next().unwrap_or_default();
        let before = self.text[..item.start].trim_end_matches([' ', '>']).strip_suffix('\n');
        let previous =
            before.and_then(|before| before.rsplit('\n').next()).unwrap_or_default().trim_end();
        let is_alone = |text: &str| {
            crate::notation::parse_relation(text).is_ok_and(|formula| formula.is_equation())
        };
        own.starts_with(['-', '+'])
            && previous.ends_with(|last: char| last.is_ascii_digit() || ")]}".contains(last))
            && marks::has_arctangent(previous)
            && marks::has_arctangent(own)
            && !(own.contains('=')
                && (previous.contains('=') || is_alone(&own[1..]) && previous.ends_with(':')))
    }

    fn copy(&mut self, range: Range<usize>) {
        // The parser leaves out the backslash of an escape, which may be TeX's.
        let is_escaped = range.start > self.copied && self.text[..range.start].ends_with('\\');
        let mut start = range.start - usize::from(is_escaped);
        for (index, line) in self.text[start..range.end].split_inclusive('\n').enumerate() {
            let is_quoted =
                index > 0 && self.quotations > 0 && self.page.flow.mode() == Mode::Prose;
            let margin =
                if is_quoted { line.len() - line.trim_start_matches(['>', ' ']).len() } else { 0 };
            self.page.text(start + margin..start + line.len());
            start += line.len();
        }
        self.copied = range.end;
    }

    /// Between two operands, the marks of emphasis are multiplications.
    fn asterisks(&mut self, range: Range<usize>) {
        let (before, after) = (&self.text[..range.start], &self.text[range.end..]);
        let is_product = self.text[range.clone()].starts_with('*')
            && before
                .trim_end_matches('*')
                .ends_with(|c: char| c.is_ascii_alphanumeric() || ")]}π.".contains(c))
            && after
                .trim_start_matches('*')
                .starts_with(|c: char| c.is_ascii_alphanumeric() || "([\\π".contains(c));
        if is_product {
            self.copy(range);
        }
    }

    /// A link's address and title.
    fn target(&mut self, range: Range<usize>) {
        let target = &self.text[range.clone()];
        self.page.ledger.cover(range.clone());
        let address = target.split(' ').find(|word| word.contains("://") || word.contains('?'));
        let after_address =
            address.map_or(0, |word| word.as_ptr().addr() + word.len() - target.as_ptr().addr());
        if marks::has_arctangent(&target[..after_address]) {
            self.page.ledger.skip(range.start, Reason::Address);
        }
        if marks::has_arctangent(&target[after_address..]) {
            self.page.flow.aside(Excerpt::of(self.text, range.start + after_address..range.end));
        }
    }
}
