//! How large a voxel is.

use anyhow::{Context, Result};

use super::names::are_alike;
use super::{LengthUnit, Settings, warn_of_a_guessed_unit};
use crate::messages::Notes;
use crate::picture::{Metadata, Resolution};
use crate::space::tidy;

/// Finds the sides of a voxel, and their unit if one was asked for. A given size also goes into the
/// metadata. `is_measured` tells whether the user will see any length.
pub fn voxel(
    metadata: &mut Metadata,
    settings: &Settings,
    is_measured: bool,
    notes: &mut Notes,
) -> Result<([f64; 3], Option<&'static str>)> {
    if let Some(given) = settings.pixel_size {
        given.for_volume(metadata, notes).overrule(metadata);
    }
    let by_resolution =
        || Some(metadata.resolution.and_then(Resolution::per_metre)?.map(f64::recip));
    let pixel = metadata.calibration.map(|pixel| [pixel.across, pixel.down]).or_else(by_resolution);
    let sides =
        pixel.zip(metadata.slice_spacing).map(|([across, down], deep)| [across, down, deep]);
    if is_measured && metadata.space().is_some_and(|space| space.is_sheared()) {
        notes.warn("its axes are not at right angles, but lengths are measured as if they were");
    }
    let LengthUnit { name, metres: Some(metres) } = settings.unit else {
        if is_measured && sides.is_some_and(|sides| !are_alike(sides)) {
            notes.note("its voxels are not cubes, so lengths count in their side along x; --units gives real lengths");
        }
        return Ok((sides.unwrap_or([1.0; 3]), None));
    };
    let lacking = if pixel.is_some() { "the spacing of the slices" } else { "the size of a voxel" };
    let sides = sides.with_context(|| {
        format!(
            "--units {name} needs {lacking}; give --pixel-size with three sides, as in 0.5x0.5x2um"
        )
    })?;
    warn_of_a_guessed_unit(metadata, notes);
    Ok((sides.map(|side| tidy(side / metres)), Some(name)))
}
