//! Turns slices into a volume, with one threshold and one polarity for all of them.

mod labels;
mod mask;
mod slices;

use std::sync::Arc;

use anyhow::Result;
use thinning::VolumeInput;

use super::{Origin, Settings, Threshold};
use crate::messages::{Notes, only_for_flat_images};
pub use labels::read as read_labels;
pub use mask::not_zero;
pub use slices::Slices;

pub fn binarize(
    mut slices: Slices<'_>,
    settings: &Settings,
    notes: &mut Notes,
) -> Result<(VolumeInput, Origin)> {
    let (input, polarity, threshold, labelling) = match settings.threshold {
        Threshold::Lines => return Err(only_for_flat_images("threshold lines")),
        Threshold::Sauvola => return Err(only_for_flat_images("threshold sauvola")),
        _ if settings.labels => {
            let (labels, labelling) = labels::read(&mut slices, settings.object.as_ref())?;
            let polarity = settings.foreground.or_light();
            (labels.into(), polarity, None, Some(Arc::new(labelling)))
        }
        _ => {
            let mask = mask::read(&mut slices, settings, notes)?;
            (mask.voxels.into(), mask.polarity, settings.shown_threshold(mask.threshold), None)
        }
    };
    let (size, metadata) = slices.finish(notes);
    Ok((input, Origin { size, polarity, threshold, labelling, metadata }))
}
