//! SWC: a tree for each component, in micrometres.

use std::io::Write;

use anyhow::Result;
use thinning::{Extras, Source, Table};

use super::{Definition, Encoding, Georeferencing, Medium, Settings};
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
    caveats,
    encoding: Encoding::Graph(write),
};

const MICROMETRE: f64 = 1e-6;

fn write(out: &mut dyn Write, page: &AnyPage<'_>, _: &Settings) -> Result<()> {
    let pixel = micrometres(page);
    Ok(match page {
        AnyPage::Flat(page) => page.thinned.write_swc(out, pixel),
        AnyPage::Volume(page) => page.thinned.write_swc(out, pixel.map(|[across, _]| across)),
    }?)
}

/// The width and the height of a pixel, by the file's calibration or else by a scan's resolution.
fn micrometres(page: &AnyPage<'_>) -> Option<[f64; 2]> {
    let metadata = &page.origin().metadata;
    // A map's resolution is only that of its print.
    let is_a_scan = matches!(page, AnyPage::Flat(_)) && metadata.geo.is_none();
    let metres = match metadata.calibration {
        Some(pixel) => [pixel.across, pixel.down],
        None if is_a_scan => metadata.resolution?.per_metre()?.map(f64::recip),
        None => return None,
    };
    Some(metres.map(|side| tidy(side / MICROMETRE)))
}

fn caveats(page: &AnyPage<'_>, notes: &mut Notes) {
    let metadata = &page.origin().metadata;
    let (cell, loops) = match page {
        AnyPage::Flat(page) => ("pixel", page.thinned.holes()),
        AnyPage::Volume(page) => {
            warn_of_a_guessed_spacing(metadata, notes);
            ("voxel", page.thinned.tunnels())
        }
    };
    if metadata.calibration.is_some() {
        warn_of_a_guessed_unit(metadata, notes);
    } else if micrometres(page).is_some() {
        warn_of_a_default_resolution(metadata, notes);
    } else {
        notes.note(format!(
            "the size of a {cell} is not known, so the SWC is in {cell}s; --pixel-size gives micrometres"
        ));
    }
    // If the lines cannot be traced, writing them reports that.
    note_loops(loops.unwrap_or(0), page, notes);
    if page.is_rooted() && is_in_pieces(page) {
        notes.note("an object is in pieces, and each is a tree, but neuron tools expect one; --min-size drops small pieces");
    }
}

fn is_in_pieces(page: &AnyPage<'_>) -> bool {
    let extras = Extras::default();
    let stats = Table::Stats.try_filled(extras, |visit| {
        page.for_each_row(Table::Stats, extras, Source::default(), visit)
    });
    let mut components = stats.into_iter().flatten().filter(|column| column.name == "components");
    components.any(|column| column.cells.iter().any(|count| count.number() > Some(1.0)))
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
