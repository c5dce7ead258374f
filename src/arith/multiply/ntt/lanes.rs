//! The few vector operations that differ between instruction sets.

use std::arch::x86_64::{__m256d, __m512d};

use bytemuck::{Pod, cast, cast_slice_mut};
use pulp::x86::{V3, V4};

use super::Point;

/// Proof that the processor has an instruction set, and its lane-wise operations.
pub trait Lanes: Copy + Send + Sync {
    /// One or two adjacent points in a register.
    type Vector: Pod;

    /// Runs `work` in a function compiled for this instruction set.
    ///
    /// Everything it calls must be `#[inline(always)]`, or each intrinsic becomes a function call.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;
    fn broadcast(self, point: Point) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a·b + c, rounded once.
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// a·b − c, rounded once.
    fn mul_sub(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// c − a·b, rounded once.
    fn neg_mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;

    #[inline(always)]
    fn splat(self, value: f64) -> Self::Vector {
        self.broadcast(Point([value; 4]))
    }
}

/// Two adjacent points in memory.
pub type Pair = [Point; 2];

#[inline(always)]
pub fn pairs(points: &mut [Point]) -> &mut [Pair] {
    cast_slice_mut(points)
}

/// Lanes whose vector is a [`Pair`].
pub trait Wide: Lanes {
    fn narrow(self) -> V3;
    /// The first points of a and b, and their second points.
    fn regroup(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
}

macro_rules! intrinsics {
    ($($name:ident($($operand:ident),+) = $set:ident.$intrinsic:ident;)+) => {
        $(
            #[inline(always)]
            fn $name(self, $($operand: Self::Vector),+) -> Self::Vector {
                self.$set.$intrinsic($($operand),+)
            }
        )+

        #[inline(always)]
        fn run<T>(self, work: impl FnOnce() -> T) -> T {
            self.vectorize(work)
        }
    };
}

impl Lanes for V3 {
    type Vector = __m256d;

    intrinsics! {
        add(a, b) = avx._mm256_add_pd;
        sub(a, b) = avx._mm256_sub_pd;
        mul(a, b) = avx._mm256_mul_pd;
        mul_add(a, b, c) = fma._mm256_fmadd_pd;
        mul_sub(a, b, c) = fma._mm256_fmsub_pd;
        neg_mul_add(a, b, c) = fma._mm256_fnmadd_pd;
    }

    #[inline(always)]
    fn broadcast(self, point: Point) -> __m256d {
        cast(point)
    }
}

impl Lanes for V4 {
    type Vector = __m512d;

    intrinsics! {
        add(a, b) = avx512f._mm512_add_pd;
        sub(a, b) = avx512f._mm512_sub_pd;
        mul(a, b) = avx512f._mm512_mul_pd;
        mul_add(a, b, c) = avx512f._mm512_fmadd_pd;
        mul_sub(a, b, c) = avx512f._mm512_fmsub_pd;
        neg_mul_add(a, b, c) = avx512f._mm512_fnmadd_pd;
    }

    #[inline(always)]
    fn broadcast(self, point: Point) -> __m512d {
        self.avx512f._mm512_broadcast_f64x4(cast(point))
    }
}

impl Wide for V4 {
    #[inline(always)]
    fn narrow(self) -> V3 {
        *self
    }

    #[inline(always)]
    fn regroup(self, a: __m512d, b: __m512d) -> [__m512d; 2] {
        let set = self.avx512f;
        [set._mm512_shuffle_f64x2::<0x44>(a, b), set._mm512_shuffle_f64x2::<0xee>(a, b)]
    }
}

/// Two AVX2 vectors side by side, which overlaps their latencies. The transform then moves data
/// exactly as it does with AVX-512.
#[derive(Clone, Copy, Debug)]
pub struct Paired(pub V3);

macro_rules! on_both_halves {
    ($($name:ident($($operand:ident),+);)+) => {$(
        #[inline(always)]
        fn $name(self, $($operand: Self::Vector),+) -> Self::Vector {
            [self.0.$name($($operand[0]),+), self.0.$name($($operand[1]),+)]
        }
    )+};
}

impl Lanes for Paired {
    type Vector = [__m256d; 2];

    on_both_halves! {
        add(a, b); sub(a, b); mul(a, b); mul_add(a, b, c); mul_sub(a, b, c); neg_mul_add(a, b, c);
    }

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.vectorize(work)
    }

    #[inline(always)]
    fn broadcast(self, point: Point) -> Self::Vector {
        [cast(point); 2]
    }
}

impl Wide for Paired {
    #[inline(always)]
    fn narrow(self) -> V3 {
        self.0
    }

    #[inline(always)]
    fn regroup(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        [[a[0], b[0]], [a[1], b[1]]]
    }
}
