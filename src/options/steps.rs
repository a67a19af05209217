//! A record of each step that an algorithm takes.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::{Bitmap, Error};

/// One step of one iteration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// Counted from 1.
    pub iteration: usize,
    /// Within the iteration, counted from 1.
    pub number: usize,
    /// How many steps the iteration has.
    pub of: usize,
    /// The image after it.
    pub after: Bitmap,
}

/// It travels with the options, which algorithms only borrow.
#[derive(Clone, Debug, Default)]
pub struct Recorder(Arc<Mutex<Vec<Step>>>);

impl Recorder {
    pub fn steps(&self) -> MutexGuard<'_, Vec<Step>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn add(
        &self,
        iteration: usize,
        number: usize,
        of: usize,
        image: &Bitmap,
    ) -> Result<(), Error> {
        let step = Step { iteration, number, of, after: image.try_clone()? };
        self.steps().push(step);
        Ok(())
    }

    /// Forgets the iterations after the last that deleted something.
    pub fn keep(&self, iterations: usize) {
        self.steps().retain(|step| step.iteration <= iterations);
    }

    /// The iteration of the last step, which further ones follow.
    pub fn iterations(&self) -> usize {
        self.steps().last().map_or(0, |step| step.iteration)
    }
}
