//! Digits of expressions, against MPFR.

use machin::pi::{Base, Evaluation};
use proptest::prelude::*;
use rug::float::Constant;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use crate::seeded;

type Terms<'a> = [(Rational, &'a str, Rational)];

/// The text of a sum, and its value.
fn sum_of(terms: &Terms<'_>, precision: u32) -> (String, Float) {
    let value = |(coefficient, function, x): &(Rational, &str, Rational)| -> Float {
        let x = Float::with_val(precision, x);
        coefficient
            * match *function {
                "atan" => x.atan(),
                "atanh" => x.atanh(),
                "log" => x.ln(),
                "" => x,
                _ => x * Float::with_val(precision, Constant::Pi),
            }
    };
    let sum = terms.iter().map(value).fold(Float::new(precision), |sum, term| sum + term);
    let sum = if sum.clone().abs() << (precision - 500) < 1 { Float::new(precision) } else { sum };
    let text: Vec<String> =
        terms.iter().map(|(c, function, x)| format!("({c})*{function}({x})")).collect();
    (text.join(" + "), sum)
}

fn assert_digits(terms: &Terms<'_>, count: u32, base: Base, round: bool) {
    let (text, sum) = sum_of(terms, 4 * count + 3000);
    assert_value(&text, sum, count, base, round);
}

fn assert_value(text: &str, sum: Float, count: u32, base: Base, round: bool) {
    let scaled: Float =
        sum.clone().abs() * Integer::from(base.radix()).pow(count) + if round { 0.5 } else { 0.0 };
    let digits = scaled.floor().to_integer().unwrap().to_string_radix(base.radix() as i32);
    let mut expected = "0".repeat((count as usize + 1).saturating_sub(digits.len())) + &digits;
    expected.insert(expected.len() - count as usize, '.');

    let evaluation = Evaluation::new(text.parse().unwrap(), count.into());
    let found = evaluation.base(base).round(round).run().unwrap();
    let sign = if sum < 0 { "-" } else { "" };
    assert!(found == format!("{sign}{expected}"), "{count} digits of {text:?}: {found:.60}");
}

fn natural() -> impl Strategy<Value = Integer> {
    let smooth = prop::collection::vec(prop::sample::select(&[2_u32, 3, 5, 7, 11, 23, 97]), 0..30);
    prop_oneof![
        (1..40_u32).prop_map(Integer::from),
        (1..u128::MAX, 0..120).prop_map(|(value, shift)| Integer::from(value >> shift) + 1),
        smooth.prop_map(|factors| factors.into_iter().map(Integer::from).product()),
        (1..60_u32, -9..9).prop_map(|(zeros, offset)| Integer::from(10).pow(zeros) + offset),
    ]
}

fn term() -> impl Strategy<Value = (Rational, &'static str, Rational)> {
    let function = prop::sample::select(&["atan", "atanh", "log", "log", "pi"]);
    (-50..50, 1..9, function, natural(), natural(), any::<bool>()).prop_map(
        |(top, bottom, function, a, b, flips)| {
            let sign = if flips && function != "log" { -1 } else { 1 };
            let b = if function == "atanh" { b + &a } else { b };
            ((top, bottom).into(), function, (a * sign, b).into())
        },
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_combination_has_the_digits_of_mpfr(
        terms in prop::collection::vec(term(), 1..4),
        count in prop_oneof![1..60_u32, 60..3000_u32],
        base in prop::sample::select(&[Base::Decimal, Base::Hexadecimal, Base::Binary]),
        round: bool,
    ) {
        assert_digits(&terms, count, base, round);
    }

    #[test]
    fn any_quotient_has_the_digits_of_mpfr(
        [top, bottom] in prop::array::uniform2(prop::collection::vec(term(), 1..3)),
        (constant, count, round) in (natural(), 1..400_u32, any::<bool>()),
    ) {
        // A constant on one side only keeps the quotient irrational.
        let top = [top, vec![(Rational::from((1, 7)), "", constant.into())]].concat();
        let [(above, a), (below, b)] = [top, bottom].map(|terms| sum_of(&terms, 8000));
        prop_assume!(!b.is_zero());
        assert_value(&format!("({above})/({below})"), a / b, count, Base::Decimal, round);
    }
}

#[test]
fn products_of_many_large_primes_are_planned() {
    for primes in
        [&[47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97][..], &[2, 3, 5, 7, 71, 73, 79, 83, 89, 97]]
    {
        let product: Integer = primes.iter().map(|&prime: &u32| Integer::from(prime)).product();
        assert_digits(&[(1.into(), "log", product.into())], 40_000, Base::Decimal, false);
    }
}

#[test]
fn every_kind_of_series_is_right_at_length() {
    let long = Integer::from(3).pow(50_000);
    for (function, x) in [
        ("log", Rational::from(2)),
        ("log", Rational::from(3)),
        ("log", Rational::from(9_699_690)),
        ("log", Rational::from((1_000_003, 97))),
        ("log", Rational::from((long.clone() + 2, 7))),
        ("atanh", Rational::from((5, 9))),
        ("atanh", Rational::from((1, 1 << 20))),
        ("atanh", Rational::from((12_345, long.clone() + 1))),
        ("atan", Rational::from((long.clone(), long + 2))),
    ] {
        for count in [700, 9000, 70_000] {
            assert_digits(&[(1.into(), function, x.clone())], count, Base::Decimal, false);
        }
    }
}
