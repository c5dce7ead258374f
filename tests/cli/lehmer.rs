use serde_json::Value;

use crate::support::{assert_near, json, machin, words};

#[test]
fn gives_the_papers_measures_first_on_each_line() {
    let out = words("lehmer machin euler hermann hutton euler-vega pair-22-17 hwang").ok();
    let measures: Vec<&str> = out.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(
        measures,
        ["1.85113", "5.41783", "4.50522", "3.27920", "1.88727", "1.14343", "1.51244"]
    );
}

#[test]
fn measures_symbolic_tails_and_powers_of_phi() {
    assert_near(
        &json("lehmer 2^30*atan(1/1367130551)-atan(R3(2^30,1/1367130551))")[0]["lehmer"],
        0.208898,
        1e-6,
    );
    // (1 + 1/3)/log10(φ)
    assert_near(&json("lehmer [phi]+[phi^3]")[0]["lehmer"], 6.379_962_622, 1e-8);
}

#[test]
fn one_is_infinite_and_beyond_one_is_inverted() {
    assert_eq!(json("lehmer 4[1]")[0]["lehmer"], Value::Null);
    words("lehmer atan(2)+atan(3)").exits(0).prints("5.41783").says("beyond 1");
    // 2^100·ln 10
    let near_one = json("lehmer atan(1-1/2^100)+[2^101-1]");
    assert_near(&near_one[0]["terms"][0]["share"], 2.918_873_375_210_46e30, 1e17);
}

#[test]
fn warns_of_a_false_formula() {
    words("lehmer 4[5]+[239]").exits(1).prints("1.85113").says("the formula is false");
}

#[test]
fn weights_apply_by_kind_of_argument() {
    let object = &machin(&[
        "lehmer",
        "--format",
        "json",
        "--weights",
        "1,10,100",
        "[10] + atan(2/2001) + atan(3/301)",
    ])
    .json()[0];
    let expected = 1.0 + 10.0 / 1000.5_f64.log10() + 100.0 / (301.0_f64 / 3.0).log10();
    assert_near(&object["weighted"], expected, 1e-9);
    words("lehmer --weights 1,0,1 machin").refuses("positive");
    words("lehmer --weights 1,2 machin").refuses("three weights");
}

/// 4/(141·5^141) and 1/(43·239^43) are the first terms of the two series below 10^-100.
#[test]
fn counts_the_terms_of_each_series() {
    let terms = &json("lehmer --digits 100 machin")[0]["terms"];
    assert_eq!(
        (terms[0]["series_length"].as_u64(), terms[1]["series_length"].as_u64()),
        (Some(70), Some(21))
    );
}
