//! Carrying: from overlapping coefficients of five signed digits to the bytes of an integer.

use super::field::ROUNDER;

/// What the coefficients so far add to the next three digits.
pub struct Carry<const BYTES: usize>([i64; 3]);

impl<const BYTES: usize> Carry<BYTES> {
    const BITS: usize = 4 * BYTES;
    const MASK: i64 = (1 << Self::BITS) - 1;

    #[inline(always)]
    pub fn new(total: u128) -> Self {
        let digit = |place: usize| (total >> (place * Self::BITS)) as i64;
        Self([digit(0) & Self::MASK, digit(1) & Self::MASK, digit(2)])
    }

    /// It is not negative, as no coefficient is, and it is below 2^117.
    #[inline(always)]
    pub fn total(&self) -> u128 {
        self.0.iter().rev().fold(0, |all, &digit| (all << Self::BITS) + i128::from(digit)) as u128
    }

    /// Adds a coefficient, and moves the lowest two digits out to `bytes`.
    #[inline(always)]
    pub fn emit(&mut self, digits: [i64; 5], bytes: &mut [u8; BYTES]) {
        // Added to `ROUNDER`, an integer stands in the low bits of the result.
        let offset = ROUNDER.to_bits() as i64;
        let digit = |place: usize| digits[place] - offset;
        let low = self.0[0] + digit(0);
        let high = self.0[1] + digit(1) + (low >> Self::BITS);
        self.0 = [self.0[2] + digit(2) + (high >> Self::BITS), digit(3), digit(4)];
        bytes[..8].copy_from_slice(&(low & Self::MASK | high << Self::BITS).to_le_bytes());
        bytes[BYTES - 4..].copy_from_slice(&((high >> (Self::BITS - 32)) as u32).to_le_bytes());
    }
}

pub fn add_carry(limbs: &mut [u64], mut carry: u128) {
    for limb in limbs {
        if carry == 0 {
            break;
        }
        carry += u128::from(*limb);
        *limb = carry as u64;
        carry >>= 64;
    }
}
