//! One lane, for work that must also run without a kernel.

use super::traits::Lanes;

#[derive(Clone, Copy)]
pub struct Scalar;

macro_rules! operations {
    ($($name:ident($($operand:ident),+) = $result:expr;)+) => {$(
        fn $name(self, $($operand: f64),+) -> f64 {
            $result
        }
    )+};
}

impl Lanes for Scalar {
    type Vector = f64;

    operations! {
        splat(value) = value;
        add(a, b) = a + b;
        sub(a, b) = a - b;
        mul(a, b) = a * b;
        div(a, b) = a / b;
        mul_add(a, b, c) = a.mul_add(b, c);
        mul_sub(a, b, c) = a.mul_add(b, -c);
        neg_mul_add(a, b, c) = (-a).mul_add(b, c);
        and(a, b) = f64::from_bits(a.to_bits() & b.to_bits());
        xor(a, b) = f64::from_bits(a.to_bits() ^ b.to_bits());
    }

    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
}
