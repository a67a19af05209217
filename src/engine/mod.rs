//! The one loop under every algorithm: run its steps until a whole iteration deletes nothing.
//!
//! The loop is double-buffered. A step reads the bitmap and writes what it chose into a back
//! buffer, which reaches the bitmap only when no tile still needs the old pixels.

mod band;
mod sequential;
mod sweep;
mod template;
mod threads;
mod view;
mod window;

use fearless_simd::Level;
use rayon::ThreadPoolBuilder;

pub use template::Template;
pub use view::{Neighbour, View};
pub use window::{Lanes, Window, all, at_least_two};

use crate::{Bitmap, Error, Options};
use band::Band;
use sweep::{Step, Sweep, Tally};
use threads::Crew;

/// A tile counts the steps for which it is still due in one byte.
pub const MAX_STEPS: usize = u8::MAX as usize;

/// A parallel algorithm: each step judges every pixel on the image as it stood before the step.
///
/// `deletes` and all that it calls must be `#[inline(always)]` and free of closures. Only code
/// that is inlined into the engine is compiled for the instruction set chosen at run time.
pub trait Rule: Sync {
    /// How many pixels far the rule looks: 1, or 2 if it uses [`View::at`].
    const REACH: u32 = 1;

    fn steps(&self) -> usize;

    /// The pixels that `step` deletes. What it says of background pixels is ignored.
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L;
}

/// How the work meets the hardware. No setting changes a pixel, as the tests show by varying them.
#[derive(Clone, Copy, Debug)]
pub struct Machine {
    pub level: Level,
    /// Starting threads pays only for an image of this many tiles.
    pub tiles_for_threads: usize,
    /// A fork and join pays only for a step that judges this many tiles.
    pub tiles_for_fork: usize,
}

impl Default for Machine {
    fn default() -> Self {
        Self { level: Level::new(), tiles_for_threads: 1 << 16, tiles_for_fork: 1 << 11 }
    }
}

/// Runs a parallel algorithm, and returns the number of iterations that deleted something.
pub fn run<R: Rule>(rule: &R, bitmap: &mut Bitmap, options: &Options) -> Result<usize, Error> {
    let mut due = zeroed(bitmap.tiles.len())?;
    let mut image = Band::whole(bitmap, &mut due, options.border);
    let level = options.machine.level;
    let first = Step { rule, number: 0, steps: rule.steps() as u8, reach: R::REACH, level };
    let large = options.threads > 1 && image.tiles.len() >= options.machine.tiles_for_threads;
    // Where no thread can be started, this one does the work.
    let pool = large.then(|| ThreadPoolBuilder::new().num_threads(options.threads).build().ok());
    Ok(match pool.flatten() {
        Some(pool) => pool.install(|| {
            let crew = Crew::new(&image, options.threads);
            run_steps(first, &mut image, Some(crew), options)
        }),
        None => run_steps(first, &mut image, None, options),
    })
}

fn run_steps(
    first: Step<'_>,
    image: &mut Band<'_>,
    mut crew: Option<Crew>,
    options: &Options,
) -> usize {
    match &crew {
        Some(crew) => crew.wake_objects(image, first.steps),
        None => image.wake_objects(first.steps),
    }
    let mut sweep = Sweep::default();
    let mut last = Tally { judged: usize::MAX, altered: false };
    iterate(first.steps.into(), options, |number| {
        let step = Step { number, ..first };
        last = match &mut crew {
            Some(crew) if last.judged >= options.machine.tiles_for_fork => crew.run(step, image),
            _ => sweep.run(step, image),
        };
        last.altered
    })
}

/// Runs a sequential algorithm of one step, in which each pixel sees the deletions before it.
pub fn run_in_raster_order(
    deletes: impl Fn(&Window<u64>) -> u64,
    bitmap: &mut Bitmap,
    options: &Options,
) -> Result<usize, Error> {
    let mut due = zeroed(bitmap.tiles.len())?;
    let mut image = Band::whole(bitmap, &mut due, options.border);
    image.wake_objects(1);
    Ok(iterate(1, options, |_| sequential::pass(&deletes, &mut image)))
}

fn iterate(steps: usize, options: &Options, mut step_deletes: impl FnMut(usize) -> bool) -> usize {
    let mut iterations = 0;
    while options.max_iterations != Some(iterations) {
        let mut altered = false;
        for step in 0..steps {
            altered |= step_deletes(step);
        }
        if !altered {
            break;
        }
        iterations += 1;
    }
    iterations
}

/// Like `vec![0; len]`, but a lack of memory is an error rather than an abort.
pub fn zeroed<T: Clone + Default>(len: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    items.try_reserve_exact(len)?;
    items.resize(len, T::default());
    Ok(items)
}
