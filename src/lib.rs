//! Machin-like formulas.

mod arith;
pub mod classify;
mod error;
pub mod formula;
pub mod lehmer;
mod memory;
pub mod notation;
pub mod pi;
mod progress;
pub mod rewrite;
pub mod rj;
pub mod search;
pub mod verify;

pub use error::{Error, ErrorKind};
pub use formula::{Argument, Formula, Rj, Term};
pub use progress::Progress;
