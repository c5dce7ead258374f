//! Words after a formula, such as `(Machin, 1706)` or `, Gauss 1863`.

use super::numbering::is_year;
use crate::notation::lexer::Lexer;
use crate::notation::token::{Bracket, Foreign, Layout, Token};
use crate::read::{labels, marks};

/// Where the credit in `text` begins, if it has one that could not be part of a claim.
pub fn start(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut tokens = Lexer::new(text);
    let mut end_of_last = 0;
    while let Some((token, range)) = tokens.next() {
        let written = &text[range.clone()];
        let is_spaced = text[..range.start].ends_with(char::is_whitespace);
        let separates = match token {
            Token::Comma | Token::Stop | Token::Layout(Layout::Quad | Layout::Text) => true,
            Token::Foreign(Foreign::Character('|' | '!')) => true,
            Token::Open(Bracket::Round | Bracket::Square) | Token::Minus => is_spaced,
            Token::Divide => written == "//",
            Token::Equals => written == ":=",
            _ => false,
        };
        if separates && depth == 0 && end_of_last > 0 && begins_with_words(tokens, token) {
            let credit = &text[if token == Token::Equals { range.end } else { range.start }..];
            let is_closed = !matches!(token, Token::Open(_))
                || credit.trim_end_matches(['.', ',', ';', ' ']).ends_with([')', ']']);
            return (is_closed && claims_nothing(credit)).then_some(end_of_last);
        }
        depth += i32::from(matches!(token, Token::Open(_)));
        depth -= i32::from(matches!(token, Token::Close(_)));
        end_of_last = range.end;
    }
    None
}

fn begins_with_words(after: Lexer<'_>, separator: Token<'_>) -> bool {
    const MOST_SKIPPED: usize = 5;
    let is_decoration = |token: &Token<'_>| match token {
        Token::Layout(_) | Token::Open(_) => true,
        Token::Minus | Token::Divide => *token == separator || separator == Token::Stop,
        _ => false,
    };
    let mut tokens = after.map(|(token, _)| token).take(MOST_SKIPPED).skip_while(is_decoration);
    let (first, second, third) = (tokens.next(), tokens.next(), tokens.next());
    let is_initial = || second == Some(Token::Stop) && matches!(third, Some(Token::Foreign(_)));
    match (first, second) {
        // After a dash, a name in lower case or with an argument is rather a term.
        (Some(Token::Foreign(Foreign::Name(name))), next) if separator == Token::Minus => {
            name.starts_with(char::is_uppercase)
                && (!marks::is_variable(name) || is_initial())
                && !matches!(next, Some(Token::Open(_)))
        }
        (Some(Token::Foreign(Foreign::Name(name))), next) => {
            !marks::is_variable(name) || next == Some(Token::Stop)
        }
        (Some(Token::Foreign(Foreign::Character(letter))), _) => {
            letter.is_alphabetic() && !('α'..='ω').contains(&letter)
        }
        (Some(Token::Number(number)), next) => {
            is_year(number)
                && separator != Token::Minus
                && matches!(next, None | Some(Token::Comma | Token::Foreign(_)))
        }
        _ => false,
    }
}

fn claims_nothing(credit: &str) -> bool {
    let is_mathematics = |(token, range): (Token<'_>, std::ops::Range<usize>)| match token {
        Token::Equals | Token::Plus | Token::Times | Token::Frac => true,
        Token::Minus => range.len() > 3,
        Token::Foreign(Foreign::Name(name)) => name.starts_with("mod") && marks::is_variable(name),
        _ => false,
    };
    let is_misspelt = |(token, _): (Token<'_>, _)| matches!(token, Token::Foreign(Foreign::Name(name)) if marks::is_misspelt(name));
    let calls_a_misspelling = credit.contains(|c: char| c.is_ascii_digit())
        && credit.contains('/')
        && Lexer::new(credit).any(is_misspelt);
    !marks::has_arctangent(credit)
        && !calls_a_misspelling
        && !Lexer::new(credit).any(is_mathematics)
        && labels::pi_multiples_within(credit).is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_credit_has_words_and_no_mathematics() {
        for credit in [" (Euler, 1737)", ", Gauss", " — C. F. Gauss (1863)"] {
            assert_eq!(start(&format!("4[1]{credit}")), Some(4), "{credit}");
        }
        for rest in [" (for pi/2)", ", Gauss + [2]", " - X", " - C."] {
            assert_eq!(start(&format!("4[1]{rest}")), None, "{rest}");
        }
    }
}
