//! SVG, which the library writes, at the size that the input's resolution gives.

use std::io::Write;

use anyhow::Result;
use thinning::SvgOptions;

use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::binarize::Origin;
use crate::messages::Notes;
use crate::thinned::{AnyPage, FlatPage};
use crate::units::warn_of_a_default_resolution;

pub const FORMAT: Definition = Definition {
    name: "svg",
    extensions: &["svg"],
    medium: Medium::Vectors,
    needs_shape: false,
    keeps_labels: true,
    georeferencing: Georeferencing::Lost,
    caveats,
    encoding: Encoding::OnePage(write),
};

/// The smallest side that is given its true size, in millimetres. Renderers refuse a drawing that
/// is much smaller, or show nothing.
const SMALLEST_SIDE: f64 = 0.001;

fn millimetres(origin: &Origin) -> Option<[f64; 2]> {
    // A tiny side gets two more decimals, so that rounding never changes it by as much as 1%.
    let rounded = |metres: f64| {
        if metres < 1e-5 { (metres * 1e9).round() / 1e6 } else { (metres * 1e7).round() / 1e4 }
    };
    Some(origin.metres()?.map(rounded))
}

fn is_too_small([width, height]: [f64; 2]) -> bool {
    width.min(height) < SMALLEST_SIDE
}

fn caveats(page: &AnyPage<'_>, notes: &mut Notes) {
    warn_of_a_default_resolution(&page.origin().metadata, notes);
    if millimetres(page.origin()).is_some_and(is_too_small) {
        notes.note(
            "the image is too small to show at its true size, so the SVG's size is in pixels",
        );
    }
}

fn write(out: &mut dyn Write, page: &FlatPage<'_>, settings: &Settings) -> Result<()> {
    let mut options = SvgOptions::default();
    options.simplify = settings.simplify;
    options.millimetres = millimetres(&page.origin).filter(|&size| !is_too_small(size));
    Ok(page.thinned.write_svg(out, &options)?)
}
