//! VTK: the lines of a volume, in the space of its file.

use std::io::Write;

use anyhow::Result;
use thinning::VtkOptions;

use super::{Definition, Encoding, Georeferencing, Medium};
use crate::messages::Notes;
use crate::space::Frame;
use crate::thinned::VolumePage;
use crate::units::warn_of_a_guessed_spacing;

pub const FORMAT: Definition = Definition {
    name: "vtk",
    extensions: &["vtk"],
    medium: Medium::Vectors,
    needs_shape: true,
    keeps_labels: true,
    georeferencing: Georeferencing::Lost,
    caveats: |_, _| {},
    encoding: Encoding::Tubes(write),
};

fn write(out: &mut dyn Write, page: &VolumePage<'_>, notes: &mut Notes) -> Result<()> {
    warn_of_a_guessed_spacing(&page.origin.metadata, notes);
    let mut options = VtkOptions::default();
    if let Some(space) = page.origin.metadata.space() {
        space.warn_of_a_second_place(notes);
        options.is_ras = space.frame == Frame::Ras;
        // 3D Slicer knows only these two.
        let space =
            space.as_in_itk().in_frame(if options.is_ras { Frame::Ras } else { Frame::Lps });
        options.steps = space.steps;
        options.origin = space.origin;
    }
    Ok(page.thinned.write_vtk(out, &options)?)
}
