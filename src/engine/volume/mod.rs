//! The loop for volumes. A step takes the slices one after another, and passes each on as soon as
//! it is done with it. So the next step can follow a few slices behind, on another thread.

mod cubes;
mod marks;
mod parallel;
mod sequential;
mod slice;
mod step;

use std::collections::VecDeque;

use super::iterate;
use crate::raster::window::Lanes;
use crate::raster::window::cube::Cube;
use crate::support::threads;
use crate::{Error, Options, Volume};
use slice::{Slice, Sweep};
pub use step::{Axis, Side, Step};

/// A function that thins a volume whose voxels have these sides.
pub type Run = fn(&mut Volume, [f64; 3], &Options) -> Result<Outcome, Error>;

#[derive(Default)]
pub struct Outcome {
    /// The number of iterations that deleted something.
    pub iterations: usize,
    /// The number of components whose last voxel was deleted.
    pub vanished: u64,
}

/// A parallel rule, which spares some marked voxels in three passes, and deletes the others.
///
/// As for a flat [`Rule`](super::Rule), all functions must be `#[inline(always)]`.
pub trait Sparing {
    /// The marked voxels that `pass` unmarks. `unmarked` has the object voxels that were not marked
    /// before the pass. It is known only for the centre's slice and the next.
    fn spares<L: Lanes>(pass: usize, voxels: &Cube<L>, unmarked: &Cube<L>) -> L;
}

/// A sequential rule, which looks at each marked voxel again when its turn comes in reading order.
pub trait Rechecking {
    fn still_deletes<L: Lanes>(voxels: &Cube<L>) -> L;
}

/// Tuned: the steps that each thread takes before all threads meet. With fewer, the threads wait
/// for one another too often. More only add idle steps at the end.
const STEPS_FOR_A_THREAD: usize = 12;

/// Tuned: a step passes its slices on in this many lots for each thread. With fewer, the next step
/// waits too long for its first lot. More wake its thread too often.
const LOTS_FOR_A_THREAD: usize = 8;

/// Tuned: each thread has at least this many slices. With fewer, each step would mostly wait
/// for the one before, which holds four slices back.
const SLICES_FOR_A_THREAD: usize = 8;

pub fn run_in_parallel<R: Sparing>(
    steps: &[Step],
    volume: &mut Volume,
    options: &Options,
) -> Result<Outcome, Error> {
    // A pass needs the marks of the next slice, so the sweep starts at the back.
    volume.slices.reverse();
    let outcome = run::<parallel::Passes<R>>(steps, volume, options);
    volume.slices.reverse();
    outcome
}

pub fn run_in_reading_order<R: Rechecking>(
    steps: &[Step],
    volume: &mut Volume,
    options: &Options,
) -> Result<Outcome, Error> {
    run::<sequential::Recheck<R>>(steps, volume, options)
}

fn run<S: Sweep>(
    schedule: &[Step],
    volume: &mut Volume,
    options: &Options,
) -> Result<Outcome, Error> {
    let Some(first) = volume.slices.first() else { return Ok(Outcome::default()) };
    let steps = schedule.len();
    let depth = volume.slices.len();
    let is_large = depth * first.tiles.len() >= options.machine.large_volume;
    let most_threads = if is_large { depth / SLICES_FOR_A_THREAD } else { 1 };
    let threads = options.threads.min(most_threads).max(1);
    let pool = threads::pool(threads - 1);
    let lot = if threads == 1 { depth } else { depth.div_ceil(threads * LOTS_FOR_A_THREAD) };
    let wave = if threads == 1 { steps } else { threads * STEPS_FOR_A_THREAD };
    let buffers = slice::Buffers::<S>::new(first, threads, options)?;
    let mut slices = Slice::all_of(volume)?;

    let allowed = options.max_iterations.unwrap_or(usize::MAX).saturating_mul(steps);
    let mut taken = 0;
    let mut results = VecDeque::new();
    let iterations = iterate(steps, options, || {
        if results.is_empty() {
            let count = wave.min(allowed - taken);
            let all = std::mem::take(&mut slices);
            let (passed, altered) =
                threads::relay(pool.as_ref(), all, lot, count, |n, from, to| {
                    buffers.take_step(schedule[(taken + n) % steps], from, to)
                });
            slices = passed;
            results.extend(altered);
            taken += count;
        }
        results.pop_front() == Some(true)
    });
    volume.slices.extend(slices.into_iter().map(|slice| slice.voxels));
    // A cancelled step deletes nothing more, which must not pass for the end of the work.
    options.cancel.check()?;
    Ok(Outcome { iterations: iterations?, vanished: buffers.vanished.into_inner() })
}
