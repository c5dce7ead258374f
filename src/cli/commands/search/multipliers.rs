//! The values of `--n`: one number, or a range.

use num_bigint::BigInt;
use num_traits::One;

use crate::cli::count;

/// The lengths in bits of all the multipliers in a range add up to at most this.
const MOST_RANGE_BITS: u64 = 1 << 21;
const MOST_IN_RANGE: usize = 10_000;

/// The range of the paper's Table 2.
const PAPER_RANGE: &str = "2^5..2^30";

#[derive(Clone, PartialEq)]
pub struct Multipliers(pub Vec<BigInt>);

/// A range steps by powers if both ends are written as powers of one base, and otherwise by 1.
pub fn parse(text: &str) -> Result<Multipliers, String> {
    let text = text.trim().replace("**", "^").replace("..=", "..");
    let text = if text.eq_ignore_ascii_case("2^m") { PAPER_RANGE } else { &text };
    let Some((first, last)) = text.split_once("..") else {
        return Ok(Multipliers(vec![count::natural(text)?]));
    };
    let base = |end: &str| {
        count::natural(end.split_once('^')?.0).ok().filter(|base| *base > BigInt::one())
    };
    let ratio = base(first).filter(|ratio| Some(ratio) == base(last).as_ref());
    let (first, last) = (count::natural(first)?, count::natural(last)?);
    if first > last {
        return Err("the range is empty: its first end is the greater".to_owned());
    }
    let next = |n: &BigInt| Some(ratio.as_ref().map_or_else(|| n + 1, |ratio| n * ratio));
    let (mut values, mut bits) = (Vec::new(), 0);
    for n in std::iter::successors(Some(first), next).take_while(|n| *n <= last) {
        bits += n.bits();
        values.push(n);
        if values.len() > MOST_IN_RANGE || bits > MOST_RANGE_BITS {
            return Err(format!(
                "the range is past the limit of {MOST_IN_RANGE} values, or of 2^21 bits in all"
            ));
        }
    }
    Ok(Multipliers(values))
}
