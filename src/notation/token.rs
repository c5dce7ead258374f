//! The one set of tokens that every notation is read into.

use crate::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionName {
    Atan,
    Acot,
    Atanh,
    Acoth,
    Log,
    /// log(1 + x).
    Log1p,
    /// `log10`, `lg` and their like, which only an expression may have.
    LogToOtherBase,
    /// Lean's, which takes one factor: `arctan 1 / 2` is half of arctan 1.
    Tight(&'static FunctionName),
    /// `atan2(y, x)`.
    Atan2,
    /// Only for `acos(-1)` and `acos(0)`, as programs spell π.
    Acos,
    Tan,
    Cot,
    /// Only for their inverses.
    Tanh,
    Coth,
    Sqrt,
    /// `cbrt` and its like, which are refused.
    OtherRoot,
    /// `Rational(a, b)`.
    Ratio,
    /// A change of type, such as `S(1)`.
    Same,
    /// SymPy's `Eq(a, b)`.
    Equation,
    Rj(u8),
}

impl FunctionName {
    /// Of either family.
    pub fn is_arctangent(self) -> bool {
        match self {
            Self::Tight(function) => function.is_arctangent(),
            _ => matches!(self, Self::Atan | Self::Acot | Self::Atan2 | Self::Atanh | Self::Acoth),
        }
    }

    pub fn is_logarithm(self) -> bool {
        matches!(self, Self::Log | Self::Log1p | Self::LogToOtherBase | Self::Tight(Self::Log))
    }

    pub fn is_hyperbolic(self) -> bool {
        self.is_logarithm() || matches!(self, Self::Atanh | Self::Acoth | Self::Tight(Self::Atanh))
    }

    /// What the power −1 makes of it.
    pub fn inverse(self) -> Option<Self> {
        match self {
            Self::Tan => Some(Self::Atan),
            Self::Cot => Some(Self::Acot),
            Self::Tanh => Some(Self::Atanh),
            Self::Coth => Some(Self::Acoth),
            _ => None,
        }
    }
}

/// Markup that means nothing within a formula, but shows where one may end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout<'a> {
    Newline,
    /// `\\`.
    Row,
    /// `&`.
    Column,
    Quad,
    Begin(&'a str),
    End,
    /// `\text` and its like.
    Text,
}

/// Text that is no part of the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign<'a> {
    Name(&'a str),
    /// Without its backslash.
    Command(&'a str),
    Character(char),
}

impl Foreign<'_> {
    pub fn error(self) -> Error {
        let unknown = |kind: &str, name: &str| {
            let is_hyperbolic = name.len() > 2 && (name.ends_with('h') || name.starts_with('l'));
            let expected = if is_hyperbolic {
                "log, atanh or acoth"
            } else {
                "atan, acot, pi, phi or R0 to R3"
            };
            format!("unknown {kind}{name:.40}`; expected {expected}")
        };
        Error::invalid(match self {
            Self::Name(name) => unknown("name `", name),
            Self::Command(name) => unknown("command `\\", name),
            Self::Character(character) => {
                format!("unexpected character `{}`", character.escape_debug())
            }
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// Digits, with any separators, decimal point and exponent.
    Number(&'a str),
    Vulgar(u8, u8),
    Superscript(&'a str),
    /// π over this number.
    Pi(u8),
    /// The logarithm of this number.
    LogOf(u8),
    Phi,
    Variable,
    Function(FunctionName),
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
    Layout(Layout<'a>),
    Foreign(Foreign<'a>),
    End,
}
