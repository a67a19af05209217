//! Keeps or drops whole components of a bitmap.

use crate::clean::measured_components;
use crate::{Bitmap, Error, Regions};

/// Tuned: the share of an outline that must be marked. Less keeps stains that touch a stroke, and
/// more drops a faint line for the places where it fades.
const MARKED_SHARE: f64 = 0.6;

/// The components that hold at least one marked pixel.
pub fn holding(bitmap: &Bitmap, marks: &Bitmap) -> Result<Bitmap, Error> {
    let components = bitmap.components()?;
    let marked = count_in(&components, &bitmap.intersection(marks)?);
    kept(bitmap, &components, |component| marked[component] > 0)
}

/// The components of over `area` pixels.
pub fn larger_than(bitmap: &Bitmap, area: u64) -> Result<Bitmap, Error> {
    let components = bitmap.components()?;
    kept(bitmap, &components, |component| components.list()[component].pixels > area)
}

/// The components of over `area` pixels whose outline is mostly marked.
pub fn mostly_outlined_by(bitmap: &Bitmap, marks: &Bitmap, area: u64) -> Result<Bitmap, Error> {
    let components = bitmap.components()?;
    let mut background = bitmap.try_clone()?;
    background.invert();
    let outline = bitmap.intersection(&grown(&background)?)?;
    let lengths = count_in(&components, &outline);
    let marked = count_in(&components, &outline.intersection(marks)?);
    kept(bitmap, &components, |component| {
        components.list()[component].pixels > area
            && marked[component] as f64 > MARKED_SHARE * lengths[component] as f64
    })
}

/// Fills the holes that hold no marked pixel. `marks_for` gives the marks for a hole of some area,
/// or `None` if it must stay.
pub fn fill_unmarked_holes<'a>(
    bitmap: &mut Bitmap,
    marks_for: impl Fn(u64) -> Option<&'a Bitmap>,
) -> Result<(), Error> {
    let holes = bitmap.holes()?;
    let mut stay = vec![false; holes.list().len()];
    holes.for_each_run(|hole, y, mut columns| {
        let marks = marks_for(holes.list()[hole].pixels);
        stay[hole] = stay[hole] || marks.is_none_or(|marks| columns.any(|x| marks.get(x, y)));
    });
    holes.for_each_run(|hole, y, columns| {
        if !stay[hole] {
            bitmap.fill(y, columns, true);
        }
    });
    Ok(())
}

/// The components that are over this many times as long as wide.
pub fn longer_than(bitmap: &Bitmap, elongation: f64) -> Result<Bitmap, Error> {
    let (components, sizes) = measured_components(bitmap)?;
    kept(bitmap, &components, |component| sizes[component].elongation() > elongation)
}

/// The components in which most of some pixels vote yes. Each vote has its `x` and `y`.
pub fn voted_for(
    bitmap: &Bitmap,
    votes: impl Iterator<Item = (usize, usize, bool)>,
) -> Result<Bitmap, Error> {
    let components = bitmap.components()?;
    let mut leads = vec![0; components.list().len()];
    for (x, y, is_yes) in votes {
        if let Some(component) = components.at(x, y) {
            leads[component] += if is_yes { 1 } else { -1 };
        }
    }
    kept(bitmap, &components, |component| leads[component] > 0)
}

pub fn either(one: &Bitmap, other: &Bitmap) -> Result<Bitmap, Error> {
    one.combined(other, |one, other| one | other)
}

pub fn without(one: &Bitmap, other: &Bitmap) -> Result<Bitmap, Error> {
    one.combined(other, |one, other| one & !other)
}

/// The object and its eight neighbours.
pub fn grown(bitmap: &Bitmap) -> Result<Bitmap, Error> {
    bitmap.dilated(1)
}

/// The square blocks with this side that hold any of the object.
pub fn blocks_of(bitmap: &Bitmap, side: usize) -> Result<Bitmap, Error> {
    let mut blocks = Bitmap::new(bitmap.width().div_ceil(side), bitmap.height().div_ceil(side))?;
    for y in 0..bitmap.height() {
        for run in bitmap.runs(y) {
            blocks.fill(y / side, run.start / side..run.end.div_ceil(side), true);
        }
    }
    Ok(blocks)
}

/// The pixels of square blocks with this side, in an image of this size.
pub fn pixels_of(
    blocks: &Bitmap,
    side: usize,
    (width, height): (usize, usize),
) -> Result<Bitmap, Error> {
    let mut pixels = Bitmap::new(width, height)?;
    for y in 0..height {
        for run in blocks.runs(y / side) {
            pixels.fill(y, run.start * side..width.min(run.end * side), true);
        }
    }
    Ok(pixels)
}

/// How many pixels of `subset` each component has.
fn count_in(components: &Regions, subset: &Bitmap) -> Vec<usize> {
    let mut counts = vec![0; components.list().len()];
    for y in 0..subset.height() {
        for run in subset.runs(y) {
            if let Some(component) = components.at(run.start, y) {
                counts[component] += run.len();
            }
        }
    }
    counts
}

fn kept(
    bitmap: &Bitmap,
    components: &Regions,
    keeps: impl Fn(usize) -> bool,
) -> Result<Bitmap, Error> {
    let mut kept = Bitmap::new(bitmap.width(), bitmap.height())?;
    for y in 0..bitmap.height() {
        for run in bitmap.runs(y).filter(|run| components.at(run.start, y).is_some_and(&keeps)) {
            kept.fill(y, run, true);
        }
    }
    Ok(kept)
}
