//! Cancels the small primes that the denominators of a long run repeat.
//!
//! Let F(L) and Λ(L) be the odd parts of L! and of lcm(1, …, L). Any L consecutive odd numbers
//! include at least ⌊L/q⌋ multiples of each odd prime power q. So F(L) divides their product C,
//! and F(L)/Λ(L) divides T, wherever the run starts. A reduced run holds C/F(L) and T·Λ(L)/F(L):
//! nearly as short as over the least common multiple, with no factoring, and with one divisor for
//! all runs of that length. Merging keeps the factor Λ, which is divided out once at the end.

use rug::Integer;

use super::Run;
use crate::arith::exact_division::{ExactDivisor, inverse_modulo_power_of_two};
use crate::arith::multiply::{PARALLEL_BITS, multiply, product};
use crate::arith::primes::odd_primes;
use crate::arith::{bits, join_if};

pub struct Reduction {
    of_sum: ExactDivisor,
    of_denominator: ExactDivisor,
}

impl Reduction {
    /// For runs of `length` terms, made of runs of `part` terms that are already reduced (1 if
    /// none are). Odd numbers have at most `odd_bits` bits, and B at most `square_bits`.
    pub fn new(length: u64, part: u64, odd_bits: f64, square_bits: f64) -> Self {
        let primes = odd_primes(length);
        let in_factorial = |bound: u64, prime: u64| -> u64 {
            std::iter::successors(Some(bound / prime), |&rest| (rest > 0).then_some(rest / prime))
                .sum()
        };
        let in_lcm = |bound: u64, prime: u64| u64::from(bound.ilog(prime));
        let divisor = with_exponents(&primes, |prime| {
            in_factorial(length, prime) - length / part * in_factorial(part, prime)
        });
        let lcm_ratio =
            with_exponents(&primes, |prime| in_lcm(length, prime) - in_lcm(part, prime));

        let log_of = |exponent: &dyn Fn(u64, u64) -> u64| -> f64 {
            primes.iter().map(|&prime| exponent(length, prime) as f64 * (prime as f64).log2()).sum()
        };
        const SLACK_BITS: u64 = 16;
        let denominator_bits =
            (length as f64 * odd_bits - log_of(&in_factorial)) as u64 + SLACK_BITS;
        let sum_bits = denominator_bits + (log_of(&in_lcm) + length as f64 * square_bits) as u64;

        let inverse = inverse_modulo_power_of_two(&divisor, sum_bits);
        // The quotient of the two has this many bits, or one more.
        let sum_divisor_bits = bits(&divisor) - bits(&lcm_ratio);
        Self {
            of_sum: ExactDivisor::new(&multiply(&inverse, &lcm_ratio), sum_divisor_bits, sum_bits),
            of_denominator: ExactDivisor::new(&inverse, bits(&divisor), denominator_bits),
        }
    }

    pub fn apply(&self, run: &Run) -> Run {
        let (sum, denominator) = join_if(
            bits(&run.sum) >= PARALLEL_BITS,
            || self.of_sum.divide(&run.sum),
            || self.of_denominator.divide(&run.denominator),
        );
        Run { sum, denominator }
    }
}

/// Λ(`length`).
pub fn odd_lcm(length: u64) -> Integer {
    with_exponents(&odd_primes(length), |prime| length.ilog(prime).into())
}

fn with_exponents(primes: &[u64], exponent: impl Fn(u64) -> u64) -> Integer {
    let mut words = vec![1_u64];
    for &prime in primes {
        for _ in 0..exponent(prime) {
            let last = words.len() - 1;
            match words[last].checked_mul(prime) {
                Some(longer) => words[last] = longer,
                None => words.push(prime),
            }
        }
    }
    product(&words)
}
