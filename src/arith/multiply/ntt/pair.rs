//! Points, two at a time: what one wide vector holds.

use crate::arith::lanes::Point;

pub type PointPair = [Point; 2];

#[inline(always)]
pub fn pairs(points: &mut [Point]) -> &mut [PointPair] {
    bytemuck::cast_slice_mut(points)
}
