//! Tables with a `formula` column, separated by commas, semicolons or tabs.

use csv::{ReaderBuilder, StringRecord};
use machin::notation::{parse, parse_rational};

use super::lines::Line;
use super::{Entries, Entry, Problem};

/// The header must be among this many lines at the top.
const MOST_TITLE_LINES: usize = 50;

struct Header {
    delimiter: u8,
    titles: Vec<String>,
    formula: usize,
}

fn first_record(text: &str, delimiter: u8) -> StringRecord {
    // Setting up a reader costs more than proving a typical formula.
    if !text.contains('"') {
        return text.trim_end_matches('\n').split(char::from(delimiter)).collect();
    }
    let mut builder = ReaderBuilder::new();
    let mut reader = builder.has_headers(false).delimiter(delimiter).from_reader(text.as_bytes());
    reader.records().next().and_then(Result::ok).unwrap_or_default()
}

fn title(cell: &str) -> String {
    cell.trim().trim_matches('"').to_lowercase()
}

impl Header {
    fn new(line: &str) -> Option<Self> {
        const LONGEST_HEADER: usize = 10_000;
        (line.len() < LONGEST_HEADER
            && line.to_lowercase().contains("formula")
            && !line.starts_with('#'))
        .then_some(())?;
        let candidates = [b'\t', b';', b','].into_iter().filter_map(|delimiter| {
            let titles: Vec<String> = first_record(line, delimiter).iter().map(title).collect();
            Some(Self {
                delimiter,
                formula: titles.iter().position(|title| title == "formula")?,
                titles,
            })
        });
        // A line with a formula in it is never a header, whatever else it says.
        let candidates =
            candidates.filter(|header| header.titles.iter().all(|title| parse(title).is_err()));
        candidates.max_by_key(|header| header.titles.len())
    }

    fn cell<'a>(&self, record: &'a StringRecord, title: &str) -> Option<&'a str> {
        let cell = record.get(self.titles.iter().position(|each| each == title)?)?;
        Some(plain(cell)).filter(|cell| !cell.is_empty())
    }

    /// The encyclopedia's own download leaves the quotes inside these fields unescaped.
    fn has_unescaped_quotes(&self) -> bool {
        self.formula == 1
            && ["code", "references", "notes"]
                .iter()
                .all(|title| self.titles.iter().any(|each| each == title))
    }

    fn holds_a_formula(&self, line: &str) -> bool {
        first_record(line, self.delimiter)
            .get(self.formula)
            .is_some_and(|cell| parse(plain(cell)).is_ok())
    }
}

/// Without the apostrophe that keeps a spreadsheet from evaluating a cell.
fn plain(cell: &str) -> &str {
    let cell = cell.trim();
    let cell = cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell);
    cell.strip_prefix('\'').unwrap_or(cell)
}

/// None if the text has no header with a `formula` column.
pub fn read(text: &str, name: &str) -> Option<Entries> {
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let mut top = lines.iter().take(MOST_TITLE_LINES).enumerate();
    let (header_index, header) = top.find_map(|(index, line)| Some((index, Header::new(line)?)))?;
    let place = |index: usize| format!("{name}:{}", index + 1);
    if header.titles.iter().filter(|title| *title == "formula").count() > 1 {
        return Some(vec![Err(Problem::new(
            &place(header_index),
            "two columns are called `formula`",
        ))]);
    }
    // A title is skipped, but a formula above the header is not a title.
    let above = lines[..header_index].iter().enumerate();
    let above =
        above.filter_map(|(index, line)| Some(Entry::whole(&place(index), Line::new(line)?.body)));
    let mut entries: Entries = above.filter(Entry::is_readable).map(Ok).collect();

    let mut index = header_index + 1;
    while index < lines.len() {
        let rest = &lines[index..];
        let length = record_length(&header, rest);
        let record = first_record(&rest[..length].concat(), header.delimiter);
        let is_blank = record.iter().all(|cell| cell.trim().is_empty());
        let is_comment = rest[0].starts_with("# ") && !header.holds_a_formula(rest[0]);
        let repeats_header =
            record.get(header.formula).is_some_and(|cell| title(cell) == "formula");
        if !(is_blank || is_comment || repeats_header) {
            entries.push(entry(&header, &record, rest[0], &place(index)));
        }
        index += length;
    }
    Some(entries)
}

/// How many of `lines` the first record takes. An open quote continues a record, but never into
/// a line that is a row by itself: a stray quote must not hide the formulas after it.
fn record_length(header: &Header, lines: &[&str]) -> usize {
    let toggles = |line: &str| line.matches('"').count() % 2 == 1;
    let is_unfinished = |line: &str| !line.trim_end().ends_with('"') || toggles(line);
    let looks_like_a_row = |line: &str| {
        let code =
            line.split(char::from(header.delimiter)).next().unwrap_or_default().trim_matches('"');
        let has_code =
            code.strip_prefix(['M', 'm']).is_some_and(|number| number.parse::<u64>().is_ok());
        has_code || (header.titles.len() > 1 && header.holds_a_formula(line))
    };
    if header.has_unescaped_quotes() && lines[0].contains('"') && is_unfinished(lines[0]) {
        let more = lines[1..].iter().take_while(|line| !looks_like_a_row(line));
        return 1 + more
            .enumerate()
            .filter(|(_, line)| line.contains('"'))
            .last()
            .map_or(0, |(last, _)| last + 1);
    }
    if !toggles(lines[0]) {
        return 1;
    }
    let is_complete_row = header.holds_a_formula(lines[0]);
    let mut more =
        lines[1..].iter().take_while(|line| !(is_complete_row && looks_like_a_row(line)));
    more.position(|line| toggles(line)).map_or(1, |last| last + 2)
}

fn entry(
    header: &Header,
    record: &StringRecord,
    line: &str,
    place: &str,
) -> Result<Entry, Problem> {
    let source = header.cell(record, "code").unwrap_or(place);
    let problem = |message: &str| Problem::new(source, message);
    let formula =
        header.cell(record, "formula").ok_or_else(|| problem("this row has no formula"))?;
    let is_last_column = header.formula + 1 == header.titles.len();
    if is_last_column && record.iter().skip(header.titles.len()).any(|cell| !cell.trim().is_empty())
    {
        return Err(problem(
            "this row has more fields than the header; put a formula with commas in quotes",
        ));
    }
    let mut entry = Entry::new(source);
    entry.push(place, line.find(formula).map_or("", |at| &line[..at]), formula);
    entry.name = header.cell(record, "name").map(str::to_owned);
    let is_false =
        header.cell(record, "holds").is_some_and(|holds| holds.eq_ignore_ascii_case("false"));
    if let Some(multiple) = header.cell(record, "pi_multiple").filter(|_| !is_false) {
        entry.claim = Some(
            parse_rational(multiple)
                .map_err(|_| problem("`pi_multiple` is not a rational number"))?,
        );
    }
    Ok(entry)
}
