//! Raw PBM (P4).

use std::io::{self, Write};

use super::Bilevel;
use crate::binarize::Polarity;

pub fn write(out: &mut dyn Write, image: Bilevel<'_>) -> io::Result<()> {
    write!(out, "P4\n{} {}\n", image.skeleton.width(), image.skeleton.height())?;
    let mut row = Vec::new();
    for y in 0..image.skeleton.height() {
        image.pack_row(y, Polarity::Dark, &mut row);
        out.write_all(&row)?;
    }
    Ok(())
}
