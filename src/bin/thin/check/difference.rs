//! Says how a skeleton differs from its golden image.

use std::array::from_fn;

use anyhow::Result;
use thinning::{Bitmap, Labels};

use super::golden::Expected;
use super::verdict::{Deviation, ensure_room_to_compare};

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
    ensure_room_to_compare(skeleton.count() + golden.count())?;
    let farthest =
        |pixels: &Bitmap, from: &Bitmap| Labels::of(pixels).farthest_from(&Labels::of(from));
    let distance = expected.labels.as_ref().map_or_else(
        || farthest(&missing, skeleton).max(farthest(&extra, golden)),
        |labels| labels.distance,
    );
    let deviation = Deviation::new(missing.count(), extra.count(), distance.max(least_distance));
    let changed = missing.combined(&extra, |a, b| a | b)?;
    let relabelled = expected.labels.iter().flat_map(|labels| labels.changed.pixels());
    let message =
        described(deviation, changed.pixels().map(<[_; 2]>::from), relabelled.map(From::from));
    faults.push(message);
    Ok(Difference { deviation: Some(deviation), message: faults.join("; ") })
}

/// Says how many pixels or voxels differ, where they lie, and which tolerance would pass. The
/// `changed` ones are missing or extra.
pub fn described<const AXES: usize>(
    Deviation { missing, extra, distance }: Deviation,
    changed: impl Iterator<Item = [usize; AXES]>,
    relabelled: impl Iterator<Item = [usize; AXES]>,
) -> String {
    let mut faults = Vec::new();
    if let Some((_, place)) = count_and_place(changed) {
        let noun = if AXES == 2 { "pixel" } else { "voxel" };
        let plural = if missing == 1 { "" } else { "s" };
        faults.push(format!("{missing} {noun}{plural} missing and {extra} extra, {place}"));
    }
    if let Some((count, place)) = count_and_place(relabelled) {
        faults.push(format!("{count} with another label, {place}"));
    }
    if distance.is_finite() {
        faults.push(format!("--tolerance {distance} would pass"));
    } else {
        faults.push("no tolerance would pass".into());
    }
    faults.join("; ")
}

/// Counts some places, and describes their bounding box. Returns `None` if there are none.
fn count_and_place<const AXES: usize>(
    mut places: impl Iterator<Item = [usize; AXES]>,
) -> Option<(u64, String)> {
    let mut low = places.next()?;
    let mut high = low;
    let mut count = 1;
    for place in places {
        low = from_fn(|axis| low[axis].min(place[axis]));
        high = from_fn(|axis| high[axis].max(place[axis]));
        count += 1;
    }
    let [low, high] = [low, high].map(|corner| corner.map(|at| at.to_string()).join(", "));
    let place =
        if low == high { format!("at ({low})") } else { format!("between ({low}) and ({high})") };
    Some((count, place))
}
