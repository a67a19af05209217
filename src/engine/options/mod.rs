//! The choices that go with an algorithm.

pub mod machine;
mod progress;
pub mod steps;
mod templates;

use crate::Cancel;
use machine::Machine;
pub use progress::Progress;
use steps::Recorder;
pub use steps::Step;
pub use templates::Templates;

/// What happens to the pixels on the image's edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Border {
    /// The pixels on the edge are thinned like any others, with background beyond the image.
    #[default]
    Background,
    /// The outermost rows and columns are never deleted, as in OpenCV.
    Keep,
}

/// The options of [`thin`](crate::thin) and [`thin_volume`](crate::thin_volume).
///
/// ```
/// use thinning::{Algorithm, Bitmap, Border, Options, thin};
///
/// let mut options = Options::default();
/// options.border = Border::Keep;
/// let mut solid = Bitmap::from_fn(4, 4, |_, _| true)?;
/// assert_eq!(thin(&mut solid, Algorithm::default(), &options)?, 0);
/// # Ok::<(), thinning::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether the pixels on the image's edge may be deleted.
    pub border: Border,
    /// The most iterations to run, even if the thinning is not finished. `None` sets no limit.
    pub max_iterations: Option<usize>,
    /// Your own templates, for an algorithm that [takes
    /// templates](crate::Algorithm::takes_templates). With `None` it uses its standard ones.
    pub templates: Option<Templates>,
    /// The most threads to start for a large image. With 0 or 1 the caller's thread does the work.
    pub threads: usize,
    /// The handle that stops the work from another thread. The input is then left partly thinned.
    pub cancel: Cancel,
    /// The handle that counts the iterations for another thread.
    pub progress: Progress,
    pub(crate) machine: Machine,
    pub(crate) recorder: Option<Recorder>,
}
