//! The text of one formula, and the verdicts on it.

mod credit;
mod decided;
pub mod numbering;

use std::ops::Range;
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::Zero;

use super::excerpt::Excerpt;
use super::passage::Passage;
use super::problem::Problem;
use crate::arith::convert::to_big_rational;
use crate::error::{Error, Result};
use crate::formula::{Body, Relation, Summand};
use crate::notation::chain::{self, Link};
use crate::notation::parse_relation;
use crate::verify::{Verdict, verify};
pub use decided::Decided;
use numbering::Position;

/// What the text around a formula says about it.
#[derive(Clone, Debug, Default)]
pub struct Setting {
    /// What to call it instead of by its file and line.
    pub source: Option<String>,
    pub name: Option<String>,
    /// Multiples of π that labels, columns or the format claim.
    pub multiples: Vec<BigRational>,
    /// Another statement of the formula in the same record, which must agree with it.
    pub restatement: Option<String>,
    pub position: Position,
    pub notes: Vec<String>,
}

/// The text of a formula, or of a chain `a = b = c`. Deciding it is apart from reading, so that
/// many can be decided in parallel.
#[derive(Clone, Debug)]
pub struct Claim {
    passage: Arc<Passage>,
    text: Excerpt,
    setting: Setting,
    is_strict: bool,
}

/// The verdicts under one reading of the text.
struct Reading {
    verdicts: Vec<(Link, Verdict)>,
    /// Whether the parser knows another reading of the same text.
    has_twin: bool,
}

impl Reading {
    fn holds(&self) -> bool {
        self.verdicts.iter().all(|(_, verdict)| verdict.holds())
    }
}

impl Claim {
    pub(super) fn new(passage: Arc<Passage>, text: Excerpt, is_strict: bool) -> Self {
        Self { passage, text, setting: Setting::default(), is_strict }
    }

    pub(super) fn with(self, setting: Setting) -> Self {
        Self { setting, ..self }
    }

    pub(super) fn start(&self) -> usize {
        self.text.origin(0)
    }

    /// The formula as it is written, with the input's markup and macros resolved.
    pub fn text(&self) -> &str {
        self.text.text()
    }

    /// A note, with its place, for each line of a list that was joined to this formula by a guess.
    pub fn notes(&self) -> &[String] {
        &self.setting.notes
    }

    /// One verdict for each link, or the problem that prevents them.
    ///
    /// A formula must meet its own claim, then those of its label, column or file, and then
    /// `equals`·π. The verdict is on the first that it fails.
    pub fn decide(
        &self,
        equals: Option<&BigRational>,
    ) -> Vec<std::result::Result<Decided, Problem>> {
        let multiples: Vec<&BigRational> = self.setting.multiples.iter().chain(equals).collect();
        let whole = self.text().len();
        let reading = self.read_up_to(whole, &multiples).or_else(|error| {
            let without_credit = credit::start(self.text()).ok_or(error)?;
            self.read_up_to(without_credit, &multiples)
        });
        match reading.and_then(|reading| self.agreeing(reading)) {
            Ok(reading) => {
                reading.verdicts.into_iter().map(|each| Ok(self.decided(each))).collect()
            }
            Err(error) => {
                let problem = Problem::new(&self.source(None), &error);
                vec![Err(match error.offset() {
                    Some(offset) => problem.at(&self.passage, self.text.origin(offset)),
                    None => problem,
                })]
            }
        }
    }

    /// Settles which of the numbers at the two ends belong to the formula.
    fn read_up_to(&self, end: usize, multiples: &[&BigRational]) -> Result<Reading> {
        let choices = numbering::choices(&self.text()[..end], self.setting.position);
        let mut readings = choices.ranges.into_iter().map(|range| self.read(range, multiples));
        let usual = match readings.next().expect("the whole text is a choice") {
            Ok(usual) => usual,
            Err(error) => return readings.find(Result::is_ok).unwrap_or(Err(error)),
        };
        let may_stand = choices.is_firm || (usual.holds() && !self.is_strict);
        match if may_stand { None } else { readings.find_map(Result::ok) } {
            Some(other) if other.holds() != usual.holds() => Err(two_readings(&usual, &other)),
            _ => Ok(usual),
        }
    }

    fn read(&self, range: Range<usize>, multiples: &[&BigRational]) -> Result<Reading> {
        let usual = self.read_as(range.clone(), multiples, false)?;
        match usual.has_twin.then(|| self.read_as(range, multiples, true)) {
            Some(Ok(other)) if other.holds() != usual.holds() => Err(two_readings(&usual, &other)),
            _ => Ok(usual),
        }
    }

    fn read_as(
        &self,
        range: Range<usize>,
        multiples: &[&BigRational],
        takes_other_reading: bool,
    ) -> Result<Reading> {
        let is_pinned = multiples.iter().any(|multiple| !multiple.is_zero());
        let setting = chain::Assumptions { is_pinned, takes_other_reading };
        let shift = |error: Error| error.shifted(range.start);
        let chain = chain::parse(&self.text()[range.clone()], setting).map_err(shift)?;
        let decide = |mut link: Link| {
            link.part = link.part.map(|part| range.start + part.start..range.start + part.end);
            against_every_claim(link, multiples).map_err(shift)
        };
        let verdicts = chain.links.into_iter().map(decide).collect::<Result<_>>()?;
        Ok(Reading { verdicts, has_twin: chain.has_other_reading })
    }

    fn agreeing(&self, reading: Reading) -> Result<Reading> {
        let Some(restatement) = &self.setting.restatement else { return Ok(reading) };
        let agrees = parse_relation(restatement).is_ok_and(|other| {
            reading.verdicts.iter().all(|(link, _)| have_the_same_terms(&link.relation, &other))
        });
        let message = "`formula` and `terms` do not say the same";
        if agrees { Ok(reading) } else { Err(Error::invalid(message)) }
    }

    fn source(&self, part: Option<&Range<usize>>) -> String {
        let place = |offset: usize| self.passage.place(self.text.origin(offset));
        match (&self.setting.source, part) {
            (Some(source), _) => source.clone(),
            (None, Some(part)) => place(part.start),
            (None, None) => place(0),
        }
    }

    fn decided(&self, (link, verdict): (Link, Verdict)) -> Decided {
        let Range { start, end } = link.part.clone().unwrap_or(0..self.text().len());
        let [first, last] =
            [start, end.max(1) - 1].map(|offset| self.passage.line(self.text.origin(offset)));
        Decided {
            source: self.source(link.part.as_ref()),
            lines: first.min(last)..=first.max(last),
            name: self.setting.name.clone(),
            relation: link.relation,
            is_reversed: link.is_reversed,
            verdict,
        }
    }
}

fn have_the_same_terms<'a>(one: &'a Relation, other: &'a Relation) -> bool {
    let parts = |summand: Summand<'a>| (summand.function, summand.term);
    one.summands().into_iter().map(parts).eq(other.summands().into_iter().map(parts))
}

fn against_every_claim(mut link: Link, multiples: &[&BigRational]) -> Result<(Link, Verdict)> {
    let of_chain: Vec<BigRational> = link.other_claims.iter().map(to_big_rational).collect();
    for claim in of_chain.iter().chain(multiples.iter().copied()) {
        let Body::Arctangents(formula) = link.relation.0 else {
            let message = "this formula is for logarithms, so it cannot equal a multiple of pi";
            return Err(Error::invalid(message).at(0));
        };
        let is_new = formula.pi_multiple().map(|own| own != *claim);
        if is_new == Some(true) {
            let verdict = verify(&formula)?;
            if !verdict.holds() {
                return Ok((Link { relation: formula.into(), ..link }, verdict));
            }
        }
        link.relation =
            if is_new == Some(false) { formula } else { formula.claiming(claim)? }.into();
    }
    let verdict = link.relation.verify()?;
    Ok((link, verdict))
}

fn two_readings(one: &Reading, other: &Reading) -> Error {
    let shown = |reading: &Reading| {
        let decisive = reading.verdicts.iter().find(|(_, verdict)| !verdict.holds());
        let (link, verdict) = decisive.unwrap_or(&reading.verdicts[0]);
        let truth = if verdict.holds() { "holds" } else { "is false" };
        format!("`{:.300}`, which {truth}", link.relation.to_string())
    };
    let (one, other) = (shown(one), shown(other));
    Error::invalid(format!(
        "this has two readings: {one}, and {other}; write the one that is meant"
    ))
    .at(0)
}
