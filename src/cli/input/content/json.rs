//! JSON Lines as `machin` writes them, and the same objects indented or in an array.

use machin::notation::parse_rational;
use serde_json::{Deserializer, Value};

use super::{Entries, Entry, Problem};

fn is_comment(line: &str) -> bool {
    line.trim().is_empty() || line.trim_start().starts_with(['#', '/'])
}

/// Braces and square brackets also begin TeX and compact formulas, but a quote never follows.
pub fn is_json(text: &str) -> bool {
    let content = text.lines().filter(|line| !is_comment(line)).flat_map(str::chars);
    let start: String = content.filter(|character| !character.is_whitespace()).take(3).collect();
    start.starts_with("{\"")
        || start == "[{\""
        || text.lines().take(20).any(|line| line.starts_with("{\""))
}

pub fn read(text: &str, name: &str) -> Entries {
    let mut entries = Vec::new();
    let (mut rest, mut line) = (text, 1);
    while !rest.is_empty() {
        let first_line = rest.split_inclusive('\n').next().unwrap_or(rest);
        let place = format!("{name}:{line}");
        let mut length = first_line.len();
        if !is_comment(first_line) {
            let mut values = Deserializer::from_str(rest).into_iter::<Value>();
            match values.next() {
                Some(Ok(value)) => {
                    length = values.byte_offset();
                    match value {
                        Value::Array(items) => {
                            let numbered = items.iter().zip(1..);
                            entries.extend(numbered.map(|(item, index)| {
                                entry(item, &format!("{place} item {index}"))
                            }));
                        }
                        _ => entries.push(entry(&value, &place)),
                    }
                }
                // Reading goes on with the next line that begins an object.
                failure => {
                    let cause = failure
                        .and_then(Result::err)
                        .map(|error| error.to_string())
                        .unwrap_or_default();
                    let cause = cause.split(" at line ").next().unwrap_or_default();
                    entries.push(Err(Problem::new(
                        &place,
                        format!("this is not valid JSON: {cause}"),
                    )));
                    length = rest.find("\n{").map_or(rest.len(), |at| at + 1);
                }
            }
        }
        line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    entries
}

fn entry(object: &Value, place: &str) -> Result<Entry, Problem> {
    let problem = |message: &str| Problem::new(place, message);
    let terms =
        match &object["terms"] {
            Value::Null => None,
            terms => Some(sum_of(terms).ok_or_else(|| {
                problem("each of `terms` needs a `coefficient` and an `argument`")
            })?),
        };
    let mut entry = match (object["formula"].as_str(), &terms) {
        (Some(formula), _) => Entry::whole(place, formula),
        (None, Some(sum)) => Entry::whole(place, sum),
        (None, None) => return Err(problem("this object has no `formula` text and no `terms`")),
    };
    entry.restatement = terms.filter(|_| object["formula"].is_string());
    entry.name = object["name"].as_str().map(str::to_owned);
    // In the verdict on a false formula, `pi_multiple` is the real sum and not a claim.
    if let Some(multiple) = exact_text(&object["pi_multiple"]).filter(|_| object["holds"] != false)
    {
        let claim = parse_rational(&multiple)
            .map_err(|_| problem("`pi_multiple` is not a rational number"))?;
        entry.claim = Some(claim);
    }
    Ok(entry)
}

fn exact_text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

fn sum_of(terms: &Value) -> Option<String> {
    let term = |term: &Value| {
        Some(format!(
            "({})*atan({})",
            exact_text(&term["coefficient"])?,
            exact_text(&term["argument"])?
        ))
    };
    Some(terms.as_array()?.iter().map(term).collect::<Option<Vec<_>>>()?.join(" + "))
}
