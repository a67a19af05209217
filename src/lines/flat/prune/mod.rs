//! Takes branches off a skeleton.

mod bumps;
mod erase;
mod kinks;
mod longest_path;
mod spurs;

use crate::raster::bitmap::Clearance;
use crate::{Bitmap, Cancel, Error};
pub(crate) use bumps::remove_bumps;
pub use longest_path::longest_paths;
use spurs::remove_spurs;

/// Tells [`prune`] which branches are spurs. Only a branch from a free end to a junction can be
/// one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum SpurLimit<'a> {
    /// A spur is shorter than this many pixels.
    Pixels(f64),
    /// A spur is shorter than this many times the stroke's width at its junction. The bitmap is the
    /// shape that was thinned.
    Widths(f64, &'a Bitmap),
    /// A spur stands only for a bump on the outline, whatever its length. The line is straightened
    /// where the spur was. The bitmap is the shape that was thinned.
    Auto(&'a Bitmap),
}

/// Removes a skeleton's spurs, which are short side branches, shortest first. No component or loop
/// is ever lost.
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
/// [`Error::TooLarge`] if there is not enough memory.
pub fn prune(skeleton: &mut Bitmap, limit: SpurLimit<'_>) -> Result<(), Error> {
    prune_until(skeleton, limit, &Cancel::default())
}

/// [`prune`], which another thread can cancel.
pub fn prune_until(
    skeleton: &mut Bitmap,
    limit: SpurLimit<'_>,
    cancel: &Cancel,
) -> Result<(), Error> {
    match limit {
        SpurLimit::Pixels(pixels) => remove_spurs(skeleton, |_| pixels, cancel),
        SpurLimit::Widths(widths, shape) => {
            let mut clearance = Clearance::in_shape(shape);
            remove_spurs(skeleton, |junction| widths * clearance.disc_width(junction), cancel)
        }
        SpurLimit::Auto(shape) => {
            let without_bumps = remove_bumps(skeleton, shape, cancel)?;
            kinks::straighten(skeleton, &without_bumps.trace, &without_bumps.kink_sites, shape)
        }
    }
}
