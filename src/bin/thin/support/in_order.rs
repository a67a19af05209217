//! Work on several threads, with its results delivered in the order of the items.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;

use anyhow::Result;

/// Each worker may be `lead` items ahead of the delivery, which bounds the results held in memory.
/// Stops at the first error from `deliver`.
pub fn for_each<T: Sync, R: Send>(
    items: &[T],
    workers: usize,
    lead: usize,
    work: impl Fn(&T) -> R + Sync,
    mut deliver: impl FnMut(&T, R) -> Result<()>,
) -> Result<()> {
    let build = || rayon::ThreadPoolBuilder::new().num_threads(workers).build().ok();
    let Some(pool) = (workers > 1).then(build).flatten() else {
        return items.iter().try_for_each(|item| deliver(item, work(item)));
    };
    let (stopped, work) = (&AtomicBool::new(false), &work);
    pool.in_place_scope_fifo(|scope| {
        let mut started = items.iter().map(|item| {
            let (sender, result) = mpsc::sync_channel(1);
            scope.spawn_fifo(move |_| {
                if !stopped.load(Ordering::Relaxed) {
                    sender.send(work(item)).ok();
                }
            });
            (item, result)
        });
        let mut waiting: VecDeque<_> = started.by_ref().take(lead * workers).collect();
        while let Some((item, result)) = waiting.pop_front() {
            deliver(item, result.recv()?)
                .inspect_err(|_| stopped.store(true, Ordering::Relaxed))?;
            waiting.extend(started.next());
        }
        Ok(())
    })
}
