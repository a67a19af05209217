//! Reads JPEG strictly. A viewer paints missing data grey, but here that grey would become an
//! object.

mod markers;

use std::io::{Cursor, Read};

use anyhow::{Context, Result, anyhow, ensure};
use thinning::Bitmap;
use thinning::for_decoders::Zeros;

use super::{Reading, Source, TRUNCATED, buffer, ensure_memory, exif, via_image};
use crate::decoded::{DecodedPage, Metadata, Unit};
use flate2::read::ZlibDecoder;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use markers::Markers;
pub use markers::{END_OF_IMAGE, START_OF_IMAGE};

/// The most pixels that one byte can code, since every block of 8x8 pixels takes at least one bit.
const MOST_PIXELS_IN_A_BYTE: usize = 512;

/// How many bytes the decoder may fetch before it needs them.
const READ_AHEAD: usize = 16;

pub struct Decoded {
    pub pixels: Zeros<u8>,
    pub width: usize,
    /// The number of channels: 1 for grey, or 3 for RGB.
    pub channels: usize,
    metadata: Metadata,
}

pub fn read(source: &Source, reading: Reading) -> Result<DecodedPage> {
    let bytes = source.to_vec()?;
    let jpeg = decode(&bytes, reading)?;
    let height = jpeg.pixels.len() / (jpeg.width * jpeg.channels);
    let mask = appended_mask(&bytes, jpeg.width, height);
    let mut decoded =
        via_image::from_bytes(&jpeg.pixels, jpeg.width, jpeg.channels, reading, jpeg.metadata)?;
    if let Some(mask) = mask {
        decoded.apply_mask(mask)?;
    }
    Ok(decoded)
}

/// Reads GDAL's mask, if there is one. GDAL puts it after the end marker, deflated and with one bit
/// per pixel, and ends the file with its offset.
fn appended_mask(file: &[u8], width: usize, height: usize) -> Option<Bitmap> {
    let (rest, offset) = file.split_last_chunk()?;
    let (image, deflated) = rest.split_at_checked(u32::from_le_bytes(*offset) as usize)?;
    image.strip_suffix(&[0xff, END_OF_IMAGE])?;
    let mut bits = buffer((width * height).div_ceil(8)).ok()?;
    ZlibDecoder::new(deflated).read_exact(&mut bits).ok()?;
    let is_set = |index: usize| bits[index / 8] >> (index % 8) & 1 == 1;
    Bitmap::from_fn(width, height, |x, y| is_set(y * width + x)).ok()
}

pub fn decode(bytes: &[u8], reading: Reading) -> Result<Decoded> {
    let markers = Markers::of(bytes).context(TRUNCATED)?;
    markers.ensure_readable()?;
    // At an early end marker the decoder invents the rest of the image. So a single scan gets zeros
    // in place of the marker: then the decoder runs out of bytes, and says so.
    let Markers { end, density, .. } = markers;
    let tail = if markers.is_single_scan() { &[0; READ_AHEAD] } else { &bytes[end..] };
    let input = Cursor::new([&bytes[..end], tail].concat());
    let damaged =
        |error| anyhow!("unreadable JPEG: {}", format!("{error}").trim().replace('"', ""));
    let options = DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX);
    // Stray bytes between headers are common and harmless, so only the pixels are read strictly.
    let mut decoder = JpegDecoder::new_with_options(input, options.set_strict_mode(false));
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().context(TRUNCATED)?;
    reading.check_size(width, height)?;
    ensure!(width * height / MOST_PIXELS_IN_A_BYTE <= bytes.len(), TRUNCATED);

    let grey = decoder.input_colorspace() == Some(ColorSpace::Luma);
    let (space, channels) = if grey { (ColorSpace::Luma, 1) } else { (ColorSpace::RGB, 3) };
    decoder.set_options(options.set_strict_mode(true).jpeg_set_out_colorspace(space));
    let mut pixels = Zeros::new(width * height * channels)?;
    // A progressive file is held as 16-bit coefficients first.
    ensure_memory(2 * pixels.len())?;
    decoder.decode_into(&mut pixels).map_err(damaged)?;

    let exif = exif::metadata(decoder.exif().map(Vec::as_slice));
    let physical = density.filter(|density| density.unit != Unit::Unknown);
    let metadata = Metadata { resolution: physical.or(exif.resolution).or(density), ..exif };
    Ok(Decoded { pixels, width, channels, metadata })
}
