//! Otsu's method, and the two classes of tones that a threshold makes.

use super::image::{Level, measurable};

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
