//! The bases in which digits are written.

/// The base of the digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Base {
    /// Base 10.
    #[default]
    Decimal,
    /// Base 16, in lower case.
    Hexadecimal,
    /// Base 2.
    Binary,
}

impl Base {
    /// 10, 16 or 2.
    pub fn radix(self) -> u32 {
        self.bits_per_digit().map_or(10, |bits| 1 << bits)
    }

    pub(crate) fn bits_per_digit(self) -> Option<u64> {
        match self {
            Self::Decimal => None,
            Self::Hexadecimal => Some(4),
            Self::Binary => Some(1),
        }
    }
}
