//! One tone that divides dark from light.

use std::str::FromStr;

use crate::notes::Notes;
use crate::picture::{Level, Split, Tones};

/// The highest value in an image that is taken for a map of labels.
const HIGHEST_LABEL: f64 = 32.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Threshold {
    Auto,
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
            "otsu" => Self::Otsu,
            "sauvola" => Self::Sauvola,
            "nonzero" => Self::NonZero,
            number => match number.parse::<f64>() {
                Ok(value) if value.is_finite() => Self::Fixed(value),
                _ => return Err("expected auto, otsu, sauvola, nonzero or a number"),
            },
        })
    }
}

impl Threshold {
    /// Sauvola's method gets Otsu's split here, which serves to find the polarity.
    pub(super) fn split(self, levels: &[Level], full_scale: f64, notes: &mut Notes) -> Split {
        match (self, levels) {
            (Self::NonZero, _) => Split::NonZero,
            (Self::Fixed(value), [low, .., high]) if !(low.value..high.value).contains(&value) => {
                let (low, high) = (low.value, high.value);
                notes.warn(format!(
                    "--threshold {value} divides nothing: the values run from {low} to {high}"
                ));
                Split::Above(value)
            }
            (Self::Fixed(value), _) => Split::Above(value),
            (Self::Auto, [_, _, .., high]) if are_labels(levels, full_scale) => {
                notes.note(format!(
                    "the values 0 to {} look like labels, so 0 is dark and all others are light; \
                     --threshold chooses otherwise",
                    high.value
                ));
                Split::NonZero
            }
            _ => Split::Above(otsu(levels)),
        }
    }
}

/// A few small integers from 0. In an image of few bits they may be plain greys instead, so there
/// 0 must also be the commonest.
fn are_labels(levels: &[Level], full_scale: f64) -> bool {
    let highest = levels[levels.len() - 1].value;
    levels[0].value == 0.0
        && highest <= HIGHEST_LABEL
        && levels.iter().all(|level| level.value.fract() == 0.0)
        && (highest < full_scale / 4.0 || full_scale == 1.0 || zero_is_commonest(levels))
}

fn zero_is_commonest(levels: &[Level]) -> bool {
    levels[0].value == 0.0 && levels.iter().all(|level| level.count <= levels[0].count)
}

/// The highest dark tone of the split with the most variance between its two classes (Otsu, 1979).
/// A single tone is dark if it is 0 or less.
pub fn otsu(levels: &[Level]) -> f64 {
    let moments = |level: &Level| (level.count as f64, level.count as f64 * level.value);
    let (count, sum) = levels.iter().map(moments).fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
    let (mut dark_count, mut dark_sum) = (0.0, 0.0);
    let (mut best, mut threshold) = (-1.0, 0.0);
    for level in &levels[..levels.len().saturating_sub(1)] {
        dark_count += moments(level).0;
        dark_sum += moments(level).1;
        let gap = (sum - dark_sum) / (count - dark_count) - dark_sum / dark_count;
        let variance = dark_count * (count - dark_count) * gap * gap;
        if variance > best {
            (best, threshold) = (variance, level.value);
        }
    }
    threshold
}

/// Otsu's method drops the low numbers from a map of many labels. Such pixels give themselves away
/// by lying in flat patches, which a soft edge or a noisy ground does not.
pub fn note_lost_labels(
    tones: &dyn Tones,
    height: usize,
    levels: &[Level],
    split: Split,
    notes: &mut Notes,
) {
    let Split::Above(threshold) = split else { return };
    if threshold <= 0.0 || levels.len() < 3 || !zero_is_commonest(levels) {
        return;
    }
    let (mut above, mut row) = (Vec::new(), Vec::new());
    let (mut dropped, mut flat) = (0_u64, 0_u64);
    for y in 0..height {
        tones.copy_row(y, &mut row);
        for (x, &value) in row.iter().enumerate().filter(|&(_, &v)| v > 0.0 && v <= threshold) {
            dropped += 1;
            flat += u64::from(row.get(x + 1) == Some(&value) && above.get(x) == Some(&value));
        }
        std::mem::swap(&mut above, &mut row);
    }
    if 2 * flat > dropped {
        notes.note(format!(
            "flat areas with values up to {threshold} count as background; \
             if they are labels, use --threshold nonzero"
        ));
    }
}
