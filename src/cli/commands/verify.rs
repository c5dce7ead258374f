//! `machin verify`

use std::ffi::OsString;

use anyhow::Result;
use machin::notation::{Style, parse_pi_multiple, render_pi_multiple};
use machin::verify::{diagnose, explain};
use num_rational::BigRational;
use num_traits::Zero;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::{counted, report, row_of, status_of};
use crate::cli::input::{self, Decided, Outcome};
use crate::cli::output::{FormatArg, Layout, Printer, Row};
use crate::cli::{Status, terminal};

/// Rows take more memory than their formulas, so they are made and printed this many at a time.
const ROWS_PER_BATCH: usize = 1024;

const GREEN: u8 = 32;
const RED: u8 = 31;

const LAYOUT: Layout<'static> = Layout {
    columns: &["source", "name", "holds", "formula", "pi_multiple", "lehmer", "residual", "error"],
    titles: &[],
};

/// Prove or refute formulas exactly
#[derive(clap::Args)]
#[command(after_help = "\
An equation is decided as written. A bare sum holds if it is a non-zero rational multiple of pi.
Exit status: 0 if all hold, 1 if one is false, 2 if one cannot be read or there is none.

Examples:
  machin verify '4*atan(1/5) - atan(1/239) = pi/4'
  machin verify --explain '5[7] + 2[79/3]'
  machin verify --equals pi/4 --quiet machin gauss
  machin search known | machin verify --format json")]
pub struct Args {
    #[arg(value_name = "FORMULA", help = input::ARGUMENT_HELP)]
    formulas: Vec<OsString>,

    /// Require every sum to equal this multiple of pi, such as pi/4
    #[arg(long, value_name = "MULTIPLE", value_parser = parse_pi_multiple)]
    equals: Option<BigRational>,

    /// Print only failures
    #[arg(short, long)]
    quiet: bool,

    /// Print the proof of each verdict
    #[arg(long)]
    explain: bool,

    #[command(flatten)]
    format: FormatArg,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let format = self.format.format;
        let outcomes = input::decide_all(&self.formulas, self.equals.as_ref());
        let is_shown = |outcome: &&Outcome| {
            !(self.quiet && outcome.as_ref().is_ok_and(|decided| decided.verdict.holds()))
        };
        let shown: Vec<&Outcome> = outcomes.iter().filter(is_shown).collect();
        let mut printer = Printer::start(format, LAYOUT, &[])?;
        for batch in shown.chunks(ROWS_PER_BATCH) {
            let verdict_row = |outcome: &&Outcome| {
                outcome.as_ref().ok().map(|decided| self.row(decided)).transpose()
            };
            let verdicts: Vec<Option<Row>> =
                batch.par_iter().map(verdict_row).collect::<Result<_>>()?;
            let with_errors = |(outcome, row): (&&Outcome, Option<Row>)| {
                row.or_else(|| report(outcome.as_ref().err()?, format))
            };
            printer
                .rows(&batch.iter().zip(verdicts).filter_map(with_errors).collect::<Vec<_>>())?;
        }
        if !self.quiet && !format.is_data() {
            printer.comment(&tally(&outcomes))?;
        }
        printer.flush()?;
        if !self.quiet && format.is_data() && !printer.is_closed() {
            terminal::say(tally(&outcomes));
        }
        Ok(status_of(&outcomes))
    }

    fn row(&self, decided: &Decided) -> Result<Row> {
        let holds = decided.verdict.holds();
        let place = decided
            .name
            .as_ref()
            .map_or(decided.source.clone(), |name| format!("{} ({name})", decided.source));
        let mut row = row_of(decided).cell(if holds { "holds" } else { "false" }).cell(place);
        row.colour = Some(if holds { GREEN } else { RED });
        if let Some(multiple) = decided
            .verdict
            .pi_multiple()
            .filter(|_| holds && decided.formula.pi_multiple().is_none())
        {
            // A bare sum is shown with the multiple that it was proved to be.
            row.formula = decided.formula.clone().claiming(&multiple).ok().or(row.formula);
        }
        if !holds {
            let failure = Failure::of(decided)?;
            row = row.field("residual", failure.residual).field("repairs", failure.repairs);
            row.details = failure.sentences;
        }
        if self.explain {
            let proof = explain(&decided.formula)?;
            row.details.extend(proof.lines().map(str::to_owned));
            row = row.field("proof", proof);
        }
        Ok(row)
    }
}

fn tally(outcomes: &[Outcome]) -> String {
    let holding = outcomes.iter().flatten().filter(|decided| decided.verdict.holds()).count();
    let decided = outcomes.iter().flatten().count();
    let verb = if holding == 1 { "holds" } else { "hold" };
    let errors = match outcomes.len() - decided {
        0 => String::new(),
        count => format!(", {}", counted(count, "error")),
    };
    format!("{holding} {verb}, {} false{errors}", decided - holding)
}

struct Failure {
    /// Left minus right, as the formula was written.
    residual: String,
    repairs: Vec<Value>,
    sentences: Vec<String>,
}

impl Failure {
    fn of(decided: &Decided) -> Result<Self> {
        let diagnosis = diagnose(&decided.formula)?;
        let pi_times = |multiple: &BigRational| render_pi_multiple(multiple, Style::Text);
        let (excess, target) = (diagnosis.residual(), pi_times(&diagnosis.target()));
        let distance = match excess.strip_prefix('-') {
            Some(shortfall) => format!("falls short of {target} by {shortfall}"),
            None if excess.starts_with('<') => format!("differs from {target} by {excess}"),
            None => format!("exceeds {target} by {excess}"),
        };
        let mut sentences =
            vec![match (decided.verdict.pi_multiple(), decided.formula.pi_multiple()) {
                (Some(_), None) => "the sum is exactly 0, which says nothing about pi".to_owned(),
                (Some(multiple), Some(_)) => {
                    format!("the sum is exactly {}, not {target}", pi_times(&multiple))
                }
                (None, _) => format!("the sum is no rational multiple of pi; it {distance}"),
            }];
        let mut repairs = Vec::new();
        for (index, coefficient) in diagnosis.repairs() {
            let term = &decided.formula.terms()[index];
            let name = match term.argument().to_string() {
                short if short.len() <= 60 => format!("term {}, atan({short}),", index + 1),
                _ => format!("term {}", index + 1),
            };
            sentences.push(match term.coefficient() {
                old if old == -&coefficient => format!("flipping the sign of {name} makes it true"),
                _ if coefficient.is_zero() => format!("dropping {name} makes it true"),
                old => format!(
                    "changing the coefficient of {name} from {old} to {coefficient} makes it true"
                ),
            });
            repairs.push(json!({"term": index, "coefficient": coefficient.to_string()}));
        }
        let residual = match excess.strip_prefix('-') {
            _ if !decided.is_reversed || excess.starts_with(['<', '0']) => excess.to_owned(),
            Some(magnitude) => magnitude.to_owned(),
            None => format!("-{excess}"),
        };
        Ok(Self { residual, repairs, sentences })
    }
}

/// A one-line report on a false formula, for the other commands.
pub fn why_false(decided: &Decided) -> Result<String> {
    let reasons = Failure::of(decided)?.sentences.join("; ");
    Ok(terminal::printable(&format!("{}: the formula is false: {reasons}", decided.source)))
}
