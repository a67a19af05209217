//! Removes specks and pinholes, each of which would become a dot or a loop in the skeleton.

use crate::{Bitmap, Regions};

/// Drops the components of fewer than `min_pixels` pixels.
///
/// ```
/// let mut shape = thinning::Bitmap::from_text("###.#/###..")?;
/// thinning::remove_specks(&mut shape, 2);
/// assert_eq!(shape.to_string(), "###..\n###..\n");
/// # Ok::<(), thinning::Error>(())
/// ```
///
/// # Panics
/// If there is not enough memory.
pub fn remove_specks(shape: &mut Bitmap, min_pixels: u64) {
    shape.paint_small(&Regions::components(shape), min_pixels, false);
}

/// Fills the holes of fewer than `min_pixels` pixels.
///
/// ```
/// let mut shape = thinning::Bitmap::from_text("######/#.#..#/######")?;
/// thinning::fill_holes(&mut shape, 2);
/// assert_eq!(shape.to_string(), "######\n###..#\n######\n");
/// # Ok::<(), thinning::Error>(())
/// ```
///
/// # Panics
/// If there is not enough memory.
pub fn fill_holes(shape: &mut Bitmap, min_pixels: u64) {
    shape.paint_small(&Regions::holes(shape), min_pixels, true);
}
