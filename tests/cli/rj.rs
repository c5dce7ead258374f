use crate::support::{cases, json, machin, shell, texts, words};

fn at(sum: &str, x: &str) -> String {
    machin(&["rj", "--sum", sum, "--x", x, "--format", "compact"]).ok().trim_end().to_owned()
}

#[test]
fn prints_exact_values() {
    assert_eq!(words("rj --j 3 --n 4 --x 1/5").ok(), "1/239\n");
    assert_eq!(words("rj --j 0 --n -2 --x -0.5").ok(), "4/3\n");
    assert_eq!(words("rj --j 1 --n 10^100 --x 1").ok(), "1\n");
    assert_eq!(
        json("rj --j 3 --n 22 --x 1/28")[0]["value"],
        "-1744507482180328366854565127/98646395734210062276153190241239"
    );
}

#[test]
fn prints_the_papers_rational_functions() {
    for (j, n, function) in [
        (0, 0, "0"),
        (0, 1, "x"),
        (0, 2, "-2*x/(x^2 - 1)"),
        (0, 5, "(x^5 - 10*x^3 + 5*x)/(5*x^4 - 10*x^2 + 1)"),
        (1, 1, "(-x - 1)/(x - 1)"),
        (1, 3, "(-x^3 - 3*x^2 + 3*x + 1)/(x^3 - 3*x^2 - 3*x + 1)"),
        (1, 4, "(x^4 - 4*x^3 - 6*x^2 + 4*x + 1)/(x^4 + 4*x^3 - 6*x^2 - 4*x + 1)"),
        (2, 1, "-1/x"),
        (2, 2, "(x^2 - 1)/(2*x)"),
        (0, -1, "-x"),
    ] {
        assert_eq!(words(&format!("rj --j {j} --n {n}")).ok().trim_end(), function);
    }
    assert_eq!(words("rj --j 0 --n 2 --format latex").ok(), "\\frac{-2x}{x^{2} - 1}\n");
}

#[test]
fn refuses_poles_and_what_is_too_large() {
    words("rj --j 0 --n 2 --x 1").refuses("pole");
    words("rj --j 2 --n 0").refuses("pole");
    words("rj --j 4 --n 1").refuses("j = 0, 1, 2, 3");
    words("rj --j 3 --n 2^30 --x 1/1367130551").refuses("--approx");
    words("rj --j 3 --n 2^2000 --x 1/3").refuses("--approx");
    words("rj --j 3 --n 1e9").refuses("limit");
    words("rj --sum atan(x)+atan(R0(2,x))").refuses("sum to 3");
    words("rj --sum 2*atan(x)-atan(R0(2,x)) --x 1").refuses("pole");
    words("rj --sum 1e9*atan(x)-atan(R0(1e9,x))").refuses("limit");
}

#[test]
fn approximates_without_expanding() {
    words("rj --j 3 --n 2^30 --x 1/1367130551 --approx")
        .prints("8.781785e-11")
        .prints("9647887023")
        .prints("9647887033");
}

#[test]
fn finds_the_reference_step_functions() {
    for rows in cases("steps.tsv").chunk_by(|a, b| a[0] == b[0]) {
        let steps = machin(&["rj", "--sum", &rows[0][0], "--format", "json"]).exits(0).json();
        for (column, key) in [(1, "from"), (2, "to"), (3, "pi_multiple")] {
            assert_eq!(
                texts(&steps, key),
                rows.iter().map(|row| row[column].as_str()).collect::<Vec<_>>()
            );
        }
    }
}

#[test]
fn reproduces_the_papers_examples() {
    for (sum, x, formula) in [
        ("4 atan(R0(1,x)) - atan(R3(4,x))", "1/5", "4[5] - [239]"),
        ("2 atan(R0(1,x)) - atan(R3(2,x))", "1/2", "2[2] - [7]"),
        ("-3/2 atan(R0(2,x)) + atan(R3(3,x))", "3", "3/2[4/3] - [11/2]"),
        ("-atan(R0(3,x)) + 3 atan(R3(1,x))", "2", "-[11/2] + 3[3]"),
        ("4/3 atan(R0(1,x)) - 1/3 atan(R1(4,x))", "2/3", "4/3[3/2] + 1/3[239]"),
        ("1/2 atan(R0(3,x)) - 3/2 atan(R2(1,x))", "2", "1/2[11/2] + 3/2[2]"),
        ("2 atan(R0(1,x)) - atan(R3(2,x))", "2/5", "2[5/2] + [41]"),
        ("2 atan(R0(1,x)) - atan(R3(2,x))", "1/3", "2[3] + [7]"),
        ("-1/2 atan(R0(2,x)) + atan(R3(1,x))", "3", "1/2[4/3] + [2]"),
        ("2 atan(R0(3,x)) - 3 atan(R1(2,x))", "2", "2[11/2] + 3[7]"),
        ("atan(R0(1,x)) - atan(R3(1,x))", "1/(2^6+1)", "[65] + [33/32]"),
        ("atan(R0(1,x)) - atan(R3(1,x))", "1/(2^6-1)", "[63] + [32/31]"),
        ("5 atan(R1(2,x)) - 2 atan(R0(5,x))", "3", "5[7] + 2[79/3]"),
        ("22 atan(R2(17,x)) - 17 atan(R3(22,x))", "1/2", "22[873121/24478] + 17[69049993/685601]"),
        (
            "22 atan(R0(1,x)) - atan(R3(22,x))",
            "1/28",
            "22[28] + [98646395734210062276153190241239/1744507482180328366854565127]",
        ),
        ("33 atan(R0(1,x)) - atan(R3(33,x))", "1/42", "33[42] - [1/R3(33, 1/42)]"),
        ("48 atan(R0(1,x)) - atan(R3(48,x))", "9/550", "48[550/9] - [1/R3(48, 9/550)]"),
    ] {
        assert_eq!(at(sum, x), format!("{formula} = pi/4"));
    }
    for (n, x, digits) in [(33, "1/42", (50, 54)), (48, "9/550", (127, 132))] {
        let tail = &json(&format!("rj --j 3 --n {n} --x {x} --approx"))[0];
        assert_eq!(
            (
                tail["numerator_digits"].as_u64().unwrap(),
                tail["denominator_digits"].as_u64().unwrap()
            ),
            digits
        );
    }
}

#[test]
fn reproduces_the_fibonacci_identity() {
    let (mut before, mut current) = (2_u64, 3_u64);
    for _ in 0..40 {
        let (next, after) = (before + current, before + 2 * current);
        let expected = machin(&[
            "rewrite",
            &format!("atan({current}/{next}) + atan({before}/{after})"),
            "--format",
            "compact",
        ]);
        assert_eq!(
            at("atan(x) - atan(R3(1,x))", &format!("{current}/{next}")),
            expected.ok().trim_end()
        );
        (before, current) = (current, next);
    }
}

/// The sum is 2π there, and its second argument is −24/7.
#[test]
fn reflects_arguments_beyond_one() {
    assert_eq!(at("4*atan(R3(3,x)) - 3*atan(R0(4,x))", "1/2"), "4[13/9] - 3[24/7] = pi/2");
}

#[test]
fn draws_one_line_for_each_step() {
    let here = tempfile::tempdir().unwrap();
    let svg = shell(
        "machin rj --sum '4*atan(R3(3,x)) &- 3*atan(R0(4,x))' --plot f.svg && cat f.svg",
        here.path(),
    )
    .ok();
    assert_eq!(svg.matches("class=\"step\"").count(), 8);
    assert!(svg.contains(">4F(x)/π<") && svg.contains(">x<") && svg.contains("&amp;-"));
}
