//! The walk through sets of N − 1 columns, choosing them from the largest down.
//!
//! A node keeps only the candidates that have a chosen column, and whose other columns can all
//! still be chosen. In a formula every column occurs twice, and any k columns occur in more than
//! k terms. A node that cannot meet that, or cannot beat the results so far, is dropped.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::bases::Bases;
use super::best::Best;
use super::columns::Columns;
use super::{MOST_TERMS, Search};
use crate::progress::Meter;

/// Nodes at this depth are dealt out to the shards, or the leaves if they are nearer the root.
const SHARD_DEPTH: usize = 4;

/// Below this depth, the children of a node go to several threads.
const PARALLEL_DEPTH: usize = 2;

/// The clock is read once in this many nodes.
const NODES_PER_POLL: u32 = 1024;

/// A candidate, as far as the chosen columns leave it open.
#[derive(Clone, Copy)]
struct Item {
    /// The largest of its columns not yet chosen; 0 if there is none.
    next: u32,
    candidate: u32,
    /// Bit d is set if it has the column chosen at depth d.
    covers: u16,
    open: u8,
}

/// Which chosen columns occur once, and which twice, in some items.
#[derive(Clone, Copy, Default)]
struct Cover {
    once: u16,
    twice: u16,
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
}

struct Walk<'a> {
    search: &'a Search,
    columns: &'a Columns,
    best: &'a Best,
    meter: &'a Meter<'a>,
    must_stop: &'a (dyn Fn() -> bool + Sync),
    was_stopped: AtomicBool,
    /// `unseen[c][r]`: the best r candidates that have at most r columns, all below c.
    unseen: Vec<Vec<Vec<u32>>>,
}

/// Offers `best` every formula that can be among the best. Returns false if it had to stop.
pub fn walk(
    search: &Search,
    columns: &Columns,
    best: &Best,
    meter: &Meter<'_>,
    must_stop: &(dyn Fn() -> bool + Sync),
) -> bool {
    let unseen = best_unseen(columns, search.terms);
    let walk = Walk {
        search,
        columns,
        best,
        meter,
        must_stop,
        was_stopped: AtomicBool::new(false),
        unseen,
    };
    let last = columns.buckets.len() as u32 - 1;
    // The work under a column grows about like this power of it, until the primes get large.
    let growth = if columns.last_small == last { search.terms.min(6) as i32 - 1 } else { 1 };
    let reached = |column: u32| (f64::from(column) / f64::from(last)).powi(growth);
    // Small primes go first: they give good formulas, and so a tight bound, at once.
    (search.terms as u32 - 1..=last).par_bridge().for_each(|column| {
        let root = Path { columns: [0; MOST_TERMS], depth: 0 };
        let share = reached(column) - reached(column - 1);
        walk.enter(root.then(column), &[], &[], u32::MAX, share, &mut Scratch::default());
    });
    !walk.was_stopped.into_inner()
}

fn best_unseen(columns: &Columns, terms: usize) -> Vec<Vec<Vec<u32>>> {
    let mut best: Vec<Vec<u32>> = vec![Vec::new(); terms];
    let step = |bucket: &Vec<u32>| {
        let before = best.clone();
        for (most, list) in best.iter_mut().enumerate() {
            list.extend(
                bucket
                    .iter()
                    .filter(|&&index| columns.candidates[index as usize].exponents.len() <= most),
            );
            list.sort_unstable();
            list.truncate(most);
        }
        before
    };
    // After a block only small primes can follow, so later columns need no entry.
    columns
        .buckets
        .iter()
        .chain([&Vec::new()])
        .take(columns.last_prime as usize + 2)
        .map(step)
        .collect()
}

/// One thread's idle vectors, and its count of nodes.
#[derive(Default)]
struct Scratch {
    idle: Vec<Vec<Item>>,
    nodes: u32,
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
        if !self.was_stopped.load(Ordering::Relaxed) && (self.must_stop)() {
            self.was_stopped.store(true, Ordering::Relaxed);
        }
        self.was_stopped.load(Ordering::Relaxed)
    }

    fn is_in_shard(&self, path: &Path) -> bool {
        let mix = |hash: u64, &column: &u32| {
            (hash.rotate_left(29) ^ u64::from(column)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let (index, total) = self.search.shard;
        path.depth != SHARD_DEPTH.min(self.search.terms - 1)
            || (path.chosen().iter().fold(0, mix) >> 32) % total == index - 1
    }

    /// Every column after the last chosen one must be below this.
    fn ceiling(&self, path: &Path) -> u32 {
        let last = path.columns[path.depth - 1];
        let may_be_large = path.depth == 1 && last <= self.columns.last_prime;
        if may_be_large { last } else { last.min(self.columns.last_small + 1) }
    }

    fn item(&self, candidate: u32, open: u8, covers: u16) -> Item {
        let exponents = &self.columns.candidates[candidate as usize].exponents;
        let next = open.checked_sub(1).map_or(0, |last| exponents[usize::from(last)].0);
        Item { next, candidate, covers, open }
    }

    /// Visits the node at `path`. Of its parent's items, `having` have the last column of the
    /// path, and `sparing` can do without it. Candidates from `cutoff` on are too poor to use.
    fn enter(
        &self,
        path: Path,
        having: &[Item],
        sparing: &[Item],
        cutoff: u32,
        share: f64,
        scratch: &mut Scratch,
    ) {
        let is_stopped = match scratch.nodes % NODES_PER_POLL {
            0 => self.poll(),
            _ => self.was_stopped.load(Ordering::Relaxed),
        };
        scratch.nodes = scratch.nodes.wrapping_add(1);
        let mut unreported = share;
        if !is_stopped && self.is_in_shard(&path) {
            let mut items = scratch.take();
            self.gather(&path, having, sparing, cutoff, &mut items);
            if let Some(cutoff) = self.cutoff(&path, &items) {
                items.retain(|item| item.candidate < cutoff);
                unreported -= self.visit(path, &mut items, cutoff, share, scratch);
            }
            scratch.idle.push(items);
        }
        if unreported > 0.0 {
            self.meter.advance(unreported);
        }
    }

    fn gather(
        &self,
        path: &Path,
        having: &[Item],
        sparing: &[Item],
        cutoff: u32,
        items: &mut Vec<Item>,
    ) {
        let (bit, ceiling) = (1 << (path.depth - 1), self.ceiling(path));
        let count = |candidate: u32| self.columns.candidates[candidate as usize].exponents.len();
        let bucket = self.columns.buckets[path.columns[path.depth - 1] as usize].iter().copied();
        let fitting =
            bucket.take_while(|&candidate| count(candidate) <= self.search.terms - path.depth);
        items.extend(
            having.iter().map(|item| self.item(item.candidate, item.open - 1, item.covers | bit)),
        );
        items.extend(
            fitting
                .filter(|&candidate| candidate < cutoff)
                .map(|candidate| self.item(candidate, count(candidate) as u8 - 1, bit)),
        );
        items.retain(|item| item.next < ceiling);
        items.extend_from_slice(&sparing[..sparing.partition_point(|item| item.next < ceiling)]);
    }

    /// The first candidate too poor for any formula below this node; none if there is no formula.
    fn cutoff(&self, path: &Path, items: &[Item]) -> Option<u32> {
        let terms = self.search.terms;
        if items.len() <= path.depth {
            return None;
        }
        // At most one term for each column still to be chosen has none of the chosen ones.
        let unseen = &self.unseen[self.ceiling(path) as usize][terms - 1 - path.depth];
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
        let largest = self.best.largest_share(
            best[..terms - 1].iter().map(|&index| candidates[index as usize].share).sum(),
        );
        (worst <= largest)
            .then(|| candidates.partition_point(|candidate| candidate.share <= largest) as u32)
    }

    /// Returns how much of `share` of the whole work it has reported.
    fn visit(
        &self,
        path: Path,
        items: &mut [Item],
        cutoff: u32,
        share: f64,
        scratch: &mut Scratch,
    ) -> f64 {
        let to_choose = self.search.terms - 1 - path.depth;
        if !items.iter().fold(Cover::default(), Cover::with).is_full(path.depth) {
            return 0.0;
        }
        if to_choose == 0 {
            items.sort_unstable_by_key(|item| item.candidate);
            let bases =
                Bases { columns: path.chosen(), best: self.best, must_stop: &|| self.poll() };
            bases
                .search(items.iter().map(|item| &self.columns.candidates[item.candidate as usize]));
            return 0.0;
        }
        items.sort_unstable_by_key(|item| item.next);
        let mut sparing = scratch.take();
        let mut children = Vec::new();
        let (mut cover, mut position) = (Cover::default(), 0);
        for column in 0..self.ceiling(&path) {
            let having = &items[position..];
            let having = &having[..having.iter().take_while(|item| item.next == column).count()];
            position += having.len();
            let is_covered = || having.iter().fold(cover, Cover::with).is_full(path.depth);
            if column as usize >= to_choose
                && having.len() + sparing.len() > path.depth
                && is_covered()
            {
                if path.depth < PARALLEL_DEPTH {
                    children.push((column, having, sparing.len()));
                } else {
                    self.enter(path.then(column), having, &sparing, cutoff, 0.0, scratch);
                }
            }
            for item in having.iter().filter(|item| usize::from(item.open) < to_choose) {
                cover = cover.with(item);
                sparing.push(*item);
            }
        }
        let reported = if children.is_empty() { 0.0 } else { share };
        let each = share / children.len() as f64;
        if !children.is_empty() {
            children.into_par_iter().for_each_init(
                Scratch::default,
                |scratch, (column, having, spared)| {
                    self.enter(
                        path.then(column),
                        having,
                        &sparing[..spared],
                        cutoff,
                        each,
                        scratch,
                    );
                },
            );
        }
        scratch.idle.push(sparing);
        reported
    }
}
