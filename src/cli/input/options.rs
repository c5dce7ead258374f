//! How input is read, and the count of what that passes over.

use clap::ValueEnum;
use machin::read::{Format, Reader};

use crate::cli::terminal;

#[derive(Clone, Copy, Default, ValueEnum)]
enum InputArg {
    #[default]
    Auto,
    Lines,
    Pi,
    Csv,
    Json,
    Latex,
    Markdown,
    Html,
    Text,
    Notebook,
    Code,
}

// A doc comment here would replace the description of the command.
#[derive(clap::Args, Default)]
pub struct Options {
    /// The format of files and standard input; html is XML and wiki markup too, and text is
    /// reStructuredText and Org
    #[arg(long, value_enum, value_name = "KIND", ignore_case = true, default_value = "auto")]
    input: InputArg,

    /// Make every guess an error, and every equation or sum that would be skipped
    #[arg(long)]
    pub(super) strict: bool,

    /// List everything that is skipped, with its place
    #[arg(short, long)]
    pub(super) verbose: bool,
}

/// What was passed over.
#[derive(Default)]
pub struct Skipped {
    pub equations: usize,
    pub others: usize,
    pub files: usize,
}

impl Skipped {
    pub fn total(&self) -> usize {
        self.equations + self.others + self.files
    }

    /// Says on standard error how much was skipped.
    pub fn note(&self, options: &Options) {
        let kinds = [
            (self.equations, "equation", " that cannot be decided"),
            (self.others, "other passage", ""),
            (self.files, "file", ""),
        ];
        let parts = kinds.into_iter().filter(|kind| kind.0 > 0);
        let parts: Vec<String> =
            parts.map(|(count, noun, rest)| terminal::counted(count, noun) + rest).collect();
        let hint = if options.verbose { "" } else { "; `machin verify --verbose` lists them" };
        if !parts.is_empty() {
            terminal::note(format_args!("skipped {}{hint}", parts.join(", ")));
        }
    }
}

impl Options {
    pub(super) fn names_a_document(&self) -> bool {
        self.format().is_some_and(Format::is_document)
    }

    pub(super) fn reader(&self) -> Reader {
        let reader = Reader::new().strict(self.strict);
        self.format().map_or(reader, |format| reader.format(format))
    }

    fn format(&self) -> Option<Format> {
        Some(match self.input {
            InputArg::Auto => return None,
            InputArg::Lines => Format::Lines,
            InputArg::Pi => Format::Pi,
            InputArg::Csv => Format::Csv,
            InputArg::Json => Format::Json,
            InputArg::Latex => Format::Latex,
            InputArg::Markdown => Format::Markdown,
            InputArg::Html => Format::Html,
            InputArg::Text => Format::Text,
            InputArg::Notebook => Format::Notebook,
            InputArg::Code => Format::Code,
        })
    }
}
