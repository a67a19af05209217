//! Reduces the shapes in a two-valued image to lines one pixel wide.
//!
//! Objects are 8-connected, holes are 4-connected, and everything outside the image is background.
//! A result depends on the image and the [`Options`] alone, never on the processor or the threads.
//!
//! ```
//! use thinning::{Algorithm, Bitmap, Options, thin};
//!
//! let mut bitmap = Bitmap::from_fn(7, 3, |_, _| true)?;
//! thin(&mut bitmap, Algorithm::named("stewart").unwrap(), &Options::default())?;
//! assert_eq!(bitmap.to_string(), ".......\n.#####.\n.......\n");
//! # Ok::<(), thinning::Error>(())
//! ```

mod algorithms;
mod bitmap;
mod disjoint_sets;
mod engine;
mod error;
#[allow(missing_docs)]
pub mod graph;
mod machine;
mod options;
#[allow(missing_docs)]
pub mod regions;
mod templates;
mod window;

pub use algorithms::Algorithm;
pub use bitmap::Bitmap;
pub use error::Error;
pub use options::{Border, Options};
pub use templates::Templates;

/// Thins `bitmap` in place, and returns the number of iterations that deleted something.
///
/// # Errors
/// [`Error::TooLarge`] if the working memory cannot be had.
pub fn thin(bitmap: &mut Bitmap, algorithm: Algorithm, options: &Options) -> Result<usize, Error> {
    (algorithm.run)(bitmap, options)
}
