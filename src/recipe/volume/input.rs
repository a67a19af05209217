//! What a recipe for volumes is run on.

use crate::support::debug_with;
use crate::{Error, Note, Volume, VolumeLabels, VolumeMask};

/// What [`Recipe::run_on_volume`](crate::Recipe::run_on_volume) runs on: a mask or labels, and the
/// size of a voxel. Make it with `from`, out of a [`VolumeMask`], a [`Volume`] or
/// [`VolumeLabels`].
pub struct VolumeInput {
    pub(super) objects: Objects,
    pub(super) notes: Vec<Note>,
    /// The lengths of a voxel's sides along x, y and z, each above 0. The default is a cube of 1.
    pub voxel: [f64; 3],
    /// The name of the unit of `voxel`, in which lengths are then given. Without it they are in
    /// multiples of a voxel's side along x.
    pub unit: Option<&'static str>,
    /// The region to work in, as [for a flat image](crate::Input::within).
    pub within: Option<Volume>,
}

debug_with!(VolumeInput { voxel, unit, notes });

pub(super) enum Objects {
    Mask(Volume),
    Labels(VolumeLabels),
}

impl VolumeInput {
    fn new(objects: Objects) -> Self {
        Self { objects, notes: Vec::new(), voxel: [1.0; 3], unit: None, within: None }
    }

    pub(super) fn ensure_a_usable_region(&self) -> Result<(), Error> {
        match &self.within {
            Some(region) if region.size() != self.size() => Err(Error::RegionOfAnotherSize),
            Some(region) if region.is_blank() => Err(Error::EmptyRegion),
            _ => Ok(()),
        }
    }

    pub(super) fn size(&self) -> [usize; 3] {
        match &self.objects {
            Objects::Mask(mask) => mask.size(),
            Objects::Labels(labels) => labels.size(),
        }
    }
}

impl From<Volume> for VolumeInput {
    fn from(mask: Volume) -> Self {
        Self::new(Objects::Mask(mask))
    }
}

impl From<VolumeMask> for VolumeInput {
    fn from(mask: VolumeMask) -> Self {
        let notes = mask.notes.into_iter().map(Note::Threshold).collect();
        Self { notes, within: mask.within, ..Self::from(mask.shape) }
    }
}

impl From<VolumeLabels> for VolumeInput {
    fn from(labels: VolumeLabels) -> Self {
        Self::new(Objects::Labels(labels))
    }
}
