//! The result of a search that can be cut short.

use crate::formula::{Body, Formula, Relation};

/// What a search found.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(super) formulas: Vec<Formula>,
    logarithms: Vec<Relation>,
    pub(super) is_complete: bool,
}

impl Outcome {
    pub(super) fn new(relations: Vec<Relation>, is_complete: bool) -> Self {
        let (mut formulas, mut logarithms) = (Vec::new(), Vec::new());
        for relation in relations {
            match relation.0 {
                Body::Arctangents(formula) => formulas.push(formula),
                Body::Logarithms(_) => logarithms.push(relation),
            }
        }
        Self { formulas, logarithms, is_complete }
    }

    /// The best formulas for π, best first; none if the search was for a logarithm.
    pub fn formulas(&self) -> &[Formula] {
        &self.formulas
    }

    /// The best formulas of either family, best first.
    pub fn into_relations(self) -> Vec<Relation> {
        self.formulas.into_iter().map(Relation::from).chain(self.logarithms).collect()
    }

    /// False if the search was cut short.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}
