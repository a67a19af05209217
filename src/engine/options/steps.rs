//! A record of each step that an algorithm takes.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::{Bitmap, Error};

/// One step of one iteration, as [`thin_in_steps`](crate::thin_in_steps) records it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The number of the iteration, counted from 1.
    pub iteration: usize,
    /// The number of the step within its iteration, counted from 1.
    pub number: usize,
    /// How many steps the iteration has.
    pub of: usize,
    /// The image after this step.
    pub after: Bitmap,
}

/// Collects the steps. The list is behind a lock because algorithms only borrow the options that
/// carry it.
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

    /// Keeps the steps of the first `iterations` iterations, and forgets the later ones.
    pub fn keep(&self, iterations: usize) {
        self.steps().retain(|step| step.iteration <= iterations);
    }

    /// The iteration of the last recorded step, or 0. A further run counts on from there.
    pub fn iterations(&self) -> usize {
        self.steps().last().map_or(0, |step| step.iteration)
    }
}
