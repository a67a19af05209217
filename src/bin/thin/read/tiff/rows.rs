//! Streams a page's rows. A band is the rows that one strip or one row of tiles covers. All chunks
//! of a band, across tiles and planes, are open at the same time.

use std::io::{self, Cursor, Read};
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use thinning::threads::in_order;

use super::codec::{self, CHUNK_OVERHEAD};
use super::compression::Codec;
use super::directory::Tiff;
use super::page::{Chunk, Page};
use super::predictor;
use crate::decoded::{DecodedPage, Layout, Number};
use crate::read::{LazyAssembler, buffer, ensure_memory};

const DAMAGED: &str = "a strip or tile is damaged";

/// The most decoders that are open at once, each of which takes tens of kilobytes. Where more would
/// be needed, each chunk is decoded whole instead.
const MOST_DECODERS: usize = 1 << 10;

/// Tuned: a thread decodes bands of about this many bytes at a time. Fewer are done before they
/// could be handed over, and more leave the cache.
const LOT_BYTES: usize = 1 << 19;

/// How many lots each thread may decode ahead of the rows that are taken next.
const LOTS_AHEAD: usize = 2;

/// A band of more bytes is streamed on one thread, since several would take too much memory.
const LARGEST_SHARED_BAND: usize = 1 << 24;

pub fn read(page: &Page, tiff: &Tiff) -> Result<DecodedPage> {
    let mut assembler = LazyAssembler::new(page.layout.clone(), page.reading);
    for_each(page, tiff, |row| assembler.push_row(row))?;
    assembler.finish(page.metadata.clone())
}

/// Calls `take` with each row, from the top.
pub fn for_each(page: &Page, tiff: &Tiff, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    let layout = &page.layout;
    let down = layout.height.div_ceil(page.chunk_height);
    ensure!(
        page.chunks.len() / layout.planes() >= page.chunks_across() * down,
        "some strips or tiles are missing"
    );
    let band_bytes = layout.row_bytes().saturating_mul(page.chunk_height);
    let lot = LOT_BYTES.div_ceil(band_bytes);
    let is_compressed = !matches!(page.codec, Codec::None);
    if page.reading.threads > 1 && is_compressed && down > lot && band_bytes <= LARGEST_SHARED_BAND
    {
        let decode = |&first: &usize| {
            let mut rows = Vec::new();
            decode_bands(page, tiff, first..down.min(first + lot), &mut |row| {
                rows.extend_from_slice(row);
                Ok(())
            })?;
            anyhow::Ok(rows)
        };
        let firsts = Vec::from_iter((0..down).step_by(lot));
        in_order(&firsts, page.reading.threads, LOTS_AHEAD, decode, |_, rows| {
            rows?.chunks(layout.row_bytes()).try_for_each(&mut take)
        })
    } else {
        decode_bands(page, tiff, 0..down, &mut take)
    }
}

/// Calls `take` with each row of some bands.
fn decode_bands(
    page: &Page,
    tiff: &Tiff,
    bands: Range<usize>,
    take: &mut dyn FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let layout = &page.layout;
    let plane_bytes = layout.bytes_for(layout.width);
    let mut row = buffer(layout.row_bytes())?;
    let mut chunk_row = buffer(page.chunk_row_bytes())?;
    for band in bands {
        let rows = page.chunk_height.min(layout.height - band * page.chunk_height);
        let mut chunks = open_band(page, tiff, band, rows)?;
        for _ in 0..rows {
            let planes = row.chunks_mut(plane_bytes);
            let targets = planes.flat_map(|plane| plane.chunks_mut(page.chunk_row_bytes()));
            for (chunk, target) in chunks.iter_mut().zip(targets) {
                match chunk {
                    Some(chunk) => {
                        chunk.read_exact(&mut chunk_row).context(DAMAGED)?;
                        predictor::restore(
                            page.predictor,
                            layout,
                            tiff.little_endian,
                            &mut chunk_row,
                        );
                    }
                    None => fill(&mut chunk_row, page.left_out.unwrap_or_default(), layout)?,
                }
                target.copy_from_slice(&chunk_row[..target.len()]);
            }
            take(&row)?;
        }
        for chunk in chunks.iter_mut().flatten() {
            reach_the_checksum(page, chunk, rows)?;
        }
    }
    Ok(())
}

/// Opens the chunks of one band: those of the first plane from west to east, then those of the next
/// plane. `None` stands for a chunk that the file leaves out.
fn open_band(
    page: &Page,
    tiff: &Tiff,
    band: usize,
    rows: usize,
) -> Result<Vec<Option<Box<dyn Read>>>> {
    let across = page.chunks_across();
    let planes = page.layout.planes();
    let down = page.layout.height.div_ceil(page.chunk_height);
    let chunk_bytes = rows * page.chunk_row_bytes();
    let are_many = across * planes > MOST_DECODERS;
    if are_many {
        ensure_memory((across * planes).saturating_mul(chunk_bytes + CHUNK_OVERHEAD as usize))?;
    }
    let open = |&Chunk { offset, length }: &Chunk| {
        if offset == 0 && length == 0 && page.left_out.is_some() {
            return Ok(None);
        }
        let stored = tiff.byte_range(offset, length)?;
        if !matches!(page.codec, Codec::None) {
            tiff.add_to_budget(2 * chunk_bytes as u64 + CHUNK_OVERHEAD);
            tiff.spend(length)?;
        }
        let mut decoder = codec::open(page, stored, rows)?;
        if are_many {
            let mut decoded = buffer(chunk_bytes)?;
            decoder.read_exact(&mut decoded).context(DAMAGED)?;
            reach_the_checksum(page, &mut decoder, rows)?;
            decoder = Box::new(Cursor::new(decoded));
        }
        Ok(Some(decoder))
    };
    let firsts = (0..planes).map(|plane| (plane * down + band) * across);
    firsts.flat_map(|first| &page.chunks[first..first + across]).map(open).collect()
}

/// Fills a row of a chunk that is left out with big-endian samples of one value.
fn fill(row: &mut [u8], value: f64, layout: &Layout) -> Result<()> {
    let bits = match (layout.number, layout.depth) {
        _ if value == 0.0 => 0,
        (Number::Float, 32) => (value as f32).to_bits().into(),
        (Number::Float, 64) => value.to_bits(),
        (Number::Signed | Number::Unsigned, 8 | 16 | 32 | 64) => value as i128 as u64,
        (_, depth) => {
            bail!("a sparse TIFF with {depth}-bit samples and a no-data value is not read")
        }
    };
    let sample = &bits.to_be_bytes()[8 - layout.depth.div_ceil(8)..];
    for (byte, &stored) in row.iter_mut().zip(sample.iter().cycle()) {
        *byte = stored;
    }
    Ok(())
}

/// Reads past a chunk's padding, so that the decoder reaches the checksum and verifies it. A stream
/// that goes on much further is not followed.
fn reach_the_checksum(page: &Page, chunk: &mut dyn Read, rows_read: usize) -> Result<()> {
    if page.codec.ends_in_a_checksum() {
        let padding = (page.chunk_height - rows_read) * page.chunk_row_bytes();
        let mut rest = chunk.take(padding as u64 + CHUNK_OVERHEAD);
        io::copy(&mut rest, &mut io::sink()).context(DAMAGED)?;
    }
    Ok(())
}
