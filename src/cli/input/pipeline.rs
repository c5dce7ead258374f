//! Decides batches of claims on all threads, while the batch before is handed over.

use anyhow::Result;
use machin::read::{Decided, Item, Problem};
use num_rational::BigRational;
use rayon::prelude::*;

pub type Judged = Result<Decided, Problem>;

pub trait Sink {
    fn decide(&mut self, batch: Vec<Item>) -> Result<()>;

    fn hand_over(&mut self) -> Result<()>;
}

pub struct Pipeline<'a, T> {
    pub equals: Option<&'a BigRational>,
    /// Runs on the thread that decided. Freeing another thread's numbers costs as much as a proof.
    pub prepare: &'a (dyn Fn(Judged) -> T + Sync),
    pub take: &'a mut dyn FnMut(Vec<T>) -> Result<()>,
    pub ready: Vec<T>,
}

impl<T: Send> Sink for Pipeline<'_, T> {
    fn decide(&mut self, batch: Vec<Item>) -> Result<()> {
        let (equals, prepare, mut next) = (self.equals, self.prepare, Vec::new());
        let decide = |item: Item| {
            let outcomes = match item {
                Item::Claim(claim) => claim.decide(equals),
                Item::Problem(problem) => vec![Err(problem)],
                _ => Vec::new(),
            };
            outcomes.into_iter().map(prepare)
        };
        if batch.len() > 1 {
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| next.par_extend(batch.into_par_iter().flat_map_iter(decide)));
                self.hand_over()
            })?;
        } else {
            self.hand_over()?;
            next.extend(batch.into_iter().flat_map(decide));
        }
        self.ready = next;
        Ok(())
    }

    fn hand_over(&mut self) -> Result<()> {
        if self.ready.is_empty() { Ok(()) } else { (self.take)(std::mem::take(&mut self.ready)) }
    }
}
