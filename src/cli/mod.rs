//! The command line: arguments in, an exit status out.

mod atomic_file;
mod checkpoint;
mod commands;
mod count;
mod digits;
mod exhaustion;
mod input;
mod output;
mod plot;
mod progress;
mod signals;
pub mod terminal;

use std::ffi::OsString;

use anyhow::{Context, Result};
use clap::{Parser, Subcommand};
use machin::ErrorKind;

/// The exit status. Where several apply, the greatest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    False = 1,
    Failed = 2,
}

impl Status {
    pub fn of_error(error: &anyhow::Error) -> Self {
        match error.downcast_ref::<machin::Error>().map(machin::Error::kind) {
            Some(ErrorKind::FalseFormula) => Self::False,
            _ => Self::Failed,
        }
    }
}

/// Compute pi from Machin-like formulas, prove them exactly, and search for new ones
#[derive(Parser)]
#[command(
    name = "machin",
    version,
    max_term_width = 100,
    after_help = "\
Exit status: 0 if done and every formula holds, 1 if a formula is false, 2 for bad usage,
unreadable input, a limit or a failed write.

Examples:
  machin pi --digits 1000
  machin verify '4*atan(1/5) - atan(1/239) = pi/4'
  machin search --n 2^10 | machin verify"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Threads to use; the output does not depend on it [default: every core]
    #[arg(long, global = true, value_name = "N", value_parser = count::threads, display_order = 900)]
    threads: Option<usize>,
}

// Building the options of every command would take a tenth of a short run.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Print certified digits of pi, computed from a Machin-like formula
    Pi(commands::pi::Args),
    /// Prove or refute formulas exactly
    Verify(commands::verify::Args),
    /// Print certified digits of log(2), atan(1/239), or any sum of such terms and pi
    Eval(commands::eval::Args),
    /// Print Lehmer's measure of formulas, with each term's share
    Lehmer(commands::lehmer::Args),
    /// Evaluate R_j(n, x) = tan(n*atan(x) + j*pi/4), or run the formula machine
    Rj(commands::rj::Args),
    /// Find formulas; each is proved, and scaled to pi/4
    Search(commands::search::Args),
    /// Print formulas in another format, in other arctangents, or sorted
    Rewrite(commands::rewrite::Args),
    /// Print a completion script for a shell
    Completions(commands::manual::CompletionArgs),
    /// Print the manual page, in roff
    Man(commands::manual::ManArgs),
}

pub fn run() -> Result<Status> {
    exhaustion::install().and_then(|()| signals::install()).context("cannot handle signals")?;
    let Cli { command, threads } = Cli::parse_from(std::env::args_os().map(shield_leading_minus));
    let Some(threads) = threads else { return dispatch(command) };
    // This thread is one of them, so that a single thread needs none to be started.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread().build();
    pool.with_context(|| format!("cannot start {threads} threads"))?.install(|| dispatch(command))
}

fn dispatch(command: Command) -> Result<Status> {
    match command {
        Command::Pi(args) => args.run(),
        Command::Verify(args) => args.run(),
        Command::Eval(args) => args.run(),
        Command::Lehmer(args) => args.run(),
        Command::Rj(args) => args.run(),
        Command::Search(args) => args.run(),
        Command::Rewrite(args) => args.run(),
        Command::Completions(args) => args.run(),
        Command::Man(args) => args.run(),
    }
}

/// A formula or a number may begin with `-`. Every short flag is a single letter, so anything else
/// gets a space in front, which hides it from clap. Letting clap take such values would make it
/// swallow the flags after them too.
fn shield_leading_minus(argument: OsString) -> OsString {
    let is_flag = |rest: &str| {
        rest.is_empty()
            || rest.starts_with('-')
            || (rest.len() == 1 && rest.chars().all(char::is_alphabetic))
    };
    match argument.to_str() {
        Some(text) if text.strip_prefix('-').is_some_and(|rest| !is_flag(rest)) => {
            format!(" {text}").into()
        }
        _ => argument,
    }
}
