//! `machin search golden`

use anyhow::Result;
use machin::classify::golden;

use crate::cli::output::{self, Format, OutputShape, Row};
use crate::cli::terminal::counted;
use crate::cli::{Status, count, terminal};

const LAYOUT: OutputShape<'static> = OutputShape {
    columns: &["formula", "pi_multiple", "lehmer", "weighted", "pair", "norms"],
    titles: &["pair", "norms", "lehmer", "weighted"],
};

/// The two-term formulas in powers of the golden section
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  machin search golden
  machin search golden --max-power 200 --format latex")]
pub struct Args {
    /// The largest power of phi to try
    #[arg(long, value_name = "K", default_value = "12", value_parser = count::count::<u32>)]
    max_power: u32,
}

impl Args {
    pub fn run(self, format: Format) -> Result<Status> {
        let pairs = golden::search(self.max_power)?;
        let mut rows = Vec::new();
        for pair in &pairs {
            let ((k, l), (first, second)) = (pair.exponents(), pair.norms());
            rows.extend(pair.formulas().iter().map(|formula| {
                let row = Row::proved(formula.clone()).column("pair", format!("({k},{l})"));
                row.column("norms", format!("({first},{second})")).with_measures()
            }));
        }
        output::print(format, LAYOUT, &rows)?;
        terminal::note(format_args!(
            "searched every power up to {}: {} of norms with the same odd primes, and {}. That higher powers give no more rests on the paper's section 4.",
            self.max_power,
            counted(pairs.len(), "pair"),
            counted(rows.len(), "formula"),
        ));
        Ok(Status::Done)
    }
}
