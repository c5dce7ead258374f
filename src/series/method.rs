//! The ways to sum the series of an arctangent.

/// How the series of each arctangent is summed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Whichever is faster.
    #[default]
    Auto,
    /// Term by term, with shifts for powers of two: O(n²).
    Gregory,
    /// Gregory's series by binary splitting: O(n log³ n).
    Split,
    /// A series with about three times the digits a term, by binary splitting.
    Accelerated,
}

impl Method {
    /// As checkpoints and statistics give it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gregory => "gregory",
            Self::Split => "split",
            Self::Auto | Self::Accelerated => "accelerated",
        }
    }
}
