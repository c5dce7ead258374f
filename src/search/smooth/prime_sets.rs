//! The walk through sets of N − 1 columns, choosing them from the largest down.
//!
//! A node keeps only the candidates that have a chosen column, and whose other columns can all
//! still be chosen. In a formula every column occurs twice, and any k columns occur in more than
//! k terms. A node that cannot meet that, or cannot beat the results so far, is dropped.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::bases::Bases;
use super::candidate::{Candidate, Open};
use super::columns::{Choice, Columns};
use super::ledger::{Branch, Ledger};
use super::{MOST_TERMS, Search};
use crate::progress::Meter;
use crate::search::leaders::Leaders;

/// Nodes at this depth are dealt out to the shards, or the leaves if they are nearer the root.
const SHARD_DEPTH: usize = 4;

/// The clock is read once in this many nodes and items.
const WORK_PER_POLL: usize = 1 << 14;

/// A candidate, as far as the chosen columns leave it open.
#[derive(Clone, Copy)]
struct Item {
    /// The largest of its columns not yet chosen; 0 if there is none.
    next: u32,
    candidate: u32,
    /// Bit d is set if it has the column chosen at depth d.
    covers: u32,
    open: Open,
}

/// Which chosen columns occur once, and which twice, in some items.
#[derive(Clone, Copy, Default)]
struct Cover {
    once: u32,
    twice: u32,
}

impl Cover {
    fn with(self, item: &Item) -> Self {
        Self { once: self.once | item.covers, twice: self.twice | (self.once & item.covers) }
    }

    fn is_full(self, depth: usize) -> bool {
        self.twice == (1 << depth) - 1
    }
}

#[derive(Clone, Copy)]
struct Path {
    columns: [u32; MOST_TERMS],
    depth: usize,
}

impl Path {
    fn then(mut self, column: u32) -> Self {
        self.columns[self.depth] = column;
        Self { depth: self.depth + 1, ..self }
    }

    fn chosen(&self) -> &[u32] {
        &self.columns[..self.depth]
    }

    fn branch(&self) -> Branch {
        (self.columns[0], self.columns[1])
    }
}

struct Walk<'a> {
    search: &'a Search,
    columns: &'a Columns,
    leaders: &'a Leaders,
    ledger: &'a Ledger<'a>,
    meter: &'a Meter<'a>,
    must_stop: &'a (dyn Fn() -> bool + Sync),
    was_stopped: AtomicBool,
    /// See [`Columns::best_below`].
    unseen: Vec<Vec<Vec<u32>>>,
    /// The choices of a large prime that can be in a formula without meeting the other one.
    standalone: Vec<Choice>,
}

/// Offers `leaders` every formula that can be among the best. Returns false if it had to stop.
pub fn walk(
    search: &Search,
    columns: &Columns,
    leaders: &Leaders,
    ledger: &Ledger<'_>,
    meter: &Meter<'_>,
    must_stop: &(dyn Fn() -> bool + Sync),
) -> bool {
    let last = columns.last();
    let large = (columns.last_small + 1..=last)
        .into_par_iter()
        .filter(|_| !must_stop())
        .flat_map_iter(|column| columns.choices(column));
    let standalone = large
        .filter(|&choice| {
            search.most_columns() > 1 && columns.can_stand_alone(choice, search.most_columns() - 2)
        })
        .collect();
    let unseen = columns.best_below(search.terms);
    let walk = Walk {
        search,
        columns,
        leaders,
        ledger,
        meter,
        must_stop,
        // Some of those choices may be missing if it is time to stop.
        was_stopped: AtomicBool::new(must_stop()),
        unseen,
        standalone,
    };
    // The work under a column grows about like this power of it, until the primes get large.
    let growth = if columns.last_small == last { search.terms.min(6) as i32 - 1 } else { 1 };
    let reached = |column: u32| (f64::from(column) / f64::from(last)).powi(growth);
    // Small primes go first: they give good formulas, and so a tight bound, at once.
    (search.terms as u32 - 1..=last).take_while(|_| !walk.poll()).par_bridge().for_each(|column| {
        let root = Parent {
            path: Path { columns: [0; MOST_TERMS], depth: 0 },
            having: &[],
            sparing: &[],
            cutoff: u32::MAX,
        };
        let (share, count) =
            (reached(column) - reached(column - 1), columns.choices(column).count());
        walk.unless_done((column, 0), share, || {
            for choice in columns.choices(column) {
                walk.enter(root, choice, share / count as f64, &mut Scratch::default());
            }
        });
    });
    !walk.was_stopped.into_inner()
}

/// What a node hands to one of its children.
#[derive(Clone, Copy)]
struct Parent<'a> {
    path: Path,
    /// The items that have the child's column, and those that can do without it.
    having: &'a [Item],
    sparing: &'a [Item],
    /// Candidates from this one on are too poor to use.
    cutoff: u32,
}

/// One thread's idle vectors, and the work left until it reads the clock.
#[derive(Default)]
struct Scratch {
    idle: Vec<Vec<Item>>,
    until_poll: usize,
}

impl Scratch {
    fn take(&mut self) -> Vec<Item> {
        let mut items = self.idle.pop().unwrap_or_default();
        items.clear();
        items
    }
}

impl Walk<'_> {
    fn poll(&self) -> bool {
        if !self.was_stopped.load(Ordering::Relaxed)
            && ((self.must_stop)() || self.ledger.has_failed())
        {
            self.was_stopped.store(true, Ordering::Relaxed);
        }
        self.was_stopped.load(Ordering::Relaxed)
    }

    /// Does the `work` of `branch`, which is `share` of the whole, unless an earlier run did.
    fn unless_done(&self, branch: Branch, share: f64, work: impl FnOnce()) {
        if self.ledger.was_done(self.search.options.shard, branch) {
            return self.meter.advance(share);
        }
        work();
        if !self.was_stopped.load(Ordering::Relaxed) {
            self.ledger.finish_branch(branch);
        }
    }

    fn is_in_shard(&self, path: &Path) -> bool {
        let mix = |hash: u64, &column: &u32| {
            (hash.rotate_left(29) ^ u64::from(column)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let hash = || path.chosen().iter().fold(0, mix) >> 32;
        path.depth != SHARD_DEPTH.min(self.search.terms - 1)
            || self.ledger.is_left(self.search.options.shard, path.branch(), hash())
    }

    /// Every column after the last chosen one must be below this.
    fn ceiling(&self, path: &Path) -> u32 {
        let last = path.columns[path.depth - 1];
        if path.depth == 1 { last } else { last.min(self.columns.last_small + 1) }
    }

    fn candidate(&self, index: u32) -> &Candidate {
        &self.columns.candidates[index as usize]
    }

    /// Visits the child of `parent` that makes `choice`, which is `share` of the whole work.
    fn enter(&self, parent: Parent<'_>, choice: Choice, share: f64, scratch: &mut Scratch) {
        let is_stopped = match scratch.until_poll {
            0 => {
                scratch.until_poll = WORK_PER_POLL;
                self.poll()
            }
            _ => self.was_stopped.load(Ordering::Relaxed),
        };
        let work = 1 + parent.having.len() + parent.sparing.len();
        scratch.until_poll = scratch.until_poll.saturating_sub(work);
        let path = parent.path.then(choice.0);
        let mut is_reported = share == 0.0;
        if !is_stopped && self.is_in_shard(&path) {
            let mut items = scratch.take();
            self.gather(&parent, &path, choice, &mut items);
            if let Some(cutoff) = self.cutoff(&path, &items) {
                items.retain(|item| item.candidate < cutoff);
                is_reported |= self.visit(path, &mut items, cutoff, share, scratch);
            }
            scratch.idle.push(items);
        }
        if !is_reported {
            self.meter.advance(share);
        }
    }

    fn gather(&self, parent: &Parent<'_>, path: &Path, choice: Choice, items: &mut Vec<Item>) {
        let (bit, ceiling) = (1 << parent.path.depth, self.ceiling(path));
        // The members of a first choice were picked to fit when the columns were built.
        let most_open =
            if path.depth == 1 { usize::MAX } else { self.search.most_columns() - path.depth };
        let mut push = |candidate: u32, open: Open, covers: u32| {
            let next = self.candidate(candidate).next(open);
            if next < ceiling && open.count() <= most_open && candidate < parent.cutoff {
                items.push(Item { next, candidate, covers: covers | bit, open });
            }
        };
        for item in parent.having {
            let open = match choice.1 {
                None => Some(Candidate::advance(item.open)),
                companion => self
                    .candidate(item.candidate)
                    .ways(item.open)
                    .find(|way| way.0 == companion)
                    .map(|way| way.1),
            };
            open.into_iter().for_each(|open| push(item.candidate, open, item.covers));
        }
        for member in self
            .columns
            .members(choice)
            .iter()
            .take_while(|member| member.open.count() <= most_open)
        {
            push(member.candidate, member.open, 0);
        }
        items.extend_from_slice(parent.sparing);
    }

    /// The first candidate too poor for any formula below this node; none if there is no formula.
    fn cutoff(&self, path: &Path, items: &[Item]) -> Option<u32> {
        let terms = self.search.terms;
        if items.len() + self.search.spare_columns() <= path.depth {
            return None;
        }
        // At most one term for each column still to be chosen has none of the chosen ones.
        let unseen = &self.unseen[(self.ceiling(path) as usize).min(self.unseen.len() - 1)]
            [self.search.most_columns() - path.depth];
        let mut best = [u32::MAX; MOST_TERMS];
        let best = &mut best[..terms];
        best[..unseen.len()].copy_from_slice(unseen);
        for item in items {
            if item.candidate < best[terms - 1] {
                let mut place = terms - 1;
                while place > 0 && best[place - 1] > item.candidate {
                    best[place] = best[place - 1];
                    place -= 1;
                }
                best[place] = item.candidate;
            }
        }
        let candidates = &self.columns.candidates;
        let worst = candidates.get(best[terms - 1] as usize)?.share;
        let largest = self.leaders.largest_share(
            best[..terms - 1].iter().map(|&index| candidates[index as usize].share).sum(),
        );
        (worst <= largest)
            .then(|| candidates.partition_point(|candidate| candidate.share <= largest) as u32)
    }

    /// Returns whether it has reported `share`.
    fn visit(
        &self,
        path: Path,
        items: &mut [Item],
        cutoff: u32,
        share: f64,
        scratch: &mut Scratch,
    ) -> bool {
        let (to_choose, spare) =
            (self.search.most_columns() - path.depth, self.search.spare_columns());
        if !items.iter().fold(Cover::default(), Cover::with).is_full(path.depth) {
            return false;
        }
        if to_choose <= spare {
            items.sort_unstable_by_key(|item| item.candidate);
            let bases = Bases {
                terms: self.search.terms,
                columns: path.chosen(),
                leaders: self.leaders,
                must_stop: &|| self.poll(),
            };
            bases.search(
                items
                    .iter()
                    .filter(|item| item.next == 0)
                    .map(|item| self.candidate(item.candidate)),
            );
        }
        if to_choose == 0 {
            return false;
        }
        items.sort_unstable_by_key(|item| item.next);
        let mut sparing = scratch.take();
        // The children of a first choice go to several threads, each with its count of `sparing`.
        let mut children: Vec<(Choice, &[Item], usize)> = Vec::new();
        let (mut cover, mut rest) = (Cover::default(), &*items);
        for column in 0..self.ceiling(&path).min(self.columns.last_small + 1) {
            let having;
            (having, rest) =
                rest.split_at(rest.iter().take_while(|item| item.next == column).count());
            let is_covered = || having.iter().fold(cover, Cover::with).is_full(path.depth);
            if column as usize >= (to_choose - spare).max(1)
                && having.len() + sparing.len() + spare > path.depth
                && is_covered()
            {
                if path.depth == 1 {
                    children.push(((column, None), having, sparing.len()));
                } else {
                    self.enter(
                        Parent { path, having, sparing: &sparing, cutoff },
                        (column, None),
                        0.0,
                        scratch,
                    );
                }
            }
            for item in having.iter().filter(|item| item.open.count() < to_choose) {
                cover = cover.with(item);
                sparing.push(*item);
            }
        }
        if path.depth == 1 {
            let large = self.second_large_primes(&path, rest, sparing.len());
            children
                .extend(large.into_iter().map(|(choice, having)| (choice, having, sparing.len())));
            let each = share / children.len() as f64;
            children.par_iter().for_each_init(
                Scratch::default,
                |scratch, &(choice, having, spared)| {
                    let parent = Parent { path, having, sparing: &sparing[..spared], cutoff };
                    let mut work = || self.enter(parent, choice, each, scratch);
                    // A large prime comes with several companions, which a branch does not tell apart.
                    match path.columns[0] <= self.columns.last_small {
                        true => self.unless_done(path.then(choice.0).branch(), each, work),
                        false => work(),
                    }
                },
            );
        }
        scratch.idle.push(sparing);
        !children.is_empty()
    }

    /// The ways to choose a second large prime: one that some of `items` have, or one that stands
    /// alone if the first can.
    fn second_large_primes<'i>(
        &self,
        path: &Path,
        items: &'i [Item],
        spared: usize,
    ) -> Vec<(Choice, &'i [Item])> {
        let mut choices = Vec::new();
        for having in
            items.chunk_by(|a, b| a.next == b.next).filter(|having| having.len() + spared > 1)
        {
            let ways =
                having.iter().flat_map(|item| self.candidate(item.candidate).ways(item.open));
            let mut companions: Vec<_> = ways
                .filter(|way| way.1.count() + 2 <= self.search.most_columns())
                .map(|way| way.0)
                .collect();
            companions.sort_unstable();
            companions.dedup();
            choices.extend(
                companions.into_iter().map(|companion| ((having[0].next, companion), having)),
            );
        }
        let smaller = self.standalone.partition_point(|choice| choice.0 < path.columns[0]);
        if spared > 1
            && self.standalone.get(smaller).is_some_and(|choice| choice.0 == path.columns[0])
        {
            choices.extend(self.standalone[..smaller].iter().map(|&choice| (choice, &[][..])));
        }
        choices
    }
}
