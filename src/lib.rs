//! Machin-like formulas, such as π/4 = 4·atan(1/5) − atan(1/239): prove them, measure them, find
//! them, and compute π from them. The mathematics is that of Gasull, Luca and Varona,
//! *Three essays on Machin's type formulas* (arXiv 2302.00154).
//!
//! # Read, prove, measure, compute
//!
//! A [`Formula`] comes from text in almost any [`notation`], from a file or a document through [`read`], from the
//! [`formula::catalog`], or from its [`Term`]s. It is only a claim until [`verify::verify`] decides it.
//!
//! ```
//! use machin::{Formula, lehmer, pi, verify};
//!
//! let gauss: Formula = "pi/4 = 12 arccot 18 + 8 arccot 57 - 5 arccot 239".parse()?;
//! assert!(verify::verify(&gauss)?.holds());
//! assert_eq!(format!("{:.5}", lehmer::measure(&gauss)), "1.78661");
//!
//! let digits = pi::Computation::new(20).formula(gauss).run()?;
//! assert_eq!(digits.text(), "3.14159265358979323846");
//! # Ok::<(), machin::Error>(())
//! ```
//!
//! # Find and transform
//!
//! [`search`] finds formulas of low Lehmer measure, [`classify`] derives the paper's two complete
//! lists, [`rj`] has the functions that generate two-term formulas, and [`rewrite`] turns one
//! formula into another. A fraction too long to write out stays a symbol, an [`Rj`].
//!
//! ```
//! use machin::search::convergents::{Target, for_multiplier};
//!
//! let found = for_multiplier(&1024.into(), Target::Angle, 1)?;
//! assert_eq!(
//!     found[0].formula().to_string(),
//!     "pi/4 = 1024*atan(1/1303) - atan(R3(1024, 1/1303))"
//! );
//! assert_eq!(machin::rj::approximate(found[0].tail()).numerator_digits(), 3033.into());
//! # Ok::<(), machin::Error>(())
//! ```
//!
//! # Logarithms
//!
//! A [`Formula`] is always one of arctangents. A [`Relation`] is a formula of either family, and an
//! [`Expression`] a number made of both.
//!
//! ```
//! use machin::{Relation, pi::Evaluation};
//!
//! let relation: Relation = "log(2) = 18 acoth 26 - 2 acoth 4801 + 8 acoth 8749".parse()?;
//! assert!(relation.verify()?.holds());
//! assert_eq!(Evaluation::new("log(2)".parse()?, 10).run()?, "0.6931471805");
//! # Ok::<(), machin::Error>(())
//! ```
//!
//! # Conventions
//!
//! - Exact numbers are `BigInt` from `num-bigint` 0.4 and `BigRational` from `num-rational` 0.4.
//!   Displaying an [`Argument`] or a [`Formula`] is far quicker than displaying a long one of those.
//! - Bad input and input past a limit give an [`Error`]. Nothing is printed, and nothing exits.
//! - Parallel work runs on the current `rayon` pool, and results do not depend on its size.
//! - Long computations report [`Progress`] through a callback, and can be saved in a [`checkpoint`].

mod arith;
pub mod checkpoint;
pub mod classify;
pub mod digits;
mod error;
pub mod formula;
pub mod lehmer;
mod memory;
pub mod notation;
pub mod pi;
mod progress;
pub mod read;
pub mod rewrite;
pub mod rj;
pub mod search;
mod series;
pub mod verify;

pub use arith::allocator::install_allocator;
pub use error::{Error, ErrorKind};
pub use formula::{Argument, Expression, Formula, Relation, Rj, Term};
pub use progress::Progress;
