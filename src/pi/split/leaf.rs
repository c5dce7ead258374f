//! The shortest runs, summed two terms at a time.
//!
//! The terms with denominators p and q = p + 2 add up to (B·q − A·p)/(B·p·q).

use rug::Integer;

use super::Run;
use crate::pi::series::Series;

pub fn run(series: &Series, first: u64, length: u64) -> Run {
    let pairs = (first..first + length).step_by(2).map(|index| (2 * index + 1, 2 * index + 3));
    let last = 2 * (first + length);
    match series.denominator.to_u16() {
        Some(cotangent) if series.numerator == 1 && last < 1 << 32 => {
            with_words(u64::from(cotangent).pow(2), pairs, length as usize)
        }
        _ => with_integers(series, pairs),
    }
}

/// For A = 1, where B and the denominators each fit in half a word.
fn with_words(square: u64, pairs: impl Iterator<Item = (u64, u64)>, length: usize) -> Run {
    let mut sum = Integer::with_capacity(64 * length + 64);
    let mut denominator = Integer::with_capacity(32 * length + 64) + 1_u32;
    for (p, q) in pairs {
        match (square * square).checked_mul(p * q) {
            Some(both) => sum *= both,
            None => sum = sum * (square * square) * (p * q),
        }
        sum += &denominator * (square * q - p);
        denominator *= p * q;
    }
    Run { sum, denominator }
}

fn with_integers(series: &Series, pairs: impl Iterator<Item = (u64, u64)>) -> Run {
    let (up, down) = (&series.numerator_square, &series.denominator_square);
    let (mut sum, mut denominator) = (Integer::new(), Integer::from(1));
    // C·A^i, for the next term i.
    let mut weight = Integer::from(1);
    for (p, q) in pairs {
        // T ← (T·B·p + weight)·B·q − weight·A·p
        down.multiply(&mut sum);
        sum = sum * p + &weight;
        down.multiply(&mut sum);
        sum *= q;
        up.multiply(&mut weight);
        weight *= p;
        sum -= &weight;
        up.multiply(&mut weight);
        weight *= q;
        denominator = denominator * p * q;
    }
    Run { sum, denominator }
}
