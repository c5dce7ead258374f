//! A run of consecutive terms, summed exactly.

use rug::Integer;

use super::recurrence::{Linear, Recurrence};

/// L terms whose sum, without the products over all earlier k, is T/(C·down^L).
///
/// Runs begin at an even index and have an even length, so T is positive. All three numbers lack
/// the constants that [`reduction`](super::reduction) takes out.
#[derive(Default)]
pub struct Run<N = Integer> {
    /// T.
    pub sum: N,
    /// P = Π up·p(k). Where p = q it is not kept, since it is C·up^L.
    pub numerator: N,
    /// C = Π q(k).
    pub denominator: N,
}

impl Run {
    /// Term by term, in quadratic time.
    pub fn short(recurrence: &Recurrence, first: u64, length: u64) -> Self {
        let times = |value: &mut Integer, factors: &[Linear], index: u64| {
            factors.iter().for_each(|factor| *value *= factor.at(index));
        };
        let (mut sum, mut numerator, mut denominator) =
            (Integer::new(), Integer::from(1), Integer::from(1));
        for index in first..first + length {
            recurrence.down.multiply(&mut sum);
            times(&mut sum, recurrence.denominator, index);
            sum +=
                &numerator * (recurrence.weight_at(index) * recurrence.family.sign_of_term(index));
            recurrence.up.multiply(&mut numerator);
            times(&mut numerator, recurrence.numerator.unwrap_or(recurrence.denominator), index);
            times(&mut denominator, recurrence.denominator, index);
        }
        Self { sum, numerator, denominator }
    }
}
