//! How a computation uses threads.

const WIDE_PRECISION: u64 = 1 << 15;
const LEAN_PRECISION: u64 = 1 << 26;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Threading {
    /// Starting threads would cost more than they save.
    None,
    /// All series and blocks are worked on at once.
    Wide,
    /// One series, one block and one join at a time, by all threads together. That takes a fraction
    /// of the memory.
    Lean,
}

impl Threading {
    pub fn at(precision: u64) -> Self {
        match precision {
            ..WIDE_PRECISION => Self::None,
            WIDE_PRECISION..LEAN_PRECISION => Self::Wide,
            _ => Self::Lean,
        }
    }
}
