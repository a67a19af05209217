//! How large a voxel is.

use anyhow::{Result, bail};

use super::{LengthUnit, Settings, warn_of_a_guessed_unit};
use crate::decoded::{Metadata, Resolution, are_alike};
use crate::messages::Notes;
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
    if is_measured && let Some(space) = metadata.space() {
        space.warn_of_a_second_place(notes);
        if space.is_sheared() {
            notes
                .warn("its axes are not at right angles, but lengths are measured as if they were");
        }
    }
    // A given size also sets the unit, which then matters only if something is measured.
    let needs_a_unit = is_measured || settings.pixel_size.is_none();
    match (settings.unit, sides) {
        (LengthUnit { name, metres: Some(metres) }, Some(sides)) => {
            warn_of_a_guessed_unit(metadata, notes);
            Ok((sides.map(|side| tidy(side / metres)), Some(name)))
        }
        (LengthUnit { name, metres: Some(_) }, None) if needs_a_unit => {
            let lacking =
                if pixel.is_some() { "the spacing of the slices" } else { "the size of a voxel" };
            bail!(
                "lengths in {name} need {lacking}; give --pixel-size with three sides, as in 0.5x0.5x2um"
            )
        }
        _ => {
            if is_measured {
                warn_of_a_guessed_spacing(metadata, notes);
            }
            if is_measured && sides.is_some_and(|sides| !are_alike(sides)) {
                notes.note("its voxels are not cubes, so lengths count in their side along x; --units gives real lengths");
            }
            if is_measured && metadata.voxel_shape.is_some() {
                notes.note("its voxels are not cubes, so lengths count in their side along x; --pixel-size gives real lengths");
            }
            let guessed =
                metadata.calibration.map(|pixel| [pixel.across, pixel.down, pixel.across]);
            Ok((sides.or(metadata.voxel_shape).or(guessed).unwrap_or([1.0; 3]), None))
        }
    }
}

pub fn warn_of_a_guessed_spacing(metadata: &Metadata, notes: &mut Notes) {
    if metadata.calibration.is_some() && metadata.slice_spacing.is_none() {
        notes.warn("the spacing between slices is not known, so the lines rest on a guess; give --pixel-size with three sides");
    }
}
