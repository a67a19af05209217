//! Helpers that run work on several threads. The library starts threads nowhere else.
//!
//! There is no global thread pool, so a process may fork between calls. If the system refuses to
//! start a thread, or memory is short, the caller's thread does the work.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::memory::{self, HELPER, has_room_for_helpers};
use super::{Error, debug_with};
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Starts `threads` threads, unless that is 0 or the system refuses.
pub(crate) fn pool(threads: usize) -> Option<ThreadPool> {
    if threads == 0 || !has_room_for_helpers(threads) {
        return None;
    }
    ThreadPoolBuilder::new().num_threads(threads).thread_name(|_| HELPER.into()).build().ok()
}

/// Prepares one thread, unless there is no room for it.
fn helper() -> Option<thread::Builder> {
    has_room_for_helpers(1).then(|| thread::Builder::new().name(HELPER.into()))
}

/// Starts a thread for each of the items, up to `threads`. One thread alone would gain nothing.
fn pool_for<T>(items: &[T], threads: usize) -> Option<ThreadPool> {
    Some(threads.min(items.len())).filter(|&threads| threads > 1).and_then(pool)
}

/// Maps the items on several threads. `work` gets buffers that it may keep from item to item.
///
/// The items with the highest `cost` are started first, so that none is left to run alone at the end.
pub fn map<T: Sync, B: Default, R: Send>(
    items: &[T],
    threads: usize,
    cost: impl Fn(&T) -> u64,
    work: impl Fn(&mut B, &T) -> R + Sync,
) -> Result<Vec<R>, Error> {
    let mut results = memory::with_capacity(items.len())?;
    let Some(pool) = pool_for(items, threads) else {
        let mut buffers = B::default();
        results.extend(items.iter().map(|item| work(&mut buffers, item)));
        return Ok(results);
    };
    let mut queue = memory::with_capacity(items.len())?;
    queue.extend(items.iter().map(|item| Reverse(cost(item))).zip(0..));
    queue.sort_unstable();
    let mut slots = memory::with_capacity(items.len())?;
    slots.resize_with(items.len(), || Mutex::new(None));
    let taken = AtomicUsize::new(0);
    pool.broadcast(|_| {
        let mut buffers = B::default();
        while let Some(&(_, index)) = queue.get(taken.fetch_add(1, Ordering::Relaxed)) {
            let result = work(&mut buffers, &items[index]);
            *slots[index].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
        }
    });
    results.extend(slots.into_iter().filter_map(|slot| slot.into_inner().ok()?));
    Ok(results)
}

/// Threads that stay ready, for work that is handed out too often to start new ones each time.
pub(crate) struct Crew(Option<ThreadPool>);

impl Crew {
    /// The caller's thread is one of the `threads`.
    pub fn new(threads: usize) -> Self {
        Self(pool(threads.saturating_sub(1)))
    }

    /// Maps a few large items, and returns the results in their order.
    pub fn map<T: Send, R: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        let mut slots = Vec::from_iter(items.into_iter().map(|item| (Some(item), None)));
        let tasks = slots.iter_mut().map(|(item, result)| || *result = item.take().map(&work));
        run_all(self.0.as_ref(), tasks.collect());
        slots.into_iter().filter_map(|(_, result)| result).collect()
    }

    /// Calls `work` with each number below `count`, and returns what it finds, in order.
    pub fn find_all<R: Send>(
        &self,
        count: usize,
        work: impl Fn(usize) -> Option<R> + Sync,
    ) -> Vec<R> {
        /// Tuned: with fewer numbers at a time, handing them out costs too much. With more, threads
        /// stay idle.
        const LOT: usize = 512;
        let in_lot =
            |first: usize| Vec::from_iter((first..count.min(first + LOT)).filter_map(&work));
        self.map((0..count).step_by(LOT), in_lot).into_iter().flatten().collect()
    }
}

/// Runs tasks on the caller's thread and those of the pool. Each takes the earliest task that is left.
fn run_all(pool: Option<&ThreadPool>, tasks: Vec<impl FnOnce() + Send>) {
    let pool = pool.filter(|_| tasks.len() > 1);
    let tasks = Mutex::new(tasks.into_iter());
    let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = || {
        while let Some(task) = next() {
            task();
        }
    };
    match pool {
        Some(pool) => pool.in_place_scope(|scope| {
            scope.spawn_broadcast(|_, _| work());
            work();
        }),
        None => work(),
    }
}

/// Runs two functions, side by side if `threads` is 2 or more.
pub(crate) fn both<A, B: Send>(
    threads: usize,
    first: impl FnOnce() -> A,
    second: impl Fn() -> B + Sync,
) -> (A, B) {
    thread::scope(|scope| {
        let start = || helper()?.spawn_scoped(scope, &second).ok();
        let helper = (threads > 1).then(start).flatten();
        let first = first();
        let second = match helper {
            Some(helper) => helper.join().unwrap_or_else(|fault| resume_unwind(fault)),
            None => second(),
        };
        (first, second)
    })
}

/// Passes the items through several stages, like the stations of an assembly line. Returns the
/// items that leave the last stage, and each stage's result.
///
/// `stage` gets its number, the items in their order, and a function that passes an item on. With a
/// pool the stages run side by side, and items move between them in lots of `lot`.
pub(crate) fn relay<T: Send, R: Send>(
    pool: Option<&ThreadPool>,
    items: Vec<T>,
    lot: usize,
    stages: usize,
    stage: impl Fn(usize, &mut dyn Iterator<Item = T>, &mut dyn FnMut(T)) -> R + Sync,
) -> (Vec<T>, Vec<R>) {
    let (first, mut source) = mpsc::channel();
    first.send(items).ok();
    drop(first);
    let mut results = Vec::from_iter((0..stages).map(|_| None));
    let mut tasks = Vec::new();
    for (number, result) in results.iter_mut().enumerate() {
        let (sender, receiver) = mpsc::channel();
        let input: mpsc::Receiver<Vec<T>> = std::mem::replace(&mut source, receiver);
        let stage = &stage;
        tasks.push(move || {
            let mut done = Vec::with_capacity(lot);
            *result = Some(stage(number, &mut input.into_iter().flatten(), &mut |item| {
                done.push(item);
                if done.len() == lot {
                    sender.send(std::mem::replace(&mut done, Vec::with_capacity(lot))).ok();
                }
            }));
            sender.send(done).ok();
        });
    }
    // The stages start in order, so a stage never waits for one that has not started.
    run_all(pool, tasks);
    (source.into_iter().flatten().collect(), results.into_iter().flatten().collect())
}

/// Calls `work` for each item on up to `threads` threads. Then `deliver` gets each result on the
/// caller's thread, in the order of the items.
///
/// Each thread may be `lead` items ahead of the delivery, which bounds the results held in memory.
///
/// # Errors
/// The first error from `deliver`, after which no more items are started.
pub fn in_order<T: Sync, R: Send, E>(
    items: &[T],
    threads: usize,
    lead: usize,
    work: impl Fn(&T) -> R + Sync,
    mut deliver: impl FnMut(&T, R) -> Result<(), E>,
) -> Result<(), E> {
    let Some(pool) = pool_for(items, threads) else {
        for item in items {
            deliver(item, work(item))?;
        }
        return Ok(());
    };
    let is_stopped = &AtomicBool::new(false);
    let work = &work;
    pool.in_place_scope_fifo(|scope| {
        let mut started = items.iter().map(|item| {
            let (sender, receiver) = mpsc::sync_channel(1);
            scope.spawn_fifo(move |_| {
                if !is_stopped.load(Ordering::Relaxed) {
                    sender.send(work(item)).ok();
                }
            });
            (item, receiver)
        });
        let mut waiting: VecDeque<_> = started.by_ref().take(lead.max(1) * threads).collect();
        while let Some((item, receiver)) = waiting.pop_front() {
            // Only a panic sends no result, and the scope raises that again when it ends.
            let Ok(result) = receiver.recv() else { break };
            deliver(item, result).inspect_err(|_| is_stopped.store(true, Ordering::Relaxed))?;
            waiting.extend(started.next());
        }
        Ok(())
    })
}

/// Work that runs on a thread of its own while the caller goes on. If this value is dropped, the
/// work still runs to its end, and its result is lost.
pub struct Background<T> {
    thread: Option<JoinHandle<Option<T>>>,
    /// The work, until a thread takes it out to do it. It is shared so that it is not lost if no
    /// thread can be started.
    work: Arc<Mutex<Option<Work<T>>>>,
    /// Nothing is sent on this channel. It closes when the thread ends, or fails to start.
    running: Mutex<mpsc::Receiver<()>>,
}

debug_with!(Background<T> {});

type Work<T> = Box<dyn FnOnce() -> T + Send>;

impl<T: Send + 'static> Background<T> {
    /// Starts `work` on a new thread.
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let work = Arc::new(Mutex::new(Some(Box::new(work) as Work<T>)));
        let shared = Arc::clone(&work);
        let (sender, running) = mpsc::channel();
        let run = move || {
            let _closed_at_the_end = sender;
            Self::run(&shared)
        };
        let thread = helper().and_then(|helper| helper.spawn(run).ok());
        Self { thread, work, running: Mutex::new(running) }
    }

    /// Waits for at most `time`, and returns whether the work is still running on its thread.
    pub fn is_running_after(&self, time: Duration) -> bool {
        let running = self.running.lock().unwrap_or_else(PoisonError::into_inner);
        running.recv_timeout(time) == Err(mpsc::RecvTimeoutError::Timeout)
    }

    /// Waits for the work to end, and returns its result. If no thread could be started, the
    /// caller's thread does the work now.
    pub fn wait(self) -> T {
        let result = match self.thread {
            Some(thread) => thread.join().unwrap_or_else(|fault| resume_unwind(fault)),
            None => Self::run(&self.work),
        };
        result.expect("the work is taken out only once")
    }

    fn run(work: &Mutex<Option<Work<T>>>) -> Option<T> {
        let work = work.lock().unwrap_or_else(PoisonError::into_inner).take()?;
        Some(work())
    }
}
