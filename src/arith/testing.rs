//! What the unit tests share, and the benchmarks of private parts.

use std::time::Instant;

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

/// The median of the first's time over the second's, as they take turns on one thread.
pub fn time_ratio<A, B>(
    rounds: usize,
    first: impl Fn() -> A + Sync,
    second: impl Fn() -> B + Sync,
) -> f64 {
    fn seconds<T>(task: impl Fn() -> T) -> f64 {
        let start = Instant::now();
        std::hint::black_box(task());
        start.elapsed().as_secs_f64()
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let mut ratios: Vec<f64> =
        pool.install(|| (0..rounds).map(|_| seconds(&first) / seconds(&second)).collect());
    ratios.sort_by(f64::total_cmp);
    ratios[rounds / 2]
}
