//! Global thresholds: one tone that divides dark from light in the whole image.

use super::image::{Level, Split};
use super::note::ThresholdNote;
use super::otsu::otsu;
use super::settings::{Threshold, Thresholding};

impl Thresholding {
    /// Finds the split for a histogram. Sauvola's method gets Otsu's split here, which serves to find
    /// the polarity.
    pub(super) fn split(&self, levels: &[Level], notes: &mut Vec<ThresholdNote>) -> Split {
        match self.threshold {
            Threshold::NonZero => Split::NonZero,
            Threshold::Fixed(given) => {
                let value = value_of(given, levels, self.offset, notes);
                if let [low, .., high] = levels
                    && !divides(value, levels)
                {
                    let range = [low.value, high.value];
                    notes.push(ThresholdNote::DividesNothing { given, range });
                }
                Split::Above(value)
            }
            _ => Split::Above(otsu(levels)),
        }
    }
}

/// The value that a threshold stands for. Scripts give stored numbers too, so a threshold that can
/// divide only those means them.
fn value_of(threshold: f64, levels: &[Level], offset: f64, notes: &mut Vec<ThresholdNote>) -> f64 {
    let is_stored = threshold > highest_value(offset) || divides(threshold + offset, levels);
    if offset == 0.0 || divides(threshold, levels) || !is_stored {
        return threshold;
    }
    let value = threshold + offset;
    notes.push(ThresholdNote::MeansAStoredNumber { given: threshold, value });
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
