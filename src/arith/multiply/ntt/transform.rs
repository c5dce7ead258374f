//! Transforms of power-of-two length: depth first, two layers to a pass.
//!
//! In units of the prime, the forward transform keeps residues below 1.8, and the inverse below
//! 1.4, so no product exceeds the 4 that [`Field::mul`] allows.

use bytemuck::{cast, cast_slice};

use super::Point;
use super::field::Field;
use super::lanes::{Lanes, Pair, Wide, pairs};
use super::twiddles::{Run, Twiddles};

/// Blocks up to this size stay in the first-level cache while all their layers run.
const CACHED_POINTS: usize = 512;

#[derive(Clone, Copy)]
pub struct Transform<L> {
    pub lanes: L,
    /// The transform stops at blocks of this size: 1, or the width of a strip of columns.
    pub unit: usize,
    tables: &'static [Twiddles; 2],
}

impl<L: Wide> Transform<L> {
    pub fn new(lanes: L) -> Self {
        Self { lanes, unit: 1, tables: Twiddles::get(lanes.narrow()) }
    }

    pub fn of_columns(self, width: usize) -> Self {
        Self { unit: width, ..self }
    }

    /// w(`block`), or its inverse.
    pub fn twiddle<const INVERSE: bool>(self, block: usize) -> Point {
        let simd = self.lanes.narrow();
        simd.run(
            #[inline(always)]
            || {
                let field = Field::new(simd);
                self.tables[usize::from(INVERSE)].run(&field, block, 1).at(&field, 0)
            },
        )
    }

    /// Transforms a whole block of at least 8 points. The inverse multiplies it by its number of units.
    pub fn whole<const INVERSE: bool>(self, data: &mut [Point], block: usize) {
        let length = data.len();
        let layers = (length / self.unit).ilog2();
        if length > CACHED_POINTS && layers >= 2 {
            if !INVERSE {
                self.pass::<INVERSE>(data, block, length);
            }
            for (index, part) in data.chunks_mut(length / 4).enumerate() {
                self.whole::<INVERSE>(part, 4 * block + index);
            }
            if INVERSE {
                self.pass::<INVERSE>(data, block, length);
            }
            return;
        }
        let odd_layer = |data: &mut [Point]| {
            let (left, right) = data.split_at_mut(length / 2);
            self.radix_two::<INVERSE>(left, right, block);
        };
        if !INVERSE && layers % 2 == 1 {
            odd_layer(data);
        }
        for pass in 0..layers / 2 {
            let size = self.unit << (2 * if INVERSE { pass + 1 } else { layers / 2 - pass });
            self.pass::<INVERSE>(data, block, size);
        }
        if INVERSE && layers % 2 == 1 {
            odd_layer(data);
        }
    }

    /// Two layers on each run of `size` points within `block`.
    fn pass<const INVERSE: bool>(self, data: &mut [Point], block: usize, size: usize) {
        match size {
            4 => self.innermost_pass::<INVERSE>(data, block),
            16 => self.sized_pass::<INVERSE, 16>(data, block, size),
            _ => self.sized_pass::<INVERSE, 0>(data, block, size),
        }
    }

    /// The twiddles of a pass's outer and inner layer, when it cuts `block` into `count` runs.
    #[inline(always)]
    fn pass_twiddles<const INVERSE: bool>(self, block: usize, count: usize) -> [Run<'static>; 2] {
        let (table, field) = (&self.tables[usize::from(INVERSE)], Field::new(self.lanes.narrow()));
        [table.run(&field, block * count, count), table.run(&field, 2 * block * count, 2 * count)]
    }

    /// Runs of four points fill a vector only in twos. Their values stay interleaved, which
    /// pointwise products do not mind.
    fn innermost_pass<const INVERSE: bool>(self, data: &mut [Point], block: usize) {
        let lanes = self.lanes;
        lanes.run(
            #[inline(always)]
            || {
                let field = Field::new(lanes);
                let [outer, inner] = self.pass_twiddles::<INVERSE>(block, data.len() / 4);
                for (index, runs) in pairs(data).as_chunks_mut::<4>().0.iter_mut().enumerate() {
                    let [left, right] = lanes
                        .regroup(inner.pair(&field, 2 * index), inner.pair(&field, 2 * index + 1));
                    let twiddles = [outer.pair(&field, index), left, right];
                    let [p, q, r, s] = cast(*runs);
                    *runs = if INVERSE {
                        let [a, b, c, d] = inverse_butterfly(&field, [p, q, r, s], twiddles);
                        let ([p, r], [q, s]) = (lanes.regroup(a, b), lanes.regroup(c, d));
                        cast([p, q, r, s])
                    } else {
                        let ([a, b], [c, d]) = (lanes.regroup(p, r), lanes.regroup(q, s));
                        cast(forward_butterfly(&field, [a, b, c, d], twiddles))
                    };
                }
            },
        );
    }

    /// A `FIXED_SIZE` other than 0 lets the compiler unroll the short runs.
    fn sized_pass<const INVERSE: bool, const FIXED_SIZE: usize>(
        self,
        data: &mut [Point],
        block: usize,
        size: usize,
    ) {
        let lanes = self.lanes;
        lanes.run(
            #[inline(always)]
            || {
                let size = if FIXED_SIZE == 0 { size } else { FIXED_SIZE };
                let (field, narrow) = (Field::new(lanes), Field::new(lanes.narrow()));
                let count = data.len() >> size.ilog2();
                let [outer, inner] = self.pass_twiddles::<INVERSE>(block, count);
                for index in 0..count {
                    let twiddles = [
                        outer.at(&narrow, index),
                        inner.at(&narrow, 2 * index),
                        inner.at(&narrow, 2 * index + 1),
                    ];
                    let run = &mut data[index * size..][..size];
                    radix_four::<L, INVERSE>(&field, quarters(run), twiddles);
                }
            },
        );
    }

    /// One layer of `block`, on matching stretches of its two halves.
    pub fn radix_two<const INVERSE: bool>(
        self,
        left: &mut [Point],
        right: &mut [Point],
        block: usize,
    ) {
        self.for_each_pair(
            left,
            right,
            self.twiddle::<INVERSE>(block),
            #[inline(always)]
            |field, twiddle, a, b| {
                if INVERSE {
                    (field.reduce(field.add(a, b)), field.mul(field.sub(a, b), twiddle))
                } else {
                    let (a, b) = (field.reduce(a), field.mul(b, twiddle));
                    (field.add(a, b), field.sub(a, b))
                }
            },
        );
    }

    /// Replaces each pair of matching points by `step(field, twiddle, left, right)`.
    pub fn for_each_pair<F>(self, left: &mut [Point], right: &mut [Point], twiddle: Point, step: F)
    where
        F: Fn(&Field<L>, L::Vector, L::Vector, L::Vector) -> (L::Vector, L::Vector),
    {
        self.lanes.run(
            #[inline(always)]
            || {
                let field = Field::new(self.lanes);
                let twiddle = field.broadcast(twiddle);
                for (a, b) in pairs(left).iter_mut().zip(pairs(right)) {
                    let (new_a, new_b) = step(&field, twiddle, cast(*a), cast(*b));
                    (*a, *b) = (cast(new_a), cast(new_b));
                }
            },
        );
    }

    /// data ← data·factor + plus.0·plus.1, where a missing factor is `data` itself.
    pub fn multiply_pointwise(
        self,
        data: &mut [Point],
        factor: Option<&[Point]>,
        plus: Option<(&[Point], &[Point])>,
    ) {
        let factor: Option<&[Pair]> = factor.map(cast_slice);
        let plus: Option<[&[Pair]; 2]> = plus.map(|(a, b)| [cast_slice(a), cast_slice(b)]);
        self.lanes.run(
            #[inline(always)]
            || {
                let field = Field::new(self.lanes);
                for (at, value) in pairs(data).iter_mut().enumerate() {
                    let other = factor.map_or(*value, |factor| factor[at]);
                    let mut product = field.mul(cast(*value), cast(other));
                    if let Some([a, b]) = plus {
                        let second = field.mul(cast(a[at]), cast(b[at]));
                        product = field.reduce(field.add(product, second));
                    }
                    *value = cast(product);
                }
            },
        );
    }
}

#[inline(always)]
fn quarters(data: &mut [Point]) -> [&mut [Point]; 4] {
    let quarter = data.len() / 4;
    let (a, rest) = data.split_at_mut(quarter);
    let (b, rest) = rest.split_at_mut(quarter);
    let (c, d) = rest.split_at_mut(quarter);
    [a, b, c, d]
}

#[inline(always)]
fn radix_four<L: Wide, const INVERSE: bool>(
    field: &Field<L>,
    [a, b, c, d]: [&mut [Point]; 4],
    [outer, left, right]: [Point; 3],
) {
    let twiddles = [field.broadcast(outer), field.broadcast(left), field.broadcast(right)];
    let rows = pairs(a).iter_mut().zip(pairs(b));
    for ((a, b), (c, d)) in rows.zip(pairs(c).iter_mut().zip(pairs(d))) {
        let inputs = [cast(*a), cast(*b), cast(*c), cast(*d)];
        let outputs = if INVERSE {
            inverse_butterfly(field, inputs, twiddles)
        } else {
            forward_butterfly(field, inputs, twiddles)
        };
        (*a, *b, *c, *d) = (cast(outputs[0]), cast(outputs[1]), cast(outputs[2]), cast(outputs[3]));
    }
}

#[inline(always)]
fn forward_butterfly<L: Lanes>(
    field: &Field<L>,
    [a, b, c, d]: [L::Vector; 4],
    [outer, left, right]: [L::Vector; 3],
) -> [L::Vector; 4] {
    let (a, c, d) = (field.reduce(a), field.mul(c, outer), field.mul(d, outer));
    let (low, high) = (field.add(a, c), field.sub(a, c));
    let (b, d) = (field.mul(field.add(b, d), left), field.mul(field.sub(b, d), right));
    [field.add(low, b), field.sub(low, b), field.add(high, d), field.sub(high, d)]
}

#[inline(always)]
fn inverse_butterfly<L: Lanes>(
    field: &Field<L>,
    [a, b, c, d]: [L::Vector; 4],
    [outer, left, right]: [L::Vector; 3],
) -> [L::Vector; 4] {
    let (low, high) = (field.add(a, b), field.add(c, d));
    let (b, d) = (field.mul(field.sub(a, b), left), field.mul(field.sub(c, d), right));
    [
        field.reduce(field.add(low, high)),
        field.add(b, d),
        field.mul(field.sub(low, high), outer),
        field.mul(field.sub(b, d), outer),
    ]
}
