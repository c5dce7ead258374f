//! Digits of expressions, against MPFR.

use machin::pi::{Base, Evaluation};
use proptest::prelude::*;
use rug::float::Constant;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use crate::seeded;

fn assert_digits(terms: &[(Rational, &str, Rational)], count: u32, base: Base, round: bool) {
    let precision = 4 * count + 3000;
    let value = |(coefficient, function, x): &(Rational, &str, Rational)| -> Float {
        let x = Float::with_val(precision, x);
        coefficient
            * match *function {
                "atan" => x.atan(),
                "atanh" => x.atanh(),
                "log" => x.ln(),
                _ => x * Float::with_val(precision, Constant::Pi),
            }
    };
    let sum = terms.iter().map(value).fold(Float::new(precision), |sum, term| sum + term);
    let sum = if sum.clone().abs() << (precision - 500) < 1 { Float::new(precision) } else { sum };
    let scaled: Float =
        sum.clone().abs() * Integer::from(base.radix()).pow(count) + if round { 0.5 } else { 0.0 };
    let digits = scaled.floor().to_integer().unwrap().to_string_radix(base.radix() as i32);
    let mut expected = "0".repeat((count as usize + 1).saturating_sub(digits.len())) + &digits;
    expected.insert(expected.len() - count as usize, '.');

    let text: Vec<String> =
        terms.iter().map(|(c, function, x)| format!("({c})*{function}({x})")).collect();
    let evaluation = Evaluation::new(text.join(" + ").parse().unwrap(), count.into());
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
