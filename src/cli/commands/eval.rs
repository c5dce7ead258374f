//! `machin eval`

use anyhow::Result;
use machin::Expression;
use machin::pi::Evaluation;

use crate::cli::input::Problem;
use crate::cli::progress::Bar;
use crate::cli::{Status, digits};

#[derive(clap::Args)]
#[command(after_help = "\
The digits are truncated toward zero, and each is certain. A value of exactly
zero is proved so.

Examples:
  machin eval 'log(2)' --digits 50
  machin eval 'pi/2 - 3*atan(2/11)' --digits 1000 --group 10 --line 50
  machin eval 'log(10^100 + 267)' --digits 1e4 --base 16 --output log.txt")]
pub struct Args {
    /// A sum of rational multiples of pi, atan, acot, log, atanh and acoth
    expression: String,

    #[command(flatten)]
    count: digits::Count,

    #[command(flatten)]
    layout: digits::Options,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let (count, output) = (self.count.required()?, self.layout.prepare()?);
        let text = self.expression.trim();
        let expression: Expression =
            text.parse().map_err(|error| Problem::in_text("<expression>", text, &error))?;
        let evaluation =
            Evaluation::new(expression, count).base(self.layout.base()).round(self.layout.round);
        let bar = Bar::new();
        let value = evaluation.run_with_progress(&|progress| bar.update(progress))?;
        drop(bar);
        let (head, digits) = value.split_at(value.len() - count as usize);
        self.layout.write(output, head, digits)
    }
}
