use crate::support::{fed, machin, shell, texts, words};

const FORMATS: [&str; 5] = ["text", "json", "csv", "latex", "compact"];

#[test]
fn verify_reads_back_what_every_command_prints() {
    for command in [
        "search --n 2^10",
        "search --n 1..6 --exact",
        "search --pi-convergents 4",
        "search --below 0.2 --terms 4",
        "search pairs --count 8",
        "search two-integer --max-b 300",
        "search two-integer euler gauss",
        "search golden",
        "search smooth --terms 3 --max-arg 1000 --half-integers",
        "search known",
        "rj --sum 4*atan(R3(3,x))-3*atan(R0(4,x)) --x -1",
        "rewrite --integer euler-vega -4[5]+[239] -[1]-[1/2]-[1/3]+atan(0)",
        "rewrite --sort lehmer gauss machin",
        "lehmer --digits 100 machin [1]=pi/4",
        "verify --explain gauss -[phi]-[phi^3]",
    ] {
        let expected =
            texts(&words(&format!("{command} --format json")).exits(0).json(), "formula");
        for format in FORMATS {
            let printed = words(&format!("{command} --format {format}")).ok();
            let read = fed(&["verify", "--format", "json"], printed).exits(0).json();
            assert_eq!(texts(&read, "formula"), expected, "{command} as {format}");
        }
    }
}

#[test]
fn false_formulas_stay_false_and_apart() {
    for command in ["verify", "lehmer", "rewrite"] {
        for format in FORMATS {
            let printed =
                machin(&[command, "-[2]-[4]", "-[5]-[6]", "36[5]-9[239]=pi/4", "--format", format])
                    .exits(1)
                    .out;
            fed(&["verify"], printed).exits(1).prints("# 0 hold, 3 false\n");
        }
    }
}

#[test]
fn users_text_stays_text() {
    let input = "formula,name\n[2] + [3],\"=HYPERLINK(\"\"x\"\") # | [1]\n\\input{y}\"\n";
    let printed = |command: &str, format: &str| fed(&[command, "--format", format], input).ok();
    assert!(printed("verify", "csv").contains(",\"'=HYPERLINK("));
    for line in printed("verify", "latex").lines() {
        assert!(!line.split('%').next().unwrap().contains("input"), "{line}");
    }
    for format in FORMATS {
        for command in ["verify", "rewrite"] {
            fed(&["verify"], printed(command, format)).exits(0).prints("# 1 holds, 0 false\n");
        }
    }
}

#[test]
fn no_name_can_turn_its_formula_into_a_comment() {
    for name in ["// x", "```", "{\\\"a", "% x", "atan(1)", "--"] {
        let printed =
            fed(&["rewrite"], format!(r#"{{"name":"{name}","formula":"[2] + [3]"}}"#)).ok();
        fed(&["verify"], printed).exits(0).prints("# 1 holds, 0 false\n");
    }
}

#[test]
fn pipes_get_no_colour_and_no_progress() {
    let here = tempfile::tempdir().unwrap();
    let run = shell(
        "machin verify machin; machin pi --digits 150000 --method gregory > pi.txt",
        here.path(),
    )
    .exits(0);
    assert!(!run.out.contains('\x1b') && run.err.is_empty(), "{run:?}");
}

#[test]
fn completions_and_the_manual_cover_the_subcommands() {
    words("completions bash").exits(0).prints("--pi-convergents");
    words("man")
        .exits(0)
        .prints(".TH machin 1")
        .prints(".SH \"MACHIN SEARCH SMOOTH\"")
        .prints("max\\-prime");
}
