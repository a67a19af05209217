//! Reads BMP. The `image` crate decodes the pixels, but reports neither the resolution nor the
//! palette indices.

use std::io::Cursor;

use anyhow::{Context, Result};
use image::ImageDecoder;
use image::codecs::bmp::BmpDecoder;

use super::{Reading, Source, TRUNCATED, via_image};
use crate::decoded::{Colour, DecodedPage, Layout, Metadata, Resolution};

/// The size of the file header in bytes. The header that describes the image follows it.
const FILE_HEADER: usize = 14;

/// The size of OS/2's image header in bytes. With it, a palette entry has three bytes, not four.
const CORE_HEADER: usize = 12;

pub fn read(source: &Source, reading: Reading) -> Result<DecodedPage> {
    let metadata = Metadata { resolution: resolution(source), ..Metadata::default() };
    let decoder = BmpDecoder::new(source.buffered())?;
    match decoder.get_palette().filter(|_| reading.keep.values) {
        Some(palette) => read_indices(source.to_vec()?, palette, reading, metadata),
        None => via_image::still(decoder, reading, metadata),
    }
}

/// Reads the palette indices, by decoding a copy of the file in which each colour equals its index.
fn read_indices(
    mut bytes: Vec<u8>,
    palette: &[[u8; 3]],
    reading: Reading,
    metadata: Metadata,
) -> Result<DecodedPage> {
    let field = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize);
    let (pixels_start, header) = field(10).zip(field(FILE_HEADER)).context(TRUNCATED)?;
    let entries = bytes.get_mut(FILE_HEADER + header..pixels_start).context(TRUNCATED)?;
    let entry_size = if header == CORE_HEADER { 3 } else { 4 };
    for (index, entry) in (0..=u8::MAX).zip(entries.chunks_mut(entry_size)) {
        entry.fill(index);
    }

    let decoder = BmpDecoder::new(Cursor::new(bytes))?;
    let (width, height) = decoder.dimensions();
    let channels = decoder.color_type().channel_count();
    let colour = Colour::Palette(palette.iter().map(|&[r, g, b]| [r, g, b, u8::MAX]).collect());
    let layout = Layout {
        channels: channels.into(),
        ..Layout::new(width as usize, height as usize, 8, colour)
    };
    via_image::from_rows(&via_image::decoded(decoder, reading)?, &layout, reading, metadata)
}

fn resolution(source: &Source) -> Option<Resolution> {
    let header = source.byte_range(FILE_HEADER as u64, 32).ok()?.to_vec().ok()?;
    let field = |index: usize| u32::from_le_bytes(header.as_chunks().0[index]);
    // Fields 6 and 7 are the pixels per metre. Field 0 is the header's size: OS/2's shorter header
    // has no resolution.
    Resolution::from_per_metre(field(6), field(7)).filter(|_| field(0) >= 40)
}
