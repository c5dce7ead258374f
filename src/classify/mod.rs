//! The paper's two classifications of two-term formulas, derived by search.
//!
//! A search shows what exists within its bounds. That nothing lies beyond them is the content of
//! the paper's theorems.

pub mod golden;
pub mod two_integer;
