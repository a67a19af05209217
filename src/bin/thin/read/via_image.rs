//! The formats that the `image` crate decodes whole: GIF, WebP, BMP and animated PNG.

use anyhow::{Context, Result, ensure};
use image::codecs::{gif::GifDecoder, png::PngDecoder, webp::WebPDecoder};
use image::{AnimationDecoder, Frames, ImageDecoder};

use super::{Pages, Reading, Source, TRUNCATED, buffer, ensure_memory, exif, one_page};
use crate::picture::{Colour, Layout, Metadata, Picture};

/// What a decoder may hold for each pixel: the canvas, the frame and the one before, in RGBA.
const FRAME_BYTES: usize = 16;

pub fn open_gif(source: Source, reading: Reading) -> Result<Pages> {
    animation(reading, Metadata::default(), || {
        Ok(admitted(GifDecoder::new(source.buffered())?, reading)?.into_frames())
    })
}

pub fn open_apng(source: Source, reading: Reading, metadata: Metadata) -> Result<Pages> {
    animation(reading, metadata, || {
        Ok(admitted(PngDecoder::new(source.buffered())?, reading)?.apng()?.into_frames())
    })
}

pub fn open_webp(source: Source, reading: Reading) -> Result<Pages> {
    // The decoder makes up what is missing from a lossy stream, so trust the container's length.
    let length = source.section(4, 4)?.to_vec()?.into_iter().rfold(0, |n, b| n << 8 | u64::from(b));
    ensure!(length + 8 <= source.remaining(), TRUNCATED);
    let start = move || admitted(WebPDecoder::new(source.buffered())?, reading);
    let mut decoder = start()?;
    let metadata = exif::metadata(decoder.exif_metadata()?.as_deref());
    if decoder.has_animation() {
        return animation(reading, metadata, || Ok(start()?.into_frames()));
    }
    one_page(move || still(start()?, reading, metadata.clone()))
}

pub fn still(decoder: impl ImageDecoder, reading: Reading, metadata: Metadata) -> Result<Picture> {
    let (width, channels) = (decoder.dimensions().0 as usize, decoder.color_type().channel_count());
    from_bytes(&decoded(decoder, reading)?, width, channels.into(), reading, metadata)
}

pub fn decoded(decoder: impl ImageDecoder, reading: Reading) -> Result<Vec<u8>> {
    let (width, height) = decoder.dimensions();
    reading.admit(width as usize, height as usize)?;
    let mut pixels = buffer(decoder.total_bytes() as usize)?;
    decoder.read_image(&mut pixels)?;
    Ok(pixels)
}

/// A picture from 8-bit grey or RGB, with alpha if the number of channels is even.
pub fn from_bytes(
    pixels: &[u8],
    width: usize,
    channels: usize,
    reading: Reading,
    metadata: Metadata,
) -> Result<Picture> {
    let colour = if channels < 3 { Colour::Grey } else { Colour::Rgb };
    let opaque = Layout::new(width, pixels.len() / (width * channels), 8, colour);
    let layout = if channels.is_multiple_of(2) { opaque.with_alpha() } else { opaque };
    from_rows(pixels, &layout, reading, metadata)
}

pub fn from_rows(
    pixels: &[u8],
    layout: &Layout,
    reading: Reading,
    metadata: Metadata,
) -> Result<Picture> {
    let mut picture = reading.assembler(layout)?;
    for row in pixels.chunks_exact(layout.row_bytes()) {
        picture.push_row(row)?;
    }
    Ok(picture.finish(metadata))
}

fn admitted<D: ImageDecoder>(mut decoder: D, reading: Reading) -> Result<D> {
    let (width, height) = decoder.dimensions();
    reading.admit(width as usize, height as usize)?;
    let bytes = (width as usize * height as usize).saturating_mul(FRAME_BYTES);
    ensure_memory(bytes)?;
    // A frame may claim to be far larger than its canvas.
    let mut limits = image::Limits::no_limits();
    limits.max_alloc = Some(bytes.max(1 << 24) as u64);
    decoder.set_limits(limits)?;
    Ok(decoder)
}

/// The frames are decoded once to count them, which also finds a file that is cut short.
fn animation(
    reading: Reading,
    metadata: Metadata,
    start: impl Fn() -> Result<Frames<'static>>,
) -> Result<Pages> {
    let count = start()?.try_fold(0, |count, frame| frame.map(|_| count + 1))?;
    ensure!(count > 0, "the file holds no picture");
    let mut frames = start()?.enumerate();
    let decode = move |page| {
        let (_, frame) = frames.find(|(index, _)| *index == page).context(TRUNCATED)?;
        let pixels = frame?.into_buffer();
        from_bytes(&pixels, pixels.width() as usize, 4, reading, metadata.clone())
    };
    Ok((count, Box::new(decode)))
}
