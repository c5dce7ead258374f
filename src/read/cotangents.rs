//! Files of cotangents, from which a search for a basis starts.

use std::io::Read;

use num_bigint::BigInt;
use rug::Integer;

use super::problem::Problem;
use super::source::Source;
use crate::arith::convert::to_big_int;

/// Reads the whole numbers in any text, apart from `#` comments and the parts of decimals and of names.
/// Of a tab-separated table with a column `cotangents`, it reads only that column.
///
/// # Errors
/// If the input cannot be read, or has no whole number.
///
/// ```
/// let found = machin::read::cotangents("x_3 = {31, 49.0, 161}; /* 1.71531 */".as_bytes(), "basis.c")?;
/// assert_eq!(found, [31.into(), 49.into(), 161.into()]);
/// # Ok::<(), machin::read::Problem>(())
/// ```
pub fn cotangents(mut input: impl Read, name: &str) -> Result<Vec<BigInt>, Problem> {
    let mut source = Source::new(&mut input, name);
    let (mut found, mut column) = (Vec::new(), None);
    while let Some(line) = source.next_line() {
        let line = line.split('#').next().unwrap_or_default();
        if found.is_empty() && column.is_none() {
            column = line.split('\t').position(|title| title.trim() == "cotangents");
        }
        let text = column.map_or(line, |column| line.split('\t').nth(column).unwrap_or_default());
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && !"._".contains(c));
        // A sentence may end after a number, and C gives its type by a suffix.
        let numbers = words.map(|word| word.trim_end_matches(['.', 'u', 'U', 'l', 'L']));
        // A spreadsheet may write 31 as 31.0.
        let numbers =
            numbers.map(|word| word.trim_end_matches('0').strip_suffix('.').unwrap_or(word));
        let whole = numbers.filter(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
        found.extend(
            whole.filter_map(|word| word.parse::<Integer>().ok()).map(|each| to_big_int(&each)),
        );
    }
    match source.into_failure() {
        Some(cause) => Err(Problem::new(name, cause)),
        None if found.is_empty() => {
            Err(Problem::new(name, "there is no whole number in this input"))
        }
        None => Ok(found),
    }
}
