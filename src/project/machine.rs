//! Hints to glibc and to Linux about pages and cores. None of them changes a result, and each may
//! fail unnoticed. Elsewhere they do nothing.

use std::hint::black_box;

/// Enough for a module of a few thousand lines.
const USUAL_HEAP: usize = 7 << 20;

/// Lets one phase use the pages that the one before it freed, since fresh ones are a quarter of a run.
pub fn widen_heap() {
    widen_to(USUAL_HEAP);
}

/// glibc gives a large block straight back to the system until it has seen a larger one freed. The
/// second block makes the heap grow once, and not in many small steps.
fn widen_to(bytes: usize) {
    drop(untouched(bytes + (1 << 19)));
    drop(untouched(bytes));
}

fn untouched(bytes: usize) -> Vec<u8> {
    let mut block = Vec::new();
    let _ = block.try_reserve_exact(bytes);
    black_box(block)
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
    use std::ops::Range;
    use std::sync::mpsc;
    use std::{mem, ptr, thread};

    use rustix::thread::{CpuSet, gettid, sched_getaffinity, sched_getcpu, sched_setaffinity};

    use super::{USUAL_HEAP, untouched, widen_to};

    /// The largest block that glibc can be made to take from its heap, with a margin.
    const BLOCK: usize = 31 << 20;

    /// About how much memory checking takes for each byte of code.
    const MEMORY_PER_BYTE: usize = 38;
    const MOST_MEMORY: usize = 4 * BLOCK;
    /// The bytes that are locked at a time, well within the usual limit.
    const STRIDE: usize = 4 << 20;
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

    /// Has another core map the pages of the heap that checking one long file will need.
    pub fn fetch_pages(text_bytes: u64) {
        let text_bytes = text_bytes.min(BLOCK as u64) as usize;
        if text_bytes < SHORTEST_TEXT {
            return;
        }
        let Some(mut cores) = sched_getaffinity(None).ok().filter(|it| it.count() > 1) else {
            return;
        };
        let pages = make_room(MOST_MEMORY.min(MEMORY_PER_BYTE * text_bytes));
        let (sender, receiver) = mpsc::sync_channel(1);
        let fetch = move || {
            let _ = sender.send(gettid());
            // Locking is the one safe call that maps pages without reading or writing them.
            for start in pages.clone().step_by(STRIDE) {
                drop(region::lock(
                    ptr::without_provenance::<u8>(start),
                    STRIDE.min(pages.end - start),
                ));
            }
        };
        if thread::Builder::new().spawn(fetch).is_ok()
            && let Ok(fetcher) = receiver.recv()
        {
            cores.unset(sched_getcpu());
            let _ = sched_setaffinity(Some(fetcher), &cores);
        }
    }

    /// Leaves a gap in the heap, and gives its addresses. The next allocations will lie there.
    fn make_room(bytes: usize) -> Range<usize> {
        if bytes > USUAL_HEAP {
            widen_to(BLOCK);
        }
        let blocks: Vec<_> =
            (0..bytes).step_by(BLOCK).map(|at| untouched(BLOCK.min(bytes - at))).collect();
        // Without something after it, glibc would give a gap of several blocks back.
        if blocks.len() > 1 {
            mem::forget(untouched(1 << 20));
        }
        let start = blocks[0].as_ptr().addr();
        start..start + bytes
    }
}
