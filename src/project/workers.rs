//! Threads, started only when there is work for two, and the net under each piece of work.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::LazyLock;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::source::{Code, Diagnostic, Span};

/// `None` where the system will not give us threads.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
    let start = |worker| {
        take_core(worker);
        widen_heap();
    };
    ThreadPoolBuilder::new().stack_size(8 << 20).start_handler(start).build().ok()
});

/// With a worker for each core, each keeps to its own. A kernel may leave two new threads on one
/// core for longer than a whole run takes.
#[cfg(target_os = "linux")]
fn take_core(worker: usize) {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};
    let Ok(allowed) = sched_getaffinity(None) else { return };
    let core = (0..CpuSet::MAX_CPU).filter(|&core| allowed.is_set(core)).nth(worker);
    if let Some(core) = core.filter(|_| allowed.count() as usize == rayon::current_num_threads()) {
        let mut own = CpuSet::new();
        own.set(core);
        // A worker that stays free to move still does its work.
        let _ = sched_setaffinity(None, &own);
    }
}

#[cfg(not(target_os = "linux"))]
fn take_core(_: usize) {}

/// Lets one phase use the pages that the one before it freed, since fresh ones are a quarter of a
/// run. glibc gives a large block straight back to the system until it has seen a larger one freed.
/// The second block makes the heap grow once, and not in many small steps. Neither is touched.
pub fn widen_heap() {
    for megabytes in [4, 3] {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(megabytes << 20)));
    }
}

/// The threads to use for so many independent jobs, if any.
pub fn pool(jobs: usize) -> Option<&'static ThreadPool> {
    if jobs > 1 { POOL.as_ref() } else { None }
}

/// Does all the jobs, and gives their results in order.
pub fn map<J: Send, R: Send>(jobs: Vec<J>, work: impl Fn(J) -> R + Sync) -> Vec<R> {
    match pool(jobs.len()) {
        Some(pool) => pool.install(|| jobs.into_par_iter().with_max_len(1).map(&work).collect()),
        None => jobs.into_iter().map(work).collect(),
    }
}

/// Turns a panic into a diagnostic, so that it costs only one file.
pub fn guarded<R>(work: impl FnOnce() -> R) -> Result<R, Box<Diagnostic>> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let message = format!("tyrs failed on this file: {}", panic_message(&*payload));
        let help = "this is a bug in tyrs and says nothing about the file; please report it";
        Box::new(Diagnostic::new(Code::InternalError, Span::default(), message).with_help(help))
    })
}

/// What a panic said.
pub fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let literal = payload.downcast_ref::<&str>().copied();
    literal.or_else(|| payload.downcast_ref::<String>().map(String::as_str)).unwrap_or("a panic")
}
