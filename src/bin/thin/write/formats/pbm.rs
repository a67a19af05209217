//! Raw PBM (P4).

use std::io::Write;

use anyhow::Result;

use super::bilevel::pack_row;
use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::binarize::Polarity;
use crate::page::Page;

pub const FORMAT: Definition = Definition {
    name: "pbm",
    extensions: &["pbm"],
    medium: Medium::BinaryPixels,
    needs_shape: false,
    georeferencing: Georeferencing::Beside { world_file: "pmw" },
    encoding: Encoding::OnePage(write),
};

fn write(out: &mut dyn Write, page: &Page<'_>, _: &Settings) -> Result<()> {
    write!(out, "P4\n{} {}\n", page.skeleton().width(), page.skeleton().height())?;
    let mut row = Vec::new();
    for y in 0..page.skeleton().height() {
        pack_row(page, y, Polarity::Dark, &mut row);
        out.write_all(&row)?;
    }
    Ok(())
}
