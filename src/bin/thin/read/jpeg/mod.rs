//! JPEG, decoded strictly: a viewer paints what is missing grey, but here that would be an object.

mod outline;

use std::io::Cursor;

use anyhow::{Context, Result, anyhow, ensure};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Reading, Source, TRUNCATED, buffer, ensure_memory, exif, via_image};
use crate::picture::{Metadata, Picture, Unit};
use outline::Outline;

/// Every block of 8x8 pixels takes at least one bit.
const MOST_PIXELS_IN_A_BYTE: usize = 512;

/// How many bytes the decoder may fetch before it needs them.
const READ_AHEAD: usize = 16;

pub struct Decoded {
    pub pixels: Vec<u8>,
    pub width: usize,
    /// 1 for grey, 3 for RGB.
    pub channels: usize,
    metadata: Metadata,
}

pub fn read(source: &Source, reading: Reading) -> Result<Picture> {
    let jpeg = decode(&source.to_vec()?, reading)?;
    via_image::from_bytes(&jpeg.pixels, jpeg.width, jpeg.channels, reading, jpeg.metadata)
}

pub fn decode(bytes: &[u8], reading: Reading) -> Result<Decoded> {
    let outline = Outline::of(bytes).context(TRUNCATED)?;
    outline.ensure_readable()?;
    // At an early end marker the decoder makes up the rest. Without the marker it runs out of
    // bytes, and says so.
    let Outline { end, density, .. } = outline;
    let tail = if outline.is_single_scan() { &[0; READ_AHEAD] } else { &bytes[end..] };
    let input = Cursor::new([&bytes[..end], tail].concat());
    let damaged =
        |error| anyhow!("unreadable JPEG: {}", format!("{error}").trim().replace('"', ""));
    let options = DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX);
    // Stray bytes between headers are common and harmless, so only the pixels are read strictly.
    let mut decoder = JpegDecoder::new_with_options(input, options.set_strict_mode(false));
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().context(TRUNCATED)?;
    reading.admit(width, height)?;
    ensure!(width * height / MOST_PIXELS_IN_A_BYTE <= bytes.len(), TRUNCATED);

    let grey = decoder.input_colorspace() == Some(ColorSpace::Luma);
    let (space, channels) = if grey { (ColorSpace::Luma, 1) } else { (ColorSpace::RGB, 3) };
    decoder.set_options(options.set_strict_mode(true).jpeg_set_out_colorspace(space));
    let mut pixels = buffer(width * height * channels)?;
    // A progressive file is held as 16-bit coefficients first.
    ensure_memory(2 * pixels.len())?;
    decoder.decode_into(&mut pixels).map_err(damaged)?;

    let exif = exif::metadata(decoder.exif().map(Vec::as_slice));

    let physical = density.filter(|density| density.unit != Unit::Unknown);
    let metadata = Metadata { resolution: physical.or(exif.resolution).or(density), ..exif };
    Ok(Decoded { pixels, width, channels, metadata })
}
