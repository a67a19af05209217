//! PNG, as 1-bit grey.

use std::io::Write;

use anyhow::Result;
use png::{BitDepth, Encoder, PixelDimensions, Unit};

use super::bilevel::packer;
use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::binarize::Polarity;
use crate::page::Page;
use crate::png_rows;

pub const FORMAT: Definition = Definition {
    name: "png",
    extensions: &["png"],
    medium: Medium::BinaryPixels,
    needs_shape: false,
    georeferencing: Georeferencing::Beside { world_file: "pgw" },
    encoding: Encoding::OnePage(write),
};

fn write(out: &mut dyn Write, page: &Page<'_>, _: &Settings) -> Result<()> {
    let (width, height) = page.origin.size;
    let mut encoder = Encoder::new(out, width as u32, height as u32);
    encoder.set_depth(BitDepth::One);
    encoder.set_pixel_dims(page.origin.metadata.per_whole_metre().map(|resolution| {
        let ([x, y], unit) = match resolution.per_metre() {
            Some(per_metre) => (per_metre, Unit::Meter),
            None => ([resolution.x, resolution.y], Unit::Unspecified),
        };
        PixelDimensions { xppu: (x.round() as u32).max(1), yppu: (y.round() as u32).max(1), unit }
    }));
    Ok(png_rows::write(encoder, height, packer(page, Polarity::Light)?)?)
}
