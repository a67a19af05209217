//! Finds the images that one threshold spoils, and for which the threshold `lines` is made.

use super::diagnostics::separability;
use super::image::{Level, Split, Tones};
use crate::{Bitmap, Error};

/// Tuned: the tones fall into two clear classes from this separability on. A steady slope of light
/// has 0.75. A higher value reports soft masks, and a lower one misses a shadow with a hard edge.
const CLEAR_CLASSES: f64 = 0.88;

/// A patch is 64 pixels wide and this many high. Tuned: a lower patch fits in a ruled line, and a
/// higher one does not fit in a small image.
const PATCH_HEIGHT: usize = 16;

/// In uneven light, at least one patch in this many is all dark, and one all light. Tuned: a lower
/// number misses a shadow in a corner, and a higher one reports a drawing with a solid area.
const PATCHES_PER_PLAIN_ONE: usize = 25;

/// The opacity, as a share of the highest, from which a pixel is part of a faint line. Tuned: less
/// lets a glow join separate lines, and more leaves the faint line broken too.
const FAINT_OPACITY: f64 = 0.2;

/// Whether the threshold seems to divide light from shadow: both sides have broad patches, and
/// yet no gap in the tones lies between them.
pub fn is_light_uneven(
    levels: &[Level],
    threshold: f64,
    light: &Bitmap,
    within: Option<&Bitmap>,
) -> bool {
    if levels.len() < 3 || separability(levels, threshold) >= CLEAR_CLASSES {
        return false;
    }
    let mut patches = 0;
    let mut all_dark = 0;
    let mut all_light = 0;
    for y in (PATCH_HEIGHT..light.height()).step_by(PATCH_HEIGHT) {
        let words = light.row(y - PATCH_HEIGHT).zip(light.row(y)).take(light.width() / 64);
        let mut region = within.map(|within| within.row(y - PATCH_HEIGHT).zip(within.row(y)));
        for (top, bottom) in words {
            if region.as_mut().and_then(Iterator::next).is_some_and(|(a, b)| a & b != u64::MAX) {
                continue;
            }
            patches += 1;
            all_dark += usize::from(top | bottom == 0);
            all_light += usize::from(top & bottom == u64::MAX);
        }
    }
    PATCHES_PER_PLAIN_ONE * all_dark.min(all_light) > patches
}

/// Whether the opaque pixels are pieces of lines that the fainter pixels would join.
pub fn are_hairlines_broken(
    opacity: &mut dyn Tones,
    opaque: &Bitmap,
    within: Option<&Bitmap>,
) -> Result<bool, Error> {
    let levels = opacity.levels(within)?;
    let [_, _, .., highest] = levels[..] else { return Ok(false) };
    let faintest = FAINT_OPACITY * highest.value;
    let shown: u64 = levels.iter().filter(|one| one.value > faintest).map(|one| one.count).sum();
    // The soft edges of broad strokes add few pixels, and are not worth the search.
    if 4 * shown < 5 * opaque.count() {
        return Ok(false);
    }
    let pieces = opaque.components()?.list().len();
    let mut faint = opacity.take_light(Split::Above(faintest))?;
    if let Some(within) = within {
        faint = faint.intersection(within)?;
    }
    let lines = faint.components()?.list().len();
    Ok(pieces > 2 * lines + 2)
}
