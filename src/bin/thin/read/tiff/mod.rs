//! TIFF and BigTIFF.
//!
//! The `tiff` crate parses the directories only. Its own decoding ignores the fill order and
//! refuses palettes, Group 3 and much else, so the strips and tiles go to codec crates directly.

mod codec;
mod compression;
mod fax;
mod page;
mod predictor;
mod tags;

use std::collections::HashSet;
use std::io::{self, Read};

use anyhow::{Context, Result, ensure};
use tiff::decoder::Decoder;
use tiff::tags::{ByteOrder, Tag};

use super::{Limit, Pages, Source, TRUNCATED, buffer};
use crate::picture::{Picture, assembler};
use page::Page;
use tags::Tags;

/// The bits of `NewSubfileType` that mark a thumbnail, an overview or a mask.
const NOT_A_PAGE: u32 = 0b101;

const DAMAGED: &str = "a strip or tile is damaged";

pub fn open(source: Source, limit: Limit) -> Result<Pages> {
    let mut decoder = Decoder::new(source.buffered())?;
    let little_endian = decoder.byte_order() == ByteOrder::LittleEndian;
    let (mut pages, mut others, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    let mut next = decoder.ifd_pointer();
    while let Some(pointer) = next {
        ensure!(seen.insert(pointer.0), "the list of pages runs in a circle");
        let directory = decoder.read_directory(pointer)?;
        next = directory.next();
        let kind = Tags(decoder.read_directory_tags(&directory)).number(Tag::NewSubfileType)?;
        if kind.unwrap_or(0) & NOT_A_PAGE == 0 { &mut pages } else { &mut others }.push(directory);
    }
    if pages.is_empty() {
        pages = others;
    }
    let count = pages.len();
    if let [only] = &pages[..] {
        // A description in an old code page is no reason to refuse the image.
        let description = Tags(decoder.read_directory_tags(only)).text(Tag::ImageDescription);
        ensure!(
            !description.ok().flatten().is_some_and(|text| describes_a_stack(&text)),
            "a stack with one directory for all its slices is not read; save a page for each"
        );
    }
    let decode = move |index: usize| {
        let mut tags = Tags(decoder.read_directory_tags(&pages[index]));
        read(&Page::new(&mut tags, little_endian, limit)?, &source)
    };
    Ok((count, Box::new(decode)))
}

/// ImageJ and tifffile can put further slices behind the first, and say so only in the description.
fn describes_a_stack(text: &str) -> bool {
    let images = text.lines().find_map(|line| line.strip_prefix("images=")?.parse::<u64>().ok());
    (text.starts_with("ImageJ=") && images > Some(1))
        || serde_json::from_str::<serde_json::Value>(text)
            .is_ok_and(|json| json["truncated"] == true)
}

/// Streams the rows. The chunks that make up a row, across tiles and planes, are open side by side.
fn read(page: &Page, source: &Source) -> Result<Picture> {
    let layout = &page.layout;
    let across = layout.width.div_ceil(page.chunk_width);
    let down = layout.height.div_ceil(page.chunk_height);
    ensure!(
        page.chunks.len() / layout.planes() >= across * down,
        "some strips or tiles are missing"
    );
    let (plane_bytes, chunk_bytes) =
        (layout.bytes_for(layout.width), layout.bytes_for(page.chunk_width));
    let (mut row, mut chunk_row) = (buffer(layout.row_bytes())?, buffer(chunk_bytes)?);
    let mut picture = None;
    for band in 0..down {
        let rows = page.chunk_height.min(layout.height - band * page.chunk_height);
        let first_chunks = (0..layout.planes()).map(|plane| (plane * down + band) * across);
        let mut chunks = (first_chunks.flat_map(|first| &page.chunks[first..first + across]))
            .map(|&(offset, length)| codec::open(page, source.section(offset, length)?, rows))
            .collect::<Result<Vec<_>>>()?;
        for _ in 0..rows {
            let parts = row.chunks_mut(plane_bytes).flat_map(|plane| plane.chunks_mut(chunk_bytes));
            for (chunk, part) in chunks.iter_mut().zip(parts) {
                chunk.read_exact(&mut chunk_row).context(DAMAGED)?;
                predictor::restore(page.predictor, layout, page.little_endian, &mut chunk_row);
                part.copy_from_slice(&chunk_row[..part.len()]);
            }
            // Only a file that has shown one whole row gets the memory for the rest.
            let picture = match &mut picture {
                Some(picture) => picture,
                none => none.insert(assembler(layout)?),
            };
            picture.push_row(&row)?;
        }
        if page.codec.ends_in_a_checksum() {
            for chunk in &mut chunks {
                io::copy(chunk, &mut io::sink()).context(DAMAGED)?;
            }
        }
    }
    Ok(picture.context(TRUNCATED)?.finish(page.metadata.clone()))
}
