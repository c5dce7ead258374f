//! `machin verify` on the encyclopedia, and on long tails.
//!
//! `ENCYCLOPEDIA=formulae.csv cargo bench --bench verify -- [encyclopedia] [tails]`
//!
//! The file is the `code,formula` table of machin-like.org, which is not part of this package.

mod support;

use std::fs;

use machin::{Formula, Term};
use support::{Program, install_peers, race, run_sections, scratch};

fn main() {
    run_sections(&[("encyclopedia", encyclopedia), ("tails", tails)]);
}

fn verify_text(name: &str, text: &str) -> Program {
    let path = scratch(&name.replace(' ', "-"));
    fs::write(&path, text).unwrap();
    Program::machin(name, "verify", &[path.to_str().unwrap()])
}

fn encyclopedia() {
    let Ok(path) = std::env::var("ENCYCLOPEDIA") else {
        return println!("skipped: ENCYCLOPEDIA is not set");
    };
    install_peers();
    let table = fs::read_to_string(path).unwrap();
    let (header, rows) = table.split_once('\n').unwrap();
    let evaluation = |row: &str| {
        let formula: Formula = row.split(',').nth(1).unwrap().parse().unwrap();
        let term = |term: &Term| format!("+({})*atan({})", term.coefficient(), term.argument());
        format!("s={};\n", formula.terms().iter().map(term).collect::<String>())
    };
    let script = format!(
        "default(realprecision, 100);\n{}print(s)",
        rows.lines().map(evaluation).collect::<String>()
    );
    let programs = [
        verify_text("machin verify", &table),
        Program::pari("sums", &script),
        verify_text("ten times the rows", &format!("{header}\n{}", rows.repeat(10))),
    ];
    let timings = race(&programs, 7);
    assert!(timings[1].output.starts_with("3.14159265358979323846"));
    println!("exit {:?}: {}", timings[0].code.unwrap(), timings[0].output.lines().last().unwrap());
    println!("ten times the rows take {:.1} times as long", timings[2].ratio_to(&timings[0]));
}

fn tails() {
    let written_out = |n: u32| {
        let found = machin::search::convergents::for_multiplier(&n.into(), Default::default(), 1)
            .unwrap()
            .remove(0);
        let digits = machin::rj::approximate(found.tail()).numerator_digits();
        verify_text(
            &format!("a tail of {digits} digits"),
            &found.written_out().unwrap().to_string(),
        )
    };
    let table_row = machin::search::convergents::for_pi(4).unwrap()[3].written_out().unwrap();
    let timings = race(
        &[verify_text("the tail of 532634 digits", &table_row.to_string()), written_out(880_002)],
        5,
    );
    assert!(timings.iter().all(|timing| timing.code == Some(0)));
    println!("ten times the digits take {:.1} times as long", timings[1].ratio_to(&timings[0]));
}
