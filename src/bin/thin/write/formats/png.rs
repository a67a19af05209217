//! PNG, as 1-bit grey, or with the values of labels.

use std::io::Write;

use anyhow::{Result, bail};
use thinning::Polarity;

use super::bilevel::packer;
use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::decoded::Meaning;
use crate::support::png_rows;
use crate::thinned::{FlatPage, LabelRows};
use png::{BitDepth, ColorType, Encoder, PixelDimensions, Unit};

pub const FORMAT: Definition = Definition {
    name: "png",
    extensions: &["png"],
    medium: Medium::BinaryPixels,
    needs_shape: false,
    keeps_labels: true,
    georeferencing: Georeferencing::Beside { world_file: "pgw" },
    caveats: |_, _| {},
    encoding: Encoding::OnePage(write),
};

fn write(out: &mut dyn Write, page: &FlatPage<'_>, _: &Settings) -> Result<()> {
    let (width, height) = page.origin.size;
    let mut encoder = Encoder::new(out, width as u32, height as u32);
    encoder.set_pixel_dims(page.origin.metadata.per_whole_metre().map(|resolution| {
        let ([x, y], unit) = match resolution.per_metre() {
            Some(per_metre) => (per_metre, Unit::Meter),
            None => ([resolution.x, resolution.y], Unit::Unspecified),
        };
        PixelDimensions { xppu: (x.round() as u32).max(1), yppu: (y.round() as u32).max(1), unit }
    }));
    let Some(rows) = LabelRows::of(page)? else {
        encoder.set_depth(BitDepth::One);
        return Ok(png_rows::write(encoder, height, packer(page, Polarity::Light)?)?);
    };
    let size = set_up_for_labels(&mut encoder, &rows)?;
    let sample = |label: i64| (label << (64 - 8 * size)).to_be_bytes();
    Ok(png_rows::write(encoder, height, |y, row| rows.fill(y, size, sample, row))?)
}

/// Sets the colour type and the bit depth that the labels need. Returns the bytes in a pixel.
fn set_up_for_labels(encoder: &mut Encoder<'_, &mut dyn Write>, rows: &LabelRows) -> Result<usize> {
    let misfit = rows.values().find(|&label| u16::try_from(label).is_err());
    match (&rows.labelling.meaning, misfit) {
        (Meaning::Colours, _) => {
            encoder.set_color(ColorType::Rgb);
            return Ok(3);
        }
        (Meaning::Indices(palette), _) if palette.len() <= 256 => {
            encoder.set_color(ColorType::Indexed);
            encoder.set_palette(
                palette.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect::<Vec<_>>(),
            );
            if palette.iter().any(|entry| entry[3] != u8::MAX) {
                encoder.set_trns(palette.iter().map(|entry| entry[3]).collect::<Vec<_>>());
            }
        }
        (_, Some(label)) => bail!("a PNG cannot hold the label {label}; write a TIFF"),
        _ if rows.labelling.depth > 8 => {
            encoder.set_depth(BitDepth::Sixteen);
            return Ok(2);
        }
        _ => {}
    }
    Ok(1)
}
