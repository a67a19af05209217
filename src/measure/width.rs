//! The width of a stroke at one pixel of its skeleton.

use crate::Bitmap;
use crate::geometry::{Point, path};

/// A stroke's direction is taken between the pixels this far before and after.
const TANGENT_REACH: usize = 6;

/// At a junction the run would go on down the other stroke, so it may outdo the disc by this much.
const MOST_BEYOND_THE_DISC: f64 = 3.0;

/// The run of pixels across the stroke, in the row or column that is nearer to square with it,
/// foreshortened by the stroke's slant. A disc alone would miss a pixel of every even width.
pub fn width_at(shape: &Bitmap, at: Point, along: Point, disc_width: f64) -> f64 {
    if along == Point::default() {
        return disc_width;
    }
    let is_level = along.x.abs() >= along.y.abs();
    let foreshortening = along.x.abs().max(along.y.abs()) / along.length();
    let widest = disc_width + MOST_BEYOND_THE_DISC;
    let (x, y) = at.pixel();
    let pixels_towards = |sign: isize| {
        let is_object = |&steps: &isize| match is_level {
            true => shape.get(x, y.wrapping_add_signed(sign * steps)),
            false => shape.get(x.wrapping_add_signed(sign * steps), y),
        };
        (1..(widest / foreshortening) as isize + 1).take_while(is_object).count()
    };
    let run = pixels_towards(-1) + 1 + pixels_towards(1);
    (run as f64 * foreshortening).min(widest)
}

pub fn direction_at(points: &[Point], i: usize) -> Point {
    let reach =
        if path::is_closed(points) { TANGENT_REACH.min(points.len() / 4) } else { TANGENT_REACH };
    points[(i + reach).min(points.len() - 1)] - points[i.saturating_sub(reach)]
}
