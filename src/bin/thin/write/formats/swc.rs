//! SWC: a tree for each component of a volume, in micrometres.

use std::io::Write;

use anyhow::Result;

use super::{Definition, Encoding, Georeferencing, Medium};
use crate::messages::Notes;
use crate::space::tidy;
use crate::thinned::VolumePage;
use crate::units::{warn_of_a_guessed_spacing, warn_of_a_guessed_unit};

pub const FORMAT: Definition = Definition {
    name: "swc",
    extensions: &["swc"],
    medium: Medium::Vectors,
    needs_shape: true,
    keeps_labels: true,
    georeferencing: Georeferencing::Lost,
    caveats: |_, _| {},
    encoding: Encoding::Tubes(write),
};

const MICROMETRE: f64 = 1e-6;

fn write(out: &mut dyn Write, page: &VolumePage<'_>, notes: &mut Notes) -> Result<()> {
    let metadata = &page.origin.metadata;
    let pixel = metadata.calibration;
    warn_of_a_guessed_spacing(metadata, notes);
    match pixel {
        Some(_) => warn_of_a_guessed_unit(metadata, notes),
        None => notes.note("the size of a voxel is not known, so the SWC is in voxels; --pixel-size gives micrometres"),
    }
    match page.thinned.tunnels()? {
        0 => {}
        1 => notes.note("SWC holds only trees, so 1 loop was opened at its thinnest place"),
        loops => notes.note(format!(
            "SWC holds only trees, so {loops} loops were opened at their thinnest places"
        )),
    }
    Ok(page.thinned.write_swc(out, pixel.map(|pixel| tidy(pixel.across / MICROMETRE)))?)
}
