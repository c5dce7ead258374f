//! HTML, alone or within Markdown or wiki markup: its tags come from a WHATWG tokenizer.

use std::ops::Range;

use html5gum::{DefaultEmitter, StartTag, State, Token, Tokenizer};

use super::mathml::MathMl;
use super::wiki::Wiki;
use crate::read::account::Ledger;
use crate::read::document::delimiters::Dialect;
use crate::read::document::{Flow, Language, Mode, UNCLOSED, address};
use crate::read::excerpt::Excerpt;
use crate::read::item::Reason;
use crate::read::{entities, marks};

/// Elements that end a paragraph. One that is unknown does so unless it stands within a sentence.
const BLOCKS: &str = "address article aside blockquote body caption center dd details div dl dt \
    figcaption figure footer h1 h2 h3 h4 h5 h6 head header hr html li main nav ol p para section \
    summary table tbody tfoot thead title tr ul";

/// XML's elements for TeX, each with whether it is inline.
const TEX: [(&str, bool); 8] = [
    ("m", true),
    ("me", false),
    ("men", false),
    ("md", false),
    ("mdn", false),
    ("tex-math", true),
    ("mathphrase", true),
    ("latex", true),
];

/// Elements within a line.
const INLINE: [&str; 26] = [
    "a",
    "abbr",
    "b",
    "bdi",
    "big",
    "cite",
    "em",
    "font",
    "i",
    "ins",
    "mark",
    "nobr",
    "nowiki",
    "q",
    "s",
    "small",
    "span",
    "strong",
    "u",
    "var",
    "wbr",
    "del",
    "label",
    "mjx-container",
    "time",
    "dfn",
];

/// The `<math>` element that is open.
enum Math {
    /// Wikis put TeX in it.
    Tex,
    MathMl(Box<MathMl>),
}

pub struct Page<'a> {
    pub source: &'a str,
    pub ledger: &'a mut Ledger,
    pub flow: Flow,
    wiki: Option<Wiki>,
    math: Option<Math>,
    /// The last TeX, which an image after it may only repeat.
    last_tex: String,
    /// Within KaTeX's own rendering of a formula: the depth of its spans, its text, and its origin.
    rendering: Option<(usize, String, usize)>,
    /// What each open `<sup>` or `<sub>` ends with.
    closers: Vec<&'static str>,
    is_in_block_of_code: bool,
    /// Whether the text between two rows of a display is open. It may have TeX of its own.
    is_between_rows: bool,
    /// How many of Markdown's quotations are open, whose marks begin each line.
    pub quotations: usize,
    /// The unknown elements that were opened within the current sentence.
    open_inline: usize,
}

pub fn read(text: &str, ledger: &mut Ledger) {
    let mut page = Page::new(text, Dialect::Plain, ledger);
    page.markup(0..text.len());
    page.finish();
}

/// Without the prefix of its namespace, as in `mml:math`.
fn local_name(name: &[u8]) -> String {
    String::from_utf8_lossy(name.rsplit(|&byte| byte == b':').next().unwrap_or(name)).into_owned()
}

fn attribute<'t>(tag: &'t StartTag<usize>, name: &str) -> Option<&'t str> {
    std::str::from_utf8(tag.attributes.get(name.as_bytes())?).ok()
}

impl<'a> Page<'a> {
    pub fn new(source: &'a str, dialect: Dialect, ledger: &'a mut Ledger) -> Self {
        Self {
            source,
            ledger,
            flow: Flow::new(dialect, source.len()),
            wiki: (dialect == Dialect::Plain).then(Wiki::default),
            math: None,
            last_tex: String::new(),
            rendering: None,
            closers: Vec::new(),
            is_in_block_of_code: false,
            is_between_rows: false,
            quotations: 0,
            open_inline: 0,
        }
    }

    pub fn finish(mut self) {
        self.end_math();
        self.end_rendering();
        self.ledger.read(&self.flow.finish());
    }

    /// Takes in text, which has no tags.
    pub fn text(&mut self, range: Range<usize>) {
        self.ledger.cover(range.clone());
        if self.quotations == 0 {
            return self.copy(range);
        }
        let mut end = range.start;
        for (index, line) in self.source[range].split_inclusive('\n').enumerate() {
            end += line.len();
            let rest = if index > 0 { line.trim_start_matches(['>', ' ']) } else { line };
            self.copy(end - rest.len()..end);
        }
    }

    fn copy(&mut self, range: Range<usize>) {
        match (&mut self.rendering, &mut self.math, &mut self.wiki) {
            (Some((_, text, _)), ..) => *text += &self.source[range],
            (_, Some(Math::MathMl(math)), _) => {
                entities::copy_decoded(self.source, range, math.text())
            }
            (_, _, Some(wiki)) if self.flow.mode() == Mode::Prose => {
                wiki.copy(self.source, range, self.flow.block());
            }
            _ => entities::copy_decoded(self.source, range, self.flow.block()),
        }
    }

    /// Takes in text and tags. What the tokenizer drops is left for the ledger to find.
    pub fn markup(&mut self, range: Range<usize>) {
        let (source, start) = (self.source, range.start);
        let mut tokenizer = Tokenizer::new_with_emitter(
            &source[range.clone()],
            DefaultEmitter::<usize>::new_with_span(),
        );
        let boundary = |offset: usize| {
            (0..=(start + offset).min(range.end))
                .rfind(|&at| source.is_char_boundary(at))
                .unwrap_or(0)
        };
        let within = |span: html5gum::Span| boundary(span.start.min(span.end))..boundary(span.end);
        while let Some(Ok(token)) = tokenizer.next() {
            match token {
                Token::String(text) => self.text(within(text.span)),
                Token::Comment(comment) => self.comment(within(comment.span)),
                Token::StartTag(tag) => {
                    let name = local_name(&tag.name);
                    self.attributes(&tag, &name, &within);
                    if let Some(state) = self.start(&tag, &name, within(tag.span)) {
                        tokenizer.set_state(state);
                    }
                }
                Token::EndTag(tag) => self.end(&local_name(&tag.name), within(tag.span).start),
                _ => {}
            }
        }
    }

    /// To the tokenizer, XML's character data is a comment too.
    fn comment(&mut self, range: Range<usize>) {
        const DATA: &str = "<![CDATA[";
        let written = &self.source[range.clone()];
        if let Some(data) = written.strip_prefix(DATA).and_then(|rest| rest.strip_suffix("]]>")) {
            self.text(range.start + DATA.len()..range.start + DATA.len() + data.len());
        } else if written.starts_with("<!--") {
            if !(written.ends_with("-->") || written.ends_with("--!>"))
                && marks::has_arctangent(written)
            {
                self.ledger.problem(range.start, UNCLOSED);
            }
            self.ledger.cover(range);
        }
    }

    fn attributes(
        &mut self,
        tag: &StartTag<usize>,
        element: &str,
        within: &dyn Fn(html5gum::Span) -> Range<usize>,
    ) {
        for (name, value) in &tag.attributes {
            let (text, range) = (String::from_utf8_lossy(value), within(value.span));
            // An odd name may be the start of a formula that a `<` turned into a tag.
            if name.iter().all(|&byte| byte.is_ascii_alphabetic() || b"-:_".contains(&byte)) {
                self.ledger.cover(range.clone());
            }
            match (element, &name[..]) {
                ("math", b"alttext") | ("img", b"alt") => {}
                ("img", b"src") if address::mathematics(&text).is_some() => {}
                _ if !marks::has_arctangent(&text) => {}
                (_, b"href" | b"src" | b"srcset") => self.ledger.skip(range.start, Reason::Address),
                // A formula that a tooltip repeats is decided once.
                ("img", _) if attribute(tag, "alt") == Some(&text) => {}
                _ => self.flow.aside(Excerpt::standing_for(&text, range.start)),
            }
        }
    }

    /// Returns the state in which the tokenizer reads the element's content, if it is not the usual.
    fn start(&mut self, tag: &StartTag<usize>, name: &str, range: Range<usize>) -> Option<State> {
        let (origin, after) = (range.start, self.source[range.end..].trim_start());
        let is_mathml = (name.starts_with('m') && name != "math")
            || ["semantics", "annotation", "annotation-xml", "none"].contains(&name);
        // As in a browser, any other element ends a `<math>` that was left open.
        if !is_mathml && matches!(self.math, Some(Math::MathMl(_))) {
            self.end_math();
        }
        if let Some((depth, ..)) = &mut self.rendering {
            *depth += usize::from(name == "span");
            return None;
        } else if let Some(Math::MathMl(math)) = &mut self.math {
            math.start(name, attribute(tag, "encoding"), origin);
            if tag.self_closing {
                math.end(origin);
            }
            return None;
        }
        if let Some(&(_, is_inline)) = TEX.iter().find(|(own, _)| *own == name) {
            match self.is_between_rows {
                _ if tag.self_closing => {}
                true => self.flow.block().insert("$", origin),
                false => self.flow.switch_to(Mode::Math, is_inline),
            }
            return None;
        }
        match name {
            "mrow" | "intertext" if self.flow.mode() == Mode::Math => {
                self.is_between_rows = name == "intertext" && !tag.self_closing;
                self.flow.block().insert(if name == "mrow" { "\\\\" } else { "\\text{" }, origin);
            }
            "math" => {
                let is_inline = attribute(tag, "display") != Some("block");
                let tex = attribute(tag, "alttext").map(|tex| Excerpt::standing_for(tex, origin));
                if tex.is_some() || after.starts_with('<') {
                    self.math = Some(Math::MathMl(Box::new(MathMl::new(tex, is_inline))));
                } else {
                    self.math = Some(Math::Tex);
                    self.flow.switch_to(Mode::Math, is_inline);
                    return Some(State::RawText);
                }
            }
            "script" => {
                let kind = attribute(tag, "type").unwrap_or_default();
                match kind.starts_with("math/") {
                    true => self.flow.switch_to(Mode::Math, !kind.contains("display")),
                    false => self.flow.switch_to_code(Language::named("javascript")),
                }
                return Some(State::ScriptData);
            }
            "style" | "textarea" | "syntaxhighlight" | "pre" => {
                self.flow.switch_to(Mode::Code, false);
                self.is_in_block_of_code = true;
                return (name != "pre").then_some(State::RcData);
            }
            "code" | "tt" | "kbd" | "samp" if self.is_in_block_of_code => {}
            "code" | "tt" | "kbd" | "samp" => self.flow.switch_to(Mode::Code, true),
            "img" => self.image(tag, origin),
            "br" => self.flow.block().insert(
                if after.len() + range.end < self.source.len()
                    && self.source[range.end..].starts_with('\n')
                {
                    ""
                } else {
                    "\n"
                },
                origin,
            ),
            "sup" | "sub" => {
                let is_citation = ["<a", "[", "&#91;"].iter().any(|start| after.starts_with(start));
                let (opener, closer) = match name {
                    _ if is_citation => ("†", "†"),
                    "sup" => ("^{", "}"),
                    _ => ("₀", ""),
                };
                // A slash before a lowered number makes a fraction.
                let is_denominator =
                    name == "sub" && self.flow.block().text().ends_with(['/', '⁄']);
                let is_numerator = name == "sup" && is_numerator(after);
                let (opener, closer) =
                    if is_denominator || is_numerator { ("{", "}") } else { (opener, closer) };
                self.flow.block().insert(opener, origin);
                self.closers.push(closer);
            }
            "span" if attribute(tag, "class") == Some("katex-html") => {
                self.rendering = Some((1, String::new(), origin));
            }
            "td" | "th" => {}
            _ if INLINE.contains(&name) => {}
            _ if !is_block(name) && self.flow.is_in_sentence() => {
                self.open_inline += usize::from(!tag.self_closing);
                self.flow.block().insert(" ", origin);
            }
            _ => self.end_paragraph(),
        }
        None
    }

    fn end_paragraph(&mut self) {
        self.open_inline = 0;
        self.flow.end_paragraph();
    }

    fn end(&mut self, name: &str, origin: usize) {
        if let Some((depth, ..)) = &mut self.rendering {
            *depth -= usize::from(name == "span");
            if *depth == 0 {
                self.end_rendering();
            }
            return;
        }
        match (name, &mut self.math) {
            ("math", _) => self.end_math(),
            (_, Some(Math::MathMl(math))) => math.end(origin),
            ("code" | "tt" | "kbd" | "samp", _) if self.is_in_block_of_code => {}
            (
                "script" | "style" | "textarea" | "syntaxhighlight" | "pre" | "code" | "tt" | "kbd"
                | "samp",
                _,
            ) => {
                self.flow.switch_to(Mode::Prose, false);
                self.is_in_block_of_code = false;
            }
            ("sup" | "sub", _) => {
                self.flow.block().insert(self.closers.pop().unwrap_or_default(), origin)
            }
            ("td" | "th", _) => self.flow.end_cell(),
            ("table", _) => self.flow.end_table(),
            ("mrow", _) => {}
            ("intertext", _) => {
                self.is_between_rows = false;
                self.flow.block().insert("}", origin);
            }
            ("m", _) if self.is_between_rows => self.flow.block().insert("$", origin),
            _ if TEX.iter().any(|(own, _)| *own == name) => {
                self.is_between_rows = false;
                self.flow.switch_to(Mode::Prose, false);
            }
            _ if INLINE.contains(&name) => {}
            _ if !is_block(name) && self.open_inline > 0 => {
                self.open_inline -= 1;
                self.flow.block().insert(" ", origin);
            }
            _ => self.end_paragraph(),
        }
    }

    fn image(&mut self, tag: &StartTag<usize>, origin: usize) {
        let mut description = attribute(tag, "alt").unwrap_or_default();
        let tex = attribute(tag, "src").and_then(address::mathematics);
        let is_same = |tex: &&String| tex.replace(' ', "") == description.replace(' ', "");
        if let Some(tex) = tex.as_ref().filter(|tex| !is_same(tex)) {
            self.flow.embed(Excerpt::standing_for(tex, origin), Mode::Math, true);
            self.flow.aside(Excerpt::standing_for(std::mem::take(&mut description), origin));
        }
        if description.contains('\\') && description != self.last_tex {
            self.flow.embed(Excerpt::standing_for(description, origin), Mode::Math, true);
        } else if !description.contains('\\') {
            self.flow.embed(Excerpt::standing_for(description, origin), Mode::Prose, false);
        }
        self.last_tex.clear();
    }

    fn end_math(&mut self) {
        match self.math.take() {
            Some(Math::MathMl(math)) => {
                let is_inline = math.is_inline;
                let (text, unread) = math.finish();
                if let Some(other) = unread.filter(|other| marks::has_arctangent(other.text())) {
                    self.ledger.skip(other.origin(0), Reason::OtherRendering);
                }
                self.last_tex = text.text().to_owned();
                self.flow.embed(text, Mode::Math, is_inline);
            }
            Some(Math::Tex) => self.flow.switch_to(Mode::Prose, false),
            None => {}
        }
    }

    /// KaTeX sets denominators before numerators, so its text is no formula.
    fn end_rendering(&mut self) {
        match self.rendering.take() {
            Some((0, text, origin))
                if !self.last_tex.is_empty() && marks::has_arctangent(&text) =>
            {
                self.ledger.skip(origin, Reason::OtherRendering);
            }
            Some((_, text, origin)) if marks::has_arctangent(&text) => {
                self.ledger.problem(
                    origin,
                    "this is KaTeX's rendering without its source, which cannot be read",
                );
            }
            _ => {}
        }
    }
}

fn is_block(name: &str) -> bool {
    BLOCKS.split(' ').any(|block| block == name)
}

/// Whether what follows a `<sup>` is a number, its end, a slash and a `<sub>`.
fn is_numerator(after: &str) -> bool {
    let rest = after.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix("</sup>");
    rest.is_some_and(|rest| {
        ["/<sub>", "⁄<sub>", "&frasl;<sub>"].iter().any(|slash| rest.starts_with(slash))
    })
}
