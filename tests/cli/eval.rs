use sha2::{Digest, Sha256};

use crate::support::{cases, machin, shell};

fn eval(expression: &str, options: &str) -> crate::support::Run {
    machin(&[&["eval", expression], &options.split(' ').collect::<Vec<_>>()[..]].concat())
}

#[test]
fn constants_have_their_digits() {
    for row in cases("constants.tsv") {
        let out = eval(&row[0], &format!("--digits {}", row[1])).ok();
        assert!(out.starts_with(&row[2]) && out.trim_end().ends_with(&row[3]), "{}", row[0]);
        let hash: String = Sha256::digest(&out).iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!(hash, row[4], "{}", row[0]);
    }
}

#[test]
fn zero_is_proved_and_a_tiny_value_keeps_its_sign() {
    for (expression, value) in [
        ("log(6) - log(2) - log(3)", "0.00000"),
        ("4*atan(1/5) - atan(1/239) - pi/4 + log(2) - 2*atanh(1/3)", "0.00000"),
        ("atan(phi) + atan(1/phi) - pi/2", "0.00000"),
        ("log(1)", "0.00000"),
        ("0", "0.00000"),
        ("acoth(10^3000) - acoth(10^3000 + 1)", "0.00000"),
        ("acoth(10^3000 + 1) - acoth(10^3000)", "-0.00000"),
        ("atan(1/10^3000) - atanh(1/10^3000)", "-0.00000"),
        ("10^3000 * atan(1/10^3000)", "0.99999"),
        ("10^3000 * atanh(1/10^3000)", "1.00000"),
        ("-log(10^1000000)", "-2302585.09299"),
    ] {
        assert_eq!(eval(expression, "--digits 5").ok().trim_end(), value, "{expression}");
    }
}

#[test]
fn it_has_the_options_of_pi() {
    for (options, value) in [
        ("--digits 0", "-2"),
        ("--digits 4", "-2.3025"),
        ("--digits 4 --round", "-2.3026"),
        ("--digits 6 --base 16", "-2.4d7637"),
        ("--digits 6 --base 2", "-10.010011"),
        ("--digits 8 --group 2 --line 4", "-2.30 25\n85 09"),
    ] {
        assert_eq!(eval("log(0.1)", options).ok().trim_end(), value);
    }
    let here = tempfile::tempdir().unwrap();
    assert_eq!(shell("machin eval pi --digits 3 --output x && cat x", here.path()).ok(), "3.141\n");
}

#[test]
fn bad_input_is_refused_with_its_place() {
    for (expression, cause) in [
        ("pi + log(0)", "1:6: the logarithm of zero"),
        ("log(-2)", "negative number"),
        ("atanh(3/2)", "not real"),
        ("log2(8)", "another base"),
        ("log(2) + 1", "plain number"),
        ("log(2) = 2 atanh(1/3)", "1:8: expected the end"),
        ("log 3 / 2", "two readings"),
        ("log(2) / log(3)", "cannot divide by a logarithm"),
    ] {
        eval(expression, "--digits 5").refuses(cause);
    }
    eval("log(2)", "--digits 1e15").refuses("memory");
    eval("log(1)", "--digits 1e15").refuses("memory");
}
