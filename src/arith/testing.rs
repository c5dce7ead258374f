//! Inputs shared by the unit tests.

use proptest::test_runner::{Config, RngSeed};
use rug::Integer;
use rug::integer::Order;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1706), failure_persistence: None, ..Config::default() }
}

pub fn all_ones(bits: u64) -> Integer {
    (Integer::from(1) << bits as usize) - 1
}

/// A pseudo-random number of exactly `bits` bits.
pub fn noise(bits: u64, seed: u64) -> Integer {
    let scramble = |index: u64| {
        let mixed = (seed ^ index).wrapping_add(index << 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(17)
    };
    let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(scramble).collect();
    let mut value = Integer::from_digits(&limbs, Order::Lsf).keep_bits(bits as u32);
    if bits > 0 {
        value.set_bit(bits as u32 - 1, true);
    }
    value
}
