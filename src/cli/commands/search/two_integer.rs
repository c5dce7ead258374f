//! `machin search two-integer`

use std::ffi::OsString;

use anyhow::Result;
use machin::classify::two_integer::{self, Class, Solution};
use serde_json::Value;

use crate::cli::commands::failure::why_false;
use crate::cli::commands::{report, status_of};
use crate::cli::input::{self, Decided, Input};
use crate::cli::output::{self, Format, OutputShape, Row};
use crate::cli::progress::Bar;
use crate::cli::terminal::counted;
use crate::cli::{Status, count, terminal};

const LAYOUT: OutputShape<'static> = OutputShape {
    columns: &[
        "formula",
        "pi_multiple",
        "lehmer",
        "weighted",
        "class",
        "member",
        "stormer",
        "reason",
        "source",
        "error",
    ],
    titles: &["class", "lehmer", "weighted"],
};

/// Theorem 1: the two-term formulas whose arguments are 2^a/b or b/2^a
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  machin search two-integer
  machin search two-integer --max-b 1e5 --members 5
  machin search two-integer '[9] + [5/4]' gauss")]
pub struct Args {
    /// Instead of searching, say which case of the theorem each of these formulas is
    #[arg(value_name = "FORMULA", conflicts_with_all = ["members", "max_b", "max_power"])]
    formulas: Vec<OsString>,

    /// How many members of each family to print
    #[arg(long, value_name = "K", default_value = "3", value_parser = count::count::<u32>)]
    members: u32,

    /// The largest b to try
    #[arg(long, value_name = "B", default_value = "10000", value_parser = count::count::<u64>)]
    max_b: u64,

    /// The largest a to try [default: the first with 2^a above B]
    #[arg(long, value_name = "A", value_parser = count::count::<u32>)]
    max_power: Option<u32>,
}

impl Args {
    pub fn run(self, format: Format) -> Result<Status> {
        if !self.formulas.is_empty() {
            return classify_all(&self.formulas, format);
        }
        let max_power = self.max_power.unwrap_or(u64::BITS - self.max_b.leading_zeros());
        let bar = Bar::new();
        let solutions =
            two_integer::search_with_progress(self.max_b, max_power, self.members, &|progress| {
                bar.update(progress)
            })?;
        output::print(format, LAYOUT, &solutions.iter().map(solution_row).collect::<Vec<_>>())?;
        let sporadic =
            solutions.iter().filter(|solution| solution.class() == Class::Sporadic).count();
        terminal::note(format_args!(
            "searched every 2-integer with b <= {} and a <= {max_power}: {} outside the two families. That there are no more beyond rests on the paper's Theorem 1.",
            self.max_b,
            counted(sporadic, "formula"),
        ));
        Ok(Status::Done)
    }
}

fn solution_row(solution: &Solution) -> Row {
    let (class, member) = match solution.class() {
        Class::Sporadic => ("sporadic", None),
        Class::Family1(a) => ("family-1", Some(a)),
        Class::Family2(a) => ("family-2", Some(a)),
    };
    let row = Row::proved(solution.formula().clone()).column("class", class).with_measures();
    let remarks = [
        member.map(|a| format!("a = {a}")),
        solution.is_stormers().then(|| "one of Størmer's four".to_owned()),
    ];
    let remark = remarks.into_iter().flatten().reduce(|first, second| format!("{first}; {second}"));
    Row { remark, ..row.field("member", member).field("stormer", solution.is_stormers()) }
}

fn classify_all(arguments: &[OsString], format: Format) -> Result<Status> {
    let outcomes = Input::new(arguments, &input::Options::default()).all()?;
    let mut rows = Vec::new();
    for outcome in &outcomes {
        match outcome {
            Ok(decided) => rows.push(classified_row(decided)?.field("source", decided.source())),
            Err(problem) => rows.extend(report(problem, format)),
        }
    }
    output::print(format, LAYOUT, &rows)?;
    Ok(outcomes.iter().map(status_of).max().unwrap_or(Status::Failed))
}

fn classified_row(decided: &Decided) -> Result<Row> {
    let case = match decided.relation().arctangents() {
        None => Err("the theorem is about arctangents, not logarithms".to_owned()),
        Some(formula) if decided.verdict().holds() => two_integer::classify(formula)?,
        Some(_) => Err(why_false(decided)?),
    };
    Ok(case.as_ref().map_or_else(
        |reason| {
            let row = Row::new(decided.relation().clone(), decided.verdict().pi_multiple())
                .cell("none")
                .with_measures();
            Row {
                remark: Some(reason.clone()),
                ..row.field("class", Value::Null).field("reason", reason.as_str())
            }
        },
        solution_row,
    ))
}
