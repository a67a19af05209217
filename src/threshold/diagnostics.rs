//! Looks for signs that an automatic threshold has not found the object.

use std::ops::Range;

use super::image::{Channels, Level, clear_and_set, measurable};
use super::note::ThresholdNote;
use super::otsu::{dark_and_light, otsu};
use super::polarity::is_background;
use super::settings::Polarity;
use crate::{Bitmap, Error};

/// A value is an outlier if its distance from the other values is over this many times their range.
/// No 8-bit value can be one.
const OUTLIER_DISTANCE: f64 = 1000.0;

/// Ink differs from its paper by at least this share of the light class's mean tone. Tuned: a lower
/// value misses blank pages, and a higher one warns of faint drawings.
const FAINTEST_INK: f64 = 0.03;

/// An image with fewer pixels is too small to be tested for noise, or for the share of its object.
const FEWEST_PIXELS: usize = 400;

/// An image is noise if the number of unlike neighbours is within this share of what chance would
/// give. Tuned: a lower value misses noise, and a higher one takes fine, dense strokes for noise.
const LEAST_COHERENCE: f64 = 0.1;

// The limits from here on are tuned. They say when the background holds a "lost" class beside its
// main one. Looser limits report soft edges and uneven light, and stricter ones miss a second ink.

/// The lost class lies more than this many of the main class's standard deviations away from it.
const CLASS_DISTANCE: f64 = 6.0;

/// The object lies less than this many times as far from the main class as the lost class does.
const CONTRAST_RATIO: f64 = 50.0;

/// The valley between two classes, as shares of the way from the main class to the lost one.
const VALLEY: Range<f64> = 0.3..0.6;

/// The lost class has over this many times as many pixels as the valley.
const PEAK_TO_VALLEY: f64 = 16.0;

/// The object has at most this many times as many pixels as the lost class.
const AREA_RATIO: f64 = 20.0;

/// A class is a fringe if it shares more sides than this with the object, for each of its pixels.
const FRINGE_CONTACT: f64 = 0.75;

/// The number of pixels in a range of tones, and their mean and standard deviation.
#[derive(Clone, Copy)]
struct Class {
    count: f64,
    mean: f64,
    deviation: f64,
}

impl Class {
    fn of(levels: &[Level]) -> Self {
        let sum = |term: &dyn Fn(f64) -> f64| {
            levels.iter().map(|level| level.count as f64 * term(level.value)).sum::<f64>()
        };
        let count = sum(&|_| 1.0);
        let mean = sum(&|value| value) / count;
        Self { count, mean, deviation: (sum(&|value| (value - mean).powi(2)) / count).sqrt() }
    }
}

/// Otsu's measure of how well a threshold divides: the share of the variance that lies between the
/// two classes. It is NaN if one class is empty.
pub fn separability(levels: &[Level], threshold: f64) -> f64 {
    let levels = measurable(levels);
    let (below, above) = dark_and_light(levels, threshold);
    let [dark, light, all] = [below, above, levels].map(Class::of);
    let gap = (light.mean - dark.mean) / (all.deviation * all.count);
    dark.count * light.count * gap * gap
}

/// Returns a warning if the two classes do not look like object and background. Otsu's method
/// divides any image, even a blank one.
pub fn false_split(
    levels: &[Level],
    threshold: f64,
    light: &Bitmap,
    within: Option<&Bitmap>,
) -> Option<ThresholdNote> {
    let levels = measurable(levels);
    if levels.len() < 3 {
        return None;
    }
    if let Some(outlier) = outlier(levels, threshold) {
        return Some(ThresholdNote::Outlier(outlier));
    }
    let (below, above) = dark_and_light(levels, threshold);
    let (dark, bright) = (Class::of(below), Class::of(above));
    if bright.mean - dark.mean < FAINTEST_INK * bright.mean {
        Some(ThresholdNote::NoContrast)
    } else if is_noise(light, within) {
        Some(ThresholdNote::Noise)
    } else {
        None
    }
}

/// Returns the lowest or highest value, if it is an outlier and the threshold sets only it apart.
fn outlier(levels: &[Level], threshold: f64) -> Option<f64> {
    let is_apart = |end: &Level, near: &Level, far: &Level| {
        let (end, near, far) = (end.value, near.value, far.value);
        let is_far = (end - near).abs() > OUTLIER_DISTANCE * (near - far).abs();
        (threshold == end.min(near) && is_far).then_some(end)
    };
    let [lowest, second, ..] = levels else { return None };
    let [.., last_but_one, highest] = levels else { return None };
    is_apart(lowest, second, highest).or_else(|| is_apart(highest, last_but_one, lowest))
}

/// Whether both tones are common, and a pixel says nothing of its neighbours.
fn is_noise(light: &Bitmap, within: Option<&Bitmap>) -> bool {
    let (width, height) = (light.width(), light.height());
    let mut set = 0;
    let mut unlike_below = 0;
    let mut unlike_east = 0;
    for y in 1..height {
        let mut region = within.map(|within| within.row(y - 1).zip(within.row(y)));
        for (above, word) in light.row(y - 1).zip(light.row(y)) {
            let (inside_above, inside) =
                region.as_mut().and_then(Iterator::next).unwrap_or((!0, !0));
            set += u64::from((word & inside).count_ones());
            unlike_below += u64::from(((above ^ word) & inside & inside_above).count_ones());
            unlike_east +=
                u64::from((((word ^ word >> 1) & inside & inside >> 1) << 1).count_ones());
        }
    }
    let area = within.map_or((width * (height - 1)) as f64, |within| within.count() as f64);
    let share = set as f64 / area;
    let is_by_chance = |unlike: u64| {
        (unlike as f64 / area / (2.0 * share * (1.0 - share)) - 1.0).abs() < LEAST_COHERENCE
    };
    width * height >= FEWEST_PIXELS
        && (0.2..0.8).contains(&share)
        && is_by_chance(unlike_below)
        && is_by_chance(unlike_east)
}

/// Whether an image of a few whole values is a camera's noise. In a map of labels, neighbours
/// are alike far more often than by chance.
pub fn are_noise(channels: &Channels, levels: &[Level]) -> bool {
    const ROWS_TO_SAMPLE: usize = 256;
    // The variety is the chance that two pixels differ. With less than this, one value holds over
    // four fifths of the image, and thin lines cannot be told from noise.
    const LEAST_VARIETY: f64 = 0.32;
    let (width, height) = channels.tones.size();
    let total: f64 = levels.iter().map(|level| level.count as f64).sum();
    let alike_by_chance: f64 =
        levels.iter().map(|level| (level.count as f64 / total).powi(2)).sum();
    if width * height < FEWEST_PIXELS || 1.0 - alike_by_chance < LEAST_VARIETY {
        return false;
    }
    let mut above = Vec::new();
    let mut row = Vec::new();
    let mut pairs = 0.0;
    let mut unlike = 0.0;
    for y in (1..height).step_by(height.div_ceil(ROWS_TO_SAMPLE)) {
        channels.copy_row_within(y - 1, &mut above);
        channels.copy_row_within(y, &mut row);
        for (a, b) in neighbours(&row, &above) {
            pairs += 1.0;
            unlike += f64::from(a != b);
        }
    }
    (unlike / pairs / (1.0 - alike_by_chance) - 1.0).abs() < LEAST_COHERENCE
}

/// Returns a note if the background seems to hold a third class, since Otsu's method knows only
/// two. Such a class is a peak of its own in the histogram, with a valley before it. Soft edges and
/// uneven light leave no valley.
pub fn lost_class(
    channels: &Channels,
    levels: &[Level],
    threshold: f64,
    polarity: Polarity,
) -> Option<ThresholdNote> {
    let (dark, light) = dark_and_light(measurable(levels), threshold);
    let (object, background) =
        if polarity == Polarity::Dark { (dark, light) } else { (light, dark) };
    if object.is_empty() || background.len() < 2 {
        return None;
    }
    let (low, high) = dark_and_light(background, otsu(background));
    let object = Class::of(object);
    let low = Class::of(low);
    let high = Class::of(high);
    let (main_class, lost) = if low.count > high.count { (low, high) } else { (high, low) };
    let distance = lost.mean - main_class.mean;
    let is_in_valley =
        |level: &&Level| VALLEY.contains(&((level.value - main_class.mean) / distance));
    let in_valley: u64 = background.iter().filter(is_in_valley).map(|level| level.count).sum();
    let stands_apart = distance.abs() > CLASS_DISTANCE * main_class.deviation
        && distance.abs() > (object.mean - main_class.mean).abs() / CONTRAST_RATIO
        && (in_valley as f64) < lost.count / PEAK_TO_VALLEY;
    let is_lost = |tone: f64| (tone - lost.mean).abs() < distance.abs() / 2.0;
    let is_object = |tone: f64| (tone > threshold) == (polarity == Polarity::Light);
    let is_a_class =
        || !is_a_fringe(channels, |tone| is_lost(tone) && !is_object(tone), is_object, lost.count);
    (stands_apart && lost.count >= object.count / AREA_RATIO && is_a_class()).then(|| {
        ThresholdNote::LostClass {
            pixels: lost.count as u64,
            tone: lost.mean,
            threshold: main_class.mean + distance / 2.0,
            decimals: decimals_to_show(distance),
        }
    })
}

/// Whether a class lies all along the object. The soft edge of a horizontal stroke does that: it
/// has one tone too, but it is not a class of its own.
fn is_a_fringe(
    channels: &Channels,
    is_in_class: impl Fn(f64) -> bool,
    is_object: impl Fn(f64) -> bool,
    count: f64,
) -> bool {
    let meet =
        |a: f64, b: f64| (is_in_class(a) && is_object(b)) || (is_object(a) && is_in_class(b));
    let mut above = Vec::new();
    let mut row = Vec::new();
    let mut shared_sides = 0;
    for y in 0..channels.tones.size().1 {
        channels.copy_row_within(y, &mut row);
        shared_sides += neighbours(&row, &above).filter(|&(a, b)| meet(a, b)).count();
        std::mem::swap(&mut above, &mut row);
    }
    shared_sides as f64 > FRINGE_CONTACT * count
}

/// The tones of each two pixels of the region that share a side, of which one lies in `row`.
fn neighbours<'a>(row: &'a [f64], above: &'a [f64]) -> impl Iterator<Item = (f64, f64)> {
    let pairs = row.iter().zip(&row[1..]).chain(row.iter().zip(above));
    pairs.map(|(&a, &b)| (a, b)).filter(|(a, b)| !a.is_nan() && !b.is_nan())
}

/// The number of decimals that show two significant digits of `scale`.
fn decimals_to_show(scale: f64) -> usize {
    (1.0 - scale.abs().log10().floor()).clamp(0.0, 40.0) as usize
}

/// Whether a shape has most of the area and of the edge, as a background has.
pub fn is_most_of_the_image(shape: &Bitmap, within: Option<&Bitmap>) -> Result<bool, Error> {
    let [rest, object] = clear_and_set(shape, within)?;
    let is_most = rest + object >= FEWEST_PIXELS as u64 && object > rest && rest > 0;
    Ok(is_most && is_background(shape, within)?)
}
