//! Takes branches off a skeleton.

mod bumps;
mod erase;
mod kinks;
mod longest_path;
mod spurs;

use crate::bitmap::Clearance;
use crate::{Bitmap, Error};
pub(crate) use bumps::remove_bumps;
pub use longest_path::longest_paths;
use spurs::remove_spurs;

/// The length under which a branch with one free end is a spur.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum SpurLimit<'a> {
    /// In pixels.
    Pixels(f64),
    /// In widths of the stroke at the junction, with the shape that was thinned.
    Widths(f64, &'a Bitmap),
    /// No length at all: a spur goes if it stands only for a bump on this shape's outline, and the
    /// line is straightened where it was.
    Auto(&'a Bitmap),
}

/// Removes a skeleton's spurs, shortest first. No component or loop is ever lost.
///
/// ```
/// use thinning::{Bitmap, SpurLimit, prune};
///
/// let mut skeleton = Bitmap::from_text(
///     ".....#.....
///      .....#.....
///      .#########.",
/// )?;
/// prune(&mut skeleton, SpurLimit::Pixels(3.0))?;
/// assert_eq!(skeleton, Bitmap::from_text(".........../.........../.#########.")?);
/// # Ok::<(), thinning::Error>(())
/// ```
///
/// # Errors
/// [`Error::TooLarge`] if the working memory cannot be had.
pub fn prune(skeleton: &mut Bitmap, limit: SpurLimit<'_>) -> Result<(), Error> {
    match limit {
        SpurLimit::Pixels(pixels) => remove_spurs(skeleton, |_| pixels),
        SpurLimit::Widths(widths, shape) => {
            let mut clearance = Clearance::in_shape(shape);
            remove_spurs(skeleton, |junction| widths * clearance.disc_width(junction))
        }
        SpurLimit::Auto(shape) => {
            let without_bumps = remove_bumps(skeleton, shape)?;
            kinks::straighten(skeleton, &without_bumps.trace, &without_bumps.kink_sites, shape)
        }
    }
}
