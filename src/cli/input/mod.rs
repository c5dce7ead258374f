//! From formula arguments to entries: catalog names, text, files, directories and standard input.

mod content;

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use machin::formula::catalog;
use num_rational::BigRational;
use rayon::prelude::*;

use super::terminal;
pub use content::{Decided, Entry, Problem, quote};

const MOST_FILE_BYTES: u64 = 1 << 30;
const STANDARD_INPUT: &str = "<stdin>";

pub const ARGUMENT_HELP: &str =
    "A catalog name, a formula, a file, a directory, or - for standard input [default: -]";

pub type Outcome = Result<Decided, Problem>;

/// Reads and decides every formula, in order. Each input with no formula in it is a problem.
pub fn decide_all(arguments: &[OsString], pinned: Option<&BigRational>) -> Vec<Outcome> {
    let standard_input = [OsString::from("-")];
    let arguments = if arguments.is_empty() { &standard_input } else { arguments };
    let entries: Vec<Result<Entry, Problem>> = arguments
        .iter()
        .enumerate()
        .flat_map(|(index, argument)| read(argument, index + 1))
        .collect();
    let decide = |entry: Result<Entry, Problem>| entry?.decide(pinned);
    match entries.len() {
        1 => entries.into_iter().map(decide).collect(),
        _ => entries.into_par_iter().map(decide).collect(),
    }
}

/// The only formula of `argument`.
pub fn decide_one(argument: &OsStr) -> Result<Decided> {
    let decided: Vec<Decided> =
        decide_all(&[argument.to_owned()], None).into_iter().collect::<Result<_, _>>()?;
    match <[Decided; 1]>::try_from(decided) {
        Ok([only]) => Ok(only),
        Err(all) => {
            bail!("{} holds {} formulas, but only one can be used", argument.display(), all.len())
        }
    }
}

fn read(argument: &OsStr, position: usize) -> Vec<Result<Entry, Problem>> {
    let lossy = argument.to_string_lossy();
    // The space is the shield of a leading minus sign.
    let text = lossy.strip_prefix(' ').filter(|rest| rest.starts_with('-')).unwrap_or(&lossy);
    let path = if text.len() < lossy.len() { Path::new(text) } else { Path::new(argument) };
    if text == "-" {
        if io::stdin().is_terminal() {
            terminal::note("reading formulas from the keyboard, one a line; end with Ctrl-D");
        }
        read_stream(Ok(io::stdin()), STANDARD_INPUT)
    } else if let Some(known) = catalog::find(text) {
        vec![Ok(Entry::whole(known.name(), &known.formula().to_string()))]
    } else if path.is_dir() {
        read_directory(path)
    } else if path.symlink_metadata().is_ok() {
        read_file(path)
    } else if looks_like_a_name(text) {
        vec![Err(Problem::new(text, not_found(text, path)))]
    } else {
        content::from_argument(text, &format!("<argument {position}>"))
    }
}

/// Whether text that is no file was meant as a file or a catalog name, rather than as a formula.
fn looks_like_a_name(text: &str) -> bool {
    let extension = text.rsplit_once('.').map_or("", |(_, extension)| extension);
    let has_extension =
        extension.starts_with(char::is_alphabetic) && extension.chars().all(char::is_alphanumeric);
    let has_mathematics = text.contains(['(', '[', '{', '=', '+', '\n'])
        || (text.contains(' ') && ["tan", "cot"].iter().any(|function| text.contains(function)));
    (has_extension || !has_mathematics)
        && !text.trim().is_empty()
        && machin::notation::parse(text).is_err()
}

fn not_found(text: &str, path: &Path) -> String {
    if text.contains(['/', '\\', '.']) {
        return path
            .metadata()
            .map_or_else(|error| describe(&error), |_| "not a formula".to_owned());
    }
    let lower = text.to_lowercase();
    let distances = catalog::entries()
        .iter()
        .map(|entry| (strsim::damerau_levenshtein(&lower, entry.name()), entry.name()));
    let hint = match distances.min().filter(|&(distance, name)| distance <= name.len() / 3 + 1) {
        Some((_, nearest)) => format!("did you mean `{nearest}`?"),
        None => "`machin search known` lists the catalog".to_owned(),
    };
    format!("no such file, and no such name in the catalog; {hint}")
}

fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file or directory".to_owned(),
        _ => format!("cannot read it: {error}"),
    }
}

fn read_file(path: &Path) -> Vec<Result<Entry, Problem>> {
    let name = path.display().to_string();
    match path.metadata() {
        Ok(metadata) if metadata.len() > MOST_FILE_BYTES => vec![Err(too_large(&name))],
        _ => read_stream(File::open(path), &name),
    }
}

fn too_large(name: &str) -> Problem {
    Problem::new(name, "the input is past the size limit of 1 GiB")
}

fn read_stream(stream: io::Result<impl Read>, name: &str) -> Vec<Result<Entry, Problem>> {
    let mut bytes = Vec::new();
    match stream.and_then(|stream| stream.take(MOST_FILE_BYTES + 1).read_to_end(&mut bytes)) {
        Err(error) => vec![Err(Problem::new(name, describe(&error)))],
        Ok(length) if length as u64 > MOST_FILE_BYTES => vec![Err(too_large(name))],
        Ok(_) => content::from_bytes(&bytes, name),
    }
}

/// Every file below `directory`, by name, but for hidden files, backups and documentation.
fn read_directory(directory: &Path) -> Vec<Result<Entry, Problem>> {
    let name = directory.display().to_string();
    let mut files = Vec::new();
    if let Err(error) = list_files(directory, &mut files) {
        return vec![Err(Problem::new(&name, describe(&error)))];
    }
    if files.is_empty() {
        return vec![Err(Problem::empty(&name))];
    }
    files.sort();
    files.iter().flat_map(|file| read_file(file)).collect()
}

fn list_files(directory: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for item in fs::read_dir(directory)? {
        let item = item?;
        let name = item.file_name().to_string_lossy().to_lowercase();
        let stem = name.split('.').next().unwrap_or_default();
        if ["", "readme", "license", "licence", "notice"].contains(&stem)
            || name.ends_with(".md")
            || name.ends_with('~')
        {
            continue;
        }
        // Links to directories are not followed, as they can form a loop.
        if item.file_type()?.is_dir() {
            list_files(&item.path(), files)?;
        } else if item.path().metadata().map_or(true, |target| target.is_file()) {
            files.push(item.path());
        }
    }
    Ok(())
}
