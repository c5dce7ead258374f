//! Text to tokens.

use super::words;
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Atan,
    Acot,
    /// `atan2(y, x)`.
    Atan2,
    /// Only as tan⁻¹ and cot⁻¹.
    Tan,
    Cot,
    Sqrt,
    /// `Rational(a, b)`.
    Ratio,
    Rj(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// Digits, with any separators, decimal point and exponent.
    Number(&'a str),
    Vulgar(u8, u8),
    Superscript(&'a str),
    Pi,
    Phi,
    Variable,
    Function(Function),
    Frac,
    Over,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Degrees,
    Equals,
    Comma,
    /// A full stop or semicolon.
    Stop,
    Open(Bracket),
    Close(Bracket),
    End,
}

pub struct Lexer<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, position: 0 }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn rewind_to(&mut self, position: usize) {
        self.position = position;
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !wanted(character)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    /// The next token, and the offset at which it starts.
    pub fn next_token(&mut self) -> Result<(Token<'a>, usize)> {
        loop {
            let end_of_last = self.position;
            self.eat_while(words::is_space);
            let start = self.position;
            let Some(first) = self.rest().chars().next() else {
                return Ok((Token::End, end_of_last));
            };
            if let Some(token) = self.token_from(first).map_err(|error| error.at(start))? {
                return Ok((token, start));
            }
        }
    }

    /// None for markup that means nothing.
    fn token_from(&mut self, first: char) -> Result<Option<Token<'a>>> {
        let starts_with_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        Ok(Some(if starts_with_digit(self.rest().strip_prefix('.').unwrap_or(self.rest())) {
            self.number()
        } else if first.is_ascii_alphabetic() {
            self.word()?
        } else if words::superscript(first).is_some() {
            Token::Superscript(self.eat_while(|character| words::superscript(character).is_some()))
        } else if self.eat("\\[Pi]") {
            Token::Pi
        } else if self.eat("\\") {
            return self.command();
        } else if self.eat("**") {
            Token::Power
        } else if self.eat("==") || self.eat(":=") {
            Token::Equals
        } else {
            self.position += first.len_utf8();
            words::symbol(first).ok_or_else(|| {
                Error::invalid(format!("unexpected character `{}`", first.escape_debug()))
            })?
        }))
    }

    fn number(&mut self) -> Token<'a> {
        let start = self.position;
        let digits = |lexer: &mut Self| lexer.eat_while(|c| c.is_ascii_digit()).len();
        let mut group = digits(self);
        while group <= 3 && self.eat_group_separator() {
            group = digits(self);
        }
        if self.eat(".") {
            digits(self);
        }
        let mantissa_end = self.position;
        if self.eat("e") || self.eat("E") {
            let _ = self.eat("-") || self.eat("+");
            if digits(self) == 0 {
                self.position = mantissa_end;
            }
        }
        Token::Number(&self.text[start..self.position])
    }

    /// Takes a separator only if exactly three digits follow it.
    fn eat_group_separator(&mut self) -> bool {
        const SEPARATORS: [&str; 8] =
            ["\\,", "{,}", "_", "'", " ", "\u{a0}", "\u{2009}", "\u{202f}"];
        let groups = |separator: &&str| {
            let after = self.rest().strip_prefix(*separator).unwrap_or_default();
            after.bytes().take(4).take_while(u8::is_ascii_digit).count() == 3
        };
        SEPARATORS.into_iter().find(groups).is_some_and(|separator| self.eat(separator))
    }

    fn word(&mut self) -> Result<Token<'a>> {
        loop {
            let start = self.position;
            let qualifier = self.eat_while(|c| c.is_ascii_alphanumeric()).to_ascii_lowercase();
            if !(words::is_library(&qualifier) && (self.eat(".") || self.eat("::"))) {
                self.position = start;
                break;
            }
        }
        let start = self.position;
        if let Some(j) = self.rj_name() {
            return Ok(Token::Function(Function::Rj(j)));
        }
        self.position = start;
        let is_letter = |c: char| c.is_ascii_alphabetic() || c == '_';
        let mut name = self.eat_while(is_letter).to_ascii_lowercase();
        if name == "arc" {
            self.eat_while(words::is_space);
            name += &self.eat_while(is_letter).to_ascii_lowercase();
        }
        match words::word(&name) {
            Some(Token::Function(Function::Atan)) if self.rest().starts_with("2(") => {
                self.position += 1;
                Ok(Token::Function(Function::Atan2))
            }
            Some(token) => Ok(token),
            None => Err(unknown("name", &self.text[start..self.position])),
        }
    }

    /// `R3`, `R_3`, `R_{3}` or `R₃`.
    fn rj_name(&mut self) -> Option<u8> {
        (self.eat("R") || self.eat("r")).then_some(())?;
        let braced = self.eat("_") && self.eat("{");
        let index = self.rest().chars().next()?;
        self.position += index.len_utf8();
        let j = "0123456789₀₁₂₃₄₅₆₇₈₉".chars().position(|digit| digit == index)? % 10;
        (!braced || self.eat("}")).then_some(j as u8)
    }

    /// What follows a backslash.
    fn command(&mut self) -> Result<Option<Token<'a>>> {
        let name = self.eat_while(|c| c.is_ascii_alphabetic());
        if name.is_empty() {
            if self.eat("{") {
                return Ok(Some(Token::Open(Bracket::Round)));
            } else if self.eat("}") {
                return Ok(Some(Token::Close(Bracket::Round)));
            }
            let spacing = [",", ";", ":", "!", "\\", "[", "]", "(", ")"];
            let skipped = spacing.into_iter().any(|mark| self.eat(mark))
                || self.rest().chars().next().is_none_or(char::is_whitespace);
            return if skipped { Ok(None) } else { Err(Error::invalid("unexpected backslash")) };
        }
        if words::is_markup(name) {
            return Ok(None);
        }
        if words::takes_an_ignored_argument(name) && self.eat("{") {
            self.eat_while(|c| c != '}');
            return self.closing_brace().map(|()| None);
        }
        if words::wraps_a_word(name) && self.eat("{") {
            let token = self.word()?;
            return self.closing_brace().map(|()| Some(token));
        }
        let token = words::word(&name.to_ascii_lowercase());
        token.map(Some).ok_or_else(|| unknown("command", &format!("\\{name}")))
    }

    fn closing_brace(&mut self) -> Result<()> {
        if self.eat("}") { Ok(()) } else { Err(Error::invalid("expected `}`").at(self.position)) }
    }
}

fn unknown(kind: &str, name: &str) -> Error {
    let shown: String = name.chars().take(40).collect();
    Error::invalid(format!("unknown {kind} `{shown}`; expected atan, acot, pi, phi or R0 to R3"))
}
