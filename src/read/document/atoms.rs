//! What each token of a document is, as far as the token itself shows.

use std::ops::Range;

use super::segment::{Border, Mode, Segment};
use crate::notation::lexer::Lexer;
use crate::notation::token::{Bracket, Foreign, FunctionName, Layout, Token};
use crate::read::marks;

/// Functions outside both families. Any other name is one where a bracket follows it.
const OTHER_FUNCTIONS: &str = "sin cos sec csc cosec sinh cosh sech csch exp arcsin arccos arcsec \
    arccsc asin arsinh arcosh arcsinh arccosh arg Arg Re Im max min sup det gcd sgn binom lfloor lceil";

/// Commands that make an equation general, beside the Greek letters.
const GENERAL: [&str; 19] = [
    "dots",
    "ldots",
    "cdots",
    "dotsb",
    "dotsc",
    "vdots",
    "sum",
    "prod",
    "int",
    "lim",
    "pm",
    "mp",
    "pmod",
    "bmod",
    "angle",
    "partial",
    "prime",
    "imath",
    "measuredangle",
];
const GENERAL_SIGNS: &str = "∞…⋯±∓∑∏∫∠∂′₀₁₂₃₄₅₆₇₈₉";

/// Relations other than equality, at which an equation ends.
const RELATIONS: [&str; 35] = [
    "approx",
    "sim",
    "simeq",
    "cong",
    "doteq",
    "le",
    "leq",
    "ge",
    "geq",
    "leqslant",
    "geqslant",
    "lt",
    "gt",
    "ne",
    "neq",
    "ll",
    "gg",
    "to",
    "in",
    "mapsto",
    "implies",
    "iff",
    "Rightarrow",
    "rightarrow",
    "Longrightarrow",
    "longrightarrow",
    "Leftrightarrow",
    "Longleftrightarrow",
    "therefore",
    "because",
    "land",
    "wedge",
    "not",
    "fallingdotseq",
    "colon",
];
const RELATION_SIGNS: &str = "<>≤≥≈≠∼≃≅≒∈→⇒⟹⇔⟺↦∴∧";

const PUNCTUATION: &str = "\"'“”‘’«»„?!_†¶§。，、；（）「」【】";

/// What ends a stretch of mathematics, or may.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Break {
    /// Markup that is left out, and parts nothing.
    Glue,
    Touch,
    /// `\\`.
    Row,
    Newline,
    Cell,
    /// The edge of a display or of a block of code.
    Block,
    Paragraph,
    /// A colon, or the mark of a comment.
    Label,
    Stop,
    /// A word, or a relation other than equality.
    Word,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomKind {
    Number,
    Pi,
    Phi,
    Variable,
    /// Of either family.
    Arctangent,
    /// Anything else that takes what follows it.
    Function,
    Plus,
    Minus,
    Operator,
    /// `^` or `_`, after which an equals sign in braces makes no equation.
    Script,
    /// `²` or `°`.
    Suffix,
    Equals,
    Open(Bracket),
    Close(Bracket),
    Comma,
    /// No variable, and nothing that can be read.
    Strange,
    /// A word that its neighbours will make a variable or a break.
    Word,
    Break(Break),
}

impl AtomKind {
    pub fn is_infix(self) -> bool {
        matches!(self, Self::Plus | Self::Minus | Self::Operator | Self::Script | Self::Equals)
    }

    pub fn awaits_more(self) -> bool {
        self.is_infix() || matches!(self, Self::Arctangent | Self::Function)
    }
}

#[derive(Clone, Debug)]
pub struct Atom {
    pub kind: AtomKind,
    pub range: Range<usize>,
    pub mode: Mode,
    pub is_inline: bool,
    pub is_in_program: bool,
    /// Whether [`marks`] counts it as an arctangent.
    pub is_mark: bool,
    /// Whether its environment is one equation however it is broken.
    pub is_in_multline: bool,
}

pub fn of(text: &str, segment: &Segment) -> Vec<Atom> {
    let (start, own) = (segment.range.start, &text[segment.range.clone()]);
    let style = segment.style;
    let mut marks = marks::arctangents(own).peekable();
    let mut atom = |kind: AtomKind, range: Range<usize>, mode: Mode, is_in_multline: bool| Atom {
        kind,
        is_mark: !range.is_empty() && marks.next_if_eq(&range.start).is_some(),
        range: start + range.start..start + range.end,
        mode,
        is_inline: style.is_inline,
        is_in_program: style.is_in_program,
        is_in_multline,
    };
    let is_block = style.mode != Mode::Prose && !style.is_inline;
    let edge = AtomKind::Break(if is_block { Break::Block } else { Break::Touch });
    let border = AtomKind::Break(match segment.border {
        Border::Touch => Break::Touch,
        Border::Cell => Break::Cell,
        Border::Newline => Break::Newline,
        Border::Paragraph => Break::Paragraph,
    });
    let mut atoms = Vec::from([border, edge].map(|kind| atom(kind, 0..0, style.mode, false)));

    // For each open brace, whether it is that of `\text`.
    let (mut braces, mut open_texts) = (Vec::new(), 0);
    let (mut follows_text, mut is_in_multline) = (false, false);
    for (token, range) in Lexer::new(own) {
        let mode =
            if open_texts > 0 && style.mode == Mode::Math { Mode::Prose } else { style.mode };
        let is_text_brace = match token {
            Token::Open(Bracket::Curly) => {
                braces.push(follows_text);
                open_texts += usize::from(follows_text);
                follows_text
            }
            Token::Close(Bracket::Curly) if braces.pop() == Some(true) => {
                open_texts -= 1;
                true
            }
            _ => false,
        };
        follows_text = token == Token::Layout(Layout::Text);
        is_in_multline |=
            matches!(token, Token::Layout(Layout::Begin(name)) if name.starts_with("multline"));
        let kind = match is_text_brace {
            true => AtomKind::Break(Break::Glue),
            false => classify(token, own, &range, mode),
        };
        // The point of `1/239.` ends the sentence, unless the arithmetic goes on.
        let ends_sentence = kind == AtomKind::Number
            && mode != Mode::Code
            && own[range.clone()].ends_with('.')
            && own[range.end..]
                .chars()
                .next()
                .is_none_or(|next| next.is_whitespace() || next == '\\')
            && !own[range.end..].trim_start_matches(' ').starts_with(['*', '/', ')']);
        let end = range.end - usize::from(ends_sentence);
        atoms.push(atom(kind, range.start..end, mode, is_in_multline));
        if ends_sentence {
            atoms.push(atom(AtomKind::Break(Break::Stop), end..range.end, mode, false));
        }
    }
    atoms.push(atom(edge, own.len()..own.len(), style.mode, false));
    atoms
}

fn classify(token: Token<'_>, text: &str, range: &Range<usize>, mode: Mode) -> AtomKind {
    let (before, after) = (&text[..range.start], &text[range.end..]);
    let is_math = mode == Mode::Math;
    let is_digit = |c: char| c.is_ascii_digit();
    match token {
        Token::Number(_) | Token::Vulgar(..) => AtomKind::Number,
        Token::Pi(_) | Token::Phi if after.starts_with('_') && is_math => AtomKind::Variable,
        Token::Pi(_) => AtomKind::Pi,
        Token::LogOf(_) => AtomKind::Number,
        Token::Phi => AtomKind::Phi,
        Token::Variable => AtomKind::Variable,
        // Neither bc's `l(x)` nor `console.log` can be told from any other function.
        Token::Function(function)
            if function.is_logarithm() && (range.len() == 1 || before.ends_with('.')) =>
        {
            if is_math { AtomKind::Variable } else { AtomKind::Word }
        }
        Token::Function(function) if function.is_logarithm() => AtomKind::Function,
        Token::Function(_) if mode == Mode::Code && is_a_name(&text[range.clone()], after) => {
            AtomKind::Variable
        }
        Token::Function(FunctionName::Rj(_)) if !after.trim_start().starts_with(['(', '\\']) => {
            AtomKind::Variable
        }
        Token::Function(function) if function.is_arctangent() => AtomKind::Arctangent,
        Token::Function(_) | Token::Frac => AtomKind::Function,
        Token::Plus | Token::Minus | Token::Times | Token::Divide
            if after.starts_with(['=', '>']) =>
        {
            AtomKind::Break(Break::Word)
        }
        Token::Equals
            if before.ends_with(['<', '>', '!', '~', '+', '-', '*', '/', '='])
                || after.starts_with(['>', '=']) =>
        {
            AtomKind::Break(Break::Word)
        }
        Token::Equals if before.trim_end().ends_with("\\not") => AtomKind::Break(Break::Word),
        Token::Divide | Token::Times
            if is_comment_mark(before, &text[range.start..]) && !is_math =>
        {
            AtomKind::Break(Break::Label)
        }
        Token::Plus => AtomKind::Plus,
        Token::Minus => AtomKind::Minus,
        Token::Times | Token::Divide | Token::Over => AtomKind::Operator,
        Token::Power => AtomKind::Script,
        Token::Superscript(_) | Token::Degrees => AtomKind::Suffix,
        Token::Equals => AtomKind::Equals,
        Token::Comma if before.ends_with(is_digit) && after.starts_with(is_digit) => {
            AtomKind::Strange
        }
        Token::Comma => AtomKind::Comma,
        Token::Stop if is_ellipsis(before, &text[range.start..]) => AtomKind::Variable,
        Token::Stop
            if mode == Mode::Code
                && before.ends_with(')')
                && after.starts_with(char::is_alphabetic) =>
        {
            AtomKind::Variable
        }
        Token::Stop | Token::End => AtomKind::Break(Break::Stop),
        Token::Open(bracket) => AtomKind::Open(bracket),
        Token::Close(bracket) => AtomKind::Close(bracket),
        Token::Layout(layout) => AtomKind::Break(match layout {
            Layout::Text => Break::Glue,
            Layout::Newline if is_math => Break::Glue,
            Layout::Newline if before.trim_end_matches([' ', '\t']).ends_with('\n') => {
                Break::Paragraph
            }
            Layout::Newline => Break::Newline,
            Layout::Row => Break::Row,
            Layout::Column if mode == Mode::Prose => Break::Cell,
            Layout::Begin(_) | Layout::End if mode == Mode::Prose => Break::Paragraph,
            Layout::Column | Layout::Quad | Layout::Begin(_) | Layout::End => Break::Touch,
        }),
        Token::Foreign(foreign) => classify_foreign(foreign, after, mode),
    }
}

/// In a program, `atan5` is a name, and so is the function in `f = atan`.
fn is_a_name(function: &str, after: &str) -> bool {
    let rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_numbered = rest.len() < after.len() && !rest.starts_with('/');
    let is_bare =
        after.trim_start_matches(' ').chars().next().is_none_or(|next| "\n=,;)".contains(next));
    (is_numbered || is_bare) && !function.contains(['\\', '1'])
}

fn is_comment_mark(before: &str, from_here: &str) -> bool {
    let is_apart = before.chars().next_back().is_none_or(|c| c.is_whitespace() || ";:".contains(c));
    (from_here.starts_with("//") && is_apart)
        || from_here.starts_with("/*")
        || from_here.starts_with("*/")
        || (before.ends_with('/') && from_here.starts_with('*'))
        || (before.ends_with('*') && from_here.starts_with('/'))
}

/// Dots after an operator or after decimals stand for more; elsewhere they trail off.
fn is_ellipsis(before: &str, from_here: &str) -> bool {
    let head = before.trim_end_matches(' ');
    let number = head.trim_end_matches(|c: char| c.is_ascii_digit());
    let follows_decimals = number.len() < head.len() && number.ends_with('.');
    from_here.starts_with("..") && (follows_decimals || head.ends_with(['+', '-', '−', '=']))
}

/// The name before `text` may stand in braces, as in `\text{sin}`.
fn begins_with_an_argument(text: &str) -> bool {
    let text = text.strip_prefix('}').map_or(text, str::trim_start);
    let first = Lexer::new(text).next().map(|(token, _)| token);
    matches!(
        first,
        Some(Token::Number(_) | Token::Pi(_) | Token::Function(_) | Token::Open(_) | Token::Frac)
    )
}

fn classify_foreign(foreign: Foreign<'_>, after: &str, mode: Mode) -> AtomKind {
    let is_math = mode == Mode::Math;
    match foreign {
        Foreign::Name(name) | Foreign::Command(name) if marks::is_variable(name) => {
            AtomKind::Variable
        }
        Foreign::Name(name) | Foreign::Command(name)
            if OTHER_FUNCTIONS.split(' ').any(|function| function == name)
                && (is_math || begins_with_an_argument(after)) =>
        {
            AtomKind::Variable
        }
        Foreign::Command(name) if GENERAL.contains(&name) => AtomKind::Variable,
        Foreign::Command(name) if RELATIONS.contains(&name) => AtomKind::Break(Break::Word),
        Foreign::Command("item" | "par") => AtomKind::Break(Break::Paragraph),
        Foreign::Command("footnote" | "cite" | "ref" | "eqref") => AtomKind::Word,
        Foreign::Command(_) if is_math => AtomKind::Strange,
        Foreign::Name(name) if is_math && marks::is_misspelt(name) => AtomKind::Strange,
        Foreign::Name(_) if is_math => AtomKind::Variable,
        Foreign::Name(_) | Foreign::Command(_) => AtomKind::Word,
        Foreign::Character(sign) => match sign {
            _ if GENERAL_SIGNS.contains(sign) => AtomKind::Variable,
            _ if RELATION_SIGNS.contains(sign) => AtomKind::Break(Break::Word),
            'Α'..='ϵ' | '\u{1d400}'..='\u{1d7cb}' => AtomKind::Variable,
            _ if sign.is_alphabetic() => AtomKind::Word,
            ':' | '：' => AtomKind::Break(Break::Label),
            '_' if is_math => AtomKind::Script,
            '#' | '\'' if is_math => AtomKind::Variable,
            '#' | '%' if !is_math => AtomKind::Break(Break::Label),
            '|' if !is_math => AtomKind::Break(Break::Cell),
            _ if PUNCTUATION.contains(sign) && !(is_math && sign.is_ascii()) => {
                AtomKind::Break(Break::Word)
            }
            _ => AtomKind::Strange,
        },
    }
}
