//! A way to stop a long call from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::Error;

/// Makes every call that was given it, or a clone of it, end soon with [`Error::Cancelled`].
///
/// ```
/// use thinning::{Algorithm, Bitmap, Error, Options, thin};
///
/// let options = Options::default();
/// let cancel = options.cancel.clone();
/// std::thread::spawn(move || cancel.cancel()).join().unwrap();
/// let mut block = Bitmap::from_fn(9, 9, |_, _| true)?;
/// assert_eq!(thin(&mut block, Algorithm::default(), &options), Err(Error::Cancelled));
/// # Ok::<(), thinning::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Asks the calls to stop. It cannot be undone.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.0.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
