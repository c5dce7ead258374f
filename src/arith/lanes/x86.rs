//! The kernels of x86-64: AVX2 with FMA, and AVX-512.

use std::arch::x86_64::{__m256d, __m512d, _MM_HINT_T1};

use bytemuck::cast;
use pulp::x86::{V3, V4};

use super::paired::Paired;
use super::traits::{Lanes, Narrow, Point, PointLanes, Task, Vectors, Wide};

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    Avx2(V3),
    Avx512(V4),
}

impl Kernel {
    /// Fastest first.
    pub fn available() -> Vec<Self> {
        [V4::try_new().map(Self::Avx512), V3::try_new().map(Self::Avx2)]
            .into_iter()
            .flatten()
            .collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Avx2(_) => "avx2",
            Self::Avx512(_) => "avx512",
        }
    }

    pub fn run<T: Task>(self, task: T) -> T::Output {
        match self {
            Self::Avx2(lanes) => lanes.run(
                #[inline(always)]
                || task.run(lanes),
            ),
            Self::Avx512(lanes) => lanes.run(
                #[inline(always)]
                || task.run(lanes),
            ),
        }
    }
}

macro_rules! intrinsics {
    ($($name:ident($($operand:ident),+) = $set:ident.$intrinsic:ident;)+) => {$(
        #[inline(always)]
        fn $name(self, $($operand: Self::Vector),+) -> Self::Vector {
            cast(self.$set.$intrinsic($(cast($operand)),+))
        }
    )+};
}

impl Lanes for V3 {
    type Vector = __m256d;

    intrinsics! {
        add(a, b) = avx._mm256_add_pd;
        sub(a, b) = avx._mm256_sub_pd;
        mul(a, b) = avx._mm256_mul_pd;
        div(a, b) = avx._mm256_div_pd;
        mul_add(a, b, c) = fma._mm256_fmadd_pd;
        mul_sub(a, b, c) = fma._mm256_fmsub_pd;
        neg_mul_add(a, b, c) = fma._mm256_fnmadd_pd;
        and(a, b) = avx._mm256_and_pd;
        xor(a, b) = avx._mm256_xor_pd;
    }

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.vectorize(work)
    }

    #[inline(always)]
    fn splat(self, value: f64) -> __m256d {
        self.avx._mm256_set1_pd(value)
    }
}

impl Vectors for V3 {
    type Wide = Paired<Self>;

    intrinsics! {
        add_words(a, b) = avx2._mm256_add_epi64;
        or(a, b) = avx._mm256_or_pd;
        shift_left(words, counts) = avx2._mm256_sllv_epi64;
        shift_right(words, counts) = avx2._mm256_srlv_epi64;
    }

    #[inline(always)]
    fn wide(self) -> Paired<Self> {
        Paired(self)
    }

    #[inline(always)]
    fn pick(self, window: &[u8; 32], indices: __m256d) -> __m256d {
        cast(self.avx2._mm256_permutevar8x32_epi32(cast(*window), cast(indices)))
    }

    #[inline(always)]
    fn slide(self, earlier: __m256d, later: __m256d) -> __m256d {
        let middle = self.avx._mm256_permute2f128_pd::<0x21>(earlier, later);
        self.avx._mm256_shuffle_pd::<0b0101>(middle, later)
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d, e, f, g, h]: [__m256d; 8]) -> [__m256d; 8] {
        cast([self.transpose_four([a, b, c, d]), self.transpose_four([e, f, g, h])])
    }
}

impl PointLanes for V3 {
    #[inline(always)]
    fn broadcast(self, point: Point) -> __m256d {
        cast(point)
    }
}

impl Narrow for V3 {
    #[inline(always)]
    fn transpose_four(self, [a, b, c, d]: [__m256d; 4]) -> [__m256d; 4] {
        let avx = self.avx;
        let (even_ab, odd_ab) = (avx._mm256_unpacklo_pd(a, b), avx._mm256_unpackhi_pd(a, b));
        let (even_cd, odd_cd) = (avx._mm256_unpacklo_pd(c, d), avx._mm256_unpackhi_pd(c, d));
        [
            avx._mm256_permute2f128_pd::<0x20>(even_ab, even_cd),
            avx._mm256_permute2f128_pd::<0x20>(odd_ab, odd_cd),
            avx._mm256_permute2f128_pd::<0x31>(even_ab, even_cd),
            avx._mm256_permute2f128_pd::<0x31>(odd_ab, odd_cd),
        ]
    }

    #[inline(always)]
    fn prefetch(self, address: *const u8) {
        self.sse._mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
}

impl Lanes for V4 {
    type Vector = __m512d;

    intrinsics! {
        add(a, b) = avx512f._mm512_add_pd;
        sub(a, b) = avx512f._mm512_sub_pd;
        mul(a, b) = avx512f._mm512_mul_pd;
        div(a, b) = avx512f._mm512_div_pd;
        mul_add(a, b, c) = avx512f._mm512_fmadd_pd;
        mul_sub(a, b, c) = avx512f._mm512_fmsub_pd;
        neg_mul_add(a, b, c) = avx512f._mm512_fnmadd_pd;
        and(a, b) = avx512dq._mm512_and_pd;
        xor(a, b) = avx512dq._mm512_xor_pd;
    }

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.vectorize(work)
    }

    #[inline(always)]
    fn splat(self, value: f64) -> __m512d {
        self.avx512f._mm512_set1_pd(value)
    }
}

impl Vectors for V4 {
    type Wide = Self;

    intrinsics! {
        add_words(a, b) = avx512f._mm512_add_epi64;
        or(a, b) = avx512dq._mm512_or_pd;
        shift_left(words, counts) = avx512f._mm512_sllv_epi64;
        shift_right(words, counts) = avx512f._mm512_srlv_epi64;
    }

    #[inline(always)]
    fn wide(self) -> Self {
        self
    }

    #[inline(always)]
    fn pick(self, window: &[u8; 32], indices: __m512d) -> __m512d {
        let words = self.avx512f._mm512_zextsi256_si512(cast(*window));
        cast(self.avx512f._mm512_permutexvar_epi32(cast(indices), words))
    }

    #[inline(always)]
    fn slide(self, earlier: __m512d, later: __m512d) -> __m512d {
        cast(self.avx512f._mm512_alignr_epi64::<7>(cast(later), cast(earlier)))
    }

    /// Three rounds, each of which deals two vectors' lanes, or pairs of lanes, out in turn.
    #[inline(always)]
    fn transpose(self, mut vectors: [__m512d; 8]) -> [__m512d; 8] {
        let set = self.avx512f;
        for first in [0, 2, 4, 6] {
            let (a, b) = (vectors[first], vectors[first + 1]);
            vectors[first] = set._mm512_unpacklo_pd(a, b);
            vectors[first + 1] = set._mm512_unpackhi_pd(a, b);
        }
        for (first, second) in [(0, 2), (1, 3), (4, 6), (5, 7), (0, 4), (1, 5), (2, 6), (3, 7)] {
            let (a, b) = (vectors[first], vectors[second]);
            vectors[first] = set._mm512_shuffle_f64x2::<0x88>(a, b);
            vectors[second] = set._mm512_shuffle_f64x2::<0xdd>(a, b);
        }
        vectors
    }
}

impl PointLanes for V4 {
    #[inline(always)]
    fn broadcast(self, point: Point) -> __m512d {
        self.avx512f._mm512_broadcast_f64x4(cast(point))
    }
}

impl Wide for V4 {
    type Narrow = V3;
    type Widest = Paired<Self>;

    #[inline(always)]
    fn narrow(self) -> V3 {
        *self
    }

    #[inline(always)]
    fn widest(self) -> Paired<Self> {
        Paired(self)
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
    fn by_lane(self, [a, b, c, d]: [__m512d; 4]) -> [__m512d; 4] {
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
