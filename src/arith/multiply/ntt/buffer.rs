//! Recycled scratch space, since faulting in fresh pages costs as much as several passes.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, PoisonError};

use bytemuck::{cast_slice, cast_slice_mut};
use memmap2::MmapMut;

use super::Point;

/// Buffers up to this size stay with the thread, and so in the cache, that used them last.
const MOST_LOCAL_BYTES: usize = 1 << 20;
const SMALLEST_BYTES: usize = 1 << 12;
const SIZE_CLASSES: usize = MOST_LOCAL_BYTES.ilog2() as usize + 1;

thread_local! {
    static LOCAL: RefCell<[Vec<MmapMut>; SIZE_CLASSES]> = RefCell::default();
}

static SHARED: Mutex<Vec<MmapMut>> = Mutex::new(Vec::new());

fn shared() -> MutexGuard<'static, Vec<MmapMut>> {
    SHARED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Returns the large idle buffers to the system.
pub fn release_scratch() {
    shared().clear();
}

/// Points with unspecified contents.
pub struct Buffer {
    memory: Option<MmapMut>,
    bytes: usize,
}

impl Buffer {
    pub fn take(points: usize) -> Self {
        let bytes = points * size_of::<Point>();
        // Pages that are never touched cost nothing, so sizes are rounded up for easier reuse.
        let capacity = bytes.max(SMALLEST_BYTES).next_power_of_two();
        let recycled = if capacity <= MOST_LOCAL_BYTES {
            LOCAL.with_borrow_mut(|idle| idle[capacity.ilog2() as usize].pop())
        } else {
            take_shared(capacity)
        };
        Self { memory: Some(recycled.unwrap_or_else(|| allocate(capacity))), bytes }
    }
}

fn take_shared(capacity: usize) -> Option<MmapMut> {
    let mut idle = shared();
    idle.sort_by_key(|memory| memory.len());
    match idle.iter().position(|memory| memory.len() >= capacity) {
        Some(index) => Some(idle.remove(index)),
        None => {
            // What is too small now would only add to the peak.
            let unwanted = std::mem::take(&mut *idle);
            drop((idle, unwanted));
            None
        }
    }
}

fn allocate(bytes: usize) -> MmapMut {
    let Ok(memory) = MmapMut::map_anon(bytes) else {
        let layout = std::alloc::Layout::array::<u8>(bytes).expect("a size that was addressable");
        std::alloc::handle_alloc_error(layout)
    };
    #[cfg(target_os = "linux")]
    if bytes > MOST_LOCAL_BYTES {
        // Only a hint: without huge pages the buffer is just slower.
        let _ = memory.advise(memmap2::Advice::HugePage);
    }
    memory
}

impl Drop for Buffer {
    fn drop(&mut self) {
        match self.memory.take() {
            Some(memory) if memory.len() > MOST_LOCAL_BYTES => shared().push(memory),
            Some(memory) => {
                LOCAL.with_borrow_mut(|idle| idle[memory.len().ilog2() as usize].push(memory));
            }
            None => {}
        }
    }
}

impl Deref for Buffer {
    type Target = [Point];

    fn deref(&self) -> &[Point] {
        self.memory.as_ref().map_or(&[], |memory| cast_slice(&memory[..self.bytes]))
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [Point] {
        self.memory.as_mut().map_or(&mut [], |memory| cast_slice_mut(&mut memory[..self.bytes]))
    }
}
