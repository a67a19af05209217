//! JPEG, decoded strictly: a viewer paints what is missing grey, but here that would be an object.

use anyhow::{Context, Result, anyhow, ensure};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Limit, Source, TRUNCATED, buffer, ensure_memory, exif, via_image};
use crate::picture::{Metadata, Picture, Resolution, Unit};

/// Every block of 8x8 pixels takes at least one bit.
const MOST_PIXELS_IN_A_BYTE: usize = 512;

pub struct Decoded {
    pub pixels: Vec<u8>,
    pub width: usize,
    /// 1 for grey, 3 for RGB.
    pub channels: usize,
    metadata: Metadata,
}

pub fn read(source: &Source, limit: Limit) -> Result<Picture> {
    let jpeg = decode(&source.to_vec()?, limit)?;
    via_image::from_bytes(&jpeg.pixels, jpeg.width, jpeg.channels, jpeg.metadata)
}

pub fn decode(bytes: &[u8], limit: Limit) -> Result<Decoded> {
    let density = walk_markers(bytes).context(TRUNCATED)?;
    let damaged =
        |error| anyhow!("unreadable JPEG: {}", format!("{error}").trim().replace('"', ""));
    let options = DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX);
    // Stray bytes between headers are common and harmless, so only the pixels are read strictly.
    let mut decoder =
        JpegDecoder::new_with_options(ZCursor::new(bytes), options.set_strict_mode(false));
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().context(TRUNCATED)?;
    limit.check(width, height)?;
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

/// Follows the segments to the end-of-image marker, and gives the JFIF density met on the way.
/// `None` if the file stops first.
fn walk_markers(mut rest: &[u8]) -> Option<Option<Resolution>> {
    let mut density = None;
    loop {
        rest = &rest[rest.iter().position(|&byte| byte == 0xff)? + 1..];
        match *rest {
            [0xd9, ..] => return Some(density),
            // Stuffing, fill, restarts and the start of the image have no length.
            [0 | 1 | 0xd0..=0xd8 | 0xff, ..] => {}
            [marker, high, low, ..] => {
                let segment =
                    rest.get(3..1 + usize::from(u16::from_be_bytes([high, low]).max(2)))?;
                if let (0xe0, Some(&[_, _, unit, x1, x0, y1, y0, ..])) =
                    (marker, segment.strip_prefix(b"JFIF\0"))
                {
                    let [x, y] = [[x1, x0], [y1, y0]].map(|pair| u16::from_be_bytes(pair).into());
                    density = Resolution::new(x, y, Unit::from_tag(Some(u32::from(unit) + 1)));
                }
                rest = &rest[3 + segment.len()..];
            }
            _ => return None,
        }
    }
}
