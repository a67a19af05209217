//! DXF, which the library writes, in millimetres if the input's resolution gives a size.

use std::io::Write;

use anyhow::Result;
use thinning::SvgOptions;

use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::messages::Notes;
use crate::thinned::{AnyPage, FlatPage};
use crate::units::warn_of_a_default_resolution;

pub const FORMAT: Definition = Definition {
    name: "dxf",
    extensions: &["dxf"],
    medium: Medium::Vectors,
    needs_shape: false,
    keeps_labels: true,
    georeferencing: Georeferencing::Lost,
    caveats,
    encoding: Encoding::OnePage(write),
};

fn caveats(page: &AnyPage<'_>, notes: &mut Notes) {
    warn_of_a_default_resolution(&page.origin().metadata, notes);
    if page.origin().metres().is_none() {
        notes.note("the image gives no size, so one unit of the DXF is one pixel; --pixel-size gives millimetres");
    }
}

fn write(out: &mut dyn Write, page: &FlatPage<'_>, settings: &Settings) -> Result<()> {
    let mut options = SvgOptions::default();
    options.simplify = settings.simplify;
    options.millimetres = page.origin.metres().map(|sides| sides.map(|metres| 1e3 * metres));
    Ok(page.thinned.write_dxf(out, &options)?)
}
