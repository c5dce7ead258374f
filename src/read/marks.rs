//! Where arctangents stand in any text, whether or not it can be parsed. Here and throughout the
//! reader, atanh and acoth count as arctangents, and a logarithm does not.

use std::ops::Range;

use crate::notation::lexer::Lexer;
use crate::notation::token::{Bracket, Foreign, Token};

const GREEK: [&str; 34] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "vartheta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "rho",
    "varrho",
    "sigma",
    "varsigma",
    "tau",
    "upsilon",
    "chi",
    "psi",
    "omega",
    "varpi",
    "ell",
    "infty",
    "infin",
    "inf",
    "infinity",
    "oo",
    "mod",
    "modulo",
];

/// Whether a word stands for something other than a number, wherever it is.
pub fn is_variable(name: &str) -> bool {
    name.len() == 1 || GREEK.iter().any(|greek| greek.eq_ignore_ascii_case(name))
}

/// Whether an unknown name is one slip away from an arctangent's.
pub fn is_misspelt(name: &str) -> bool {
    let is_near = |known: &&str| strsim::damerau_levenshtein(&name.to_lowercase(), known) == 1;
    (4..=8).contains(&name.len())
        && name.bytes().all(|byte| byte.is_ascii_alphabetic())
        && name.starts_with(['a', 'A'])
        && !name.ends_with('s')
        && !["acosh", "arccosh", "arcosh"].contains(&&*name.to_lowercase())
        && ["atan", "acot", "arctan", "arccot", "atanh", "acoth", "arctanh", "arccoth"]
            .iter()
            .any(is_near)
}

/// The offsets of the arctangents: a function's name before an argument, or the `[` of `a[b]`.
pub fn arctangents(text: &str) -> impl Iterator<Item = usize> {
    let mut lexer = Lexer::new(text);
    let mut previous = None;
    std::iter::from_fn(move || {
        loop {
            let (token, range) = lexer.next()?;
            let before = previous.replace((token, range.clone()));
            let is_mark = match token {
                // bc's `a(x)` is too short to tell from any other function.
                Token::Function(function) if function.is_arctangent() && range.len() > 1 => {
                    has_argument(lexer)
                }
                Token::Open(Bracket::Square) => is_compact(before, range.start, lexer),
                _ => false,
            };
            if is_mark {
                return Some(range.start);
            }
        }
    })
}

pub fn has_arctangent(text: &str) -> bool {
    arctangents(text).next().is_some()
}

/// Whether `text` has a function of the second family.
pub fn has_logarithm(text: &str) -> bool {
    Lexer::new(text).any(|(token, _)| matches!(token, Token::Function(f) if f.is_hyperbolic()))
}

fn has_argument(mut after: Lexer<'_>) -> bool {
    match after.next_token().0 {
        Token::Foreign(Foreign::Name(name)) => {
            is_variable(name) && !["a", "A", "I"].contains(&name)
        }
        Token::Foreign(Foreign::Command(name)) => is_variable(name),
        Token::Foreign(Foreign::Character(letter)) => ('α'..='ω').contains(&letter),
        Token::Minus => matches!(after.next_token().0, Token::Number(_) | Token::Frac),
        Token::Open(_) => !matches!(after.next_token().0, Token::Close(_)),
        Token::Number(_) | Token::Vulgar(..) | Token::Frac | Token::Function(_) => true,
        Token::Phi | Token::Variable => true,
        _ => false,
    }
}

/// A citation or an index looks the same, but has no coefficient and no operator beside it.
fn is_compact(
    before: Option<(Token<'_>, Range<usize>)>,
    start: usize,
    mut after: Lexer<'_>,
) -> bool {
    const MOST_TOKENS: usize = 12;
    let is_numeric = |token: Token<'_>| {
        matches!(token, Token::Number(_) | Token::Divide | Token::Power | Token::Superscript(_))
            || matches!(token, Token::Plus | Token::Minus | Token::Phi)
    };
    let (mut is_sum, mut is_plain) = (false, true);
    let mut inside = std::iter::repeat_with(|| after.next_token().0).take(MOST_TOKENS).enumerate();
    let end = inside.find(|&(index, token)| {
        is_sum |= index > 0 && matches!(token, Token::Plus | Token::Minus);
        is_plain &= !matches!(token, Token::Power | Token::Superscript(_) | Token::Phi);
        !is_numeric(token)
    });
    // People write the cotangent `[10^9 + 1]`, but `[2 - 1]` is arithmetic.
    if !matches!(end, Some((1.., Token::Close(Bracket::Square)))) || (is_sum && is_plain) {
        return false;
    }
    let is_operator =
        |token: Token<'_>| matches!(token, Token::Plus | Token::Minus | Token::Equals);
    match before {
        Some((Token::Number(number), range)) => range.end == start || !number.contains('.'),
        Some((Token::Vulgar(..) | Token::Times, _)) => true,
        Some((token, _)) if is_operator(token) => true,
        Some((Token::Foreign(Foreign::Name(_)) | Token::Variable | Token::Close(_), range))
            if range.end == start =>
        {
            false
        }
        Some((Token::Function(_), _)) => false,
        _ => after.next().is_some_and(|(token, _)| is_operator(token)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arctangent_needs_an_argument_and_a_citation_is_none() {
        let found = |text: &str| arctangents(text).collect::<Vec<_>>();
        assert_eq!(found("atan(2) + 4[5] - tan^-1 x"), [0, 11, 17]);
        assert!(found("the arctan function [3], atan() and v[2]").is_empty());
        assert_eq!(found("3[2 - 1] + 3[-2] + 3[2^9 - 1]"), [12, 20]);
    }

    #[test]
    fn a_slip_is_one_letter_from_a_name() {
        assert!(is_misspelt("atna") && is_misspelt("arctam"));
        assert!(!is_misspelt("acos") && !is_misspelt("tan"));
    }
}
