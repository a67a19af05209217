//! Says how a skeleton differs from its golden image.

use anyhow::Result;
use thinning::{Bitmap, Labels};

use super::golden::Expected;
use super::verdict::Deviation;

pub struct Difference {
    pub deviation: Option<Deviation>,
    pub message: String,
}

/// What is drawn of a difference. A volume is seen from three sides.
pub struct Views {
    pub skeleton: Bitmap,
    pub golden: Bitmap,
    /// The changes that cannot be told from those two alone.
    pub changed: Option<Bitmap>,
}

/// Compares a skeleton with its golden image. If the golden has the opposite polarity, it is
/// inverted in place, so that the remaining differences can be described.
pub fn between(skeleton: &Bitmap, expected: &mut Expected) -> Result<Difference> {
    let golden = &mut expected.pixels;
    let size = |bitmap: &Bitmap| format!("{}x{}", bitmap.width(), bitmap.height());
    if size(skeleton) != size(golden) {
        let message =
            format!("the size is {}, but the golden's is {}", size(skeleton), size(golden));
        return Ok(Difference { deviation: None, message });
    }
    let mut faults = Vec::new();
    let mut least_distance = 0.0;
    let area = skeleton.width() as u64 * skeleton.height() as u64;
    // If over three quarters of the pixels differ, the polarity is taken to be the cause.
    if 4 * skeleton.combined(golden, |a, b| a ^ b)?.count() > 3 * area {
        faults.push("the polarity differs (dark and light are swapped)".to_string());
        golden.invert();
        least_distance = f64::INFINITY;
    }
    let missing = golden.combined(skeleton, |a, b| a & !b)?;
    let extra = skeleton.combined(golden, |a, b| a & !b)?;
    let farthest =
        |pixels: &Bitmap, from: &Bitmap| Labels::of(pixels).farthest_from(&Labels::of(from));
    let distance = expected.labels.as_ref().map_or_else(
        || farthest(&missing, skeleton).max(farthest(&extra, golden)),
        |labels| labels.distance,
    );
    let deviation = Deviation::new(missing.count(), extra.count(), distance.max(least_distance));
    if let Some(place) = place_of(&missing.combined(&extra, |a, b| a | b)?) {
        faults.push(counted(deviation, "pixel", &place));
    }
    if let Some(labels) = &expected.labels
        && let Some(place) = place_of(&labels.changed)
    {
        faults.push(format!("{} with another label, {place}", labels.changed.count()));
    }
    faults.push(tolerance_advice(deviation));
    Ok(Difference { deviation: Some(deviation), message: faults.join("; ") })
}

/// Says how many pixels or voxels differ. `noun` is the word for one of them.
pub fn counted(Deviation { missing, extra, .. }: Deviation, noun: &str, place: &str) -> String {
    let plural = if missing == 1 { "" } else { "s" };
    format!("{missing} {noun}{plural} missing and {extra} extra, {place}")
}

pub fn tolerance_advice(Deviation { distance, .. }: Deviation) -> String {
    if distance.is_finite() {
        format!("--tolerance {distance} would pass")
    } else {
        "no tolerance would pass".into()
    }
}

/// Describes the bounding box of the changed pixels. Returns `None` if there are none.
fn place_of(changed: &Bitmap) -> Option<String> {
    let mut pixels = changed.pixels();
    let (mut left, top) = pixels.next()?;
    let (mut right, mut bottom) = (left, top);
    for (x, y) in pixels {
        left = left.min(x);
        right = right.max(x);
        bottom = y;
    }
    if (left, top) == (right, bottom) {
        Some(format!("at ({left}, {top})"))
    } else {
        Some(format!("between ({left}, {top}) and ({right}, {bottom})"))
    }
}
