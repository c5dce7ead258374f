//! How points lie in vectors: the few operations of the transform that differ between kernels.

use std::arch::x86_64::{__m256d, __m512d};

use bytemuck::{cast, cast_slice_mut};
use pulp::x86::{V3, V4};

use super::point::Point;
use crate::arith::lanes::Lanes;

/// Lanes whose vector is one or two adjacent points.
pub trait PointLanes: Lanes {
    fn broadcast(self, point: Point) -> Self::Vector;
}

/// Two adjacent points in memory.
pub type Pair = [Point; 2];

#[inline(always)]
pub fn pairs(points: &mut [Point]) -> &mut [Pair] {
    cast_slice_mut(points)
}

/// Lanes whose vector is a [`Pair`].
pub trait Wide: PointLanes {
    /// As many vectors side by side as the registers allow a butterfly: four points at most.
    type Widest: PointLanes;

    fn widest(self) -> Self::Widest;
    fn narrow(self) -> V3;
    /// The first points of a and b, and their second points.
    fn regroup(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// Each number in all lanes of its own point.
    fn splat_each(self, first: f64, second: f64) -> Self::Vector;
    /// The bits (a AND b) OR c.
    fn and_or(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// From eight points to the eight residues of each lane.
    fn transpose(self, points: [Self::Vector; 4]) -> [Self::Vector; 4];
}

impl PointLanes for V3 {
    #[inline(always)]
    fn broadcast(self, point: Point) -> __m256d {
        cast(point)
    }
}

impl PointLanes for V4 {
    #[inline(always)]
    fn broadcast(self, point: Point) -> __m512d {
        self.avx512f._mm512_broadcast_f64x4(cast(point))
    }
}

impl Wide for V4 {
    type Widest = Paired<Self>;

    #[inline(always)]
    fn widest(self) -> Paired<Self> {
        Paired(self)
    }

    #[inline(always)]
    fn narrow(self) -> V3 {
        *self
    }

    #[inline(always)]
    fn regroup(self, a: __m512d, b: __m512d) -> [__m512d; 2] {
        let set = self.avx512f;
        [set._mm512_shuffle_f64x2::<0x44>(a, b), set._mm512_shuffle_f64x2::<0xee>(a, b)]
    }

    #[inline(always)]
    fn splat_each(self, first: f64, second: f64) -> __m512d {
        self.avx512f._mm512_mask_blend_pd(0xf0, self.splat(first), self.splat(second))
    }

    #[inline(always)]
    fn and_or(self, a: __m512d, b: __m512d, c: __m512d) -> __m512d {
        self.avx512dq._mm512_or_pd(self.avx512dq._mm512_and_pd(a, b), c)
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [__m512d; 4]) -> [__m512d; 4] {
        let (set, first, last) =
            (self.avx512f, [0_u64, 4, 8, 12, 1, 5, 9, 13], [2_u64, 6, 10, 14, 3, 7, 11, 15]);
        let (first, last) = (cast(first), cast(last));
        let [p, q] = self.regroup(
            set._mm512_permutex2var_pd(a, first, b),
            set._mm512_permutex2var_pd(c, first, d),
        );
        let [r, s] = self.regroup(
            set._mm512_permutex2var_pd(a, last, b),
            set._mm512_permutex2var_pd(c, last, d),
        );
        [p, q, r, s]
    }
}

/// Two AVX2 vectors side by side, which overlaps their latencies. The transform then moves data
/// exactly as it does with AVX-512.
#[derive(Clone, Copy, Debug)]
pub struct Paired<L>(pub L);

macro_rules! on_both_halves {
    ($($name:ident($($operand:ident),+);)+) => {$(
        #[inline(always)]
        fn $name(self, $($operand: Self::Vector),+) -> Self::Vector {
            [self.0.$name($($operand[0]),+), self.0.$name($($operand[1]),+)]
        }
    )+};
}

impl<L: Lanes> Lanes for Paired<L> {
    type Vector = [L::Vector; 2];

    on_both_halves! {
        add(a, b); sub(a, b); mul(a, b); div(a, b);
        mul_add(a, b, c); mul_sub(a, b, c); neg_mul_add(a, b, c);
    }

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.run(work)
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Self::Vector {
        [self.0.splat(value); 2]
    }
}

impl<L: PointLanes> PointLanes for Paired<L> {
    #[inline(always)]
    fn broadcast(self, point: Point) -> Self::Vector {
        [self.0.broadcast(point); 2]
    }
}

impl Wide for Paired<V3> {
    type Widest = Self;

    #[inline(always)]
    fn widest(self) -> Self {
        self
    }

    #[inline(always)]
    fn narrow(self) -> V3 {
        self.0
    }

    #[inline(always)]
    fn regroup(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        [[a[0], b[0]], [a[1], b[1]]]
    }

    #[inline(always)]
    fn splat_each(self, first: f64, second: f64) -> Self::Vector {
        [self.0.splat(first), self.0.splat(second)]
    }

    #[inline(always)]
    fn and_or(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        let avx = self.0.avx;
        [
            avx._mm256_or_pd(avx._mm256_and_pd(a[0], b[0]), c[0]),
            avx._mm256_or_pd(avx._mm256_and_pd(a[1], b[1]), c[1]),
        ]
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [Self::Vector; 4]) -> [Self::Vector; 4] {
        let first = transpose_four(self.0, [a[0], a[1], b[0], b[1]]);
        let last = transpose_four(self.0, [c[0], c[1], d[0], d[1]]);
        [[first[0], last[0]], [first[1], last[1]], [first[2], last[2]], [first[3], last[3]]]
    }
}

#[inline(always)]
fn transpose_four(simd: V3, [a, b, c, d]: [__m256d; 4]) -> [__m256d; 4] {
    let avx = simd.avx;
    let (even_ab, odd_ab) = (avx._mm256_unpacklo_pd(a, b), avx._mm256_unpackhi_pd(a, b));
    let (even_cd, odd_cd) = (avx._mm256_unpacklo_pd(c, d), avx._mm256_unpackhi_pd(c, d));
    [
        avx._mm256_permute2f128_pd::<0x20>(even_ab, even_cd),
        avx._mm256_permute2f128_pd::<0x20>(odd_ab, odd_cd),
        avx._mm256_permute2f128_pd::<0x31>(even_ab, even_cd),
        avx._mm256_permute2f128_pd::<0x31>(odd_ab, odd_cd),
    ]
}
