//! Recognises maps of labels, in which every value but 0 is object and no threshold is right.

use std::borrow::Cow;

use super::diagnostics;
use super::image::{Channels, Level};
use super::note::ThresholdNote;
use crate::Bitmap;

/// The highest value in an image that is taken for a map of labels. Tuned: a lower value lets a
/// threshold cut such maps in two, and a higher one takes dim grey images for them.
const HIGHEST_LABEL: f64 = 32.0;

/// Returns the levels with the hidden zeros put back. A map's zeros are often declared as no data,
/// but they are still its background.
pub fn with_hidden_zeros<'a>(
    channels: &Channels,
    visible: Option<&Bitmap>,
    levels: &'a [Level],
) -> Cow<'a, [Level]> {
    match (visible, levels) {
        (Some(visible), [lowest, ..])
            if channels.no_data == Some(0.0)
                && lowest.value > 0.0
                && let count @ 1.. = channels.area() - visible.count() =>
        {
            [&[Level { value: 0.0, count }], levels].concat().into()
        }
        _ => levels.into(),
    }
}

/// Whether the values are a few small integers that start at 0. If so, it leaves a note. In an
/// image of few bits such values may be plain greys, so there 0 must also be the commonest value.
pub fn look_like_labels(
    channels: &Channels,
    levels: &[Level],
    notes: &mut Vec<ThresholdNote>,
) -> bool {
    let full_scale = channels.full_scale;
    let &[Level { value: 0.0, .. }, _, .., Level { value: highest, .. }] = levels else {
        return false;
    };
    let are_labels = are_small(levels)
        && (highest < full_scale / 4.0 || full_scale == 1.0 || zero_is_commonest(levels))
        && !diagnostics::are_noise(channels, levels);
    if are_labels {
        notes.push(ThresholdNote::LooksLikeLabels(highest));
    }
    are_labels
}

/// Whether there is at most one value besides 0.
pub fn are_a_mask(levels: &[Level]) -> bool {
    levels.iter().filter(|level| level.value != 0.0).count() <= 1
}

pub fn are_small(levels: &[Level]) -> bool {
    are_whole(levels) && levels.iter().all(|level| (0.0..=HIGHEST_LABEL).contains(&level.value))
}

/// Whether the values are a few whole numbers, of any size.
pub fn could_be_classes(levels: &[Level]) -> bool {
    are_whole(levels) && levels.len() <= HIGHEST_LABEL as usize
}

fn are_whole(levels: &[Level]) -> bool {
    levels.iter().all(|level| level.value.fract() == 0.0)
}

fn zero_is_commonest(levels: &[Level]) -> bool {
    levels[0].value == 0.0 && levels.iter().all(|level| level.count <= levels[0].count)
}

/// Returns a note if the threshold seems to have cut a map of many labels in two, as Otsu's
/// method does. A pixel of a low label has the same value as its neighbours, unlike a pixel of a
/// soft edge or of a noisy background.
pub fn lost_labels(channels: &Channels, levels: &[Level], threshold: f64) -> Option<ThresholdNote> {
    if threshold <= 0.0 || levels.len() < 3 || !zero_is_commonest(levels) {
        return None;
    }
    let mut above = Vec::new();
    let mut row = Vec::new();
    let mut low = 0_u64;
    let mut alike = 0_u64;
    let mut unlike = 0_u64;
    for y in 0..channels.tones.size().1 {
        channels.copy_row_within(y, &mut row);
        for (x, &value) in row.iter().enumerate().filter(|&(_, &v)| v > 0.0 && v <= threshold) {
            low += 1;
            for &other in row.get(x + 1).into_iter().chain(above.get(x)) {
                alike += u64::from(other == value);
                unlike += u64::from(other != value && other != 0.0 && !other.is_nan());
            }
        }
        std::mem::swap(&mut above, &mut row);
    }
    (2 * alike > low && alike > 4 * unlike).then_some(ThresholdNote::LostLabels(threshold))
}
