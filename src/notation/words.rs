//! The names and symbols of every notation, mapped onto one set of tokens.

use super::lexer::{Bracket, Function, Token};

/// A lower-case word, with or without a backslash before it.
pub fn word(name: &str) -> Option<Token<'static>> {
    Some(match name {
        "pi" | "m_pi" => Token::Pi,
        "phi" | "varphi" | "goldenratio" | "golden_ratio" => Token::Phi,
        "x" => Token::Variable,
        "atan" | "arctan" | "arctg" | "atn" | "atanl" | "atanf" => Token::Function(Function::Atan),
        "acot" | "arccot" | "arcctg" | "arccotg" | "acotan" | "arccotan" => {
            Token::Function(Function::Acot)
        }
        "tan" | "tg" => Token::Function(Function::Tan),
        "cot" | "ctg" => Token::Function(Function::Cot),
        "sqrt" => Token::Function(Function::Sqrt),
        "rational" | "fraction" => Token::Function(Function::Ratio),
        "frac" | "dfrac" | "tfrac" | "cfrac" | "nicefrac" => Token::Frac,
        "over" => Token::Over,
        "cdot" | "times" | "ast" => Token::Times,
        "div" => Token::Divide,
        _ => return None,
    })
}

/// LaTeX commands that change only the look.
pub fn is_markup(command: &str) -> bool {
    const SIZES: [&str; 4] = ["big", "bigg", "Big", "Bigg"];
    const OTHERS: [&str; 8] =
        ["left", "right", "quad", "qquad", "displaystyle", "textstyle", "nonumber", "notag"];
    OTHERS.contains(&command) || SIZES.contains(&command.trim_end_matches(['l', 'r']))
}

/// LaTeX commands whose argument is a word to be read as if it stood alone.
pub fn wraps_a_word(command: &str) -> bool {
    ["operatorname", "mathrm", "mathop", "text", "textrm"].contains(&command)
}

/// LaTeX commands to be skipped along with their argument.
pub fn takes_an_ignored_argument(command: &str) -> bool {
    ["begin", "end", "label", "tag"].contains(&command)
}

/// Libraries whose names may qualify a function or constant, as in `math.atan`.
pub fn is_library(name: &str) -> bool {
    [
        "math", "mathf", "np", "numpy", "mp", "mpmath", "sp", "sympy", "std", "f64", "consts",
        "numbers",
    ]
    .contains(&name)
}

pub fn symbol(character: char) -> Option<Token<'static>> {
    Some(match character {
        '+' => Token::Plus,
        '-' | '−' | '–' | '—' | '‐' | '‑' | '‒' => Token::Minus,
        '*' | '·' | '×' | '⋅' | '∙' | '∗' | '•' => Token::Times,
        '/' | '÷' | '⁄' | '∕' => Token::Divide,
        '^' => Token::Power,
        '=' | '≡' => Token::Equals,
        ',' => Token::Comma,
        '.' | ';' => Token::Stop,
        '°' => Token::Degrees,
        '(' => Token::Open(Bracket::Round),
        ')' => Token::Close(Bracket::Round),
        '[' => Token::Open(Bracket::Square),
        ']' => Token::Close(Bracket::Square),
        '{' => Token::Open(Bracket::Curly),
        '}' => Token::Close(Bracket::Curly),
        'π' | 'Π' | '𝜋' | '𝛑' => Token::Pi,
        'φ' | 'ϕ' | 'Φ' | '𝜑' | '𝜙' => Token::Phi,
        '√' => Token::Function(Function::Sqrt),
        _ => return vulgar_fraction(character).map(|(top, bottom)| Token::Vulgar(top, bottom)),
    })
}

fn vulgar_fraction(character: char) -> Option<(u8, u8)> {
    #[rustfmt::skip]
    const FRACTIONS: [(char, u8, u8); 18] = [
        ('½', 1, 2), ('⅓', 1, 3), ('⅔', 2, 3), ('¼', 1, 4), ('¾', 3, 4), ('⅕', 1, 5),
        ('⅖', 2, 5), ('⅗', 3, 5), ('⅘', 4, 5), ('⅙', 1, 6), ('⅚', 5, 6), ('⅐', 1, 7),
        ('⅛', 1, 8), ('⅜', 3, 8), ('⅝', 5, 8), ('⅞', 7, 8), ('⅑', 1, 9), ('⅒', 1, 10),
    ];
    FRACTIONS.iter().find(|entry| entry.0 == character).map(|&(_, top, bottom)| (top, bottom))
}

/// The plain form of a superscript digit or minus sign.
pub fn superscript(character: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
        .chars()
        .zip("0123456789-".chars())
        .find(|pair| pair.0 == character)
        .map(|pair| pair.1)
}

/// Spaces, the invisible marks that editors leave behind, and LaTeX's one-character markup.
pub fn is_space(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2062}' | '$' | '&' | '~')
}
