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

pub struct Job {
    thresholding: Thresholding,
    pub recipe: Recipe,
    /// The sides of a pixel with x first, if they were given.
    pixel_size: Option<Vec<f64>>,
    /// Whether the work may take so long that Ctrl-C must be able to stop it.
    pub is_long: bool,
}

impl Job {
    pub fn new(images: &Images, settings: &Settings) -> PyResult<Self> {
        let quick = if settings.only_thins() { QUICK_TO_THIN } else { QUICK_FOR_ANY_STAGE };
        let is_long = images.pixels() > quick;
        let mut recipe = settings.recipe(images.is_a_volume())?;
        // Asking for the number of cores takes longer than thinning a small array.
        recipe.options.threads = match settings.threads {
            Some(threads) => threads,
            None if is_long => std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
            None => 1,
        };
        let mut thresholding = settings.thresholding()?;
        thresholding.threads = recipe.options.threads;
        Ok(Self { thresholding, recipe, pixel_size: settings.pixel_size.clone(), is_long })
    }

    pub fn run(&self, images: &Borrowed<'_>) -> Result<AnyThinned, Error> {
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
