//! Tells when the ink of a photograph is too fine, or too broken, for its lines to be trusted.

use super::sizes::measured_components;
use crate::{Bitmap, Error};

/// Tuned, in pixels. A lens spreads any finer line to about 2.6. With less, such a line is silently
/// too wide. With more, a line of 3 is doubted.
const FINEST: f64 = 2.75;

/// Tuned: a crumb is at most this many times as long as wide, and crumbs have this share of all
/// length. With more of the first or less of the second, small print is doubted. With the reverse,
/// stones and craters pass for lines.
const LONGEST_CRUMB: f64 = 6.0;
const SHARE_OF_CRUMBS: f64 = 0.45;

/// Tuned: a mesh has this many small holes for each width of its length. With fewer, small print is
/// doubted. With more, fine grain passes.
const HOLES_PER_WIDTH: f64 = 0.06;

/// Tuned: fewer crumbs or holes say nothing. With less, one short word is doubted. With more, a small
/// patch of grain passes.
const FEWEST: usize = 20;

pub enum Doubt {
    CrumbsOrMesh,
    TooFine,
}

pub fn doubt(shape: &Bitmap) -> Result<Option<Doubt>, Error> {
    let (components, sizes) = measured_components(shape)?;
    let area: f64 = sizes.iter().map(|size| size.area).sum();
    let length: f64 = sizes.iter().map(|size| size.length()).sum();
    if area < FINEST * length {
        return Ok(Some(Doubt::TooFine));
    }
    let crumbs = sizes.iter().filter(|size| size.elongation() <= LONGEST_CRUMB);
    let length_of_crumbs: f64 = crumbs.clone().map(|crumb| crumb.length()).sum();
    let is_crumbs = crumbs.count() >= FEWEST && length_of_crumbs > SHARE_OF_CRUMBS * length;

    let holes = shape.holes()?;
    let small_holes = holes.list().iter().filter(|hole| {
        let own = components.round(hole);
        own.is_some_and(|own| sizes[own].has_as_a_small_hole(hole))
    });
    let small_holes = small_holes.count();
    let widths: f64 = sizes.iter().map(|size| size.elongation()).sum();
    let is_a_mesh = small_holes >= FEWEST && small_holes as f64 > HOLES_PER_WIDTH * widths;
    Ok((is_crumbs || is_a_mesh).then_some(Doubt::CrumbsOrMesh))
}
