//! Fills the grain of the paper where it shows through a stroke, and drops dust.

use super::sizes::{Size, measured_components};
use crate::raster::bitmap::Clearance;
use crate::{Bitmap, Error, Region, Regions};

/// Tuned: a hole is grain if it is narrower than its stroke's width times its own elongation times
/// this. With more, the eyes of small loops close. With less, a dry marker keeps its streaks.
const WIDTH_PER_ELONGATION: f64 = 0.04;

/// Tuned: no hole is grain if it is wider than this share of its stroke. With more, ridges side by
/// side melt together. With less, broad streaks stay.
const WIDEST_STREAK: f64 = 0.55;

/// Tuned: a notch is closed if it is no wider than this share of its stroke. With more, sharp forks
/// are blunted. With less, a streak that runs out at a stroke's end splits that end.
const WIDEST_NOTCH: f64 = 0.25;

/// Tuned: with a hole of grain filled, the ink is at most this many times as wide there as usual.
/// With more, the eyes of bold letters close. With less, a rough stroke keeps its holes.
const ONE_STROKE: f64 = 1.3;

/// Tuned. A stroke seems wider after each round, so the next round fills more. With fewer rounds,
/// a very dry stroke stays a mesh. More only cost time.
const MOST_ROUNDS: usize = 4;

/// Tuned, in squares of the usual width. A pen's own dot has 0.79. With more, light dots of letters
/// are lost. With less, more dust stays.
const LARGEST_DUST: f64 = 0.45;

/// Fills the holes and the notches that are narrow beside the stroke that they lie in.
pub fn fill(shape: &mut Bitmap) -> Result<(), Error> {
    let (mut components, mut sizes) = measured_components(shape)?;
    for _ in 0..MOST_ROUNDS {
        if !fill_narrow_holes(shape, &components, &sizes)? {
            break;
        }
        (components, sizes) = measured_components(shape)?;
    }
    close_notches(shape, &components, &sizes);
    (components, sizes) = measured_components(shape)?;
    fill_narrow_holes(shape, &components, &sizes)?;
    fill_holes_within_one_stroke(shape, &components, &sizes)
}

/// The eye of a loop has a stroke on each side. A hole of grain lies within the width of one.
fn fill_holes_within_one_stroke(
    shape: &mut Bitmap,
    components: &Regions,
    sizes: &[Size],
) -> Result<(), Error> {
    let holes = shape.holes()?;
    let widest_round = |hole: &Region| {
        let size = sizes[components.round(hole)?];
        size.has_as_a_small_hole(hole).then(|| ONE_STROKE * size.width())
    };
    let mut limits = Vec::from_iter(holes.list().iter().map(widest_round));
    let mut filled = shape.try_clone()?;
    holes.for_each_run(|hole, y, columns| filled.fill(y, columns, limits[hole].is_some()));
    let mut clearance = Clearance::in_shape(&filled);
    holes.for_each_run(|hole, y, mut columns| {
        limits[hole].take_if(|limit| columns.any(|x| clearance.disc_width((x, y)) > *limit));
    });
    holes.for_each_run(|hole, y, columns| shape.fill(y, columns, limits[hole].is_some()));
    Ok(())
}

/// Returns whether it filled any.
fn fill_narrow_holes(
    shape: &mut Bitmap,
    components: &Regions,
    sizes: &[Size],
) -> Result<bool, Error> {
    let holes = shape.holes()?;
    let is_grain = |(hole, size): (&Region, Size)| {
        let share = (WIDTH_PER_ELONGATION * size.elongation()).min(WIDEST_STREAK);
        components.round(hole).is_some_and(|own| size.width() < share * sizes[own].width())
    };
    let are_grain: Vec<_> =
        holes.list().iter().zip(Size::of_each(&holes, shape)).map(is_grain).collect();
    holes.for_each_run(|hole, y, columns| {
        if are_grain[hole] {
            shape.fill(y, columns, true);
        }
    });
    Ok(are_grain.contains(&true))
}

/// Fills each short gap in a row or a column that has the same component on both sides.
fn close_notches(shape: &mut Bitmap, components: &Regions, sizes: &[Size]) {
    let mut filled = Vec::new();
    components.for_each_run(|own, y, columns| {
        let widest = (WIDEST_NOTCH * sizes[own].width()) as usize;
        let mut look_across = |at: &dyn Fn(usize) -> (usize, usize)| {
            let gap = (0..=widest).take_while(|&step| !shape.get(at(step).0, at(step).1)).count();
            if (1..=widest).contains(&gap) && components.at(at(gap).0, at(gap).1) == Some(own) {
                filled.extend((0..gap).map(at));
            }
        };
        if widest > 0 {
            look_across(&|step| (columns.end + step, y));
            for x in columns {
                look_across(&|step| (x, y + 1 + step));
            }
        }
    });
    for (x, y) in filled {
        shape.set(x, y, true);
    }
}

/// Drops the components that are smaller and shorter than any mark of a pen of this width.
pub fn drop_dust(shape: &mut Bitmap, width: f64) -> Result<(), Error> {
    let (components, sizes) = measured_components(shape)?;
    components.for_each_run(|own, y, columns| {
        if sizes[own].area < LARGEST_DUST * width * width && sizes[own].length() < 2.0 * width {
            shape.fill(y, columns, false);
        }
    });
    Ok(())
}
