//! This program's allocator, which counts what a CLAP that is linked into it does on the audio thread.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    /// How often this thread has allocated or freed inside a plugin's `process` or `reset`.
    static OFFENCES: Cell<usize> = const { Cell::new(0) };
}

pub fn offences() -> usize {
    OFFENCES.get()
}

struct Watchful;

#[global_allocator]
static ALLOCATOR: Watchful = Watchful;

// SAFETY: it only counts, and leaves the work to the system's allocator.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Watchful {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        OFFENCES.set(OFFENCES.get() + usize::from(test_host::is_processing()));
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        OFFENCES.set(OFFENCES.get() + usize::from(test_host::is_processing()));
        unsafe { System.dealloc(pointer, layout) }
    }
}
