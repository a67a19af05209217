//! JPEG, decoded strictly: a viewer paints what is missing grey, but here that would be an object.

use std::io::Cursor;

use anyhow::{Context, Result, anyhow, ensure};
use zune_jpeg::JpegDecoder;

use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Limit, Source, TRUNCATED, buffer, ensure_memory, exif, via_image};
use crate::picture::{Metadata, Picture, Resolution, Unit};

/// Every block of 8x8 pixels takes at least one bit.
const MOST_PIXELS_IN_A_BYTE: usize = 512;

/// How many bytes the decoder may fetch before it needs them.
const READ_AHEAD: usize = 16;

const PROGRESSIVE_FRAME: u8 = 0xc2;
const SCAN: u8 = 0xda;
const APPLICATION_0: u8 = 0xe0;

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
    let Outline { end, density, components, scans, finished } =
        Outline::of(bytes).context(TRUNCATED)?;
    ensure!(finished >= 64 * components, TRUNCATED);
    // At an early end marker the decoder makes up the rest. Without the marker it runs out of
    // bytes, and says so.
    let is_single_scan = scans == 1 && components == 0;
    let tail = if is_single_scan { &[0; READ_AHEAD] } else { &bytes[end..] };
    let input = Cursor::new([&bytes[..end], tail].concat());
    let damaged =
        |error| anyhow!("unreadable JPEG: {}", format!("{error}").trim().replace('"', ""));
    let options = DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX);
    // Stray bytes between headers are common and harmless, so only the pixels are read strictly.
    let mut decoder = JpegDecoder::new_with_options(input, options.set_strict_mode(false));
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

/// What the markers say, without decoding anything.
#[derive(Default)]
struct Outline {
    /// Where the end-of-image marker starts.
    end: usize,
    density: Option<Resolution>,
    /// Counted only if the file is progressive.
    components: usize,
    scans: usize,
    /// How many coefficients, over all components, some scan gives the last bit of.
    finished: usize,
}

impl Outline {
    /// `None` if the file stops before its end-of-image marker.
    fn of(bytes: &[u8]) -> Option<Self> {
        let (mut outline, mut rest) = (Self::default(), bytes);
        loop {
            rest = &rest[rest.iter().position(|&byte| byte == 0xff)? + 1..];
            match *rest {
                [0xd9, ..] => return Some(Self { end: bytes.len() - rest.len() - 1, ..outline }),
                // Stuffing, fill, restarts and the start of the image have no length.
                [0 | 1 | 0xd0..=0xd8 | 0xff, ..] => {}
                [marker, high, low, ..] => {
                    let end = 1 + usize::from(u16::from_be_bytes([high, low]).max(2));
                    outline.add(marker, rest.get(3..end)?);
                    rest = &rest[end..];
                }
                _ => return None,
            }
        }
    }

    fn add(&mut self, marker: u8, segment: &[u8]) {
        match (marker, segment) {
            (APPLICATION_0, &[b'J', b'F', b'I', b'F', 0, _, _, unit, x1, x0, y1, y0, ..]) => {
                let [x, y] = [[x1, x0], [y1, y0]].map(|pair| u16::from_be_bytes(pair).into());
                self.density = Resolution::new(x, y, Unit::from_tag(Some(u32::from(unit) + 1)));
            }
            (PROGRESSIVE_FRAME, &[_, _, _, _, _, components, ..]) => {
                self.components = components.into()
            }
            (SCAN, &[components, .., first, last, precision]) => {
                self.scans += 1;
                if precision & 0xf == 0 {
                    self.finished += usize::from(components) * (first..=last).len();
                }
            }
            _ => {}
        }
    }
}
