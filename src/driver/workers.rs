//! Threads, started only when there is work for two, and the catching of panics.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::LazyLock;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::source::Diagnostic;
use crate::wording::FileFault;

/// `None` where the system will not give us threads.
static POOL: LazyLock<Option<ThreadPool>> =
    LazyLock::new(|| ThreadPoolBuilder::new().stack_size(8 << 20).build().ok());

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
        Box::new(FileFault::Panic(panic_message(&*payload).to_owned()).diagnostic())
    })
}

/// What a panic said.
pub fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let literal = payload.downcast_ref::<&str>().copied();
    literal.or_else(|| payload.downcast_ref::<String>().map(String::as_str)).unwrap_or("a panic")
}
