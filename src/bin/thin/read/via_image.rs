//! The formats that the `image` crate decodes whole: WebP, BMP and animated PNG.

use anyhow::{Context, Result, ensure};
use image::codecs::{png::PngDecoder, webp::WebPDecoder};
use image::{AnimationDecoder, Frames, ImageDecoder};

use super::{Pages, Reading, Source, TRUNCATED, buffer, ensure_memory, exif, one_page};
use crate::decoded::{Colour, DecodedPage, Layout, Metadata};

/// The bytes that a decoder may hold for each pixel: the canvas, the frame and the frame before, in
/// RGBA.
const FRAME_BYTES: usize = 16;

pub fn open_apng(
    source: Source,
    frames: usize,
    reading: Reading,
    metadata: Metadata,
) -> Result<Pages> {
    let decoder = with_limits(PngDecoder::new(source.buffered())?, reading)?;
    let canvas = decoder.dimensions();
    Ok(animation(decoder.apng()?.into_frames(), frames, canvas, reading, metadata))
}

pub fn open_webp(source: Source, reading: Reading) -> Result<Pages> {
    // The decoder invents what is missing from a lossy stream, so check the length that the
    // container gives.
    let length = chunk_at(&source, 0)?.length;
    ensure!(length + 8 <= source.remaining(), TRUNCATED);
    let frames = webp_frames(&source, length + 8)?;
    let start = move || with_limits(WebPDecoder::new(source.buffered())?, reading);
    let mut decoder = start()?;
    let metadata = exif::metadata(decoder.exif_metadata()?.as_deref());
    if decoder.has_animation() {
        ensure!(frames > 0, "the file holds no picture");
        let canvas = decoder.dimensions();
        return Ok(animation(decoder.into_frames(), frames, canvas, reading, metadata));
    }
    one_page(move || still(start()?, reading, metadata.clone()))
}

/// The header of a chunk in WebP's RIFF container.
struct Chunk {
    name: [u8; 4],
    length: u64,
}

fn chunk_at(source: &Source, offset: u64) -> Result<Chunk> {
    let header = source.byte_range(offset, 8)?.to_vec()?;
    let fields = header.as_chunks().0;
    Ok(Chunk { name: fields[0], length: u32::from_le_bytes(fields[1]).into() })
}

/// Counts the frames of a WebP animation without decoding any.
fn webp_frames(source: &Source, end: u64) -> Result<usize> {
    let mut offset = 12;
    let mut frames = 0;
    while offset + 8 <= end {
        let chunk = chunk_at(source, offset)?;
        frames += usize::from(&chunk.name == b"ANMF");
        offset += 8 + chunk.length.next_multiple_of(2);
    }
    Ok(frames)
}

pub fn still(
    decoder: impl ImageDecoder,
    reading: Reading,
    metadata: Metadata,
) -> Result<DecodedPage> {
    let width = decoder.dimensions().0 as usize;
    let channels = decoder.color_type().channel_count();
    from_bytes(&decoded(decoder, reading)?, width, channels.into(), reading, metadata)
}

pub fn decoded(decoder: impl ImageDecoder, reading: Reading) -> Result<Vec<u8>> {
    let (width, height) = decoder.dimensions();
    reading.check_size(width as usize, height as usize)?;
    let mut pixels = buffer(decoder.total_bytes() as usize)?;
    decoder.read_image(&mut pixels)?;
    Ok(pixels)
}

/// Makes an image from 8-bit grey or RGB, with alpha if the number of channels is even.
pub fn from_bytes(
    pixels: &[u8],
    width: usize,
    channels: usize,
    reading: Reading,
    metadata: Metadata,
) -> Result<DecodedPage> {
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
) -> Result<DecodedPage> {
    let mut assembler = reading.assembler(layout)?;
    for row in pixels.chunks_exact(layout.row_bytes()) {
        assembler.push_row(row)?;
    }
    Ok(assembler.finish(metadata))
}

/// Checks the size of a decoder's image, and limits the memory that the decoder may take.
fn with_limits<D: ImageDecoder>(mut decoder: D, reading: Reading) -> Result<D> {
    let (width, height) = decoder.dimensions();
    reading.check_size(width as usize, height as usize)?;
    let bytes = (width as usize * height as usize).saturating_mul(FRAME_BYTES);
    ensure_memory(bytes)?;
    // A frame may claim to be far larger than its canvas.
    let mut limits = image::Limits::no_limits();
    limits.max_alloc = Some(bytes.max(1 << 24) as u64);
    decoder.set_limits(limits)?;
    Ok(decoder)
}

/// Makes a page of each frame. To reach a frame, the decoder must decode all frames before it, and
/// it copies the canvas for each.
fn animation(
    frames: Frames<'static>,
    count: usize,
    (width, height): (u32, u32),
    reading: Reading,
    metadata: Metadata,
) -> Pages {
    let canvas = width as usize * height as usize;
    let mut frames = frames.enumerate();
    Pages::on_a_canvas(count, canvas, move |page| {
        reading.check_frames(page + 1, (page as u64 + 1).saturating_mul(canvas as u64))?;
        let is_the_last_wanted =
            |(index, frame): &(usize, Result<_, _>)| *index == page || frame.is_err();
        let (_, frame) = frames.find(is_the_last_wanted).context(TRUNCATED)?;
        from_bytes(&frame?.into_buffer(), width as usize, 4, reading, metadata.clone())
    })
}
