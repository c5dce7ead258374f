//! Files of digits, as people keep them.

use std::io::Read;
use std::ops::Range;

use super::passage::Passage;
use super::problem::Problem;
use super::source::Source;
use crate::digits::Base;

/// A shorter number at the end of a line is too likely to be the right count by chance.
const LEAST_BARE_COUNT: usize = 10;

/// So many lines with an index and a digit make a b-file, even without a comment.
const FEWEST_INDEXED_LINES: usize = 3;

/// A comma this early may be a decimal one.
const LONGEST_PART_BEFORE_A_COMMA: usize = 3;

/// No b-file's number has more zeros than this after its point.
const MOST_LEADING_ZEROS: i64 = 1 << 20;

/// Reads a number in `base`, in any encoding that a [`Reader`](super::Reader) takes. Returns its
/// digits in lower case, after a `-` if it has one, and with a `.` if it has a point or a decimal comma.
///
/// These are left out: spaces, line ends and a `\` that continues a line; lines that begin with `#`;
/// commas and underscores between digits; `name =` before them and an ellipsis after; a running count
/// after each line's digits; and the index on each line of an OEIS b-file.
///
/// # Errors
/// At the first character that is anything else, if the file can be read in two ways, or if the input
/// cannot be read.
///
/// ```
/// let digits = machin::read::digits("3,14159 26535\n89793\n".as_bytes(), "pi.txt", machin::pi::Base::Decimal)?;
/// assert_eq!(digits, "3.141592653589793");
/// # Ok::<(), machin::read::Problem>(())
/// ```
pub fn digits(mut input: impl Read, name: &str, base: Base) -> Result<String, Problem> {
    let mut source = Source::new(&mut input, name);
    let mut lines = std::iter::from_fn(|| source.peek(0).is_some().then(|| source.passage(1)))
        .filter(|line| !line.text.trim().is_empty());
    let (mut head, mut has_comment) = (Vec::new(), false);
    while head.len() <= FEWEST_INDEXED_LINES
        && let Some(line) = lines.next()
    {
        if is_comment(&line) { has_comment = true } else { head.push(line) }
    }
    let reading = DigitsSoFar { base, ..DigitsSoFar::default() };
    let (is_indexed, has_bare_counts) =
        (is_indexed(&head, has_comment), reading.has_bare_counts(&head));
    let (is_indexed, has_bare_counts) = (is_indexed?, has_bare_counts?);
    let lines = head.into_iter().chain(lines.filter(|line| !is_comment(line)));
    let digits = match is_indexed {
        true => indexed(lines, base),
        false => DigitsSoFar { has_bare_counts, ..reading }.all(lines),
    };
    source.into_failure().map_or(digits, |cause| Err(Problem::new(name, cause)))
}

fn is_comment(line: &Passage) -> bool {
    line.text.trim_start().starts_with('#')
}

fn problem(line: &Passage, offset: usize, cause: String) -> Problem {
    Problem::new(&line.name, cause).at(line, offset)
}

/// The index and the digit of a line of a b-file.
fn entry(line: &Passage) -> Option<(i64, char)> {
    let mut words = line.text.split_whitespace();
    let (index, digit) = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
    words.next().is_none().then_some((index, digit))
}

fn is_indexed(head: &[Passage], has_comment: bool) -> Result<bool, Problem> {
    let first = head.first().and_then(entry).map_or(0, |(index, _)| index);
    let is_next =
        |(line, step): (&Passage, i64)| entry(line).map(|it| it.0) == first.checked_add(step);
    let run = head.iter().zip(0..).take_while(|&each| is_next(each)).count();
    match (run, head.len()) {
        (FEWEST_INDEXED_LINES.., _) => Ok(true),
        (2, 2) if !has_comment => Err(problem(
            &head[0],
            0,
            "this has two readings: digits in groups, or a b-file's indices and digits; join the digits, or add a `#` line above a b-file".to_owned(),
        )),
        (run, length) => Ok(has_comment && run == length && run > 0),
    }
}

fn indexed(lines: impl Iterator<Item = Passage>, base: Base) -> Result<String, Problem> {
    let (mut digits, mut expected) = (String::new(), None);
    for line in lines {
        let sound = |&(index, digit): &(i64, char)| {
            digit.is_digit(base.radix())
                && expected.map_or(index >= -MOST_LEADING_ZEROS, |next| index == next)
        };
        let Some((index, digit)) = entry(&line).filter(sound) else {
            let index = expected.map_or("an index".to_owned(), |next| format!("the index {next}"));
            let cause =
                format!("expected {index} and one digit in base {}, as in a b-file", base.radix());
            return Err(problem(&line, 0, cause));
        };
        // The OEIS leaves out the zeros after the point, and counts them by a negative first index.
        if expected.is_none() && index < 0 {
            digits = "0.".to_owned() + &"0".repeat(-index as usize);
        }
        digits.push(digit.to_ascii_lowercase());
        expected = Some(index.saturating_add(1));
    }
    Ok(digits)
}

/// The digits so far of a file that is no b-file.
#[derive(Clone, Default)]
struct DigitsSoFar {
    base: Base,
    /// Whether lines end in a count that only a space sets off.
    has_bare_counts: bool,
    text: String,
    /// The place in `text` of a point, and of the only comma so far.
    point: Option<usize>,
    comma: Option<usize>,
    commas: usize,
    last_count: usize,
    has_ended: bool,
}

/// The number that ends `line`, where what sets it off begins, and whether that is only a space.
fn ending_count(line: &str) -> Option<(usize, usize, bool)> {
    let closed = line.trim_end_matches([')', ']']);
    let before = closed.trim_end_matches(|c: char| c.is_ascii_digit() || c == ',');
    let count = closed[before.len()..].replace(',', "").parse().ok()?;
    let marks: &[char] = if closed.len() < line.len() { &['(', '['] } else { &[':', '|', '#'] };
    match before.trim_end().strip_suffix(marks) {
        Some(digits) => Some((count, digits.len(), false)),
        None => (closed.len() == line.len() && before.ends_with(char::is_whitespace)).then_some((
            count,
            before.len(),
            true,
        )),
    }
}

impl DigitsSoFar {
    /// Whether the first lines each end in the number of digits so far.
    fn has_bare_counts(&self, head: &[Passage]) -> Result<bool, Problem> {
        let (mut trial, mut counted) = (self.clone(), Vec::new());
        for line in head {
            let count = ending_count(line.text.trim_end()).filter(|count| count.2);
            // Reading a line of a billion digits twice would take seconds.
            if count.is_none() && line.text.len() > 1000 {
                break;
            }
            let end = count.map_or(line.text.len(), |count| count.1);
            let is_read = trial.take(line, 0..end).is_ok();
            let after_point = trial.text.len() - trial.point.or(trial.comma).unwrap_or(0);
            match count {
                Some((count, ..))
                    if is_read
                        && count >= LEAST_BARE_COUNT
                        && [after_point, trial.text.len()].contains(&count) =>
                {
                    counted.push((line, end));
                }
                _ if after_point == 0 => {}
                _ => break,
            }
        }
        match counted[..] {
            [(line, end)] if std::ptr::eq(line, &head[head.len() - 1]) => {
                let cause = "this has two readings: more digits, or a count of those before; join it to them, or put `:` before a count";
                Err(problem(line, end, cause.to_owned()))
            }
            _ => Ok(counted.len() > 1),
        }
    }

    fn all(mut self, lines: impl Iterator<Item = Passage>) -> Result<String, Problem> {
        for line in lines {
            let text = line.text.trim_end();
            // A count that is a little off belongs to a line with a wrong digit, which must be found.
            let is_count = |&(count, end, is_bare): &(usize, usize, bool)| {
                (self.has_bare_counts || !is_bare)
                    && (self.last_count + 1..=self.text.len() + 2 * end).contains(&count)
            };
            let count = ending_count(text)
                .filter(is_count)
                .filter(|count| !text[..count.1].trim().is_empty());
            self.last_count = count.map_or(self.last_count, |count| count.0);
            self.take(
                &line,
                0..count.map_or(text.strip_suffix('\\').unwrap_or(text).len(), |count| count.1),
            )?;
        }
        let sign = usize::from(self.text.starts_with('-'));
        let comma =
            self.comma.filter(|&at| self.commas == 1 && at <= LONGEST_PART_BEFORE_A_COMMA + sign);
        if let Some(point) = self.point.or(comma) {
            self.text.insert(point, '.');
        }
        Ok(self.text)
    }

    /// Takes the digits in this `range` of the `line`.
    fn take(&mut self, line: &Passage, range: Range<usize>) -> Result<(), Problem> {
        let (mut text, radix) = (line.text[range.clone()].trim_end(), self.base.radix());
        let (mut start, had_ended) = (range.start, self.has_ended);
        if let Some(digits) = text.strip_suffix("...").or(text.strip_suffix('…')) {
            (text, self.has_ended) = (digits.trim_end_matches('.'), true);
        }
        if self.text.is_empty()
            && let Some(value) = text.rsplit(['=', '≈']).next()
        {
            (start, text) = (start + text.len() - value.len(), value);
        }
        self.text.reserve(text.len() + 1);
        for (offset, character) in text.char_indices() {
            let follows_digit = self.text.len() > usize::from(self.text.starts_with('-'));
            match character {
                _ if character.is_digit(radix) && !had_ended => {
                    self.text.push(character.to_ascii_lowercase())
                }
                _ if character.is_whitespace() => {}
                '-' | '−' if self.text.is_empty() && self.point.is_none() => self.text.push('-'),
                '.' if self.point.is_none() => self.point = Some(self.text.len()),
                ',' => {
                    (self.comma, self.commas) =
                        (self.comma.or(Some(self.text.len())), self.commas + 1)
                }
                '_' if follows_digit => {}
                _ if had_ended => {
                    let cause =
                        "there is more after the ellipsis, so digits are missing".to_owned();
                    return Err(problem(line, start + offset, cause));
                }
                _ => {
                    let cause =
                        format!("`{}` is no digit in base {radix}", character.escape_debug());
                    return Err(problem(line, start + offset, cause));
                }
            }
        }
        Ok(())
    }
}
