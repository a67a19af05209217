//! Raw PBM (P4).

use std::io::Write;

use anyhow::Result;
use thinning::Polarity;

use super::bilevel::packer;
use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::thinned::FlatPage;

pub const FORMAT: Definition = Definition {
    name: "pbm",
    extensions: &["pbm"],
    medium: Medium::BinaryPixels,
    needs_shape: false,
    keeps_labels: false,
    georeferencing: Georeferencing::Beside { world_file: "pmw" },
    caveats: |_, _| {},
    encoding: Encoding::OnePage(write),
};

fn write(out: &mut dyn Write, page: &FlatPage<'_>, _: &Settings) -> Result<()> {
    let (width, height) = page.origin.size;
    let pack_row = packer(page, Polarity::Dark)?;
    write!(out, "P4\n{width} {height}\n")?;
    let mut row = Vec::new();
    for y in 0..height {
        pack_row(y, &mut row);
        out.write_all(&row)?;
    }
    Ok(())
}
