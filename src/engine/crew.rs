//! Takes several steps at once over a large image: in waves, so that its tiles come from memory
//! only once, and in bands, so that threads can share it.
//!
//! In a wave each step follows two rows of tiles behind the one before, where that has committed.
//! At a cut between bands each step stops two rows shorter than the one before. The wedge that
//! this leaves is filled in afterwards, so no thread ever needs another's memory.

use rayon::prelude::*;

use super::Machine;
use super::band::Band;
use super::sweep::{Step, Sweep};

/// The most steps in a wave. A deeper one would outgrow the cache on a very wide image.
const DEEPEST_WAVE: usize = 16;

/// More bands than threads even out the load when the objects are unevenly spread.
const BANDS_PER_THREAD: usize = 2;

pub struct Crew {
    /// How many steps it can take at once.
    pub depth: usize,
    stripe: usize,
    cuts: Vec<usize>,
    /// For each band, a sweep for each step of a wave.
    waves: Vec<Vec<Sweep>>,
    wedges: Sweep,
}

impl Crew {
    /// More than one thread needs a rayon pool round every call.
    pub fn new(image: &Band<'_>, threads: usize, machine: Machine) -> Self {
        let tiles = image.tiles.len();
        let room = (tiles / image.sight() / machine.rows_per_step).max(1);
        let bands = if threads > 1 { room.min(threads * BANDS_PER_THREAD) } else { 1 };
        let depth = if tiles >= machine.large { DEEPEST_WAVE.min(room / bands) } else { 1 };
        Self {
            depth,
            stripe: machine.stripe,
            cuts: (1..bands).map(|band| band * (tiles / bands)).collect(),
            waves: vec![vec![Sweep::default(); depth]; bands],
            wedges: Sweep::default(),
        }
    }

    pub fn wake_objects(&mut self, image: &mut Band<'_>, steps: u8) {
        self.for_each_band(image, |band, _| band.wake_objects(steps));
    }

    /// Takes up to `depth` steps, and tells for each whether it deleted anything.
    pub fn run(&mut self, steps: &[Step<'_>], image: &mut Band<'_>, mut tell: impl FnMut(bool)) {
        let (end, stripe, sight) = (image.tiles.len(), self.stripe, image.sight());
        self.for_each_band(image, |band, sweeps| {
            let is_cut = [band.origin > 0, band.origin + band.tiles.len() < end];
            wave(steps, sweeps, band, is_cut, stripe);
        });
        for (k, &step) in steps.iter().enumerate() {
            for cut in &self.cuts {
                let half = (2 * k + 1) * sight;
                self.wedges.begin(cut - half..cut + half, 0..0);
                self.wedges.advance(usize::MAX, step, image);
            }
            let mut altered = self.wedges.finish(step, image);
            for (mut band, sweeps) in image.split(&self.cuts).zip(&mut self.waves) {
                altered |= sweeps[k].finish(step, &mut band);
            }
            tell(altered);
        }
    }

    fn for_each_band(
        &mut self,
        image: &mut Band<'_>,
        work: impl Fn(&mut Band<'_>, &mut [Sweep]) + Sync,
    ) {
        if let [only] = &mut self.waves[..] {
            return work(image, only);
        }
        let bands: Vec<_> = image.split(&self.cuts).zip(&mut self.waves).collect();
        bands
            .into_par_iter()
            .with_max_len(1)
            .for_each(|(mut band, sweeps)| work(&mut band, sweeps));
    }
}

fn wave(
    steps: &[Step<'_>],
    sweeps: &mut [Sweep],
    band: &mut Band<'_>,
    is_cut: [bool; 2],
    stripe: usize,
) {
    let (sight, [top, bottom]) = (band.sight(), is_cut);
    let lag = |k: usize| 2 * k * sight;
    for (k, sweep) in sweeps[..steps.len()].iter_mut().enumerate() {
        let (mut judged, mut committed) = (band.interior(), 0..usize::MAX);
        // What a wedge can see must stay as it is until the wedge has been judged.
        if top {
            judged.start += lag(k);
            committed.start = judged.start + sight;
        }
        if bottom {
            judged.end -= lag(k);
            committed.end = judged.end - sight;
        }
        sweep.begin(judged, committed);
    }
    for stripes in 1..=(band.tiles.len() + lag(steps.len() - 1)).div_ceil(stripe) {
        for (k, (sweep, &step)) in sweeps.iter_mut().zip(steps).enumerate() {
            sweep.advance((stripes * stripe).saturating_sub(lag(k)), step, band);
        }
    }
}
