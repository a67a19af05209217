//! Sauvola's method: a threshold for each pixel, from the mean and standard deviation round it
//! (Sauvola and Pietikäinen, 2000).

use thinning::{Bitmap, Error};

use super::Polarity;
use super::window_sums::{Sums, Window, WindowSums};
use crate::picture::{Level, Tones, measurable};
use crate::support::vectorised::vectorised;

/// Sauvola's `k`: how far below the local mean the threshold lies where there is no contrast, as a
/// share of that mean. Tuned: a lower value turns grain into ink, and a higher one loses faint ink.
const SENSITIVITY: f64 = 0.2;

/// The window's radius is the image's shorter side divided by this, and at least
/// [`SMALLEST_RADIUS`] pixels. Both are tuned: a smaller window hollows out wide strokes, and a
/// larger one follows uneven light less well.
const RADII_PER_SIDE: usize = 64;
const SMALLEST_RADIUS: usize = 15;

/// A bound on the relative rounding error in [`squared_excess`], far above the true one.
const ROUNDING_BOUND: f64 = 1e-9;

pub fn object(
    tones: &dyn Tones,
    visible: Option<&Bitmap>,
    levels: &[Level],
    polarity: Polarity,
) -> Result<Bitmap, Error> {
    let (width, height) = tones.size();
    // The window must be wider than a stroke, and strokes widen with the scan's resolution.
    let radius = (width.min(height) / RADII_PER_SIDE).max(SMALLEST_RADIUS);
    let levels = measurable(levels);
    let (black, white) = (levels[0].value.min(0.0), levels[levels.len() - 1].value);
    // Such tones need no conversion. Hidden pixels are not in `levels`, so they may lie above
    // `white` and must be clamped.
    let is_from_black = tones.are_whole() && polarity == Polarity::Dark && visible.is_none();
    let load = |y: usize, row: &mut Vec<f64>| {
        tones.copy_row(y, row);
        if !is_from_black {
            vectorised!(from_black(row, black, white, polarity));
        }
    };
    let mut sums = WindowSums::new(width, radius, tones.are_whole().then_some(white));
    let mut row = Vec::new();
    let slide = |sums: &mut WindowSums, row: &mut Vec<f64>, y: usize, sign: f64| {
        load(y, row);
        match visible {
            None => sums.add(row, 0..width, sign),
            Some(visible) => {
                for run in visible.runs(y) {
                    sums.add(row, run, sign);
                }
            }
        }
    };

    let mut object = Bitmap::with_capacity(width, height)?;
    let mut is_ink = vec![false; width];
    let mut old_row = Vec::new();
    for y in 0..radius.min(height) {
        slide(&mut sums, &mut row, y, 1.0);
    }
    for y in 0..height {
        let entering = Some(y + radius).filter(|&below| below < height);
        let leaving = y.checked_sub(radius + 1);
        match (entering, leaving) {
            (Some(entering), Some(leaving)) if visible.is_none() => {
                load(entering, &mut row);
                load(leaving, &mut old_row);
                sums.exchange(&row, &old_row);
            }
            _ => {
                if let Some(entering) = entering {
                    slide(&mut sums, &mut row, entering, 1.0);
                }
                if let Some(leaving) = leaving {
                    slide(&mut sums, &mut row, leaving, -1.0);
                }
            }
        }
        load(y, &mut row);
        let windows = sums.along_the_row();
        vectorised!(classify(&row, windows, (white - black) / 2.0, &mut is_ink));
        object.push_row_where(&is_ink, |ink| ink)?;
    }
    Ok(object)
}

/// Converts a row to what the method expects: dark ink, with black at 0.
#[inline(always)]
fn from_black(row: &mut [f64], black: f64, white: f64, polarity: Polarity) {
    for tone in row {
        let clamped = tone.clamp(black, white);
        *tone = if polarity == Polarity::Dark { clamped - black } else { white - clamped };
    }
}

/// Marks the ink in a row. It tries the fast test first, and uses the plain formula for the whole
/// row if rounding could have changed any answer.
#[inline(always)]
fn classify(row: &[f64], windows: &Sums, widest_deviation: f64, is_ink: &mut [bool]) {
    let mut are_all_sure = true;
    for ((is_ink, &tone), window) in is_ink.iter_mut().zip(row).zip(windows.iter()) {
        let (excess, error) = squared_excess(tone, window, widest_deviation);
        *is_ink = excess < 0.0;
        are_all_sure &= excess.abs() > error;
    }
    if !are_all_sure {
        for ((is_ink, &tone), window) in is_ink.iter_mut().zip(row).zip(windows.iter()) {
            *is_ink = tone <= threshold(window, widest_deviation);
        }
    }
}

/// Sauvola's formula for the threshold of one window.
#[inline(always)]
fn threshold(Window { count, sum, squares }: Window, widest_deviation: f64) -> f64 {
    let mean = sum / count;
    let deviation = (squares / count - mean * mean).max(0.0).sqrt();
    mean * (1.0 + SENSITIVITY * (deviation / widest_deviation - 1.0))
}

/// Compares a tone with [`threshold`], multiplied out and squared so that it needs no division and
/// no square root. Returns a number that is positive for paper, and a generous bound on that
/// number's rounding error.
#[inline(always)]
fn squared_excess(
    tone: f64,
    Window { count, sum, squares }: Window,
    widest_deviation: f64,
) -> (f64, f64) {
    let scaled_tone = tone * count * count;
    let scaled_mean = sum * count;
    let over_the_least = scaled_tone - (1.0 - SENSITIVITY) * scaled_mean;
    let weight = sum * (SENSITIVITY / widest_deviation);
    let allowed = weight * weight.abs() * (squares * count - sum * sum).max(0.0);
    let size = scaled_tone * scaled_tone
        + scaled_mean * scaled_mean
        + weight * weight * (squares * count).abs();
    (over_the_least * over_the_least.abs() - allowed, ROUNDING_BOUND * size)
}
