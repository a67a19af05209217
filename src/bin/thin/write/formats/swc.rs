//! SWC: a tree for each component, in micrometres.

use std::io::Write;

use anyhow::Result;

use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::decoded::{Metadata, Resolution};
use crate::messages::Notes;
use crate::space::tidy;
use crate::thinned::AnyPage;
use crate::units::{
    warn_of_a_default_resolution, warn_of_a_guessed_spacing, warn_of_a_guessed_unit,
};

pub const FORMAT: Definition = Definition {
    name: "swc",
    extensions: &["swc"],
    medium: Medium::Vectors,
    needs_shape: true,
    keeps_labels: true,
    georeferencing: Georeferencing::Lost,
    caveats: |_, _| {},
    encoding: Encoding::Graph(write),
};

const MICROMETRE: f64 = 1e-6;

fn write(out: &mut dyn Write, page: &AnyPage<'_>, _: &Settings, notes: &mut Notes) -> Result<()> {
    let metadata = &page.origin().metadata;
    match page {
        AnyPage::Flat(flat) => {
            let pixel = calibrated(metadata, notes).or_else(|| scanned(metadata, notes));
            note_no_size("pixel", pixel, notes);
            note_loops(flat.thinned.holes()?, page, notes);
            flat.thinned.write_swc(out, pixel)?;
        }
        AnyPage::Volume(volume) => {
            warn_of_a_guessed_spacing(metadata, notes);
            let pixel = calibrated(metadata, notes);
            note_no_size("voxel", pixel, notes);
            note_loops(volume.thinned.tunnels()?, page, notes);
            volume.thinned.write_swc(out, pixel.map(|[across, _]| across))?;
        }
    }
    Ok(())
}

/// The width and the height of a pixel in micrometres, by the file's calibration.
fn calibrated(metadata: &Metadata, notes: &mut Notes) -> Option<[f64; 2]> {
    let pixel = metadata.calibration?;
    warn_of_a_guessed_unit(metadata, notes);
    Some([pixel.across, pixel.down].map(|metres| tidy(metres / MICROMETRE)))
}

/// The same by its resolution. That of a map is only the size of its print.
fn scanned(metadata: &Metadata, notes: &mut Notes) -> Option<[f64; 2]> {
    let resolution = metadata.resolution.filter(|_| metadata.geo.is_none());
    let per_metre = resolution.and_then(Resolution::per_metre)?;
    warn_of_a_default_resolution(metadata, notes);
    Some(per_metre.map(|pixels| tidy(1.0 / (pixels * MICROMETRE))))
}

fn note_no_size(cell: &str, pixel: Option<[f64; 2]>, notes: &mut Notes) {
    if pixel.is_none() {
        notes.note(format!(
            "the size of a {cell} is not known, so the SWC is in {cell}s; --pixel-size gives micrometres"
        ));
    }
}

fn note_loops(loops: usize, page: &AnyPage<'_>, notes: &mut Notes) {
    let [place, places] = if page.is_rooted() {
        ["narrowest branch", "narrowest branches"]
    } else {
        ["thinnest place", "thinnest places"]
    };
    match loops {
        0 => {}
        1 => notes.note(format!("SWC holds only trees, so 1 loop was opened at its {place}")),
        _ => notes
            .note(format!("SWC holds only trees, so {loops} loops were opened at their {places}")),
    }
}
