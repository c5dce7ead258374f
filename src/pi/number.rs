//! The ways to π.

use super::by_formula::ByFormula;
use super::chudnovsky::Chudnovsky;
use super::window::Window;
use crate::digits::Number;
use crate::formula::Formula;
use crate::series::Method;

/// π, and the way to compute it.
///
/// The default is Machin's formula. Where up to 2¹⁵ bits in base 2 or 16 are wanted
/// [from a position on](crate::digits::Request::from), it extracts those without the earlier ones.
#[derive(Clone, Debug, Default)]
pub struct Pi(Route);

#[derive(Clone, Debug, Default)]
enum Route {
    #[default]
    Default,
    Formula(Option<Formula>, Method),
    Chudnovsky,
}

impl Pi {
    /// By `formula`, which is proved first, or else by the best that is known for `method`.
    pub fn by_formula(formula: Option<Formula>, method: Method) -> Self {
        Self(Route::Formula(formula, method))
    }

    /// By Chudnovsky's series, which is no Machin-like formula, and takes about half the time.
    pub fn chudnovsky() -> Self {
        Self(Route::Chudnovsky)
    }
}

impl From<Pi> for Number {
    fn from(Pi(route): Pi) -> Self {
        Self::new(move |range| {
            Ok(match route {
                Route::Default if Window::is_possible(range) => Box::new(Window::new(range)?),
                Route::Default => Box::new(ByFormula::new(None, Method::Auto)?),
                Route::Formula(formula, method) => {
                    Box::new(ByFormula::new(formula.as_ref(), method)?)
                }
                Route::Chudnovsky => Box::new(Chudnovsky),
            })
        })
    }
}
