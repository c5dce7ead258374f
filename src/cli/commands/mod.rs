//! One file a subcommand.

pub mod completions;
pub mod eval;
mod failure;
pub mod lehmer;
pub mod manual;
pub mod pi;
pub mod rewrite;
pub mod rj;
pub mod search;
pub mod verify;

use clap::ValueEnum;
use machin::Formula;
use machin::rewrite::Ranking;

use super::input::{Decided, Judged, Problem};
use super::output::{Format, OutputShape, Row};
use super::{Status, terminal};

#[derive(Clone, Copy, ValueEnum)]
enum RankingArg {
    Lehmer,
    SmallestArgument,
}

impl From<RankingArg> for Ranking {
    fn from(ranking: RankingArg) -> Self {
        match ranking {
            RankingArg::Lehmer => Self::Lehmer,
            RankingArg::SmallestArgument => Self::SmallestArgument,
        }
    }
}

/// Formulas and nothing else.
const PLAIN: OutputShape<'static> =
    OutputShape { columns: &["formula", "pi_multiple", "lehmer", "name"], titles: &[] };

/// What the long searches and `rewrite --sort` all print, so that merged shards equal a whole run.
const RANKED: OutputShape<'static> = OutputShape {
    columns: &["formula", "pi_multiple", "lehmer", "weighted"],
    titles: &["lehmer", "weighted"],
};

fn status_of(outcome: &Judged) -> Status {
    match outcome {
        Ok(decided) if decided.verdict().holds() || claims_nothing(decided) => Status::Done,
        Ok(_) => Status::False,
        Err(_) => Status::Failed,
    }
}

/// The formula, for a command that has no use for logarithms. `hint` ends the message.
fn arctangents_of<'a>(decided: &'a Decided, hint: &str) -> Result<&'a Formula, Problem> {
    let refusal =
        || Problem::new(decided.source(), format!("this formula is for logarithms{hint}"));
    decided.relation().arctangents().ok_or_else(refusal)
}

/// A bare sum of atanh can be measured and printed, but is neither true nor false.
fn claims_nothing(decided: &Decided) -> bool {
    decided.relation().arctangents().is_none() && !decided.relation().is_equation()
}

/// The row for a formula from the input.
fn row_of(decided: &Decided) -> Row {
    let mut row = Row::new(decided.relation().clone(), decided.verdict().pi_multiple());
    row.leading.insert("source".to_owned(), decided.source().into());
    row.leading.extend(decided.name().map(|name| ("name".to_owned(), name.into())));
    row.fields.extend(line_range(decided).map(|lines| ("lines".to_owned(), lines.into())));
    row.may_abridge = true;
    row.field("holds", (!claims_nothing(decided)).then(|| decided.verdict().holds()))
}

/// `3-5`, if the formula stands on several lines.
fn line_range(decided: &Decided) -> Option<String> {
    let (first, last) = decided.lines().into_inner();
    (first < last).then(|| format!("{first}-{last}"))
}

/// Reports `problem`, and gives it a row in the formats for programs.
fn report(problem: &Problem, format: Format) -> Option<Row> {
    terminal::error(problem);
    format
        .is_data()
        .then(|| Row::default().field("source", problem.source()).field("error", problem.summary()))
}
