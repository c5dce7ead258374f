//! Whether a formula goes on after a break: the one rule for lists and documents.

use std::fmt;

use super::marks;

/// What stands at one side of a break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tip {
    Equals,
    Plus,
    Minus,
    Operator,
    /// A function or an opening bracket.
    Opening,
    Closing,
    Operand,
}

impl Tip {
    fn awaits_more(self) -> bool {
        !matches!(self, Self::Closing | Self::Operand)
    }
}

/// The layout at a line end, or at any other break between two stretches of mathematics.
#[derive(Clone, Copy)]
pub struct Seam {
    pub last: Tip,
    pub first: Tip,
    /// Whether each of the two has an equals sign.
    pub are_equations: bool,
    /// Whether they are a spreadsheet's cells, which each begin with one.
    pub are_cells: bool,
    pub is_within_display: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Join {
    Parted,
    /// One of the two would be incomplete by itself.
    Needed,
    /// Both may be complete, and the second begins with a sign.
    BySign,
}

impl Seam {
    pub fn join(self) -> Join {
        let is_one_chain =
            self.is_within_display && (self.last.awaits_more() || self.first == Tip::Plus);
        match (self.last, self.first) {
            (_, Tip::Equals) if self.are_cells => Join::Parted,
            (_, Tip::Equals) | (Tip::Equals, _) => Join::Needed,
            _ if self.are_equations && is_one_chain => Join::Needed,
            _ if self.are_equations => Join::Parted,
            (last, _) if last.awaits_more() => Join::Needed,
            (_, Tip::Operator | Tip::Closing) => Join::Needed,
            (_, Tip::Plus | Tip::Minus) => Join::BySign,
            (_, Tip::Opening | Tip::Operand) => Join::Parted,
        }
    }

    pub fn repeats_a_sign(self) -> bool {
        self.last == Tip::Minus && self.first == Tip::Minus
    }
}

/// Why a line may have been joined or parted wrongly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// Only in a list, where it is settled by which reading holds.
    LeadingSign {
        is_joined: bool,
    },
    RepeatedSign,
}

impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::LeadingSign { .. } => {
                "this line begins with a sign, so it may continue the formula before it or begin \
                 another; indent it to continue, or put a blank line before it"
            }
            Self::RepeatedSign => {
                "a minus sign ends the line before and begins this one, so they may be one minus, \
                 or two that make a plus; write it once"
            }
        })
    }
}

/// Whether the `-` or `+` that begins `line` marks an item of a list, and is not the sign of a sum
/// that was wrapped after `previous`.
pub fn is_bullet(previous: &str, line: &str) -> bool {
    let previous = previous.trim_end().trim_end_matches(['\\', '$', '`', ' ']);
    let is_unfinished = previous.ends_with('=')
        || (previous.ends_with(|last: char| last.is_numeric() || ")]}+-".contains(last))
            && marks::has_arctangent(previous));
    let are_equations = line.contains('=') && previous.contains('=');
    !is_unfinished || !marks::has_arctangent(line) || are_equations
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seam(last: Tip, first: Tip) -> Seam {
        Seam { last, first, are_equations: false, are_cells: false, is_within_display: false }
    }

    #[test]
    fn an_operator_on_either_side_joins() {
        assert_eq!(seam(Tip::Plus, Tip::Operand).join(), Join::Needed);
        assert_eq!(seam(Tip::Closing, Tip::Operator).join(), Join::Needed);
        assert_eq!(seam(Tip::Closing, Tip::Minus).join(), Join::BySign);
        assert_eq!(seam(Tip::Closing, Tip::Opening).join(), Join::Parted);
    }

    #[test]
    fn two_equations_are_one_only_within_a_display() {
        let two = Seam { are_equations: true, ..seam(Tip::Closing, Tip::Plus) };
        assert_eq!(two.join(), Join::Parted);
        assert_eq!(Seam { is_within_display: true, ..two }.join(), Join::Needed);
    }

    #[test]
    fn a_sign_after_an_unfinished_sum_is_no_bullet() {
        assert!(!is_bullet("pi/4 = 4 atan(1/5) \\", "- atan(1/239)"));
        assert!(!is_bullet("pi/4 =", "- atan(1/239) + 4 atan(1/5)"));
        assert!(is_bullet("pi/4 = atan(1)", "- pi = 4 atan(1)"));
        assert!(is_bullet("Two of them:", "- atan(1/2)"));
    }
}
