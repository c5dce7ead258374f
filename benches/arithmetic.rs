//! Inner loops against their alternatives, on one thread.
//!
//! `cargo bench --bench arithmetic -- [multiply] [shifts] [weights] [rj]`
//!
//! These parts are private to the library, so their source files are compiled in here.

#[allow(dead_code, unused_imports)]
#[path = "../src/arith/mod.rs"]
mod arith;
#[allow(dead_code, unused_imports)]
#[path = "../src/checkpoint/mod.rs"]
mod checkpoint;
#[allow(dead_code)]
#[path = "../src/error.rs"]
mod error;
#[allow(dead_code)]
#[path = "../src/rj/expand.rs"]
mod expand;
#[allow(dead_code)]
#[path = "../src/series/gregory.rs"]
mod gregory;
mod support;
#[allow(dead_code)]
#[path = "../src/series/tangent.rs"]
mod tangent;

use std::hint::black_box;
use std::time::Instant;

use arith::fraction::Fraction;
use rug::Integer;
use support::{median, run_sections};
use tangent::{Scale, Series};

/// The bits of 50,000 decimal digits.
const PRECISION: u64 = 166_097;

fn main() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    pool.install(|| {
        run_sections(&[
            ("multiply", multiply),
            ("shifts", shifts),
            ("weights", weights),
            ("rj", rj),
        ])
    });
}

/// The median of the first's time over the second's, as they take turns.
fn ratio<A, B>(rounds: usize, first: impl Fn() -> A, second: impl Fn() -> B) -> f64 {
    fn seconds<T>(task: impl Fn() -> T) -> f64 {
        let start = Instant::now();
        black_box(task());
        start.elapsed().as_secs_f64()
    }
    median((0..rounds).map(|_| seconds(&first) / seconds(&second)).collect())
}

fn multiply() {
    println!("kernel {}", arith::lanes::kernel_name());
    for limbs in [100, 300, 1000, 10_000, 100_000, 1_000_000] {
        let [a, b] = [7_u32, 11].map(|divisor| (Integer::from(1) << (64 * limbs + 3)) / divisor);
        assert!(arith::multiply::multiply(&a, &b) == Integer::from(&a * &b));
        let ratio = ratio(
            5 + 1_000_000 / limbs,
            || arith::multiply::multiply(&a, &b),
            || Integer::from(&a * &b),
        );
        println!("{limbs:>8} limbs each: {ratio:.2} of GMP's time");
    }
}

fn series(numerator: u64, denominator: u64) -> Series {
    Series::new(arith::family::Family::Circular, numerator.into(), denominator.into())
}

/// The cost of one term of the first series, over that of the second.
fn term_ratio(first: &Series, second: &Series) -> f64 {
    let sum = |series: &Series| gregory::sum(series, PRECISION, &checkpoint::Part::NONE, &|_| {});
    ratio(15, || sum(first), || sum(second)) * second.length(PRECISION) as f64
        / first.length(PRECISION) as f64
}

fn shifts() {
    for (a, b) in
        [(1, 8), (2, 11), (3, 32), (32, 3001), (1 << 40, (1 << 50) + 1), ((1 << 40) + 1, 1 << 50)]
    {
        let shifted = series(a, b);
        let unshift =
            |scale: &Scale| Scale { odd: scale.odd.clone() << scale.shift as usize, shift: 0 };
        let unshifted = Series {
            numerator_square: unshift(&shifted.numerator_square),
            denominator_square: unshift(&shifted.denominator_square),
            ..shifted.clone()
        };
        println!("{a}/{b}: shifted over unshifted {:.2}", term_ratio(&shifted, &unshifted));
    }
}

fn weights() {
    for (kind, a, b) in [("1/2^a", 1, 32), ("2^a/b", 2, 79), ("b/2^a", 3, 64), ("a/b", 3, 79)] {
        println!(
            "{kind:<6} a term of {a}/{b} over one of 1/27: {:.2}",
            term_ratio(&series(a, b), &series(1, 27))
        );
    }
}

fn rj() {
    for (m, cotangent) in [(5, 40), (10, 1303), (15, 41_721), (20, 1_335_088)] {
        let x = Fraction::new(1, cotangent);
        let (composed, powered) =
            (|| expand::by_composition(3, m, &x), || expand::by_powering(3, 1 << m, &x));
        assert!(composed() == powered());
        println!(
            "R3(2^{m}, {x}): composition over powering {:.2}",
            ratio(7 + (1 << 18 >> m), composed, powered)
        );
    }
}
