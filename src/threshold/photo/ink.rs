//! Decides which pixels are ink.
//!
//! The upper half of a rise in the depth may be ink. Such a rise is a *strong* line if its
//! edges are about as steep as the image's usual ones. It is a *faint* line if they are not, but it
//! is long, far above the noise, and as sharp for its depth as the strong lines are. Either goes on
//! along any *ridge* that it touches.

use super::depth::Depth;
use super::pixels::{IS_FAINT, IS_RIDGE, IS_SEED, IS_SHARP, IS_STRONG, Limits, test_tile};
use super::regions::{grown, holding, mostly_outlined_by};
use super::survey::{Levels, Strokes};
use super::tiles::{TILE, Tile};
use crate::support::zeros::Zeros;
use crate::threshold::image::Shades;
use crate::threshold::settings::Thresholding;
use crate::{Bitmap, Error};

/// The least area of a faint line, in squares of an edge's width. Tuned: less keeps fibres and bits
/// of show-through, and more loses short, pale strokes.
const FAINT_AREA: f32 = 15.0;

/// Returns the ink, and its soft edges if the settings ask for them.
pub fn find(
    depth: &Depth<'_>,
    strokes: &Strokes,
    levels: &Levels,
    settings: &Thresholding,
) -> Result<(Bitmap, Option<Shades>), Error> {
    let strictness = settings.sensitivity.strictness();
    let limits = Limits::new(strokes, levels, strictness);
    let (width, height) = depth.photo.size();
    let mut shades = Zeros::<i8>::new(width * height)?;
    let blank = || Bitmap::with_capacity(width, height);
    let mut passed = [blank()?, blank()?, blank()?, blank()?, blank()?];
    // The tests of one row of tiles, which go into the bitmaps when it is complete.
    let mut band = vec![0; width * TILE.1.min(height)];
    let mut pushed = Ok(());
    let work = |tile: &Tile| test_tile(depth, tile, strokes, &levels.noise, limits);
    depth.photo.for_each_tile(TILE, work, |tile, rows| {
        for ((y, band_row), row) in tile.rows.clone().zip(band.chunks_mut(width)).zip(rows) {
            band_row[tile.columns.clone()].copy_from_slice(&row.tests);
            if !settings.discard_tones {
                shades[y * width..][tile.columns.clone()].copy_from_slice(&row.shades);
            }
            if tile.columns.end == width && pushed.is_ok() {
                pushed = push_row(&mut passed, band_row);
            }
        }
    });
    pushed?;

    let [strong, seeds, faint, sharp, ridges] = passed;
    let strong = holding(&strong, &seeds)?;
    let faint = faint.combined(&strong, |faint, strong| faint & !strong)?;
    let rim = grown(&strong)?;
    let area = strictness * FAINT_AREA * strokes.edge_width * strokes.edge_width;
    let lines = mostly_outlined_by(&faint, &either(&sharp, &rim)?, area as u64)?;
    // The inside of a broad, pale stroke has no edge of its own, but borders on its strong rim.
    let insides = mostly_outlined_by(&faint, &rim, 0)?;
    let ink = either(&strong, &either(&lines, &insides)?)?;
    let ink = holding(&either(&ink, &ridges)?, &ink)?;
    let shades: Shades = Box::new(move |x, y| f64::from(shades[y * width + x]) + 0.5);
    Ok((ink, (!settings.discard_tones).then_some(shades)))
}

fn either(one: &Bitmap, other: &Bitmap) -> Result<Bitmap, Error> {
    one.combined(other, |one, other| one | other)
}

fn push_row(passed: &mut [Bitmap; 5], tests: &[u8]) -> Result<(), Error> {
    for (bitmap, bit) in passed.iter_mut().zip([IS_STRONG, IS_SEED, IS_FAINT, IS_SHARP, IS_RIDGE]) {
        bitmap.push_row_where(tests, |tests| tests & bit != 0)?;
    }
    Ok(())
}
