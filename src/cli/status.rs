//! How the program ends.

use machin::ErrorKind;

/// The exit status. Where several apply, the greatest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    False = 1,
    Failed = 2,
}

impl Status {
    pub fn of_error(error: &anyhow::Error) -> Self {
        match error.downcast_ref::<machin::Error>().map(machin::Error::kind) {
            Some(ErrorKind::FalseFormula) => Self::False,
            _ => Self::Failed,
        }
    }
}
