//! Compares the skeleton of a volume with its golden.

use anyhow::Result;
use thinning::{Volume, VolumeLabels};

use super::difference::{Difference, Views, described};
use super::golden::ExpectedVolume;
use super::verdict::{Deviation, ensure_room_to_compare};
use crate::paint::Projections;
use crate::thinned::{LabelRows, VolumePage};

/// Returns how the two differ, with pictures of it, or `None` if they do not.
pub fn compare(
    page: &VolumePage<'_>,
    expected: ExpectedVolume,
) -> Result<Option<(Difference, Views)>> {
    let skeleton = page.thinned.skeleton()?;
    let (ours, theirs) = match expected {
        ExpectedVolume::Mask(golden) if golden == *skeleton => return Ok(None),
        ExpectedVolume::Mask(golden) => {
            ensure_room_to_compare(skeleton.count() + golden.count())?;
            (VolumeLabels::of(skeleton), VolumeLabels::of(&golden))
        }
        ExpectedVolume::Labels(labels) => (labels_of(page)?, labels),
    };
    let golden = &theirs.mask()?;
    let show = |volume: &Volume| Projections::new(volume.size(), page.voxel).of(volume);
    if skeleton.size() != golden.size() {
        let size = |volume: &Volume| volume.size().map(|side| side.to_string()).join("x");
        let message =
            format!("the size is {}, but the golden's is {}", size(skeleton), size(golden));
        let views = Views { skeleton: show(skeleton)?, golden: show(golden)?, changed: None };
        return Ok(Some((Difference { deviation: None, message }, views)));
    }
    let distance = ours.farthest_from(&theirs).max(theirs.farthest_from(&ours));
    if distance == 0.0 {
        return Ok(None);
    }
    let missing = combined(golden, skeleton, |a, b| a & !b)?;
    let extra = combined(skeleton, golden, |a, b| a & !b)?;
    let changed = combined(&missing, &extra, |a, b| a | b)?;
    let deviation = Deviation::new(missing.count(), extra.count(), distance);
    let relabelled = ours.relabelled_in(&theirs)?;
    let message = described(deviation, changed.voxels(), relabelled.voxels());
    let changed = combined(&changed, &relabelled, |a, b| a | b)?;
    // A change must not be hidden by unchanged voxels that lie in front of it.
    let extra = show(&extra)?;
    let only_missing = show(&missing)?.combined(&extra, |a, b| a & !b)?;
    let views = Views {
        skeleton: show(skeleton)?.combined(&only_missing, |a, b| a & !b)?,
        golden: show(golden)?.combined(&extra, |a, b| a & !b)?,
        changed: Some(show(&changed)?),
    };
    Ok(Some((Difference { deviation: Some(deviation), message }, views)))
}

/// The labels as they are written, where a later one covers an earlier one.
fn labels_of(page: &VolumePage<'_>) -> Result<VolumeLabels> {
    let mut labels = VolumeLabels::new(page.thinned.size());
    let slices = LabelRows::of_slices(page)?;
    ensure_room_to_compare(page.thinned.skeleton()?.count())?;
    for (z, slice) in slices.into_iter().flatten().enumerate() {
        slice.for_each_run(|label, y, columns| labels.add(label, z, y, columns));
    }
    Ok(labels)
}

fn combined(a: &Volume, b: &Volume, operation: fn(u64, u64) -> u64) -> Result<Volume> {
    let slices = a.slices().iter().zip(b.slices()).map(|(a, b)| a.combined(b, operation));
    Ok(Volume::from_slices(slices.collect::<Result<_, _>>()?))
}
