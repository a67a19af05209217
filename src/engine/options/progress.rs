//! A way to watch a long call from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A handle that tells another thread how far the thinning has come. Its clones share one count.
///
/// ```
/// use thinning::{Algorithm, Bitmap, Options, thin};
///
/// let options = Options::default();
/// let progress = options.progress.clone();
/// let iterations = thin(&mut Bitmap::from_fn(9, 9, |_, _| true)?, Algorithm::default(), &options)?;
/// assert_eq!(progress.iterations(), iterations);
/// thin(&mut Bitmap::new(9, 9)?, Algorithm::default(), &options)?;
/// assert_eq!(progress.iterations(), 0);
/// # Ok::<(), thinning::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<AtomicUsize>);

impl Progress {
    /// The number of iterations that the latest thinning has finished so far. An algorithm with two
    /// stages counts each by itself, and `medial-axis` counts only its second.
    pub fn iterations(&self) -> usize {
        self.0.load(Ordering::Relaxed)
    }

    pub(crate) fn set(&self, iterations: usize) {
        self.0.store(iterations, Ordering::Relaxed);
    }
}
