//! The system's allocator, with a message and an exit code where Rust would abort: under `ulimit -v`, for one.
//! An input that is plainly too large is refused before it is read, but no estimate covers every allocation.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use super::exit_code::{BAD_INPUT, NO_ANSWER};

static IS_COMMAND: AtomicBool = AtomicBool::new(false);
static IS_SEARCHING: AtomicBool = AtomicBool::new(false);

/// The command's allocator.
pub struct Allocator;

/// Until this is called it is the system's allocator, as the Python package needs: that is a library as well.
pub(super) fn note_command_began() {
    IS_COMMAND.store(true, Ordering::Relaxed);
}

/// Until this is called, a lack of memory counts as an input that is too large. Afterwards it is a failed search.
pub(super) fn note_search_began() {
    IS_SEARCHING.store(true, Ordering::Relaxed);
}

#[inline]
fn checked(block: *mut u8, bytes: usize) -> *mut u8 {
    if block.is_null() && IS_COMMAND.load(Ordering::Relaxed) { exit_for_lack_of(bytes) } else { block }
}

/// Nothing here allocates.
#[cold]
fn exit_for_lack_of(bytes: usize) -> ! {
    let (code, cure) = match IS_SEARCHING.load(Ordering::Relaxed) {
        true => (NO_ANSWER, ", or use fewer --threads. The files of -o and --checkpoint hold what was saved last"),
        false => (BAD_INPUT, ""),
    };
    // The lock keeps a second thread that fails from writing into this line.
    let mut errors = std::io::stderr().lock();
    let megabytes = bytes.div_ceil(1_000_000);
    let _ =
        writeln!(errors, "error: out of memory, while asking for {megabytes} MB: raise the limit (`ulimit -v`){cure}");
    signal_hook::low_level::exit(code.into())
}

// SAFETY: each call goes to the system's allocator unchanged, and returns its block or does not return.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that `System` asks for.
        checked(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for `alloc`.
        checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as for `alloc`, and the block came from `System`.
        checked(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as for `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}
