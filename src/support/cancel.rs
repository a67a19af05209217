//! A way to stop a long call from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::Error;

/// A handle that stops long calls from another thread.
///
/// After [`cancel`](Self::cancel), every call that was given this handle, or a clone of it, ends
/// soon with [`Error::Cancelled`].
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
    /// Asks every call that uses this handle to stop. This cannot be undone.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets the handle serve again. Work that has not yet stopped then goes on.
    #[doc(hidden)]
    pub fn resume(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Lets long work of your own stop with the library's.
    ///
    /// # Errors
    /// [`Error::Cancelled`] once the handle has been cancelled.
    pub fn check(&self) -> Result<(), Error> {
        if self.0.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
