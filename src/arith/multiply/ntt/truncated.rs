//! Van der Hoeven's truncated transform, so that cost grows smoothly between powers of two.
//!
//! All counts of points are even, which lets a vector hold two of them. Counts of values are
//! multiples of 8, the smallest block that [`Transform::whole`] takes.

use super::Point;
use super::lanes::Wide;
use super::primes;
use super::transform::Transform;

impl<L: Wide> Transform<L> {
    /// Computes the first `wanted` values of a block whose coefficients from `filled` on are zero.
    /// Those zeros need not be stored.
    pub fn forward_truncated(self, data: &mut [Point], block: usize, filled: usize, wanted: usize) {
        let half = data.len() / 2;
        if wanted == data.len() && (filled > half || data.len() <= self.unit.max(32)) {
            data[filled..].fill(Point([0.0; 4]));
            return self.whole::<false>(data, block);
        }
        let (left, right) = data.split_at_mut(half);
        let paired = filled.saturating_sub(half);
        let filled = filled.min(half);
        if wanted <= half {
            self.for_each_pair(
                &mut left[..paired],
                &mut right[..paired],
                self.twiddle::<false>(block),
                #[inline(always)]
                |field, twiddle, a, b| (field.add(field.reduce(a), field.mul(b, twiddle)), b),
            );
            return self.forward_truncated(left, 2 * block, filled, wanted);
        }
        self.radix_two::<false>(&mut left[..paired], &mut right[..paired], block);
        right[paired..filled].copy_from_slice(&left[paired..filled]);
        self.forward_truncated(left, 2 * block, filled, half);
        self.forward_truncated(right, 2 * block + 1, filled, wanted - half);
    }

    /// Turns the first `known` values of a block into its first `known` coefficients, multiplied
    /// by its length. The rest of `data` holds the other coefficients, multiplied likewise, unless
    /// `rest_is_zero` says that they vanish, which needs `known` to exceed half the length.
    pub fn inverse_truncated(
        self,
        data: &mut [Point],
        block: usize,
        known: usize,
        rest_is_zero: bool,
    ) {
        if known == data.len() {
            return self.whole::<true>(data, block);
        }
        let half = data.len() / 2;
        let (left, right) = data.split_at_mut(half);
        let twiddle = self.twiddle::<false>(block);
        if known > half {
            let beyond = known - half;
            self.whole::<true>(left, 2 * block);
            self.for_each_pair(
                &mut left[beyond..],
                &mut right[beyond..],
                twiddle,
                #[inline(always)]
                |field, twiddle, value, high| {
                    let value = field.reduce(value);
                    if rest_is_zero {
                        return (field.add(value, value), value);
                    }
                    let sibling = field.sub(value, field.mul(high, twiddle));
                    (field.reduce(field.add(value, sibling)), sibling)
                },
            );
            self.inverse_truncated(right, 2 * block + 1, beyond, false);
            self.radix_two::<true>(&mut left[..beyond], &mut right[..beyond], block);
        } else {
            debug_assert!(!rest_is_zero);
            self.for_each_pair(
                &mut left[known..],
                &mut right[known..],
                twiddle,
                #[inline(always)]
                |field, twiddle, low, high| {
                    let doubled = field.add(low, field.mul(high, twiddle));
                    (field.mul(doubled, field.broadcast(primes::HALF)), high)
                },
            );
            self.inverse_truncated(left, 2 * block, known, false);
            self.for_each_pair(
                &mut left[..known],
                &mut right[..known],
                twiddle,
                #[inline(always)]
                |field, twiddle, value, high| {
                    let low = field.sub(field.add(value, value), field.mul(high, twiddle));
                    (field.reduce(low), high)
                },
            );
        }
    }
}
