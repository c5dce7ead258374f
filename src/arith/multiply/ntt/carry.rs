//! Carrying: from overlapping coefficients of five signed digits to the bytes of an integer.
//!
//! Each coefficient is two digits above the one before. So an even digit of the integer gathers
//! from three coefficients, and an odd one from two. Carries are passed on one place, in all lanes
//! at once. Only if that overflows a digit again, which is very rare, do they run along the batch.

use crate::arith::lanes::ROUNDER;

/// Each step runs over this many points, as one chain through all steps would stall the core.
pub const BATCH: usize = 32;

/// Room before the first coefficient, for what earlier ones left. It keeps the rest aligned.
pub const MARGIN: usize = 8;

/// For each place, that digit of every coefficient, added to [`ROUNDER`] and read as an integer.
pub type Places = [[i64; MARGIN + BATCH]; 5];

const OFFSET: i64 = ROUNDER.to_bits() as i64;

/// What the coefficients so far add to the next three digits.
#[derive(Default)]
pub struct Carry<const BYTES: usize>([i64; 3]);

impl<const BYTES: usize> Carry<BYTES> {
    const BITS: usize = 4 * BYTES;
    const MASK: i64 = (1 << Self::BITS) - 1;

    /// It is not negative, as no coefficient is, and it is below 2^117.
    #[inline(always)]
    pub fn total(&self) -> i128 {
        self.0.iter().rev().fold(0, |all, &digit| (all << Self::BITS) + i128::from(digit))
    }

    /// Fills the margin of `digits`. A vector reads it sooner if it was not written just before.
    #[inline(always)]
    pub fn prepare(&self, digits: &mut Places) {
        digits[4][MARGIN - 2] = OFFSET;
        for (place, carried) in digits[2..].iter_mut().zip(self.0) {
            place[MARGIN - 1] = carried + OFFSET;
        }
    }

    /// Adds as many coefficients as `bytes` has room for, and moves two digits out for each.
    #[inline(always)]
    pub fn emit(&mut self, digits: &Places, bytes: &mut [u8]) {
        let digit =
            |place: usize, at: usize| digits[place][MARGIN + at - place / 2].wrapping_sub(OFFSET);
        let (mut even, mut odd, mut excess) = ([0; BATCH], [0; BATCH], [0; BATCH + 1]);
        for at in 0..BATCH {
            let sum = digit(0, at).wrapping_add(digit(2, at)).wrapping_add(digit(4, at));
            odd[at] = digit(1, at).wrapping_add(digit(3, at)).wrapping_add(sum >> Self::BITS);
            (even[at], excess[at + 1]) = (sum & Self::MASK, odd[at] >> Self::BITS);
        }
        let count = (bytes.len() / BYTES).min(BATCH);
        let mut overflows = 0;
        for at in 0..BATCH {
            even[at] += excess[at];
            overflows |= if at < count { even[at] & !Self::MASK } else { 0 };
        }
        let mut last = excess[count];
        if overflows != 0 {
            let mut running = 0;
            for at in 0..count {
                even[at] += running;
                odd[at] = (odd[at] & Self::MASK) + (even[at] >> Self::BITS);
                (even[at], running) = (even[at] & Self::MASK, odd[at] >> Self::BITS);
            }
            last += running;
        }
        let mut words = [[0; 2]; BATCH];
        for at in 0..BATCH {
            words[at] =
                [even[at] | odd[at] << Self::BITS, (odd[at] as u64 >> (64 - Self::BITS)) as i64];
        }
        // Each pair of words is written whole, and the next covers what was too much.
        let words: &[[u8; 16]; BATCH] = bytemuck::cast_ref(&words);
        if let Some(bytes) = bytes.get_mut(..BATCH * BYTES) {
            for at in 0..BATCH - 1 {
                bytes[at * BYTES..][..16].copy_from_slice(&words[at]);
            }
            bytes[(BATCH - 1) * BYTES..].copy_from_slice(&words[BATCH - 1][..BYTES]);
        } else {
            for (bytes, words) in bytes.as_chunks_mut::<BYTES>().0.iter_mut().zip(words) {
                bytes.copy_from_slice(&words[..BYTES]);
            }
        }
        self.0 = [digit(2, count) + digit(4, count) + last, digit(3, count), digit(4, count + 1)];
    }
}
