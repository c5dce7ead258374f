//! One file a subcommand.

pub mod lehmer;
pub mod manual;
pub mod pi;
pub mod rewrite;
pub mod rj;
pub mod search;
pub mod verify;

use clap::ValueEnum;
use machin::rewrite::Ranking;

use super::input::{Decided, Outcome, Problem};
use super::output::{Format, Layout, Row};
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
const PLAIN: Layout<'static> =
    Layout { columns: &["formula", "pi_multiple", "lehmer", "name"], titles: &[] };

/// What `search smooth` and `rewrite --sort` both print, so that merged shards equal a whole run.
const RANKED: Layout<'static> = Layout {
    columns: &["formula", "pi_multiple", "lehmer", "weighted"],
    titles: &["lehmer", "weighted"],
};

fn status_of(outcomes: &[Outcome]) -> Status {
    let status = |outcome: &Outcome| match outcome {
        Ok(decided) if decided.verdict.holds() => Status::Done,
        Ok(_) => Status::False,
        Err(_) => Status::Failed,
    };
    outcomes.iter().map(status).max().unwrap_or(Status::Failed)
}

/// The row for a formula from the input.
fn row_of(decided: &Decided) -> Row {
    let mut row = Row::new(decided.formula.clone(), decided.verdict.pi_multiple());
    row.leading.insert("source".to_owned(), decided.source.as_str().into());
    row.leading.extend(decided.name.as_deref().map(|name| ("name".to_owned(), name.into())));
    row.may_abridge = true;
    row.field("holds", decided.verdict.holds())
}

/// Reports `problem`, and gives it a row in the formats for programs.
fn report(problem: &Problem, format: Format) -> Option<Row> {
    terminal::error(problem);
    format.is_data().then(|| {
        Row::default().field("source", problem.source.as_str()).field("error", problem.summary())
    })
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
