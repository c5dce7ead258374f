//! The kernel of 64-bit ARM: NEON, with two lanes.

use std::arch::aarch64::float64x2_t;

use bytemuck::cast;
use pulp::aarch64::Neon;

use super::paired::Paired;
use super::traits::{Lanes, Narrow, Point, PointLanes, Task, Vectors};

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Kernel(Neon);

impl Kernel {
    pub fn available() -> Vec<Self> {
        Neon::try_new().map(Self).into_iter().collect()
    }

    pub fn name(self) -> &'static str {
        "neon"
    }

    pub fn run<T: Task>(self, task: T) -> T::Output {
        self.0.run(
            #[inline(always)]
            || task.run(self.0),
        )
    }
}

macro_rules! intrinsics {
    ($($name:ident($($operand:ident),+) = $intrinsic:ident($($argument:ident),+);)+) => {$(
        #[inline(always)]
        fn $name(self, $($operand: float64x2_t),+) -> float64x2_t {
            cast(self.neon.$intrinsic($(cast($argument)),+))
        }
    )+};
}

impl Lanes for Neon {
    type Vector = float64x2_t;

    intrinsics! {
        add(a, b) = vaddq_f64(a, b);
        sub(a, b) = vsubq_f64(a, b);
        mul(a, b) = vmulq_f64(a, b);
        div(a, b) = vdivq_f64(a, b);
        mul_add(a, b, c) = vfmaq_f64(c, a, b);
        neg_mul_add(a, b, c) = vfmsq_f64(c, a, b);
        and(a, b) = vandq_u64(a, b);
        xor(a, b) = veorq_u64(a, b);
    }

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.vectorize(work)
    }

    #[inline(always)]
    fn splat(self, value: f64) -> float64x2_t {
        self.neon.vdupq_n_f64(value)
    }

    #[inline(always)]
    fn mul_sub(self, a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t {
        self.mul_add(a, b, self.neon.vnegq_f64(c))
    }
}

impl Vectors for Neon {
    type Wide = Paired<Paired<Self>>;

    intrinsics! {
        add_words(a, b) = vaddq_u64(a, b);
        or(a, b) = vorrq_u64(a, b);
        shift_left(words, counts) = vshlq_u64(words, counts);
    }

    #[inline(always)]
    fn wide(self) -> Self::Wide {
        Paired(Paired(self))
    }

    #[inline(always)]
    fn shift_right(self, words: float64x2_t, counts: float64x2_t) -> float64x2_t {
        self.shift_left(words, cast(self.neon.vnegq_s64(cast(counts))))
    }

    #[inline(always)]
    fn pick(self, window: &[u8; 32], indices: float64x2_t) -> float64x2_t {
        // Word k has the bytes 4k to 4k + 3.
        let bytes = self.neon.vmlaq_n_u32(cast([0x0302_0100_u32; 4]), cast(indices), 0x0404_0404);
        cast(self.neon.vqtbl2q_u8(cast(*window), cast(bytes)))
    }

    #[inline(always)]
    fn slide(self, earlier: float64x2_t, later: float64x2_t) -> float64x2_t {
        self.neon.vextq_f64::<1>(earlier, later)
    }

    #[inline(always)]
    fn transpose(self, mut vectors: [float64x2_t; 8]) -> [float64x2_t; 8] {
        for [a, b] in vectors.as_chunks_mut().0 {
            (*a, *b) = (self.neon.vzip1q_f64(*a, *b), self.neon.vzip2q_f64(*a, *b));
        }
        vectors
    }
}

impl PointLanes for Paired<Neon> {
    #[inline(always)]
    fn broadcast(self, point: Point) -> Self::Vector {
        cast(point)
    }
}

impl Narrow for Paired<Neon> {
    #[inline(always)]
    fn transpose_four(self, [a, b, c, d]: [Self::Vector; 4]) -> [Self::Vector; 4] {
        let squares = self.0.transpose([a[0], b[0], a[1], b[1], c[0], d[0], c[1], d[1]]);
        let [p, q, r, s, t, u, v, w] = squares;
        [[p, t], [q, u], [r, v], [s, w]]
    }

    /// Stable Rust has no such hint for ARM.
    #[inline(always)]
    fn prefetch(self, _: *const u8) {}
}
