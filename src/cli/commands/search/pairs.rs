//! `machin search pairs`

use anyhow::Result;
use machin::search::pairs::{self, Pair};

use crate::cli::output::{self, Format, OutputShape, Row};
use crate::cli::progress::Bar;
use crate::cli::{Status, count, terminal};

const LAYOUT: OutputShape<'static> = OutputShape {
    columns: &["formula", "pi_multiple", "lehmer", "weighted", "n", "m", "x"],
    titles: &["n", "m", "x", "lehmer", "weighted"],
};

/// Two-term formulas from R_j(n, x) and R_i(m, x) that are both small at one x
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  machin search pairs --max-n 30
  machin search pairs --max-n 22 --max-denominator 2 --count 3")]
pub struct Args {
    /// The largest n and m
    #[arg(long, value_name = "N", default_value = "30", value_parser = count::count::<u32>)]
    max_n: u32,

    /// The largest denominator of x
    #[arg(long, value_name = "B", default_value = "1000", value_parser = count::count::<u64>)]
    max_denominator: u64,

    /// How many of the best to print
    #[arg(long, value_name = "K|all", default_value = "20", value_parser = count::count_or_all)]
    count: usize,
}

impl Args {
    pub fn run(self, format: Format) -> Result<Status> {
        let row = |pair: &Pair| {
            let [first, second] = pair.values();
            Row::proved(pair.formula().clone())
                .column("n", first.n())
                .column("m", second.n())
                .column("x", first.x())
                .with_measures()
        };
        let bar = Bar::new();
        let found = pairs::search_with_progress(
            self.max_n,
            self.max_denominator,
            self.count,
            &|progress| bar.update(progress),
        )?;
        let rows: Vec<Row> = found.iter().map(row).collect();
        if rows.is_empty() {
            terminal::note("there is no formula within these bounds");
        }
        output::print(format, LAYOUT, &rows).map(|()| Status::Done)
    }
}
