//! Hints to glibc and to Linux about pages and cores. None of them changes a result, and each may
//! fail unnoticed. Elsewhere they do nothing.

use std::hint::black_box;

/// The size to which the heap is widened.
const HEAP: usize = 7 << 20;

/// Lets one phase use the pages that the one before it freed, since fresh ones are a quarter of a
/// run. glibc gives a large block straight back to the system until it has seen a larger one freed.
/// The second block makes the heap grow once, and not in many small steps. Neither is touched.
pub fn widen_heap() {
    for bytes in [HEAP + (1 << 20), HEAP] {
        drop(black_box(Vec::<u8>::with_capacity(bytes)));
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub use linux::{fetch_pages, take_core};

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn fetch_pages(_text_bytes: u64) {}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn take_core(_worker: usize, _workers: usize) {}

/// Linux may leave a new thread on its parent's core for longer than a whole run takes, so threads
/// are told where to go.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod linux {
    use std::sync::mpsc;
    use std::{mem, ptr, thread};

    use rustix::thread::{CpuSet, gettid, sched_getaffinity, sched_getcpu, sched_setaffinity};

    use super::{HEAP, black_box};

    /// About how much memory checking takes for each byte of code.
    const MEMORY_PER_BYTE: usize = 38;
    /// A shorter text does not repay a thread.
    const SHORTEST_TEXT: usize = 40 << 10;

    /// If there is a worker for each core, keeps this one to its own.
    pub fn take_core(worker: usize, workers: usize) {
        let Ok(allowed) = sched_getaffinity(None) else { return };
        let core = (0..CpuSet::MAX_CPU).filter(|&core| allowed.is_set(core)).nth(worker);
        if let Some(core) = core.filter(|_| allowed.count() as usize == workers) {
            let mut own = CpuSet::new();
            own.set(core);
            let _ = sched_setaffinity(None, &own);
        }
    }

    /// Has another core map the pages of the widened heap that checking one long file will need.
    /// They stay locked, so this is only for a process that then ends.
    pub fn fetch_pages(text_bytes: u64) {
        let text_bytes = text_bytes.min(HEAP as u64) as usize;
        if text_bytes < SHORTEST_TEXT {
            return;
        }
        let Some(mut cores) = sched_getaffinity(None).ok().filter(|it| it.count() > 1) else {
            return;
        };
        let bytes = HEAP.min(MEMORY_PER_BYTE * text_bytes);
        // The next allocations will lie where this block was.
        let block = black_box(Vec::<u8>::with_capacity(bytes));
        let start = block.as_ptr().addr();
        drop(block);
        let (sender, receiver) = mpsc::sync_channel(1);
        let fetch = move || {
            let _ = sender.send(gettid());
            // Locking is the one safe call that maps pages without reading or writing them.
            mem::forget(region::lock(ptr::without_provenance::<u8>(start), bytes));
        };
        if thread::Builder::new().spawn(fetch).is_ok()
            && let Ok(fetcher) = receiver.recv()
        {
            cores.unset(sched_getcpu());
            let _ = sched_setaffinity(Some(fetcher), &cores);
        }
    }
}
