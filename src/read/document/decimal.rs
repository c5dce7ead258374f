//! A side of an equation that is a decimal number, and so states a value only to its digits.

use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::arith::interval::Interval;
use crate::notation::enclose;

const MOST_DIGITS: usize = 100_000;
const GUARD_BITS: u32 = 128;

pub struct Decimal {
    /// Without the point.
    digits: Integer,
    places: u32,
    is_in_degrees: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agreement {
    /// It is an angle that may be exact, as 22.5° is, so it makes a claim like any other side.
    Exact,
    /// It is the value, rounded or cut.
    ToItsDigits,
    None,
}

impl Decimal {
    /// `text` has no markup; a comma may stand for the point, and dots may trail.
    pub fn parse(text: &str, is_in_degrees: bool) -> Option<Self> {
        let text = text.replace("{,}", ".").replace('−', "-").replace("\\,", "");
        let text: String = text.chars().filter(|c| !c.is_whitespace()).collect();
        let (whole, decimals) = text.split_once(['.', ','])?;
        let is_plain = (1..=MOST_DIGITS).contains(&decimals.len())
            && whole.len() <= MOST_DIGITS
            && decimals.bytes().all(|byte| byte.is_ascii_digit());
        let digits = is_plain.then(|| format!("{whole}{decimals}").parse().ok())??;
        Some(Self { digits, places: decimals.len() as u32, is_in_degrees })
    }

    /// None if `side` is no number.
    pub fn agreement(&self, side: &str) -> Option<Agreement> {
        let places = 4 * self.places + GUARD_BITS;
        let mut scaled = enclose(side, places)?;
        let precision = scaled.precision();
        if self.is_in_degrees {
            scaled = scaled.times(&Rational::from(180)) / &Interval::pi(precision);
        }
        let scaled = scaled.times(&Rational::from(Integer::from(10).pow(self.places)));
        let excess = scaled - &Interval::new(&self.digits, precision);
        let excess = if self.digits < 0 { -excess } else { excess };
        let is_angle = self.is_in_degrees || self.digits == 0;
        Some(if is_angle && excess.is_positive().is_none() {
            Agreement::Exact
        } else if *excess.upper() >= -0.5 && *excess.lower() < 1 {
            Agreement::ToItsDigits
        } else {
            Agreement::None
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_may_be_rounded_or_cut() {
        // By PARI/GP, atan(1/2) is 0.46364760900… or 26.56505117…°, and atanh(1/2) is 0.54930614433….
        for (side, decimal, is_in_degrees, agreement) in [
            ("atan(1/2)", "0.46364", false, Agreement::ToItsDigits),
            ("atan(1/2)", "0,46365", false, Agreement::ToItsDigits),
            ("atan(1/2)", "0.4637", false, Agreement::None),
            ("atan(1/2)", "0.4635", false, Agreement::None),
            ("-atan(1/2)", "-0.463", false, Agreement::ToItsDigits),
            ("-atan(1/2)", "0.463", false, Agreement::None),
            ("atanh(1/2)", ".5493", false, Agreement::ToItsDigits),
            ("atan(1/2)", "26.57", true, Agreement::ToItsDigits),
            ("sqrt(3)*atan(1/2)", "0.80306", false, Agreement::ToItsDigits),
            ("sqrt(3)*atan(1/2)", "0.80307", false, Agreement::None),
            ("atan(1)/2", "22.5", true, Agreement::Exact),
        ] {
            let found = Decimal::parse(decimal, is_in_degrees).unwrap().agreement(side);
            assert_eq!(found, Some(agreement), "{side} = {decimal}");
        }
    }
}
