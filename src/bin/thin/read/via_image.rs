//! The formats that the `image` crate decodes whole: GIF, WebP, BMP and animated PNG.

use anyhow::{Context, Result, ensure};
use image::codecs::{gif::GifDecoder, png::PngDecoder, webp::WebPDecoder};
use image::{AnimationDecoder, Frames, ImageDecoder};

use super::{Limit, Pages, Source, TRUNCATED, buffer, ensure_memory, exif, one_page};
use crate::picture::{Colour, Layout, Metadata, Picture, assembler};

/// What a decoder may hold for each pixel: the canvas, the frame and the one before, in RGBA.
const FRAME_BYTES: usize = 16;

pub fn open_gif(source: Source, limit: Limit) -> Result<Pages> {
    animation(Metadata::default(), || {
        Ok(admitted(GifDecoder::new(source.buffered())?, limit)?.into_frames())
    })
}

pub fn open_apng(source: Source, limit: Limit, metadata: Metadata) -> Result<Pages> {
    animation(metadata, || {
        Ok(admitted(PngDecoder::new(source.buffered())?, limit)?.apng()?.into_frames())
    })
}

pub fn open_webp(source: Source, limit: Limit) -> Result<Pages> {
    // The decoder makes up what is missing from a lossy stream, so trust the container's length.
    let length = source.section(4, 4)?.to_vec()?.into_iter().rfold(0, |n, b| n << 8 | u64::from(b));
    ensure!(length + 8 <= source.remaining(), TRUNCATED);
    let start = move || admitted(WebPDecoder::new(source.buffered())?, limit);
    let mut decoder = start()?;
    let metadata = exif::metadata(decoder.exif_metadata()?.as_deref());
    if decoder.has_animation() {
        return animation(metadata, || Ok(start()?.into_frames()));
    }
    one_page(move || still(start()?, limit, metadata.clone()))
}

pub fn still(decoder: impl ImageDecoder, limit: Limit, metadata: Metadata) -> Result<Picture> {
    let (width, height) = decoder.dimensions();
    limit.check(width as usize, height as usize)?;
    let channels = decoder.color_type().channel_count().into();
    let mut pixels = buffer(decoder.total_bytes() as usize)?;
    decoder.read_image(&mut pixels)?;
    from_bytes(&pixels, width as usize, channels, metadata)
}

/// A picture from 8-bit grey or RGB, with alpha if the number of channels is even.
pub fn from_bytes(
    pixels: &[u8],
    width: usize,
    channels: usize,
    metadata: Metadata,
) -> Result<Picture> {
    let rows = pixels.chunks_exact(width * channels);
    let colour = if channels < 3 { Colour::Grey } else { Colour::Rgb };
    let opaque = Layout::new(width, rows.len(), 8, colour);
    let layout = if channels.is_multiple_of(2) { opaque.with_alpha() } else { opaque };
    let mut picture = assembler(&layout)?;
    for row in rows {
        picture.push_row(row)?;
    }
    Ok(picture.finish(metadata))
}

fn admitted<D: ImageDecoder>(mut decoder: D, limit: Limit) -> Result<D> {
    let (width, height) = decoder.dimensions();
    limit.check(width as usize, height as usize)?;
    let bytes = (width as usize * height as usize).saturating_mul(FRAME_BYTES);
    ensure_memory(bytes)?;
    // A frame may claim to be far larger than its canvas.
    let mut limits = image::Limits::no_limits();
    limits.max_alloc = Some(bytes.max(1 << 24) as u64);
    decoder.set_limits(limits)?;
    Ok(decoder)
}

/// The frames are decoded once to count them, which also finds a file that is cut short.
fn animation(metadata: Metadata, start: impl Fn() -> Result<Frames<'static>>) -> Result<Pages> {
    let count = start()?.try_fold(0, |count, frame| frame.map(|_| count + 1))?;
    ensure!(count > 0, "the file holds no picture");
    let mut frames = start()?.enumerate();
    let decode = move |page| {
        let (_, frame) = frames.find(|(index, _)| *index == page).context(TRUNCATED)?;
        let pixels = frame?.into_buffer();
        from_bytes(&pixels, pixels.width() as usize, 4, metadata.clone())
    };
    Ok((count, Box::new(decode)))
}
