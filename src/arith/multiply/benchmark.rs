//! Products beside GMP's.

use rug::Integer;

use super::multiply;
use crate::arith::lanes::kernel_name;
use crate::arith::testing::time_ratio;

#[test]
#[ignore = "a benchmark"]
fn products() {
    println!("kernel {}", kernel_name());
    for limbs in [100, 300, 1000, 10_000, 100_000, 1_000_000] {
        let [a, b] = [7_u32, 11].map(|divisor| (Integer::from(1) << (64 * limbs + 3)) / divisor);
        assert!(multiply(&a, &b) == Integer::from(&a * &b));
        let ratio =
            time_ratio(5 + 1_000_000 / limbs, || multiply(&a, &b), || Integer::from(&a * &b));
        println!("{limbs:>8} limbs each: {ratio:.2} of GMP's time");
    }
}
