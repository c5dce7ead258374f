use crate::support::{fed, json, of_terms, words};

fn compact(options: &str) -> String {
    words(&format!("rewrite --format compact {options}")).ok().trim_end().to_owned()
}

#[test]
fn expands_into_integer_cotangents() {
    assert_eq!(compact("--integer euler-vega"), "5[7] + 2[26] - 2[2057] = pi/4");
    assert_eq!(compact("--integer atan(2)+atan(3)"), "4[1] - [2] - [3] = 3*pi/4");
    assert_eq!(compact("--integer 4[5]-atan(R3(4,1/5))"), "4[5] - [239] = pi/4");
    fed(&["rewrite", "--integer"], words("search --n 64").ok()).refuses("blows up");
    fed(&["rewrite", "--integer"], words("search --n 2^30").ok()).refuses("blows up");
    words("rewrite --integer [phi]+[phi^3]").refuses("no form with integer cotangents");
}

#[test]
fn reduces_to_irreducible_cotangents() {
    for (cotangent, reduced) in [
        ("3", "[1] - [2]"),
        ("7", "-[1] + 2[2]"),
        ("8", "[1] - [2] - [5]"),
        ("239", "-[1] + 4[5]"),
        ("6", "[6]"),
    ] {
        assert_eq!(compact(&format!("--reduce [{cotangent}]")), reduced);
    }
    assert_eq!(compact("--reduce hwang"), "[1] = pi/4");
    words("rewrite --reduce [10^400+2]").refuses("cannot be factored");
}

#[test]
fn splits_to_the_number_of_terms_asked_for() {
    assert_eq!(compact("--split 3 machin"), "4[5] - 2[239/2] + [13651919/171367] = pi/4");
    for count in [2, 5, 40] {
        assert_eq!(
            of_terms(&json(&format!("rewrite --split {count} euler"))[0], "argument").len(),
            count
        );
    }
    words("rewrite --split 2 gauss").refuses("already has 3 terms");
    words("rewrite --split 1e6 gauss").refuses("limit");
    words("rewrite --split 3 [phi]+[phi^3]").refuses("none can be split");
}

#[test]
fn sorts_and_drops_duplicates() {
    let input = "euler machin -4[239]+16[5] takano gauss";
    let first_terms = |rank: &str| -> Vec<String> {
        json(&format!("rewrite --sort {rank} {input} stormer-3"))
            .iter()
            .map(|object| of_terms(object, "argument").remove(0))
            .collect()
    };
    assert_eq!(first_terms("lehmer"), ["1/49", "1/18", "1/5", "1/8", "1/2"]);
    assert_eq!(first_terms("smallest-argument"), ["1/49", "1/18", "1/8", "1/5", "1/2"]);
    fed(&["rewrite", "--sort", "lehmer"], "").refuses("no formula");
}

#[test]
fn a_false_equation_is_rewritten_but_exits_1() {
    words("rewrite 4[5]+[239]=pi/4")
        .exits(1)
        .says("false")
        .prints("pi/4 = 4*atan(1/5) + atan(1/239)");
}
