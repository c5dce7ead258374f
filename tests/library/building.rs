//! What a program builds in code, beside what the same text gives.

use machin::digits::Request;
use machin::read::Reader;
use machin::{Argument, Error, Expression, Function, Relation};

fn call(function: Function, numerator: i64, denominator: i64) -> Result<Expression, Error> {
    Expression::call(function, Argument::ratio(numerator, denominator)?)
}

fn digits(expression: Expression) -> Result<String, Error> {
    Ok(Request::new(40).run(expression)?.into_text())
}

#[test]
fn an_expression_built_in_code_has_the_digits_of_its_text() -> Result<(), Error> {
    let (pi, ratio) = (Expression::pi, Expression::ratio);
    for (built, text) in [
        (pi().minus(ratio(-44, -14)?)?, "pi - 22/7"),
        (call(Function::Log, 10, 1)?.over(call(Function::Log, 2, 1)?)?, "log2(10)"),
        (
            call(Function::Atan, -7, 2)?.plus(call(Function::Atanh, 1, -3)?)?,
            "atan(-7/2) - acoth(3)",
        ),
        (ratio(3, 1)?.over(pi())?.times(pi())?, "3"),
        (call(Function::Log, 1, 1)?.plus(call(Function::Atan, 0, 5)?)?, "0"),
        (Expression::call(Function::Atan, Argument::phi_power(-3)?)?, "atan(phi^-3)"),
    ] {
        assert_eq!(digits(built)?, digits(text.parse()?)?, "{text}");
    }
    Ok(())
}

#[test]
fn an_undefined_expression_is_an_error() -> Result<(), Error> {
    let zero = call(Function::Log, 4, 1)?.minus(call(Function::Atanh, 3, 5)?)?;
    let zero = zero.minus(call(Function::Log, 2, 1)?)?;
    for (built, cause) in [
        (Expression::ratio(1, 0), "zero denominator"),
        (call(Function::Atan, 1, 0), "zero denominator"),
        (call(Function::Log, 0, 1), "logarithm of zero"),
        (call(Function::Log, 1, -2), "negative"),
        (call(Function::Atanh, -2, 2), "pole"),
        (call(Function::Atanh, 3, 2), "not real"),
        (Expression::call(Function::Log, Argument::phi_power(1)?), "only a rational"),
        (Expression::pi().times(Expression::pi()), "two irrational"),
        (Expression::pi().over(Expression::ratio(0, 1)?), "division by zero"),
        (Expression::pi().over(zero), "zero"),
    ] {
        let error = built.and_then(digits).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    Ok(())
}

#[test]
fn a_residual_is_a_number_where_a_double_holds_it() -> Result<(), Error> {
    let residual =
        |text: &str| Ok::<_, Error>(text.parse::<Relation>()?.diagnose()?.approximate_residual());
    let expected = 2.0 * (1.0_f64 / 239.0).atan();
    assert!((residual("4[5] + [239] = pi/4")?.unwrap() / expected - 1.0).abs() < 1e-11);
    assert_eq!(residual("4[5] - [239] = pi/4")?, Some(0.0));
    assert_eq!(residual("4[5] - [239] + atan(10^-400) = pi/4")?, None);
    Ok(())
}

#[test]
fn deciding_a_whole_input_never_comes_out_empty() {
    let verdicts = |text: &str| -> Vec<Option<bool>> {
        let results = Reader::new().decide_all(text.as_bytes(), "list.txt");
        results.iter().map(|each| each.as_ref().ok().map(|each| each.verdict().holds())).collect()
    };
    let list = "[2] + [3] = pi/4\n[2] + [4] = pi/4\n[2] + [3 = pi/4\n";
    assert_eq!(verdicts(list), [Some(true), Some(false), None]);
    assert_eq!(verdicts("# nothing\n"), [None]);
}
