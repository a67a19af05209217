//! The one loop under every algorithm: run its steps until a whole iteration deletes nothing.
//!
//! For a flat image the loop is double-buffered. A step reads the bitmap and writes what it chose
//! into a back buffer, which reaches the bitmap only when no tile still needs the old pixels.

mod band;
pub mod options;
mod sequential;
mod sweep;
mod view;
pub mod volume;
mod wavefront;

use std::collections::VecDeque;

pub use view::{Neighbour, View};

use crate::raster::window::{Lanes, Window};
use crate::support::memory::zeroed;
use crate::{Bitmap, Error, Options};
use band::Band;
use options::steps::Recorder;
use sweep::Step;
use wavefront::Wavefront;

/// A parallel algorithm: each step judges every pixel on the image as it stood before the step.
///
/// `deletes` and all that it calls must be `#[inline(always)]` and free of closures. Only code
/// that is inlined into the engine is compiled for the instruction set chosen at run time.
pub trait Rule: Sync {
    /// How far the rule looks, in pixels: 1, or 2 if it uses [`View::at`].
    const REACH: u32 = 1;

    /// The number of steps in one iteration.
    fn steps(&self) -> usize;

    /// The pixels that `step` deletes. The result is ignored for background pixels.
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L;
}

/// Runs a parallel algorithm, and returns the number of iterations that deleted something.
pub fn run<R: Rule>(rule: &R, bitmap: &mut Bitmap, options: &Options) -> Result<usize, Error> {
    let level = options.machine.level;
    let first = Step { rule, number: 0, steps: rule.steps() as u8, reach: R::REACH, level };
    if let Some(recorder) = &options.recorder {
        return record(recorder, bitmap, rule.steps(), options, |image, number| {
            let mut altered = false;
            Wavefront::new(image, 1, options.machine).run(
                &[Step { number, ..first }],
                image,
                |deleted| altered = deleted,
            );
            altered
        });
    }
    let mut due = zeroed(bitmap.tiles.len())?;
    run_steps(first, &mut Band::whole(bitmap, &mut due, options.border), options)
}

/// Runs the loop with a wavefront, which may be a few steps ahead of it. Steps after the last
/// iteration find nothing to delete, so they do no harm.
fn run_steps(first: Step<'_>, image: &mut Band<'_>, options: &Options) -> Result<usize, Error> {
    let mut wavefront = Wavefront::new(image, options.threads, options.machine);
    wavefront.wake_objects(image, first);
    let steps = usize::from(first.steps);
    let allowed = options.max_iterations.unwrap_or(usize::MAX).saturating_mul(steps);
    let mut upcoming = (0..allowed).map(|count| Step { number: count % steps, ..first });
    let mut wave = Vec::new();
    let mut results = VecDeque::new();
    iterate(steps, options, || {
        if results.is_empty() {
            wave.splice(.., upcoming.by_ref().take(wavefront.depth));
            wavefront.run(&wave, image, |altered| results.push_back(altered));
        }
        results.pop_front() == Some(true)
    })
}

/// Runs a sequential algorithm of one step, in which each pixel sees the deletions before it.
pub fn run_in_raster_order(
    deletes: impl Fn(&Window<u64>) -> u64,
    bitmap: &mut Bitmap,
    options: &Options,
) -> Result<usize, Error> {
    if let Some(recorder) = &options.recorder {
        return record(recorder, bitmap, 1, options, |image, _| sequential::pass(&deletes, image));
    }
    let mut due = zeroed(bitmap.tiles.len())?;
    let mut image = Band::whole(bitmap, &mut due, options.border);
    image.wake_objects(1, options.machine.level);
    iterate(1, options, || sequential::pass(&deletes, &mut image))
}

/// Runs the loop one step at a time, and records the bitmap after each step.
fn record(
    recorder: &Recorder,
    bitmap: &mut Bitmap,
    steps: usize,
    options: &Options,
    step_deletes: impl Fn(&mut Band<'_>, usize) -> bool,
) -> Result<usize, Error> {
    let before = recorder.iterations();
    let mut count = 0;
    let mut outcome = Ok(());
    let mut due = zeroed(bitmap.tiles.len())?;
    let iterations = iterate(steps, options, || {
        let mut image = Band::whole(bitmap, &mut due, options.border);
        image.wake_objects(steps as u8, options.machine.level);
        let altered = step_deletes(&mut image, count % steps);
        outcome = outcome.clone().and_then(|()| {
            recorder.add(before + count / steps + 1, count % steps + 1, steps, bitmap)
        });
        count += 1;
        altered
    })?;
    recorder.keep(before + iterations);
    outcome.map(|()| iterations)
}

/// Takes steps until an iteration deletes nothing or the limit is reached. Returns the number of
/// iterations that deleted something.
fn iterate(
    steps: usize,
    options: &Options,
    mut next_step_deletes: impl FnMut() -> bool,
) -> Result<usize, Error> {
    let mut iterations = 0;
    options.progress.set(0);
    while options.max_iterations != Some(iterations) {
        let mut altered = false;
        for _ in 0..steps {
            options.cancel.check()?;
            altered |= next_step_deletes();
        }
        if !altered {
            break;
        }
        iterations += 1;
        options.progress.set(iterations);
    }
    Ok(iterations)
}
