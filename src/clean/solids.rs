//! Hollows out solid areas, so that thinning gives their outlines.

use std::str::FromStr;

use super::sizes::UsualWidth;
use crate::support::lengths::pixels_or_widths;
use crate::{Bitmap, Error, Options};

/// Tuned, in pixels: the usual width in an image that has solids and no strokes. With less, the rim
/// follows every step of the grid. With more, the line lies further inside the outline.
const WIDTH_WITHOUT_STROKES: f64 = 3.0;

/// Derived, in pixels. A rim this thick has no gap, at any angle.
const THINNEST_RIM: f64 = 1.5;

/// Tuned, by the breadth: how far a hollow reaches beyond the places that are too broad. With less,
/// a solid's sharp corners grow spurs. With more, broad strokes that lead to a solid are hollowed.
const REACH_INTO_CORNERS: f64 = 2.0;

/// How broad ink must be for a recipe to outline it. It can be parsed from text
/// such as `12` or `3w`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Breadth {
    /// More than this many pixels.
    Pixels(f64),
    /// More than this many times the usual width of the image's strokes.
    Widths(f64),
}

impl FromStr for Breadth {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match pixels_or_widths(text) {
            Some((n, in_widths)) if n > 0.0 => {
                Ok(if in_widths { Self::Widths(n) } else { Self::Pixels(n) })
            }
            _ => Err("expected more than 0 pixels, as in 12, or stroke widths, as in 3w"),
        }
    }
}

/// Leaves only a rim of the ink that is too broad. The rim is as wide as the usual stroke, so a
/// line that runs along a solid stays straight.
pub fn hollow_solids(shape: &mut Bitmap, breadth: Breadth, options: &Options) -> Result<(), Error> {
    let width = UsualWidth::of(shape, options)?.of_strokes.unwrap_or(WIDTH_WITHOUT_STROKES);
    let breadth = match breadth {
        Breadth::Pixels(pixels) => pixels,
        Breadth::Widths(widths) => widths * width,
    };
    let rim = width.min(breadth / 3.0).max(THINNEST_RIM);
    // Distances run to the centre of a background pixel, which is half a pixel beyond the outline.
    let core = deeper_than((breadth / 2.0).max(rim) + 0.5, shape, options)?;
    if core.is_blank() {
        return Ok(());
    }
    let inside = deeper_than(rim + 0.25, shape, options)?;
    let mut around = core.try_clone()?;
    around.invert();
    let far = deeper_than(REACH_INTO_CORNERS * breadth, &around, options)?;
    let hollows = inside.combined(&far, |inside, far| inside & !far)?.components()?;
    let mut has_a_core = vec![false; hollows.list().len()];
    hollows.for_each_run(|hollow, y, mut columns| {
        has_a_core[hollow] |= columns.any(|x| core.get(x, y))
    });
    hollows.for_each_run(|hollow, y, columns| {
        if has_a_core[hollow] {
            shape.fill(y, columns, false);
        }
    });
    Ok(())
}

/// The pixels that are further than `depth` from the background.
fn deeper_than(depth: f64, shape: &Bitmap, options: &Options) -> Result<Bitmap, Error> {
    options.cancel.check()?;
    let mut deep = Bitmap::new(shape.width(), shape.height())?;
    let least = (depth * depth) as u64;
    shape.for_each_distance(|x, y, squared| {
        if squared > least {
            deep.set(x, y, true);
        }
    });
    Ok(deep)
}
