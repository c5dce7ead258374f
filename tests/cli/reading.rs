//! What `verify` makes of whole files and directories.

use std::fs;

use serde_json::Value;

use crate::support::{Run, fed, json_cases, machin, shell, strings};

fn run_case(case: &Value, bytes: &[u8]) -> Run {
    let here = tempfile::tempdir().unwrap();
    let path = here.path().join(case["file"].as_str().unwrap());
    fs::write(&path, bytes).unwrap();
    machin(
        &[&["verify", path.to_str().unwrap(), "--format", "json"], &strings(&case["args"])[..]]
            .concat(),
    )
}

fn all_cases() -> Vec<Value> {
    ["reading.jsonl", "spellings.jsonl", "documents.jsonl"].map(json_cases).concat()
}

fn as_expected(case: &Value, run: &Run) -> bool {
    let count = |holds: bool| run.json().iter().filter(|row| row["holds"] == holds).count();
    let matches = |key: &str, holds: bool| case[key].is_null() || case[key] == count(holds);
    case["exit"].as_array().unwrap().contains(&run.code.into())
        && matches("hold", true)
        && matches("false", false)
}

#[test]
fn every_case_reads_as_expected() {
    let mut failures = String::new();
    for case in all_cases() {
        let text = case["text"].as_str().unwrap();
        let bytes = match case["encoding"].as_str() {
            Some(_) => encoding_rs::WINDOWS_1252.encode(text).0,
            None => text.as_bytes().into(),
        };
        let run = run_case(&case, &bytes);
        if !as_expected(&case, &run) {
            failures +=
                &format!("{}: exit {}\n{:.300}\n{}\n", case["shows"], run.code, run.out, run.err);
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn other_encodings_and_line_ends_give_the_same_verdicts() {
    for (index, case) in all_cases().iter().enumerate() {
        let text = case["text"].as_str().unwrap();
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let bytes: Vec<u8> = match index % 4 {
            0 => marked.into_bytes(),
            1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            2 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.trim_end().replace('\n', "\r").into_bytes(),
        };
        assert!(as_expected(case, &run_case(case, &bytes)), "{}", case["shows"]);
    }
}

#[test]
fn two_readings_are_both_shown() {
    fed(&["verify"], "pi/2 = (atan(1/2) + atan(1/3)) (2)")
        .exits(2)
        .says("<stdin>:1:1: this has two readings")
        .says("`pi/2 = atan(1/2) + atan(1/3)`, which is false")
        .says("`pi/2 = 2*atan(1/2) + 2*atan(1/3)`, which holds");
}

#[test]
fn a_verdict_names_its_lines_and_skips_are_counted() {
    let paper = "\\documentclass{article}\n$\\arctan x = y$\n\\begin{align}\n\
        \\pi/4 &= \\arctan\\frac12\n + \\arctan\\frac13 \\\\\n&= \\arctan 2\n\\end{align}\n";
    let run = fed(&["verify", "--verbose"], paper).exits(1).prints("holds  <stdin>:4-5 |");
    run.prints("false  <stdin>:6  ")
        .prints("# 1 holds, 1 false, 1 skipped")
        .says("skipped <stdin>:2: an equation with free variables");
    let rows = fed(&["verify", "--format", "json"], paper).says("skipped 1 equation").json();
    assert_eq!(
        (rows.len(), &rows[0]["source"], &rows[0]["lines"]),
        (2, &"<stdin>:4".into(), &"4-5".into())
    );
}

#[test]
fn a_directory_hides_nothing() {
    let here = tempfile::tempdir().unwrap();
    let run = |script: &str| shell(script, here.path());
    run("mkdir -p all/.git all/.config other; echo '[2] + [3]' > all/a; echo '[2] + [4]' > other/b
        echo words | tee all/README all/notes.md all/.git/HEAD all/.config/settings; ln -s . all/loop");
    run("machin verify -v all").exits(0).prints("1 holds, 0 false, 4 skipped").says("all/README: ");
    for place in ["readme", "notes.md/deep", ".hidden"] {
        run(&format!("mkdir -p case/{place}; cp other/b case/{place}; machin verify all case; s=$?; rm -r case; exit $s"))
            .exits(1);
    }
    run("ln -s ../other all/one; ln -s ../other all/two; machin verify all")
        .exits(1)
        .prints("1 false");
}

#[test]
fn a_document_without_a_formula_is_a_note_beside_other_input() {
    let here = tempfile::tempdir().unwrap();
    let run = |script: &str| shell(script, here.path());
    run("echo Words. > a.md; machin verify a.md machin")
        .exits(0)
        .says("note: a.md: there is no formula");
    run("machin verify a.md a.md").exits(2).says("no formula");
    run("touch b.txt; machin verify b.txt machin").exits(2).says("error: b.txt");
}

#[test]
fn a_catalog_name_that_is_also_a_path_is_a_guess() {
    let here = tempfile::tempdir().unwrap();
    shell("echo '[2]' > gauss; machin verify gauss", here.path()).exits(0).says("./gauss");
    shell("machin verify --strict gauss", here.path()).exits(2).says("./gauss");
}

#[test]
fn control_characters_are_never_repeated() {
    let input = "{\"name\": \"a\\u001b[2Jb\\u009b\\u202e\\nc\", \"formula\": \"[2] + [3]\"}\n\
        {\"formula\": \"\\u001b[2J\\u009b\"}\n";
    for format in ["text", "json", "csv", "latex", "compact"] {
        let run = fed(&["verify", "--format", format], input).exits(2);
        assert!(!(run.out + &run.err).contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{format}");
    }
}
