//! From the bytes of one input to its entries, whatever its encoding and format.

mod csv_table;
mod decode;
mod entry;
mod json;
mod lines;
mod pi_file;
mod problem;

pub use entry::{Decided, Entry};
pub use problem::{Problem, quote};

type Entries = Vec<Result<Entry, Problem>>;

/// The format is told from the content. Only a `.pi` file without a header needs its `name`.
pub fn from_bytes(bytes: &[u8], name: &str) -> Entries {
    let text = match decode::text(bytes) {
        Ok(text) => text,
        Err(cause) => return vec![Err(Problem::new(name, cause))],
    };
    let has_extension = |extension: &str| name.to_lowercase().ends_with(extension);
    let entries = if has_extension(".pi") || pi_file::has_header(&text) {
        pi_file::read(&text, name)
    } else if json::is_json(&text) {
        json::read(&text, name)
    } else if let Some(entries) = csv_table::read(&text, name) {
        entries
    } else {
        let entries = lines::read(&text, name);
        let is_table = has_extension(".csv") || has_extension(".tsv");
        if is_table && !entries.is_empty() && !entries.iter().flatten().any(Entry::is_readable) {
            return vec![Err(Problem::new(name, "no header row names a `formula` column"))];
        }
        entries
    };
    or_empty(entries, name)
}

pub fn from_argument(text: &str, name: &str) -> Entries {
    or_empty(lines::read(text, name), name)
}

fn or_empty(entries: Entries, name: &str) -> Entries {
    if entries.is_empty() { vec![Err(Problem::empty(name))] } else { entries }
}
