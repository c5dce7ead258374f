//! From the bytes of a file to the claims in it, each with its place.
//!
//! Every arctangent in the input ends in a [`Claim`], a [`Problem`], a comment or a [`Skip`]. Text
//! with two fair readings is a problem that shows both. Lines, CSV and JSON are read as a stream,
//! and the time is linear in the size of the input.
//!
//! ```
//! use machin::read::{Item, Reader};
//!
//! let page = r"Euler knew $\arctan\frac12 + \arctan\frac13 = \pi/4$, and $\arctan x = x - \dots$";
//! let items = Reader::new().read_all(page.as_bytes(), "page.md");
//! let [Item::Claim(claim), Item::Skip(_)] = &items[..] else { panic!() };
//!
//! let decided = claim.decide(None).remove(0)?;
//! assert!(decided.verdict().holds());
//! assert_eq!(decided.source(), "page.md:1");
//! # Ok::<(), machin::read::Problem>(())
//! ```

mod account;
mod claim;
mod cotangents;
mod detect;
mod digits;
mod document;
mod entities;
mod excerpt;
mod formats;
mod item;
mod joining;
mod labels;
mod marks;
mod passage;
mod problem;
mod source;

use std::io::Read;
use std::ops::ControlFlow;

pub use claim::{Claim, Decided};
pub use cotangents::cotangents;
pub use detect::Format;
pub use digits::digits;
pub use item::{Item, Skip};
pub use problem::Problem;
use source::Source;

/// How input is read.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Reader {
    format: Option<Format>,
    is_strict: bool,
}

impl Reader {
    /// A reader that tells the format from the name and the first lines.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads everything in this format.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Whether every guess, and every skipped equation, is a problem.
    pub fn strict(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// Hands each item of `input` to `take`, in order, until that breaks. `name` is the input's
    /// name in places, and its extension may give the format. Returns the format that was read.
    pub fn read(
        &self,
        mut input: impl Read,
        name: &str,
        mut take: impl FnMut(Item) -> ControlFlow<()>,
    ) -> Format {
        let mut source = Source::new(&mut input, name);
        let format = self.format.unwrap_or_else(|| detect::format(&mut source));
        let mut books = account::Books::new(self.is_strict, &mut take);
        formats::read(format, &mut source, &mut books);
        if let Some(cause) = source.into_failure() {
            books.report(Item::Problem(Problem::new(name, cause)));
        }
        format
    }

    /// Every item of `input`, as [`read`](Self::read) gives them.
    pub fn read_all(&self, input: impl Read, name: &str) -> Vec<Item> {
        let mut items = Vec::new();
        self.read(input, name, |item| {
            items.push(item);
            ControlFlow::Continue(())
        });
        items
    }
}
