//! From tokens to the values of the sides of an equation.

mod calls;
mod cursor;
mod grammar;

pub use cursor::{Grammar, Parser};
pub use grammar::Side;
