//! `machin man`

use anyhow::Result;
use clap::Command;
use clap_mangen::Man;

use crate::cli::Status;
use crate::cli::terminal::Out;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  machin man > machin.1")]
pub struct Args {}

impl Args {
    pub fn run(self, command: Command) -> Result<Status> {
        let mut command = command.disable_help_subcommand(true);
        command.build();
        let (mut page, top) = (Vec::new(), Man::new(command.clone()));
        top.render_title(&mut page)?;
        top.render_name_section(&mut page)?;
        top.render_synopsis_section(&mut page)?;
        describe(&command, &mut page)?;
        Out::print(String::from_utf8(page)?.trim_end()).map(|()| Status::Done)
    }
}

/// One page holds every subcommand, so that one file is all there is to install.
fn describe(command: &Command, page: &mut Vec<u8>) -> Result<()> {
    let mut options = Vec::new();
    Man::new(command.clone()).render_options_section(&mut options)?;
    let options = String::from_utf8(options)?;
    let options = options.split_once(".SH OPTIONS\n").map_or("", |(_, list)| list);
    let literal = |text: String| {
        text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq").replace('^', "\\(ha")
    };
    let [about, examples] = [command.get_about(), command.get_after_help()]
        .map(|text| literal(text.map(ToString::to_string).unwrap_or_default()));
    let title = command.get_bin_name().unwrap_or(command.get_name()).to_uppercase();
    page.extend(format!(".SH \"{title}\"\n{about}\n{options}.PP\n.nf\n{examples}\n.fi\n").bytes());
    command.get_subcommands().try_for_each(|subcommand| describe(subcommand, page))
}
