//! Reads the labels of a volume.

use anyhow::{Context, Result, ensure};
use thinning::{VolumeLabels, memory};

use super::Slices;
use crate::binarize::labels::{Speckle, scan};
use crate::binarize::{Labelling, Selection};

/// If there is a `selection`, only the labels in it are kept.
pub fn read(
    slices: &mut Slices<'_>,
    selection: Option<&Selection>,
) -> Result<(VolumeLabels, Labelling)> {
    let depth = slices.depth();
    let mut found: Option<(VolumeLabels, Labelling)> = None;
    let mut speckle = Speckle::default();
    let runs_in = |content, orientation| {
        let add = |(_, runs): &mut (_, Vec<_>), label, y, columns| {
            memory::push(runs, (label, y, columns))
        };
        scan(content, selection, orientation, |size| (size, Vec::new()), add)
    };
    slices.for_each(
        &Vec::from_iter(0..depth),
        runs_in,
        |z, (((width, height), runs), own, counts)| {
            let (labels, labelling) = found
                .get_or_insert_with(|| (VolumeLabels::new([width, height, depth]), own.clone()));
            ensure!(
                (own.ground, own.number) == (labelling.ground, labelling.number),
                "slice {} stores its labels or its background otherwise than the first",
                z + 1
            );
            labelling.depth = labelling.depth.max(own.depth);
            for (label, y, columns) in runs {
                labels.try_add(label, z, y, columns)?;
            }
            speckle.pixels += counts.pixels;
            speckle.strays += counts.strays;
            Ok(())
        },
    )?;
    let (labels, labelling) = found.context("the volume has no slices")?;
    speckle.ensure_labels(labels.values().len(), selection)?;
    Ok((labels, labelling))
}
