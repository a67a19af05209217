//! A threshold for each pixel, from the mean and deviation round it (Sauvola and Pietikäinen, 2000).

use thinning::{Bitmap, Error};

use super::Polarity;
use crate::packed::push_where;
use crate::picture::{Level, Tones, measurable};

/// How far below the local mean the threshold lies where there is no contrast.
const SENSITIVITY: f64 = 0.2;

/// A number of pixels, the sum of their tones, and the sum of the squares.
type Sums = [f64; 3];

fn add(sums: &mut Sums, other: Sums, sign: f64) {
    sums.iter_mut().zip(other).for_each(|(sum, term)| *sum += sign * term);
}

pub fn object(
    tones: &dyn Tones,
    (width, height): (usize, usize),
    visible: Option<&Bitmap>,
    levels: &[Level],
    polarity: Polarity,
) -> Result<Bitmap, Error> {
    // The window must be wider than a stroke, and strokes widen with the scan's resolution.
    let radius = (width.min(height) / 64).max(15);
    let levels = measurable(levels);
    let (black, white) = (levels[0].value.min(0.0), levels[levels.len() - 1].value);
    let widest_deviation = (white - black) / 2.0;
    // The method expects dark ink, with black at 0.
    let load = |y: usize, row: &mut Vec<f64>| {
        tones.copy_row(y, row);
        for tone in row {
            let held = tone.clamp(black, white);
            *tone = if polarity == Polarity::Dark { held - black } else { white - held };
        }
    };
    let slide = |columns: &mut [Sums], row: &mut Vec<f64>, y: usize, sign: f64| {
        load(y, row);
        for (x, (sums, &tone)) in columns.iter_mut().zip(&*row).enumerate() {
            if visible.is_none_or(|visible| visible.get(x, y)) {
                add(sums, [1.0, tone, tone * tone], sign);
            }
        }
    };

    let mut object = Bitmap::with_capacity(width, height)?;
    let (mut columns, mut row, mut is_ink) =
        (vec![[0.0; 3]; width], Vec::new(), vec![false; width]);
    (0..radius.min(height)).for_each(|y| slide(&mut columns, &mut row, y, 1.0));
    for y in 0..height {
        if y + radius < height {
            slide(&mut columns, &mut row, y + radius, 1.0);
        }
        if y > radius {
            slide(&mut columns, &mut row, y - radius - 1, -1.0);
        }
        load(y, &mut row);
        let column = |x: usize| columns.get(x).copied().unwrap_or_default();
        let mut window = [0.0; 3];
        (0..radius).for_each(|x| add(&mut window, column(x), 1.0));
        for x in 0..width {
            add(&mut window, column(x + radius), 1.0);
            add(&mut window, column(x.wrapping_sub(radius + 1)), -1.0);
            let mean = window[1] / window[0];
            let deviation = (window[2] / window[0] - mean * mean).max(0.0).sqrt();
            is_ink[x] = row[x] <= mean * (1.0 + SENSITIVITY * (deviation / widest_deviation - 1.0));
        }
        push_where(&mut object, &is_ink, |ink| ink)?;
    }
    Ok(object)
}
