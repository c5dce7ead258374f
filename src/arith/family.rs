//! The one sign in which the two families of formulas differ.

/// Whether angles are those of a circle or of a hyperbola.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Family {
    /// atan(a/b) is the angle of b + ai, where i² = −1. Its norm is b² + a².
    Circular,
    /// atanh(a/b) = ½·log((b + a)/(b − a)) is the angle of b + aj, where j² = 1. Its norm is b² − a².
    Hyperbolic,
}

impl Family {
    /// The sign of a² in the norm.
    pub fn sign(self) -> i32 {
        match self {
            Self::Circular => 1,
            Self::Hyperbolic => -1,
        }
    }

    /// The sign of term `index` in the series of the inverse tangent.
    pub fn sign_of_term(self, index: u64) -> i32 {
        if index.is_multiple_of(2) { 1 } else { -self.sign() }
    }
}
