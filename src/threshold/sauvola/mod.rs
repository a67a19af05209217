//! Sauvola's method: a threshold for each pixel, from the mean and standard deviation round it
//! (Sauvola and Pietikäinen, 2000).

mod window_sums;

use super::image::{Level, Tones, measurable};
use super::settings::Polarity;
use crate::{Bitmap, Error, vectorised};
use window_sums::{Sums, Window, WindowSums};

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::threshold::image::{Plane, Tone};

    fn plane_of<T: Tone>(rows: &[Vec<f64>]) -> Box<dyn Tones> {
        let mut plane = Plane::new(rows.len());
        for row in rows {
            plane.push_row(&Vec::from_iter(row.iter().map(|&tone| T::exactly(tone)))).unwrap();
        }
        plane.finish()
    }

    /// The method as its paper has it, with each window added up anew.
    fn plain(rows: &[Vec<f64>], visible: &Bitmap, polarity: Polarity) -> Vec<bool> {
        let (width, height) = (visible.width(), visible.height());
        let pixels = || (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        let shown = Vec::from_iter(pixels().filter(|&(x, y)| visible.get(x, y)));
        let black = shown.iter().map(|&(x, y)| rows[y][x]).fold(0.0, f64::min);
        let white = shown.iter().map(|&(x, y)| rows[y][x]).fold(f64::MIN, f64::max);
        let tone = |x: usize, y: usize| match polarity {
            Polarity::Dark => rows[y][x] - black,
            Polarity::Light => white - rows[y][x],
        };
        let near = |at: usize| at.saturating_sub(SMALLEST_RADIUS)..=at + SMALLEST_RADIUS;
        let is_ink = |&(x, y): &(usize, usize)| {
            let square = near(y).flat_map(|y| near(x).map(move |x| (x, y)));
            let mut window = Window { count: 0.0, sum: 0.0, squares: 0.0 };
            for (x, y) in square.filter(|&(x, y)| visible.get(x, y)) {
                window.count += 1.0;
                window.sum += tone(x, y);
                window.squares += tone(x, y) * tone(x, y);
            }
            tone(x, y) <= threshold(window, (white - black) / 2.0)
        };
        shown.iter().map(is_ink).collect()
    }

    #[test]
    fn sliding_windows_give_the_pixels_of_the_plain_formula() {
        let mut rng = fastrand::Rng::with_seed(2000);
        // Eighths keep every sum exact, so the order of the terms does not matter.
        let kinds = [(255, 1.0, 0.0), (65535, 1.0, 0.0), (4000, 0.125, -100.0)];
        for (width, height) in [(1, 9), (70, 1), (31, 32), (67, 45)] {
            for (most, step, lowest) in kinds {
                // The flat area at the left has tones that equal their threshold.
                let mut tone = |x| if x < width / 3 { 0 } else { rng.u32(0..=most) };
                let mut row =
                    || Vec::from_iter((0..width).map(|x| f64::from(tone(x)) * step + lowest));
                let rows = Vec::from_iter((0..height).map(|_| row()));
                let tones = match most {
                    255 => plane_of::<u8>(&rows),
                    65535 => plane_of::<u16>(&rows),
                    _ => plane_of::<f32>(&rows),
                };
                let all = Bitmap::from_fn(width, height, |_, _| true).unwrap();
                let some = Bitmap::from_fn(width, height, |x, y| (x + 2 * y) % 7 != 3).unwrap();
                for polarity in [Polarity::Dark, Polarity::Light] {
                    for visible in [None, Some(&some)] {
                        let levels = tones.levels(visible).unwrap();
                        let ink = object(&*tones, visible, &levels, polarity).unwrap();
                        let visible = visible.unwrap_or(&all);
                        let shown = (0..height)
                            .flat_map(|y| visible.runs(y).flatten().map(move |x| (x, y)));
                        let actual = Vec::from_iter(shown.map(|(x, y)| ink.get(x, y)));
                        assert_eq!(
                            actual,
                            plain(&rows, visible, polarity),
                            "{width}x{height} to {most}"
                        );
                    }
                }
            }
        }
    }

    #[test]
    fn the_fast_test_is_right_or_unsure_beside_the_threshold() {
        let mut rng = fastrand::Rng::with_seed(1997);
        let mut sure = 0;
        for _ in 0..2000 {
            let white = [1.0, 255.0, 65535.0, 1e30][rng.usize(..4)];
            let spread = [0.0, 1e-9, 0.01, 1.0][rng.usize(..4)];
            let mut window = Window { count: 0.0, sum: 0.0, squares: 0.0 };
            for _ in 0..rng.usize(1..1000) {
                let tone = white * (1.0 - spread * rng.f64());
                window.count += 1.0;
                window.sum += tone;
                window.squares += tone * tone;
            }
            let limit = threshold(window, white / 2.0);
            let offsets = (0..53).map(|halvings| limit * 0.5_f64.powi(halvings));
            for tone in offsets.flat_map(|offset| [limit - offset, limit, limit + offset]) {
                let (excess, error) = squared_excess(tone, window, white / 2.0);
                if excess.abs() > error {
                    assert_eq!(excess < 0.0, tone <= limit, "{tone} against {limit}");
                    sure += 1;
                }
            }
        }
        assert!(sure > 2000 * 20, "the fast test decided only {sure}");
    }
}
