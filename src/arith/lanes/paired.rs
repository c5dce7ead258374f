//! One vector made of two, which overlaps their latencies.

use super::traits::{Lanes, Narrow, Point, PointLanes, Wide};

#[derive(Clone, Copy, Debug)]
pub struct Paired<L>(pub L);

macro_rules! on_both_halves {
    ($($name:ident($($operand:ident),+);)+) => {$(
        #[inline(always)]
        fn $name(self, $($operand: Self::Vector),+) -> Self::Vector {
            [self.0.$name($($operand[0]),+), self.0.$name($($operand[1]),+)]
        }
    )+};
}

impl<L: Lanes> Lanes for Paired<L> {
    type Vector = [L::Vector; 2];

    on_both_halves! {
        add(a, b); sub(a, b); mul(a, b); div(a, b); and(a, b); xor(a, b);
        mul_add(a, b, c); mul_sub(a, b, c); neg_mul_add(a, b, c);
    }

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.run(work)
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Self::Vector {
        [self.0.splat(value); 2]
    }
}

impl<L: PointLanes> PointLanes for Paired<L> {
    #[inline(always)]
    fn broadcast(self, point: Point) -> Self::Vector {
        [self.0.broadcast(point); 2]
    }
}

impl<L: Narrow> Wide for Paired<L> {
    type Narrow = L;
    type Widest = Self;

    #[inline(always)]
    fn narrow(self) -> L {
        self.0
    }

    #[inline(always)]
    fn widest(self) -> Self {
        self
    }

    #[inline(always)]
    fn regroup(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        [[a[0], b[0]], [a[1], b[1]]]
    }

    #[inline(always)]
    fn splat_each(self, first: f64, second: f64) -> Self::Vector {
        [self.0.splat(first), self.0.splat(second)]
    }

    #[inline(always)]
    fn by_lane(self, [a, b, c, d]: [Self::Vector; 4]) -> [Self::Vector; 4] {
        let first = self.0.transpose_four([a[0], a[1], b[0], b[1]]);
        let last = self.0.transpose_four([c[0], c[1], d[0], d[1]]);
        [[first[0], last[0]], [first[1], last[1]], [first[2], last[2]], [first[3], last[3]]]
    }
}
