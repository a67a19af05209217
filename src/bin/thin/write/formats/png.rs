//! PNG: 1-bit grey for skeletons, and a small palette for paintings.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use png::{BitDepth, ColorType, Encoder, EncodingError, PixelDimensions, Unit, chunk};

use super::Bilevel;
use crate::binarize::Polarity;
use crate::paint::Painting;

/// How many bytes of rows are deflated, and how many deflated bytes are written, at a time.
const BLOCK: usize = 1 << 16;

pub fn write(out: &mut dyn Write, image: Bilevel<'_>) -> io::Result<()> {
    let (width, height) = (image.skeleton.width(), image.skeleton.height());
    let mut encoder = Encoder::new(out, width as u32, height as u32);
    encoder.set_depth(BitDepth::One);
    encoder.set_pixel_dims(image.metadata.resolution.map(|resolution| {
        let ([x, y], unit) = match resolution.per_metre() {
            Some(per_metre) => (per_metre, Unit::Meter),
            None => ([resolution.x, resolution.y], Unit::Unspecified),
        };
        PixelDimensions { xppu: (x.round() as u32).max(1), yppu: (y.round() as u32).max(1), unit }
    }));
    write_rows(encoder, height, |y, row| image.pack_row(y, Polarity::Light, row))
}

pub fn write_painting(out: &mut dyn Write, painting: &Painting) -> io::Result<()> {
    let (width, height) = painting.size();
    let mut encoder = Encoder::new(out, width as u32, height as u32);
    encoder.set_color(ColorType::Indexed);
    encoder.set_palette(painting.palette().concat());
    write_rows(encoder, height, |y, row| painting.indices(y, row))
}

/// Deflates the rows here, because the crate's own streaming writer hides why a write failed, and
/// a closed pipe must be told from a full disk.
fn write_rows(
    encoder: Encoder<'_, &mut dyn Write>,
    height: usize,
    fill_row: impl Fn(usize, &mut Vec<u8>),
) -> io::Result<()> {
    // No filter shrinks sparse lines: each only doubles the number of their edges.
    const NO_FILTER: u8 = 0;
    let mut writer = encoder.write_header().map_err(cause)?;
    let mut deflater = ZlibEncoder::new(Vec::new(), Compression::new(2));
    let (mut row, mut rows) = (Vec::new(), Vec::new());
    for y in 0..height {
        fill_row(y, &mut row);
        rows.push(NO_FILTER);
        rows.extend_from_slice(&row);
        if rows.len() >= BLOCK || y + 1 == height {
            deflater.write_all(&rows)?;
            rows.clear();
        }
        if deflater.get_ref().len() >= BLOCK {
            writer.write_chunk(chunk::IDAT, deflater.get_ref()).map_err(cause)?;
            deflater.get_mut().clear();
        }
    }
    writer.write_chunk(chunk::IDAT, &deflater.finish()?).map_err(cause)?;
    writer.finish().map_err(cause)
}

fn cause(error: EncodingError) -> io::Error {
    match error {
        EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    }
}
