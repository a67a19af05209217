//! Decides whether the lines are dark or light.
//!
//! A line differs from the median of its surroundings. The two sides of a shadow's edge, or of a
//! page's, do not: each is the commoner tone round its own pixels.

use super::field::{Field, median};
use super::tiles::{Photo, TILE, Tile, brightness};
use crate::threshold::settings::Polarity;

/// The darkest and the lightest pixel of each cell with this side are judged. Tuned: smaller cells
/// are slower, and larger ones give a few glints as much say as many lines.
const CELL: usize = 16;

/// A pixel's surroundings are a lattice of points, this many steps to each side and this many pixels
/// apart. Tuned: a smaller lattice fits inside a stroke, and a larger one sees uneven light.
const STEPS: isize = 3;
const STEP: isize = 11;

/// The photo's polarity must still be dark.
pub fn likely(photo: &Photo<'_>) -> Polarity {
    let lightness_of = |tile: &Tile| {
        let area = tile.grown((STEPS * STEP) as usize, photo.size());
        let tones = brightness(&photo.channels(&area));
        let mut lightness = 0.0;
        for top in tile.rows.clone().step_by(CELL) {
            for left in tile.columns.clone().step_by(CELL) {
                let corner = (left - area.columns.start, top - area.rows.start);
                for (x, y) in extremes(&tones, corner) {
                    let excess = tones.at(x, y) - surroundings(&tones, x, y);
                    // The cube lets a strong line count for more than the grain of much paper.
                    lightness += excess * excess * excess;
                }
            }
        }
        lightness
    };
    let mut total = 0.0;
    photo.for_each_tile(TILE, lightness_of, |_, lightness| total += f64::from(lightness));
    if total > 0.0 { Polarity::Light } else { Polarity::Dark }
}

/// The darkest and the lightest pixel of the cell with this corner.
fn extremes(tones: &Field, (left, top): (usize, usize)) -> [(usize, usize); 2] {
    let mut darkest = (f32::MAX, (left, top));
    let mut lightest = (f32::MIN, (left, top));
    for y in top..(top + CELL).min(tones.height) {
        for (x, &tone) in (left..left + CELL).zip(&tones.row(y)[left..]) {
            if tone < darkest.0 {
                darkest = (tone, (x, y));
            }
            if tone > lightest.0 {
                lightest = (tone, (x, y));
            }
        }
    }
    [darkest.1, lightest.1]
}

fn surroundings(tones: &Field, x: usize, y: usize) -> f32 {
    let lattice =
        |at: usize| (-STEPS..=STEPS).map(move |step| at.saturating_add_signed(step * STEP));
    let row = |y: usize| lattice(x).map(move |x| tones.row(y)[x.min(tones.width - 1)]);
    median(lattice(y).flat_map(row)).unwrap_or(0.0)
}
