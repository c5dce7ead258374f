//! The neighbours of a formula.
//!
//! Every move takes one term out, merges small multiples of a few others into it, and puts the
//! resulting angle back as one or two cotangents. Another term goes away altogether if its
//! coefficient is just that multiple of the first one's.

use std::sync::Arc;

use rug::Integer;

use super::divisors::{factors_of, small_divisors};
use super::node::{HalfTerm, Node, Size, share};
use crate::arith::bits;
use crate::arith::gaussian::Gaussian;
use crate::rewrite::identities::{doubled, half_of, merge, splits, splits_with_double};

/// A term is merged in whole if that takes at most this multiple of it.
const LARGEST_WHOLE_MULTIPLE: u32 = 4;

/// These multiples are tried whatever the coefficient, for one term in each move.
const BORROWED_MULTIPLES: [i32; 4] = [1, -1, 2, -2];

/// A split must meet a congruence modulo the denominator, so longer ones are not worth trying.
const MOST_DENOMINATOR_BITS: u64 = 16;

/// Merged angles stay below this in all, so that none wraps around.
const LARGEST_ANGLE: f64 = 1.5;

/// A term by its index, and the multiple of it that is merged in.
type Share = (usize, i32);

pub struct Limits<'a> {
    /// Twice a cotangent must be less.
    pub double: &'a Integer,
    /// The measure that a formula must beat; zero if its size is not wanted.
    pub measure: &'a (dyn Fn(Size) -> f64 + Sync),
}

struct Mover<'a> {
    node: &'a Node,
    numbers: Vec<Gaussian>,
    factors: Arc<Vec<Integer>>,
    limits: &'a Limits<'a>,
    found: Vec<Node>,
}

pub fn neighbours(node: &Node, limits: &Limits<'_>) -> Vec<Node> {
    let numbers = node.entries.iter().map(|entry| half_of(&entry.double)).collect();
    let factors = Arc::new(factors_of(node));
    let mut mover = Mover { node, numbers, factors, limits, found: Vec::new() };
    (0..node.entries.len()).for_each(|pivot| mover.take_out(pivot));
    mover.found
}

impl Mover<'_> {
    fn take_out(&mut self, pivot: usize) {
        let entries = &self.node.entries;
        let others = || (0..entries.len()).filter(|&index| index != pivot);
        let ratio = |index: usize| {
            let (ratio, rest): (Integer, Integer) =
                entries[index].coefficient.div_rem_ref(&entries[pivot].coefficient).into();
            let is_small = |ratio: &i32| ratio.unsigned_abs() <= LARGEST_WHOLE_MULTIPLE;
            Some((index, ratio.to_i32().filter(is_small).filter(|_| rest.is_zero())?))
        };
        // Of terms with the same coefficient, only the first need be the pivot.
        let whole: Vec<Share> =
            others().filter_map(ratio).filter(|each| each.1.abs() > 1 || each.0 > pivot).collect();
        let pairs = (0..whole.len()).flat_map(|last| (0..last).map(move |first| [first, last]));
        let groups = ([vec![]].into_iter())
            .chain(whole.iter().map(|&share| vec![share]))
            .chain(pairs.map(|pair| pair.map(|index| whole[index]).to_vec()));
        for group in groups {
            let add = |sum: Gaussian, &(index, multiple): &Share| {
                merge(&sum, multiple, &self.numbers[index])
            };
            let sum = group.iter().fold(self.numbers[pivot].clone(), add);
            self.put_back(pivot, &group, sum.clone(), true);
            for index in others().filter(|&index| group.iter().all(|share| share.0 != index)) {
                for multiple in BORROWED_MULTIPLES {
                    let shares = [&group[..], &[(index, multiple)]].concat();
                    let may_split = group.len() == 1 && multiple.abs() == 1;
                    self.put_back(
                        pivot,
                        &shares,
                        merge(&sum, multiple, &self.numbers[index]),
                        may_split,
                    );
                }
            }
        }
    }

    fn put_back(&mut self, pivot: usize, shares: &[Share], sum: Gaussian, may_split: bool) {
        let entries = &self.node.entries;
        let angle = |&(index, multiple): &Share| {
            f64::from(2 * multiple.abs()) / entries[index].double.to_f64()
        };
        if sum.im.is_zero()
            || shares.iter().chain([&(pivot, 1)]).map(angle).sum::<f64>() > LARGEST_ANGLE
        {
            return;
        }
        let single = doubled(&sum);
        let common = may_split.then(|| Integer::from(sum.re.gcd_ref(&sum.im)));
        let common = common.filter(|common| bits(&sum.im) <= bits(common) + MOST_DENOMINATOR_BITS);
        if single.is_none() && common.is_none() {
            return;
        }
        let mut rest = entries.clone();
        for &(index, multiple) in shares.iter().chain([&(pivot, 1)]) {
            rest[index].coefficient -= &entries[pivot].coefficient * multiple;
        }
        rest.retain(|entry| !entry.coefficient.is_zero());
        let weight = &entries[pivot].coefficient;
        if let Some(double) = single.filter(|_| !shares.is_empty()) {
            self.offer(&rest, weight, &[(1, &double)]);
        }
        if let Some(common) = common.filter(|_| self.is_worth_splitting(&rest, &sum)) {
            let weight = if sum.im.is_negative() { -weight.clone() } else { weight.clone() };
            self.split(&rest, &weight, &Gaussian::new(sum.re / &common, sum.im.abs() / &common));
        }
    }

    /// Of two pieces, one has at most three times the cotangent of `angle`.
    fn is_worth_splitting(&self, rest: &[HalfTerm], angle: &Gaussian) -> bool {
        let smaller = Integer::from(&angle.re * 6_u32) / &angle.im;
        let shares = rest.iter().map(|entry| entry.share);
        let least = shares.sum::<f64>() + share(&smaller) + share(self.limits.double);
        let Size { terms, halves } =
            rest.iter().map(|entry| &entry.double).fold(Size::default(), Size::with);
        (halves..=halves + 2)
            .any(|halves| least < (self.limits.measure)(Size { terms: terms + 2, halves }))
    }

    fn split(&mut self, rest: &[HalfTerm], weight: &Integer, angle: &Gaussian) {
        let divisors = small_divisors(angle.norm() << 4_u32, &self.factors);
        for (multiple, pairs) in
            [(1, splits(angle, &divisors)), (2, splits_with_double(angle, &divisors))]
        {
            for [first, second] in pairs {
                self.offer(rest, weight, &[(multiple, &first), (1, &second)]);
            }
        }
    }

    /// `rest`, and `weight` times the `pieces`, each a multiple and twice a cotangent.
    fn offer(&mut self, rest: &[HalfTerm], weight: &Integer, pieces: &[(i32, &Integer)]) {
        let doubles =
            || rest.iter().map(|entry| &entry.double).chain(pieces.iter().map(|piece| piece.1));
        if doubles()
            .any(|double| *double.as_abs() <= 2 || double.cmp_abs(self.limits.double).is_ge())
        {
            return;
        }
        // Most neighbours are too poor, which shows before they are built unless terms collect.
        let is_new =
            |double: &Integer| rest.iter().all(|entry| entry.double.cmp_abs(double).is_ne());
        if pieces.iter().all(|piece| is_new(piece.1)) {
            let measure = rest
                .iter()
                .map(|entry| entry.share)
                .chain(pieces.iter().map(|piece| share(piece.1)));
            if measure.sum::<f64>()
                >= (self.limits.measure)(doubles().fold(Size::default(), Size::with))
            {
                return;
            }
        }
        let entry = |&(multiple, double): &(i32, &Integer)| {
            HalfTerm::new(double.clone(), weight.clone() * multiple)
        };
        let entries = rest.iter().cloned().chain(pieces.iter().map(entry)).collect();
        let node = Node::new(entries, Arc::clone(&self.factors));
        if node.measure < (self.limits.measure)(node.size()) {
            self.found.push(node);
        }
    }
}
