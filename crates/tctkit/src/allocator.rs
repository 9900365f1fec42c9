//! An allocator that reports a failure to a function of ours, where the standard one would abort.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// The system's allocator. Its function is told the size of a request that failed, must not unwind, and
/// usually does not return. If it does, the standard abort takes over.
pub struct Reporting(pub fn(usize));

impl Reporting {
    #[inline]
    fn checked(&self, pointer: *mut u8, size: usize) -> *mut u8 {
        if pointer.is_null() {
            self.0(size);
        }
        pointer
    }
}

// SAFETY: every call goes to the system allocator unchanged, and nothing here unwinds.
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.checked(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        self.checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.checked(unsafe { System.realloc(pointer, layout, size) }, size)
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}
