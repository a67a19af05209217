//! A wavefront scheduler, which runs several steps at once over a large image. It works in waves,
//! so that each tile comes from memory only once, and in bands, so that threads can share the
//! image.
//!
//! In a wave, each step follows two rows of tiles behind the step before it, where that step has
//! committed its deletions. At a cut between two bands, each step stops two rows earlier than the
//! step before it. This leaves a wedge of work, which is done afterwards. So no thread ever needs
//! another thread's memory.

use rayon::ThreadPool;

use super::band::Band;
use super::sweep::{Step, Sweep};
use crate::engine::options::machine::Machine;
use crate::support::threads;

/// Tuned: the most steps in a wave. A deeper wave would outgrow the cache on a very wide image.
/// With a shallower one, the image is read from memory more often.
const DEEPEST_WAVE: usize = 16;

/// The rows of tiles that a band needs for each step of its wave: two at either cut.
const FEWEST_ROWS_PER_STEP: usize = 4;

pub struct Wavefront {
    /// The most steps in one wave.
    pub depth: usize,
    /// How many tiles each step advances at a time.
    stripe: usize,
    /// A thread for each band but the first.
    helpers: Option<ThreadPool>,
    /// The index of the first tile of each band but the first.
    cuts: Vec<usize>,
    /// For each band, a sweep for each step of a wave.
    waves: Vec<Vec<Sweep>>,
    /// The sweep that does the work that the waves leave at the cuts.
    wedges: Sweep,
}

impl Wavefront {
    pub fn new(image: &Band<'_>, threads: usize, machine: Machine) -> Self {
        let tiles = image.tiles.len();
        // The image has enough rows for this many steps, shared among all bands.
        let room = (tiles / image.halo() / machine.rows_per_step).max(1);
        let is_large = tiles >= machine.large;
        let wanted = if is_large { threads.min(room) } else { 1 };
        let helpers = threads::pool(wanted.saturating_sub(1));
        let bands = if helpers.is_some() { wanted } else { 1 };
        let depth = if is_large { DEEPEST_WAVE.min(room / bands) } else { 1 };
        Self {
            depth,
            stripe: machine.stripe,
            helpers,
            cuts: (1..bands).map(|band| band * (tiles / bands)).collect(),
            waves: vec![vec![Sweep::default(); depth]; bands],
            wedges: Sweep::default(),
        }
    }

    pub fn wake_objects(&mut self, image: &mut Band<'_>, step: Step<'_>) {
        self.for_each_band(image, |band, _| band.wake_objects(step.steps, step.level));
    }

    /// Runs up to `depth` steps, and reports for each step whether it deleted anything.
    pub fn run(&mut self, steps: &[Step<'_>], image: &mut Band<'_>, mut report: impl FnMut(bool)) {
        let end = image.tiles.len();
        let stripe = self.stripe;
        let halo = image.halo();
        self.share_evenly(image);
        self.for_each_band(image, |band, sweeps| {
            let is_cut = [band.origin > 0, band.origin + band.tiles.len() < end];
            wave(steps, sweeps, band, is_cut, stripe);
        });
        for (k, &step) in steps.iter().enumerate() {
            for cut in &self.cuts {
                let half = (2 * k + 1) * halo;
                self.wedges.begin(cut - half..cut + half, 0..0);
                self.wedges.advance(usize::MAX, step, image);
            }
            let mut altered = self.wedges.finish(step, image);
            for (mut band, sweeps) in image.split(&self.cuts).zip(&mut self.waves) {
                altered |= sweeps[k].finish(step, &mut band);
            }
            report(altered);
        }
    }

    /// Moves the cuts so that all bands have about the same number of tiles awake.
    fn share_evenly(&mut self, image: &Band<'_>) {
        if self.cuts.is_empty() {
            return;
        }
        let bands = self.waves.len();
        let halo = image.halo();
        let mut total = 0;
        let awake_so_far: Vec<_> = (image.due.chunks(halo))
            .map(|row| {
                total += row.iter().map(|&due| u32::from(due != 0)).sum::<u32>() as usize;
                total
            })
            .collect();
        let shortest = FEWEST_ROWS_PER_STEP * self.depth * halo;
        let mut previous = 0;
        for (cut, above) in self.cuts.iter_mut().zip(1..) {
            let even = halo * awake_so_far.partition_point(|&awake| awake * bands < total * above);
            *cut = even.clamp(previous + shortest, image.tiles.len() - (bands - above) * shortest);
            previous = *cut;
        }
    }

    fn for_each_band(
        &mut self,
        image: &mut Band<'_>,
        work: impl Fn(&mut Band<'_>, &mut [Sweep]) + Sync,
    ) {
        let Some(helpers) = &self.helpers else {
            return work(image, &mut self.waves[0]);
        };
        // This thread takes a band too: it is awake already, and has the image in its cache.
        helpers.in_place_scope(|scope| {
            let work = &work;
            let mut bands = image.split(&self.cuts).zip(&mut self.waves);
            let own = bands.next();
            for (mut band, sweeps) in bands {
                scope.spawn(move |_| work(&mut band, sweeps));
            }
            if let Some((mut band, sweeps)) = own {
                work(&mut band, sweeps);
            }
        });
    }
}

/// Runs the steps down one band. `is_cut` says whether another band lies above it, and below it.
fn wave(
    steps: &[Step<'_>],
    sweeps: &mut [Sweep],
    band: &mut Band<'_>,
    is_cut: [bool; 2],
    stripe: usize,
) {
    let halo = band.halo();
    let [top, bottom] = is_cut;
    let lag = |k: usize| 2 * k * halo;
    for (k, sweep) in sweeps[..steps.len()].iter_mut().enumerate() {
        let mut judged = band.interior();
        let mut committed = 0..usize::MAX;
        // What a wedge can see must stay as it is until the wedge has been judged.
        if top {
            judged.start += lag(k);
            committed.start = judged.start + halo;
        }
        if bottom {
            judged.end -= lag(k);
            committed.end = judged.end - halo;
        }
        sweep.begin(judged, committed);
    }
    for stripes in 1..=(band.tiles.len() + lag(steps.len() - 1)).div_ceil(stripe) {
        for (k, (sweep, &step)) in sweeps.iter_mut().zip(steps).enumerate() {
            sweep.advance((stripes * stripe).saturating_sub(lag(k)), step, band);
        }
    }
}
