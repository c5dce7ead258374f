//! Reads what one argument stands for.

use std::cell::RefCell;
use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::ops::ControlFlow;
use std::path::Path;

use machin::read::{Format, Item, Reader};

use super::argument::{Named, describe};
use super::directory;
use super::run::{NO_FORMULA, Traversal};
use crate::cli::terminal;

const STANDARD_INPUT: &str = "<stdin>";

/// A pipe. What has been read from it is decided before waiting for more.
struct Unhurried<'a, 'b, R>(R, &'a RefCell<Traversal<'b>>);

impl<R: Read> Read for Unhurried<'_, '_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.borrow_mut().flush();
        self.0.read(buffer)
    }
}

pub fn read_argument(argument: &OsStr, position: usize, run: &RefCell<Traversal<'_>>) {
    let options = run.borrow().options;
    let reader = options.reader();
    match Named::of(argument) {
        Named::StandardInput => {
            if io::stdin().is_terminal() {
                run.borrow().gauge.hide();
                terminal::note("reading formulas from the keyboard, one a line; end with Ctrl-D");
            }
            read(reader, Unhurried(io::stdin(), run), STANDARD_INPUT, run);
        }
        Named::Known { entry, also_path } => {
            let name = entry.name();
            let doubt = |path: String| {
                format!("this is a catalog name, and also a path; write ./{path} for the path")
            };
            match also_path.map(doubt) {
                Some(doubt) if options.strict => return run.borrow_mut().refuse(name, doubt),
                Some(doubt) => terminal::note(format_args!("{name}: {doubt}")),
                None => {}
            }
            let row = format!("code,formula\n{name},{}", entry.formula());
            read(reader.format(Format::Csv), row.as_bytes(), name, run);
        }
        Named::Directory(path) => read_directory(&path, run),
        Named::File(path) => read_file(&path, run),
        Named::Missing { name, cause } => run.borrow_mut().refuse(&name, cause),
        Named::Text(text) => {
            let reader = match (
                options.names_a_document(),
                text.contains("<math") || text.contains("<sup>"),
            ) {
                (true, _) => reader,
                (false, true) => reader.format(Format::Html),
                (false, false) => reader.format(Format::Lines),
            };
            read(reader, text.as_bytes(), &format!("<argument {position}>"), run);
        }
    }
}

fn read(reader: Reader, input: impl Read, name: &str, run: &RefCell<Traversal<'_>>) {
    let before = run.borrow().position();
    let format = reader.read(input, name, |item| run.borrow_mut().push(item));
    let mut run = run.borrow_mut();
    if run.position() == before {
        run.note_empty(name, format.is_document());
    }
}

fn read_file(path: &Path, run: &RefCell<Traversal<'_>>) {
    let (name, reader) = (path.display().to_string(), run.borrow().options.reader());
    let gauge = run.borrow().gauge;
    match File::open(path).and_then(|file| Ok((file.metadata()?, file))) {
        Ok((metadata, file)) if metadata.is_file() => {
            read(reader, gauge.counting(file), &name, run)
        }
        Ok((_, pipe)) => read(reader, Unhurried(pipe, run), &name, run),
        Err(error) => run.borrow_mut().refuse(&name, describe(&error)),
    }
}

fn read_directory(directory: &Path, run: &RefCell<Traversal<'_>>) {
    let before = run.borrow().position();
    for (path, entry) in directory::entries(directory) {
        match entry {
            directory::Listed::Skipped(reason) => run.borrow_mut().skip_file(&path, reason),
            directory::Listed::Unreadable(error) => {
                run.borrow_mut().refuse(&path.display().to_string(), describe(&error));
            }
            directory::Listed::InHiddenDirectory if !has_a_formula(&path) => {
                run.borrow_mut().skip_file(&path, "no formula, and in a hidden directory");
            }
            directory::Listed::File | directory::Listed::InHiddenDirectory => read_file(&path, run),
        }
    }
    let mut run = run.borrow_mut();
    if run.position() == before {
        run.refuse(&directory.display().to_string(), NO_FORMULA);
    }
}

fn has_a_formula(path: &Path) -> bool {
    let Ok(file) = File::open(path) else { return true };
    let mut has_one = false;
    Reader::new().read(file, &path.to_string_lossy(), |item| {
        has_one =
            matches!(item, Item::Claim(claim) if claim.decide(None).iter().any(Result::is_ok));
        if has_one { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    has_one
}
