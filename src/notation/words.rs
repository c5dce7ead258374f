//! The names and symbols of every dialect, mapped onto one set of tokens.

use super::token::{Bracket, FunctionName, Layout, Token};

/// A lower-case word, with or without a backslash before it.
pub fn word(name: &str) -> Option<Token<'static>> {
    Some(match name {
        "pi" | "m_pi" | "m_pil" | "uppi" | "textpi" | "piup" => Token::Pi(1),
        "m_pi_2" | "m_pi_2l" | "frac_pi_2" => Token::Pi(2),
        "m_pi_4" | "m_pi_4l" | "frac_pi_4" => Token::Pi(4),
        "phi" | "varphi" | "goldenratio" | "golden_ratio" => Token::Phi,
        "x" => Token::Variable,
        "atan" | "arctan" | "arctg" | "atn" | "atanl" | "atanf" | "atanq" | "datan" | "qatan" => {
            Token::Function(FunctionName::Atan)
        }
        "acot" | "arccot" | "arcctg" | "arccotg" | "acotan" | "arccotan" | "arccotangent" => {
            Token::Function(FunctionName::Acot)
        }
        "arctangent" => Token::Function(FunctionName::Atan),
        "atanh" | "arctanh" | "artanh" | "argtanh" | "arth" | "argth" | "arctgh" | "artgh"
        | "atanhl" | "atanhf" | "atanhq" | "datanh" => Token::Function(FunctionName::Atanh),
        "acoth" | "arccoth" | "arcoth" | "argcoth" | "arcth" | "arcctgh" | "acotanh"
        | "arccotanh" => Token::Function(FunctionName::Acoth),
        "log" | "ln" | "logl" | "logf" | "logq" | "dlog" | "alog" => {
            Token::Function(FunctionName::Log)
        }
        "lg" => Token::Function(FunctionName::LogToOtherBase),
        "m_ln2" | "m_ln2l" | "ln_2" => Token::LogOf(2),
        "m_ln10" | "m_ln10l" | "ln_10" => Token::LogOf(10),
        "tanh" => Token::Function(FunctionName::Tanh),
        "coth" => Token::Function(FunctionName::Coth),
        "tan" | "tg" => Token::Function(FunctionName::Tan),
        "cot" | "ctg" | "cotg" | "cotan" => Token::Function(FunctionName::Cot),
        "sqrt" | "sqrtl" | "sqrtf" | "sqrtq" | "dsqrt" | "surd" => {
            Token::Function(FunctionName::Sqrt)
        }
        "cbrt" | "cuberoot" => Token::Function(FunctionName::OtherRoot),
        "rational" | "fraction" => Token::Function(FunctionName::Ratio),
        "frac" | "dfrac" | "tfrac" | "cfrac" | "nicefrac" | "sfrac" => Token::Frac,
        "over" => Token::Over,
        "plus" => Token::Plus,
        "minus" | "textminus" => Token::Minus,
        "cdot" | "times" | "ast" => Token::Times,
        "div" => Token::Divide,
        "equals" | "coloneqq" | "equiv" => Token::Equals,
        "deg" | "degree" | "degrees" | "textdegree" => Token::Degrees,
        "lparen" | "lbrace" => Token::Open(Bracket::Round),
        "rparen" | "rbrace" => Token::Close(Bracket::Round),
        "lbrack" => Token::Open(Bracket::Square),
        "rbrack" => Token::Close(Bracket::Square),
        _ => return None,
    })
}

/// A lower-case word that is a function only where a bracket follows.
pub fn called(name: &str) -> Option<FunctionName> {
    Some(match name {
        // bc
        "a" => FunctionName::Atan,
        "l" => FunctionName::Log,
        "log1p" | "log1pl" => FunctionName::Log1p,
        "log2" | "log10" | "log2l" | "log10l" | "alog10" | "dlog10" => FunctionName::LogToOtherBase,
        "atan2" | "arctan2" | "atan2l" | "atan2f" | "datan2" => FunctionName::Atan2,
        "acos" | "acosl" | "dacos" => FunctionName::Acos,
        "eq" => FunctionName::Equation,
        "s" | "integer" | "mpf" | "big" | "bigfloat" | "float" | "double" | "dble" | "real"
        | "bfloat" | "decimal" => FunctionName::Same,
        _ => return None,
    })
}

/// A word that means something else in one library.
pub fn qualified(library: &str, name: &str) -> Option<Token<'static>> {
    Some(match (library, name) {
        ("real", "arctan") => Token::Function(FunctionName::Tight(&FunctionName::Atan)),
        ("real", "artanh") => Token::Function(FunctionName::Tight(&FunctionName::Atanh)),
        ("real", "log") => Token::Function(FunctionName::Tight(&FunctionName::Log)),
        ("s", "one") => Token::Vulgar(1, 1),
        ("s", "half") => Token::Vulgar(1, 2),
        _ => return None,
    })
}

/// Libraries whose names may qualify a function or constant, as in `math.atan`.
pub fn is_library(name: &str) -> bool {
    [
        "math", "mathf", "np", "numpy", "mp", "mpmath", "sp", "sympy", "std", "f64", "consts",
        "numbers", "real", "s", "base", "gmpy2",
    ]
    .contains(&name)
}

/// Words of program text that leave a value as it is: declarations and units.
pub fn is_filler(name: &str) -> bool {
    [
        "const",
        "constexpr",
        "static",
        "final",
        "long",
        "double",
        "float",
        "let",
        "var",
        "rad",
        "radian",
        "radians",
    ]
    .contains(&name)
}

/// Spellings of several characters, and their tokens; none for those that mean nothing.
pub const PHRASES: &[(&str, Option<Token<'static>>)] = &[
    ("\\[Pi]", Some(Token::Pi(1))),
    ("%pi", Some(Token::Pi(1))),
    ("%phi", Some(Token::Phi)),
    ("**", Some(Token::Power)),
    ("//", Some(Token::Divide)),
    ("===", Some(Token::Equals)),
    ("==", Some(Token::Equals)),
    (":=", Some(Token::Equals)),
    (".eq.", Some(Token::Equals)),
    (".EQ.", Some(Token::Equals)),
    ("^\\circ", Some(Token::Degrees)),
    ("^{\\circ}", Some(Token::Degrees)),
    ("^{\\circ }", Some(Token::Degrees)),
    ("^\\degree", Some(Token::Degrees)),
    ("^{°}", Some(Token::Degrees)),
    ("^{∘}", Some(Token::Degrees)),
    ("\\{", Some(Token::Open(Bracket::Round))),
    ("\\}", Some(Token::Close(Bracket::Round))),
    ("\\left.", None),
    ("\\right.", None),
    ("{}", None),
    ("(double)", None),
    ("(long double)", None),
    ("(float)", None),
    (": ℝ", None),
    (":ℝ", None),
    (": ℚ", None),
    (": Real", None),
    ("%R", None),
];

/// What turns `tan` into `atan`, with its spaces left out.
pub const INVERSE_SIGNS: [&str; 7] = ["^-1", "^{-1}", "^(-1)", "⁻¹", "**-1", "^{(-1)}", "-1"];

/// What may stand after `log` and leave it natural.
pub const NATURAL_BASES: [&str; 5] = ["_e", "_{e}", "_{\\mathrm{e}}", "_\\mathrm{e}", "ₑ"];

/// What programs put after a number to give its type.
pub const NUMBER_SUFFIXES: [&str; 13] =
    ["L", "l", "f", "F", "_dp", "_DP", "_wp", "_qp", "_real64", "_8", "_16", "_f64", "f64"];

/// What a LaTeX command does that is no part of the mathematics.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Look,
    Layout(Layout<'static>),
    /// It is skipped along with its argument, which is never printed.
    Invisible,
    /// It is skipped along with its argument, unless that could be a claim.
    Annotation,
}

pub fn markup(command: &str) -> Option<Markup> {
    const SIZES: [&str; 4] = ["big", "bigg", "Big", "Bigg"];
    Some(match command {
        "left" | "right" | "mleft" | "mright" | "displaystyle" | "textstyle" | "scriptstyle"
        | "nonumber" | "notag" | "operatorname" | "mathrm" | "mathop" | "mathit" | "mathbf"
        | "mathsf" | "mathtt" | "boldsymbol" | "bm" | "rm" | "it" | "bf" | "sf" | "tt"
        | "boxed" | "fbox" | "np" | "num" | "numprint" | "limits" | "nolimits" | "ensuremath"
        | "thinspace" | "enspace" | "space" | "allowbreak" | "displaybreak" | "mathstrut"
        | "strut" | "qed" | "qedhere" | "square" | "blacksquare" | "Box" | "checkmark"
        | "small" | "large" | "Large" | "LARGE" | "huge" | "footnotesize" | "mathbin"
        | "mathrel" | "shoveleft" | "shoveright" | "lefteqn" | "MoveEqLeft" | "relax" | "null"
        | "xspace" | "inline" | "hline" | "protect" => Markup::Look,
        "quad" | "qquad" | "hfill" | "eqno" | "leqno" => Markup::Layout(Layout::Quad),
        "amp" => Markup::Layout(Layout::Column),
        "cr" | "newline" => Markup::Layout(Layout::Row),
        "text" | "textrm" | "textit" | "textbf" | "textsf" | "texttt" | "textnormal" | "textup"
        | "mbox" | "hbox" | "emph" | "intertext" | "shortintertext" => Markup::Layout(Layout::Text),
        "phantom" | "hphantom" | "vphantom" | "hspace" | "vspace" | "mspace" | "color"
        | "textcolor" | "dpi" => Markup::Invisible,
        "label" | "tag" | "stackrel" | "overset" | "underset" => Markup::Annotation,
        _ if SIZES.contains(&command.trim_end_matches(['l', 'r'])) => Markup::Look,
        _ => return None,
    })
}

/// Environments whose first argument describes their columns, or the like.
pub fn has_columns(environment: &str) -> bool {
    [
        "alignat",
        "alignedat",
        "xalignat",
        "array",
        "tabular",
        "longtable",
        "IEEEeqnarray",
        "empheq",
        "minipage",
    ]
    .contains(&environment.trim_end_matches('*'))
}

pub fn symbol(character: char) -> Option<Token<'static>> {
    Some(match character {
        '+' | '＋' => Token::Plus,
        '-' | '−' | '–' | '—' | '‐' | '‑' | '‒' | '－' => Token::Minus,
        '*' | '·' | '×' | '⋅' | '∙' | '∗' | '•' => Token::Times,
        '/' | '÷' | '⁄' | '∕' => Token::Divide,
        '^' => Token::Power,
        '=' | '≡' | '＝' => Token::Equals,
        ',' => Token::Comma,
        '.' | ';' => Token::Stop,
        '°' | 'º' => Token::Degrees,
        '(' => Token::Open(Bracket::Round),
        ')' => Token::Close(Bracket::Round),
        '[' => Token::Open(Bracket::Square),
        ']' => Token::Close(Bracket::Square),
        '{' => Token::Open(Bracket::Curly),
        '}' => Token::Close(Bracket::Curly),
        'π' | 'Π' | '𝜋' | '𝛑' => Token::Pi(1),
        'φ' | 'ϕ' | 'Φ' | '𝜑' | '𝜙' => Token::Phi,
        '√' => Token::Function(FunctionName::Sqrt),
        '∛' | '∜' => Token::Function(FunctionName::OtherRoot),
        '\n' => Token::Layout(Layout::Newline),
        '&' => Token::Layout(Layout::Column),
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

/// Spaces, the invisible marks that editors leave behind, and one-character markup.
pub fn is_space(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '$' | '~' | '`' | '\u{ad}' | '\u{feff}')
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2062}')
}
