//! Recycled scratch space for transforms.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use bytemuck::{cast_slice, cast_slice_mut};

use super::point::Point;
use crate::arith::allocator::exhausted;
use crate::arith::lanes::Row;
use crate::arith::pages::Block;

/// Buffers up to this size stay with the thread, and so in the cache, that used them last.
const MOST_LOCAL_BYTES: usize = 1 << 18;
const SIZE_CLASSES: usize = (MOST_LOCAL_BYTES / size_of::<Row>()).ilog2() as usize + 1;

thread_local! {
    static LOCAL: RefCell<[Vec<Vec<Row>>; SIZE_CLASSES]> = RefCell::default();
}

/// Points with unspecified contents.
pub enum Buffer {
    /// The rows number a power of two, of which this many points are used.
    Local(Vec<Row>, usize),
    Shared(Block),
}

impl Buffer {
    pub fn take(points: usize) -> Self {
        let bytes = points * size_of::<Point>();
        if bytes > MOST_LOCAL_BYTES {
            return Self::Shared(Block::new(bytes).unwrap_or_else(|| exhausted(bytes)));
        }
        let rows = bytes.div_ceil(size_of::<Row>()).next_power_of_two();
        let recycled = LOCAL.with_borrow_mut(|idle| idle[rows.ilog2() as usize].pop());
        Self::Local(recycled.unwrap_or_else(|| vec![Row::ZERO; rows]), points)
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if let Self::Local(rows, _) = self {
            LOCAL.with_borrow_mut(|idle| {
                idle[rows.len().ilog2() as usize].push(std::mem::take(rows))
            });
        }
    }
}

impl Deref for Buffer {
    type Target = [Point];

    fn deref(&self) -> &[Point] {
        match self {
            Self::Local(rows, points) => &cast_slice(rows)[..*points],
            Self::Shared(block) => cast_slice(block.bytes()),
        }
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [Point] {
        match self {
            Self::Local(rows, points) => &mut cast_slice_mut(rows)[..*points],
            Self::Shared(block) => cast_slice_mut(block.bytes_mut()),
        }
    }
}
