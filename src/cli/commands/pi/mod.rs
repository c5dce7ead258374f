//! `machin pi`

mod compare;
mod stats;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clap::ValueEnum;
use machin::Formula;
use machin::pi::{Computation, Digits, Extraction, Method};

use super::arctangents_of;
use super::failure::why_false;
use crate::cli::progress::Bar;
use crate::cli::{Status, checkpoint, count, digits, input, terminal};
use compare::Claimed;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  machin pi 50
  machin pi --digits 1e5 --spot-check --group 10 --line 50 --output pi.txt
  machin pi --compare pi.txt
  machin pi --base 16 --from 1e6 --digits 24
  machin pi -n 1000 --formula '5[7] + 2[79/3]' --method gregory --check --stats")]
pub struct Args {
    #[command(flatten)]
    count: digits::Count,

    /// Print only the digits from position P on; in bases 2 and 16 the earlier ones are not computed
    #[arg(long, value_name = "P", value_parser = count::position)]
    from: Option<u64>,

    /// Check a file of digits, or - for standard input, instead of printing
    #[arg(long, value_name = "FILE", conflicts_with_all = ["round", "group", "line", "output"])]
    compare: Option<PathBuf>,

    /// A catalog name, a formula, a file, or - for standard input; it is proved before use
    #[arg(long, value_name = "FORMULA")]
    formula: Option<OsString>,

    /// Gregory's series term by term (gregory) or by binary splitting (split), or a faster series
    #[arg(long, value_enum, ignore_case = true, default_value = "auto")]
    method: MethodArg,

    /// Compute again by a formula that shares no argument, and compare
    #[arg(long)]
    check: bool,

    /// Check the last bits by digit extraction, and the divisions and the conversion by products
    #[arg(long)]
    spot_check: bool,

    #[command(flatten)]
    layout: digits::Options,

    #[command(flatten)]
    saving: checkpoint::Options,

    /// Report the formula, series lengths and phase times on standard error
    #[arg(long)]
    stats: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum MethodArg {
    Auto,
    Gregory,
    Split,
    Accelerated,
}

enum Found {
    Computed(Box<Digits>),
    Extracted(String, Duration),
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let output = self.layout.prepare()?;
        let decided = self.formula.as_deref().map(input::decide_one).transpose()?;
        let hint = "; `machin eval 'log(2)' --digits N` prints the digits of one";
        let formula = decided.as_ref().map(|decided| arctangents_of(decided, hint)).transpose()?;
        if let Some(decided) = decided.as_ref().filter(|decided| !decided.verdict().holds()) {
            terminal::error(why_false(decided)?);
            return Ok(Status::False);
        }
        let read = |path: &PathBuf| {
            Claimed::read(path, self.layout.base(), self.from.is_some(), self.count.given())
        };
        let claimed = self.compare.as_ref().map(read).transpose()?;
        // One digit more shows how the last one rounds.
        let count = claimed
            .as_ref()
            .map_or_else(|| self.count.required(), |claimed| Ok(claimed.count() + 1))?;
        let found = self.find(count, formula.cloned())?;

        let text = match &found {
            Found::Computed(digits) => digits.text(),
            Found::Extracted(text, _) => text,
        };
        let (head, digits) = text.split_at(text.len() - count as usize);
        let start = Instant::now();
        let status = match claimed {
            Some(claimed) => claimed.judge(digits, self.from.unwrap_or(1))?,
            None => {
                self.layout.write(output, if self.from.is_some() { "" } else { head }, digits)?
            }
        };
        self.report(&found, start.elapsed());
        Ok(status)
    }

    /// Text that ends with the `count` digits wanted.
    fn find(&self, count: u64, formula: Option<Formula>) -> Result<Found> {
        let (base, bar, start) = (self.layout.base(), Bar::new(), Instant::now());
        let extraction =
            (self.from.filter(|_| formula.is_none() && self.method == MethodArg::Auto))
                .map(|position| Extraction::new(base, position, count))
                .filter(Extraction::is_possible);
        if let Some(extraction) = extraction {
            let extraction =
                extraction.round(self.layout.round).check(self.check || self.spot_check);
            let extraction = self.saving.apply(extraction, Extraction::checkpoint);
            let text = extraction.run_with_progress(&|progress| bar.update(progress))?;
            return Ok(Found::Extracted(text, start.elapsed()));
        }
        let method = match self.method {
            MethodArg::Auto => Method::Auto,
            MethodArg::Gregory => Method::Gregory,
            MethodArg::Split => Method::Split,
            MethodArg::Accelerated => Method::Accelerated,
        };
        let total = count.checked_add(self.from.map_or(0, |position| position - 1));
        let computation =
            Computation::new(total.context("the last position is far past the limit")?)
                .method(method)
                .base(base)
                .round(self.layout.round)
                .check(self.check)
                .spot_check(self.spot_check);
        let computation = formula.into_iter().fold(computation, Computation::formula);
        let computation = self.saving.apply(computation, Computation::checkpoint);
        Ok(Found::Computed(Box::new(
            computation.run_with_progress(&|progress| bar.update(progress))?,
        )))
    }

    fn report(&self, found: &Found, writing: Duration) {
        match found {
            Found::Computed(digits) => {
                if let Some(other) = digits.checked_with() {
                    terminal::note(format_args!("check passed: the same digits come from {other}"));
                }
                if self.spot_check {
                    terminal::note("spot check passed");
                }
                if self.stats {
                    stats::print(digits, writing);
                }
            }
            Found::Extracted(_, time) => {
                if self.check || self.spot_check {
                    terminal::note("check passed: a second extraction gives the same digits");
                }
                if self.stats {
                    stats::print_extraction(*time);
                }
            }
        }
    }
}
