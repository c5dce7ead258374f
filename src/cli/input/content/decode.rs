//! From bytes to text with plain line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Text pasted from Markdown keeps these lines around it.
const FENCE: &str = "```";

/// The error is the cause, in words.
pub fn text(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    // Whatever does not decode is left as a replacement character, and reported on its own line.
    let (text, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // A stray NUL spoils only its own line.
    if text.bytes().take(4096).filter(|&byte| byte == 0).count() > 2 {
        return Err(
            "this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8 text or CSV"
                .to_owned(),
        );
    }
    let is_unusual = |character: char| matches!(character, '\r' | '\u{1a}' | '\u{feff}');
    if !text.contains(is_unusual) && !text.contains(FENCE) {
        return Ok(text);
    }
    let plain = text.replace("\r\n", "\n").replace('\r', "\n").replace(is_unusual, "");
    Ok(plain
        .split('\n')
        .map(|line| if line.starts_with(FENCE) { "" } else { line })
        .collect::<Vec<_>>()
        .join("\n")
        .into())
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, the high byte of most characters of a formula is zero.
    let start = &bytes[..bytes.len().min(4096)];
    let is_mostly_zero = |parity: usize| {
        4 * start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() > start.len()
    };
    let has_utf8 = || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    match (is_mostly_zero(0), is_mostly_zero(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ if bytes.is_ascii() || has_utf8() => UTF_8,
        _ => WINDOWS_1252,
    }
}
