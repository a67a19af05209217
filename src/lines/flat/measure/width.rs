//! The width of a stroke at one pixel of its skeleton.

use fearless_simd::Simd;

use crate::Bitmap;
use crate::geometry::{Point, path};
use crate::raster::bitmap::Clearance;

/// Tuned: a stroke's direction is measured between the pixels this many steps before and after.
/// With fewer the grid makes the direction noisy, and with more it is wrong in tight curves.
const TANGENT_REACH: usize = 6;

/// Tuned: a width may exceed that of the largest disc by this many pixels. Without a limit, the run
/// at a junction would go on down the other stroke. A lower limit makes plain strokes too narrow.
const MOST_BEYOND_THE_DISC: f64 = 3.0;

/// The stroke's width at a pixel where it has the direction `along`.
///
/// This is the run of pixels across the stroke, in the row or the column that is nearer to a right
/// angle with it, foreshortened by the stroke's slant. The largest disc alone would miss a pixel of
/// every even width.
#[inline(always)]
pub fn width_at<S: Simd>(
    simd: S,
    shape: &Bitmap,
    at: Point,
    along: Point,
    clearance: &mut Clearance<'_>,
) -> f64 {
    let (x, y) = at.pixel();
    if along == Point::default() {
        return clearance.disc_width((x, y));
    }
    let foreshortening = along.x.abs().max(along.y.abs()) / along.length();
    let is_level = along.x.abs() >= along.y.abs();
    let run = if shape.get(x, y) {
        clearance.run_through(simd, (x, y), is_level)
    } else {
        run_over_background(shape, (x, y), is_level)
    };
    let across = run as f64 * foreshortening;
    let widest = |radius: f64| 2.0 * radius - 1.0 + MOST_BEYOND_THE_DISC;
    if shape.get(x, y) && across <= widest(1.0) {
        return across;
    }
    // Only a disc that is smaller than this can matter.
    let radius = (across - widest(0.0)) / 2.0 * (1.0 + 1e-6);
    let disc = clearance.radius_within((x, y), (radius * radius) as u64 + 1);
    disc.map_or(across, |radius| across.min(widest(radius)))
}

/// The run through a background pixel, which counts as if it were object.
fn run_over_background(shape: &Bitmap, (x, y): (usize, usize), in_column: bool) -> usize {
    let (right, down) = (isize::from(!in_column), isize::from(in_column));
    let is_object =
        |n: &isize| shape.get(x.wrapping_add_signed(n * right), y.wrapping_add_signed(n * down));
    (1..).map(|n| -n).take_while(is_object).count() + 1 + (1..).take_while(is_object).count()
}

/// The direction of a line at its point `i`, as a vector of any length.
#[inline(always)]
pub fn direction_at(points: &[Point], i: usize) -> Point {
    let reach =
        if path::is_closed(points) { TANGENT_REACH.min(points.len() / 4) } else { TANGENT_REACH };
    points[(i + reach).min(points.len() - 1)] - points[i.saturating_sub(reach)]
}
