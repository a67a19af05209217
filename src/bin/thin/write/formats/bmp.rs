//! 1-bit BMP, which the `image` crate cannot write.

use std::io::Write;

use anyhow::{Result, ensure};
use thinning::Polarity;

use super::bilevel::packer;
use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::decoded::Resolution;
use crate::thinned::FlatPage;

const FILE_HEADER: u32 = 14;
const INFO_HEADER: u32 = 40;
const PALETTE: [u32; 2] = [0x00_0000, 0xff_ffff];
const ONE_PLANE_OF_ONE_BIT: u32 = 0x0001_0001;
/// The longest side in pixels. The decoder refuses more, so a larger image could never serve as a
/// golden image.
const LONGEST_SIDE: usize = u16::MAX as usize;

pub const FORMAT: Definition = Definition {
    name: "bmp",
    extensions: &["bmp"],
    medium: Medium::BinaryPixels,
    needs_shape: false,
    keeps_labels: false,
    georeferencing: Georeferencing::Beside { world_file: "bpw" },
    caveats: |_, _| {},
    encoding: Encoding::OnePage(write),
};

fn write(out: &mut dyn Write, page: &FlatPage<'_>, _: &Settings) -> Result<()> {
    let (width, height) = page.origin.size;
    ensure!(
        width.max(height) <= LONGEST_SIDE,
        "a BMP may have at most {LONGEST_SIDE} pixels a side; use PNG or TIFF"
    );
    let stride = width.div_ceil(32) * 4;
    let start = FILE_HEADER + INFO_HEADER + size_of_val(&PALETTE) as u32;
    let size = start + (stride * height) as u32;
    let per_metre =
        page.origin.metadata.per_whole_metre().and_then(Resolution::per_metre).unwrap_or_default();
    let [across, down] = per_metre.map(|density| density.round() as u32);

    out.write_all(b"BM")?;
    let file = [size, 0, start];
    let colours = [PALETTE.len() as u32, 0];
    let info = [INFO_HEADER, width as u32, height as u32, ONE_PLANE_OF_ONE_BIT, 0, size - start];
    for field in [&file[..], &info, &[across, down], &colours, &PALETTE].concat() {
        out.write_all(&field.to_le_bytes())?;
    }
    let pack_row = packer(page, Polarity::Light)?;
    let mut row = Vec::new();
    for y in (0..height).rev() {
        pack_row(y, &mut row);
        row.resize(stride, 0);
        out.write_all(&row)?;
    }
    Ok(())
}
