//! Independent pieces of work on several threads.

use std::panic::resume_unwind;
use std::thread;

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

/// `work` gets buffers that it may keep from item to item. Where no thread can be started, the
/// caller's does it all.
pub fn map_in_order<T: Sync, B: Default, R: Send>(
    items: &[T],
    threads: usize,
    work: impl Fn(&mut B, &T) -> R + Sync,
) -> Vec<R> {
    let threads = threads.min(items.len());
    match (threads > 1)
        .then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok())
        .flatten()
    {
        Some(pool) => pool.install(|| items.par_iter().map_init(B::default, &work).collect()),
        None => {
            let mut buffers = B::default();
            items.iter().map(|item| work(&mut buffers, item)).collect()
        }
    }
}

/// Side by side if there are threads to spare, and one can be started.
pub fn both<A, B: Send>(
    threads: usize,
    first: impl FnOnce() -> A,
    second: impl Fn() -> B + Sync,
) -> (A, B) {
    thread::scope(|scope| {
        let start = || thread::Builder::new().spawn_scoped(scope, &second).ok();
        let helper = (threads > 1).then(start).flatten();
        let first = first();
        (
            first,
            helper.map_or_else(&second, |helper| {
                helper.join().unwrap_or_else(|fault| resume_unwind(fault))
            }),
        )
    })
}
