//! Global thresholds: one tone that divides dark from light in the whole image.

use std::str::FromStr;

use thinning::for_decoders::{Level, Split, measurable};

use crate::messages::Notes;

#[derive(Clone, Copy, PartialEq)]
pub enum Threshold {
    Auto,
    Lines,
    Otsu,
    Sauvola,
    NonZero,
    Fixed(f64),
}

impl FromStr for Threshold {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(match text.to_ascii_lowercase().as_str() {
            "auto" => Self::Auto,
            "lines" => Self::Lines,
            "otsu" => Self::Otsu,
            "sauvola" => Self::Sauvola,
            "nonzero" => Self::NonZero,
            number => match number.parse::<f64>() {
                Ok(value) if value.is_finite() => Self::Fixed(value),
                _ => return Err("expected auto, lines, otsu, sauvola, nonzero or a number"),
            },
        })
    }
}

impl Threshold {
    /// Finds the split for a histogram, whose values are the file's numbers plus `offset`. Sauvola's
    /// method gets Otsu's split here, which serves to find the polarity.
    pub(super) fn split(self, levels: &[Level], offset: f64, notes: &mut Notes) -> Split {
        match self {
            Self::NonZero => Split::NonZero,
            Self::Fixed(given) => {
                let value = value_of(given, levels, offset, notes);
                if let [Level { value: low, .. }, .., Level { value: high, .. }] = *levels
                    && !divides(value, levels)
                {
                    notes.warn(format!(
                        "--threshold {given} divides nothing: the values run from {low} to {high}"
                    ));
                }
                Split::Above(value)
            }
            _ => Split::Above(otsu(levels)),
        }
    }
}

/// The value that a threshold stands for. Scripts give stored numbers too, so a threshold that can
/// divide only those means them.
fn value_of(threshold: f64, levels: &[Level], offset: f64, notes: &mut Notes) -> f64 {
    let is_stored = threshold > highest_value(offset) || divides(threshold + offset, levels);
    if offset == 0.0 || divides(threshold, levels) || !is_stored {
        return threshold;
    }
    let value = threshold + offset;
    notes.note(format!(
        "--threshold {threshold} suits only the stored numbers, so it means those; ImageJ shows it as {value}"
    ));
    value
}

/// Whether there are values on both sides of a threshold.
fn divides(threshold: f64, levels: &[Level]) -> bool {
    matches!(levels, [low, .., high] if (low.value..high.value).contains(&threshold))
}

/// The highest value of 16-bit numbers to which `offset` is added.
pub fn highest_value(offset: f64) -> f64 {
    f64::from(u16::MAX) + offset
}

/// Otsu's method (1979): finds the split with the most variance between its two classes, and
/// returns its highest dark tone. If there is only one tone it returns 0, so that tone is dark if
/// it is 0 or less.
pub fn otsu(levels: &[Level]) -> f64 {
    let levels = measurable(levels);
    let moments = |level: &Level| (level.count as f64, level.count as f64 * level.value);
    let (count, sum) = levels.iter().map(moments).fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
    let mut dark_count = 0.0;
    let mut dark_sum = 0.0;
    let mut best = -1.0;
    let mut threshold = 0.0;
    for level in &levels[..levels.len().saturating_sub(1)] {
        dark_count += moments(level).0;
        dark_sum += moments(level).1;
        let gap = (sum - dark_sum) / (count - dark_count) - dark_sum / dark_count;
        let variance = dark_count * (count - dark_count) * gap * gap;
        if variance > best {
            best = variance;
            threshold = level.value;
        }
    }
    threshold
}

pub fn dark_and_light(levels: &[Level], threshold: f64) -> (&[Level], &[Level]) {
    levels.split_at(levels.partition_point(|level| level.value <= threshold))
}

/// The value midway between the highest dark tone and the lowest light one.
pub fn middle_of_gap(levels: &[Level], threshold: f64) -> f64 {
    match dark_and_light(levels, threshold) {
        ([.., dark], [light, ..]) => dark.value.midpoint(light.value),
        _ => threshold,
    }
}
