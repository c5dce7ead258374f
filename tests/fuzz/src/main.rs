//! Any bytes must give verdicts or messages, and every formula must survive printing.
#![no_main]

#[allow(dead_code, unused_imports)]
#[path = "../../../src/cli/input/content/mod.rs"]
mod content;

use machin::notation::{Style, parse, render};
use machin::{lehmer, verify};

/// Work on longer numbers is slow by right, and would starve the fuzzer.
const LONGEST_FORMULA: usize = 3000;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(sum) = String::from_utf8_lossy(bytes).parse::<machin::rj::Combination>() {
        let _ = sum.steps();
    }
    for entry in content::from_bytes(bytes, "input") {
        match entry.and_then(|entry| entry.decide(None)) {
            Ok(decided) => exercise(&decided.formula),
            Err(problem) => assert!(!problem.to_string().is_empty()),
        }
    }
});

fn exercise(formula: &machin::Formula) {
    if formula.to_string().len() > LONGEST_FORMULA {
        return;
    }
    for style in [Style::Text, Style::Latex, Style::Compact] {
        assert_eq!(parse(&render(formula, style)).as_ref(), Ok(formula));
    }
    assert!(lehmer::measure(formula) >= 0.0);
    assert!(verify::diagnose(formula).is_ok() && verify::explain(formula).is_ok());
}
