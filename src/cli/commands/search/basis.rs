//! `machin search basis`

use std::fs::File;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use machin::Relation;
use machin::search::basis::{Basis, Method, Search};

use super::long;
use crate::cli::output::{Format, OutputShape, Printer, Row, significant};
use crate::cli::terminal::counted;
use crate::cli::{Status, count, progress, terminal};

const LAYOUT: OutputShape<'static> = OutputShape {
    columns: &[
        "formula",
        "pi_multiple",
        "lehmer",
        "weighted",
        "prime",
        "basis_lehmer",
        "optimal_below",
    ],
    titles: &["prime"],
};

/// N cotangents that give the angles, or the logarithms, of the first N primes at once
#[derive(clap::Args)]
#[command(after_help = "\
It prints one formula for each prime. Each prime doubles the time of the Pell
equations, which is seconds for 26 primes and minutes for 32. Ctrl-C or
--time-limit prints the best so far.

Examples:
  machin search basis --primes 4 --log
  machin search basis --primes 13 --format json
  machin search basis --primes 16 --log --shard 1/4")]
pub struct Args {
    /// How many primes, from 1 to 64: 1+i, 2+i, 3+2i, 4+i... or with --log 2, 3, 5, 7...
    #[arg(long, value_name = "N", value_parser = count::positive)]
    primes: usize,

    /// Logarithms from atanh, instead of the angles of Gaussian primes from atan
    #[arg(long)]
    log: bool,

    /// Pell equations prove the result optimal; auto takes them up to 32 primes
    #[arg(long, value_enum, ignore_case = true, default_value = "auto")]
    method: MethodArg,

    /// Start from the cotangents in this file too: all its whole numbers, or a table's column
    /// `cotangents`
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,

    /// Let the heuristic search about E times as long; 0 only chooses among those of --from
    #[arg(long, value_name = "E", default_value = "1", value_parser = count::count::<u32>)]
    effort: u32,

    #[command(flatten)]
    long: long::Options,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodArg {
    Auto,
    Pell,
    Heuristic,
}

impl Args {
    pub fn run(self, format: Format) -> Result<Status> {
        ensure!(format != Format::Pi, "--format pi holds only one formula for pi, not a basis");
        let method = match self.method {
            MethodArg::Auto => Method::Auto,
            MethodArg::Pell => Method::Pell,
            MethodArg::Heuristic => Method::Heuristic,
        };
        let mut known = Vec::new();
        if let Some(path) = &self.from {
            let name = terminal::printable(&path.to_string_lossy());
            let file = File::open(path).with_context(|| format!("cannot read {name}"))?;
            known = machin::read::cotangents(file, &name)?;
        }
        let (index, total) = self.long.shard();
        let search = if self.log { Search::logarithms } else { Search::arctangents }(self.primes)
            .method(method)
            .effort(self.effort)
            .known(&known)
            .shard(index, total)
            .time_limit(self.long.time_limit());
        let search = self.long.saving.apply(search, Search::checkpoint);
        self.long.run(
            |progress, stop| search.run_with_progress(progress, stop),
            |basis| print(&basis, format).map(|()| self.report(&basis)),
        )
    }

    fn report(&self, basis: &Basis) {
        let (part, primes) = (self.long.part(), counted(self.primes, "prime"));
        if basis.unused() > 0 {
            let unused = counted(basis.unused(), "number");
            terminal::note(format_args!(
                "left out {unused} of --from, as not smooth over {primes}"
            ));
        }
        match basis.optimal_below_bits() {
            None if self.effort == 0 => terminal::note(
                "chose the best basis among the given cotangents, so a better one may exist",
            ),
            Some(bits) => terminal::note(format_args!(
                "finished the Pell equations of {primes}; the basis is optimal among cotangents below 2^{bits}"
            )),
            None if !basis.is_complete() => terminal::warning(
                "the search was cut short; this is the best basis found so far, so the result is heuristic",
            ),
            None if !part.is_empty() => terminal::note(format_args!(
                "finished {part}the search for {primes}; the other shards may give a better basis"
            )),
            None => terminal::note(format_args!(
                "finished a heuristic search for {primes}, so a better basis may exist"
            )),
        }
    }
}

fn print(basis: &Basis, format: Format) -> Result<()> {
    let cotangents: Vec<String> = basis.cotangents().iter().map(ToString::to_string).collect();
    let bound = basis.optimal_below_bits().map(|bits| format!("2^{bits}"));
    let row = |(prime, formula): (&String, &Relation)| {
        let measured = Row::proved(formula.clone()).with_measures();
        Row { cells: Vec::new(), ..measured }
            .column("prime", prime)
            .field("basis", cotangents.clone())
            .field("basis_lehmer", basis.measure())
            .field("basis_denominator", basis.denominator().to_string())
            .field("optimal_below", bound.clone())
    };
    let rows: Vec<Row> = basis.primes().iter().zip(basis.formulas()).map(row).collect();
    progress::finish();
    let mut printer = Printer::start(format, LAYOUT, &rows)?;
    printer.rows(&rows)?;
    if matches!(format, Format::Text | Format::Latex) {
        let (measure, list) = (significant(basis.measure()), cotangents.join(", "));
        printer.comment(&format!("Lehmer measure {measure} for the basis {list}"))?;
    }
    printer.flush()
}
