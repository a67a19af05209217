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
pub fn remove_specks(shape: &mut Bitmap, min_pixels: u64) {
    paint_small(&Regions::components(shape), min_pixels, shape, false);
}

/// Fills the holes of fewer than `min_pixels` pixels.
///
/// ```
/// let mut shape = thinning::Bitmap::from_text("######/#.#..#/######")?;
/// thinning::fill_holes(&mut shape, 2);
/// assert_eq!(shape.to_string(), "######\n###..#\n######\n");
/// # Ok::<(), thinning::Error>(())
/// ```
pub fn fill_holes(shape: &mut Bitmap, min_pixels: u64) {
    paint_small(&Regions::holes(shape), min_pixels, shape, true);
}

fn paint_small(regions: &Regions, min_pixels: u64, shape: &mut Bitmap, as_object: bool) {
    regions.for_each_run(|region, y, columns| {
        if regions.list()[region].pixels < min_pixels {
            shape.fill(y, columns, as_object);
        }
    });
}
