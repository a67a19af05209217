//! How large a pixel is, in the unit that the user wants lengths in.

mod ground;
mod names;
mod voxel;

use anyhow::{Context, Result, ensure};
use thinning::{PixelShape, Scale};

use crate::decoded::{METRES_PER_INCH, Metadata, Resolution};
use crate::messages::Notes;
use ground::Ground;
pub use names::{GivenSize, LengthUnit};
pub use voxel::{voxel, warn_of_a_guessed_spacing};

pub struct Settings {
    pub unit: LengthUnit,
    pub pixel_size: Option<GivenSize>,
}

/// Finds the size of a pixel. A given size also goes into the metadata, and so into the outputs.
pub fn scale(
    metadata: &mut Metadata,
    size: (usize, usize),
    settings: &Settings,
    notes: &mut Notes,
) -> Result<Scale> {
    if let Some(given) = settings.pixel_size {
        ensure!(
            !given.has_depth() || metadata.slice_count() > 1,
            "--pixel-size has three sides, but the image is flat; give --volume, or a size such as 0.25um"
        );
        given.overrule(metadata);
    }
    let LengthUnit { name, metres: Some(metres) } = settings.unit else {
        return Ok(Scale::default());
    };
    let in_unit = move |PixelShape { across, down }| PixelShape {
        across: across / metres,
        down: down / metres,
    };
    let advice = || format!("--units {name} needs the size of a pixel; give --pixel-size");
    if let Some(pixel) = metadata.calibration {
        if metadata.has_two_units && settings.pixel_size.is_none() {
            notes.warn("its ImageJ description and its resolution tag name different units; took the description's, as ImageJ does; --pixel-size overrules it");
        }
        warn_of_a_guessed_unit(metadata, notes);
        return Ok(Scale::uniform(in_unit(PixelShape::new(pixel.across, pixel.down)), name));
    }
    // A map's resolution is only that of its print, so its georeferencing comes first.
    if let Some(geo) = metadata.geo.as_ref().filter(|geo| geo.has_a_place()) {
        let ground = Ground::under(geo, size).with_context(advice)?;
        return Ok(Scale::varying(move |point| in_unit(ground.at(point)), name));
    }
    let [x, y] = metadata.resolution.and_then(Resolution::per_metre).with_context(advice)?;
    warn_of_a_default_resolution(metadata, notes);
    Ok(Scale::uniform(in_unit(PixelShape::new(1.0 / x, 1.0 / y)), name))
}

pub fn warn_of_a_guessed_unit(metadata: &Metadata, notes: &mut Notes) {
    if metadata.space().is_some_and(|space| space.unit.is_none()) {
        notes.warn("it names no unit, so its spacing was taken for millimetres; --pixel-size overrules that");
    }
}

/// This is for results whose size comes from the resolution, if nothing else gives one.
pub fn warn_of_a_default_resolution(metadata: &Metadata, notes: &mut Notes) {
    let per_metre = metadata.resolution.and_then(Resolution::per_metre);
    if let Some(dpi) = per_metre.and_then(default_dpi).filter(|_| metadata.given_unit.is_none()) {
        notes.warn(format!("the size comes from a resolution of {dpi} dpi, which many programs write when they know none; give --pixel-size"));
    }
}

/// The resolution in dots per inch, if it is a default of macOS, Windows or Matplotlib.
fn default_dpi(per_metre: [f64; 2]) -> Option<f64> {
    // PNG and BMP store whole pixels per metre, which is up to 0.03 dpi off.
    let is_near =
        |dpi: f64| per_metre.iter().all(|value| (value * METRES_PER_INCH - dpi).abs() < 0.05);
    [72.0, 96.0, 100.0].into_iter().find(|&dpi| is_near(dpi))
}
