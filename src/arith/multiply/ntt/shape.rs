//! How a product of a given size is cut into coefficients, rows and strips.

/// The primes' product is 2^195.995, which holds a sum of this many products of 11-byte
/// coefficients. A transform this long adds at most half as many for each of its two pairs.
const MOST_WIDE_POINTS: usize = (1 << 20) - (1 << 13);
pub const WIDE_BYTES: usize = 11;
pub const NARROW_BYTES: usize = 10;
pub const MOST_WIDE_BITS: u64 = (MOST_WIDE_POINTS * WIDE_BYTES * 8) as u64;

/// Eight coefficients of either width fill a whole number of limbs.
pub const SMALLEST_BLOCK: usize = 8;

/// The buffers of a product up to this long fit in the second-level cache together.
const MOST_DIRECT_POINTS: usize = 1 << 12;

/// A row, or a strip, of this many points stays in the second-level cache.
const CACHED_POINTS: usize = 1 << 12;

#[derive(Clone, Copy)]
pub struct Shape {
    pub coefficient_bytes: usize,
    /// How many values of the transform are computed: a multiple of `step`.
    pub points: usize,
    /// The length of a row, if the transform is done by rows and columns.
    pub step: usize,
}

impl Shape {
    pub fn for_product(bits: u64) -> Self {
        let coefficient_bytes = if bits <= MOST_WIDE_BITS { WIDE_BYTES } else { NARROW_BYTES };
        let needed = (bits as usize).div_ceil(8 * coefficient_bytes);
        let length = needed.next_power_of_two();
        // Finer steps would add more edge work to the truncated transform than they save.
        let step = (length / 32).clamp(SMALLEST_BLOCK, CACHED_POINTS.max(length / 1024));
        Self { coefficient_bytes, points: needed.next_multiple_of(step), step }
    }

    /// The length of the transform that is truncated to `points`.
    pub fn length(self) -> usize {
        self.points.next_power_of_two()
    }

    pub fn is_direct(self) -> bool {
        self.points <= MOST_DIRECT_POINTS
    }

    /// How many adjacent columns are transformed together.
    pub fn strip_width(self) -> usize {
        (CACHED_POINTS * self.step / self.length()).clamp(32, 128)
    }

    pub fn limbs_for(self, points: usize) -> usize {
        points / SMALLEST_BLOCK * self.coefficient_bytes
    }
}
