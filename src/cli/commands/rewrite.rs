//! `machin rewrite`

use std::collections::HashMap;
use std::ffi::OsString;

use anyhow::Result;
use machin::{Relation, rewrite};
use rayon::prelude::*;

use super::failure::why_false;
use super::{PLAIN, RANKED, RankingArg, arctangents_of};
use crate::cli::input::{self, Decided, Input, Judged, Problem};
use crate::cli::output::{FormatArg, Printer, Row};
use crate::cli::progress::Bar;
use crate::cli::{Status, count, terminal};

#[derive(clap::Args)]
#[command(after_help = "\
Every result is proved equal to its input. A bare sum need not be a multiple of
pi.

Examples:
  machin rewrite gauss --format latex
  machin rewrite --integer '5[7] + 2[79/3]'
  machin rewrite --reduce 'atan(1/239)'
  machin rewrite --combine '[110443] - [4841182]'
  machin rewrite --split 4 machin
  machin search known | machin rewrite --sort lehmer --count 3")]
pub struct Args {
    #[arg(value_name = "FORMULA", help = input::ARGUMENT_HELP)]
    formulas: Vec<OsString>,

    /// Expand rational arguments into integer cotangents
    #[arg(long, group = "identity")]
    integer: bool,

    /// Reduce to Størmer's irreducible cotangents
    #[arg(long, group = "identity")]
    reduce: bool,

    /// Combine the sum into one arctangent and a multiple of pi
    #[arg(long, group = "identity")]
    combine: bool,

    /// Split terms until there are N
    #[arg(long, group = "identity", value_name = "N", value_parser = count::positive)]
    split: Option<usize>,

    /// Sort from best to worst and drop duplicates
    #[arg(long, value_enum, value_name = "RANK", ignore_case = true)]
    sort: Option<RankingArg>,

    /// Keep only the best K
    #[arg(long, requires = "sort", value_name = "K|all", value_parser = count::count_or_all)]
    count: Option<usize>,

    #[command(flatten)]
    format: FormatArg,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let options = input::Options::default();
        // A shard may well have found nothing.
        let forgives_empty_files = self.sort.is_some();
        let input = Input { forgives_empty_files, ..Input::new(&self.formulas, &options) };
        let layout = if self.sort.is_some() { RANKED } else { PLAIN };
        let (mut status, mut kept, mut printer) = (Status::Done, Vec::new(), None);
        let mut print = |rows: &[Row]| {
            let printer = match &mut printer {
                Some(printer) => printer,
                none => none.insert(Printer::start(self.format.format, layout, rows)?),
            };
            printer.rows(rows).and_then(|()| printer.flush())
        };
        let skipped = input.stream(|outcomes| {
            status = status.max(self.rewrite_all(outcomes, &mut kept)?);
            if self.sort.is_some() {
                return Ok(());
            }
            print(
                &kept
                    .drain(..)
                    .map(|(decided, formula)| named_row(&decided, formula))
                    .collect::<Vec<_>>(),
            )
        })?;
        skipped.note(&options);
        let bar = Bar::new();
        bar.show("sorting", None);
        print(&self.sort.map_or(Vec::new(), |ranking| self.ranked_rows(kept, ranking)))?;
        Ok(status)
    }

    /// Adds to `results`, and reports what is false or cannot be rewritten.
    fn rewrite_all(
        &self,
        outcomes: Vec<Judged>,
        results: &mut Vec<(Decided, Relation)>,
    ) -> Result<Status> {
        let rewritten: Vec<Result<(Decided, Relation), Problem>> =
            outcomes.into_par_iter().map(|outcome| self.apply(outcome)).collect();
        let mut status = Status::Done;
        for result in rewritten {
            match result {
                Ok((decided, formula)) => {
                    if decided.relation().is_equation() && !decided.verdict().holds() {
                        terminal::warning(why_false(&decided)?);
                        status = status.max(Status::False);
                    }
                    results.push((decided, formula));
                }
                Err(problem) => {
                    terminal::error(problem);
                    status = Status::Failed;
                }
            }
        }
        Ok(status)
    }

    fn has_identity(&self) -> bool {
        self.integer || self.reduce || self.combine || self.split.is_some()
    }

    fn apply(&self, outcome: Judged) -> Result<(Decided, Relation), Problem> {
        let decided = outcome?;
        if decided.relation().arctangents().is_none() && !self.has_identity() {
            let unchanged = decided.relation().clone();
            return Ok((decided, unchanged));
        }
        let formula = arctangents_of(&decided, ", and this identity is for arctangents")?.clone();
        let formula =
            match decided.verdict().pi_multiple().filter(|_| formula.pi_multiple().is_none()) {
                Some(multiple) => formula.claiming(&multiple),
                None => Ok(formula),
            };
        let rewritten = formula.and_then(|formula| match self.split {
            Some(count) => rewrite::split(&formula, count),
            None if self.integer => rewrite::integer_cotangents(&formula),
            None if self.combine => rewrite::combine(&formula),
            None if self.reduce => rewrite::irreducible_cotangents(&formula),
            None => Ok(formula),
        });
        match rewritten {
            Ok(formula) => Ok((decided, formula.into())),
            Err(error) => Err(Problem::new(decided.source(), error)),
        }
    }

    fn ranked_rows(&self, results: Vec<(Decided, Relation)>, ranking: RankingArg) -> Vec<Row> {
        let multiples: HashMap<&Relation, _> = results
            .iter()
            .map(|(decided, formula)| (formula, decided.verdict().pi_multiple()))
            .collect();
        let sorted = rewrite::sorted_relations(
            results.iter().map(|(_, formula)| formula.clone()),
            ranking.into(),
        );
        let row = |formula: Relation| {
            let multiple = multiples[&formula].clone();
            Row::new(formula, multiple).with_measures()
        };
        sorted.into_iter().take(self.count.unwrap_or(usize::MAX)).map(row).collect()
    }
}

fn named_row(decided: &Decided, formula: Relation) -> Row {
    let row = Row::new(formula, decided.verdict().pi_multiple());
    match decided.name() {
        Some(name) => row.field("name", name),
        None => row,
    }
}
