//! Whether a line that begins with a sign continues the formula before it, or begins another.

use crate::formula::Relation;
use crate::notation::parse_relation;

/// A formula on more lines than this is not proved again and again to see if it is finished.
pub const MOST_LINES_RECHECKED: usize = 64;

pub const GUESS: &str = "this line begins with a sign, so it may continue the formula before it or \
    begin another; indent it to continue, or put a blank line before it";

pub const REPEATED_SIGN: &str = "a minus sign ends the line before and begins this one, so they \
    may be one minus, or two that make a plus; write it once";

/// The two are kept apart if that is the reading under which they make sense, so a true formula is
/// never lost inside its neighbour. `before` is none if it is too long to prove again.
pub fn continues_by_holding(before: Option<&str>, line: &str) -> bool {
    let holds = |formula: &Relation| formula.verify().is_ok_and(|verdict| verdict.holds());
    let before_holds =
        || before.is_some_and(|text| parse_relation(text).is_ok_and(|before| holds(&before)));
    match parse_relation(line) {
        Ok(own) if own.summands().len() == 1 => !(holds(&own) && before_holds()),
        Ok(own) => !holds(&own) && !before_holds(),
        Err(_) => !before_holds(),
    }
}
