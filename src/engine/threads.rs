//! Shares the steps of a large image among threads, a band for each.

use rayon::prelude::*;

use super::band::Band;
use super::sweep::{Step, Sweep, Tally};

/// More bands than threads even out the load when the objects are unevenly spread.
const BANDS_PER_THREAD: usize = 4;

/// The bands of an image, and the working memory of each.
pub struct Crew {
    cuts: Vec<usize>,
    sweeps: Vec<Sweep>,
    /// For the tiles on both sides of each cut, which see into two bands.
    seams: Sweep,
}

impl Crew {
    pub fn new(image: &Band<'_>, threads: usize) -> Self {
        // A band needs a row of tiles to look at on each side of its interior.
        let bands = (threads * BANDS_PER_THREAD).min(image.tiles.len() / (3 * image.stride + 3));
        let cuts: Vec<_> = (1..bands).map(|band| band * (image.tiles.len() / bands)).collect();
        let sweeps = (0..=cuts.len()).map(|_| Sweep::default()).collect();
        Self { cuts, sweeps, seams: Sweep::default() }
    }

    pub fn wake_objects(&self, image: &mut Band<'_>, steps: u8) {
        let bands = image.split(&self.cuts).into_par_iter();
        bands.for_each(|mut band| band.wake_objects(steps));
    }

    /// Takes one step. The seams are judged first and committed last, so no thread needs another's memory.
    pub fn run(&mut self, step: Step<'_>, image: &mut Band<'_>) -> Tally {
        for cut in &self.cuts {
            let mut seam = cut - image.stride - 1..cut + image.stride + 1;
            while !seam.is_empty() {
                self.seams.judge_batch(step, image, &mut seam);
            }
        }
        let bands = image.split(&self.cuts).into_par_iter();
        let tallies =
            bands.zip(&mut self.sweeps).map(|(mut band, sweep)| sweep.run(step, &mut band));
        let interiors = tallies.reduce(Tally::default, Tally::plus);
        interiors.plus(self.seams.finish(step, image))
    }
}
