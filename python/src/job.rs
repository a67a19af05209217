//! One call from Python: its arrays, and the library's settings for them.

use std::num::NonZeroUsize;

use pyo3::prelude::*;
use thinning::{Error, PixelShape, Recipe, Scale, Thresholding};

use crate::images::{AnyInput, Borrowed, Images};
use crate::settings::Settings;
use crate::thinned::AnyThinned;

/// Tuned: up to this many pixels, plain thinning is done on the caller's thread, where Ctrl-C must
/// wait for it. With fewer, starting a thread slows small arrays. With more, the wait can pass a second.
const QUICK_TO_THIN: usize = 1 << 21;

/// The same limit for any other stage.
const QUICK_FOR_ANY_STAGE: usize = 1 << 14;

/// Tuned: a batch of as many pixels as those limits gets at most this many threads, and any other
/// batch in proportion. With more, starting a thread costs more than it saves. With fewer, cores stay idle.
const WORKERS_ON_A_QUICK_BATCH: usize = 8;

pub struct Job {
    thresholding: Thresholding,
    pub recipe: Recipe,
    /// The sides of a pixel with x first, if they were given.
    pixel_size: Option<Vec<f64>>,
    /// Whether the work may take so long that Ctrl-C must be able to stop it.
    pub is_long: bool,
    /// The number of items that are thinned side by side. They share the threads.
    pub workers: usize,
}

impl Job {
    pub fn new(images: &Images, settings: &Settings) -> PyResult<Self> {
        let quick = if settings.only_thins() { QUICK_TO_THIN } else { QUICK_FOR_ANY_STAGE };
        let pixels = images.count() * images.pixels();
        let is_long = pixels > quick;
        let most_workers = images.count().min(pixels / (quick / WORKERS_ON_A_QUICK_BATCH)).max(1);
        // Asking for the number of cores takes longer than thinning a small array.
        let threads = match settings.threads {
            Some(threads) => threads,
            None if is_long || most_workers > 1 => {
                std::thread::available_parallelism().map_or(1, NonZeroUsize::get)
            }
            None => 1,
        };
        let workers = threads.min(most_workers);
        let mut recipe = settings.recipe(images.is_a_volume())?;
        recipe.options.threads = threads / workers;
        let mut thresholding = settings.thresholding()?;
        thresholding.cancel = recipe.options.cancel.clone();
        thresholding.threads = recipe.options.threads;
        Ok(Self { thresholding, recipe, pixel_size: settings.pixel_size.clone(), is_long, workers })
    }

    pub fn run(&self, images: &Borrowed<'_>) -> Result<AnyThinned, Error> {
        self.recipe.options.cancel.check()?;
        match images.input(&self.thresholding)? {
            AnyInput::Flat(mut input) => {
                if let Some(&[x, y]) = self.pixel_size.as_deref() {
                    input.scale = Scale::uniform(PixelShape::new(x, y), "");
                }
                self.recipe.run(input).map(AnyThinned::Flat)
            }
            AnyInput::Volume(mut input) => {
                if let Some(&[x, y, z]) = self.pixel_size.as_deref() {
                    input.voxel = [x, y, z];
                    input.unit = Some("");
                }
                self.recipe.run_on_volume(input).map(AnyThinned::Volume)
            }
        }
    }
}
