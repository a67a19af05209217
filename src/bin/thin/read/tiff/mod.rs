//! Reads TIFF and BigTIFF.
//!
//! The `tiff` crate's own decoding ignores the fill order and refuses palettes, Group 3 and much
//! else, so the strips and tiles go to codec crates directly.

mod codec;
mod compression;
mod contents;
mod description;
mod directory;
mod fax;
mod lzw;
mod metadata;
mod page;
mod predictor;
mod rows;
mod tags;

use anyhow::{Result, ensure};
use tiff::tags::Tag;

use super::pages::PARALLEL_AREAS;
use super::{Pages, Reading, Source, TRUNCATED};
use crate::picture::Numbering;
use directory::Tiff;
use page::Page;
use tags::Tags;

/// The bytes that each page adds to the reading budget, since pages may share a palette or tables.
const SHARED_TAGS: u64 = 1 << 12;

/// `file_name` is the name by which the other files of a set know this one.
pub fn open(source: Source, file_name: &str, reading: Reading) -> Result<Pages> {
    let tiff = Tiff::new(source)?;
    let pages = contents::pages(&tiff)?;
    let first = Tags::at(&tiff, pages[0].image)?;
    let sides = [Tag::ImageWidth, Tag::ImageLength].map(|tag| first.required(tag).unwrap_or(0));
    // A description that cannot be read is no reason to refuse the image.
    let description = first.text(Tag::ImageDescription).unwrap_or_default();
    let area = sides[0].saturating_mul(sides[1]);
    let samples =
        (area as u64).saturating_mul(first.required(Tag::SamplesPerPixel).unwrap_or(1) as u64);
    let mut count = pages.len();
    // This stays 0 if each page has a directory of its own.
    let mut slice_bytes = 0;
    // A tool that takes one slice out of a stack keeps the description, but not the other slices.
    if count == 1
        && let Some(slices @ 2..) = description::slices_in_one_directory(&description, samples)
        && let Some((bytes, room)) = contents::room_for_slices(&first, pages[0].image)
    {
        ensure!(slices <= room, TRUNCATED);
        count = slices as usize;
        slice_bytes = bytes;
    }
    let stack = description::parse(&description, count, file_name);
    let doubt = description::doubt(&description, stack.as_deref(), count);
    let numbering = description::numbering(&description);
    // ImageJ reads only the first page's resolution, so the other pages may have none.
    let first_densities = metadata::densities(&first).unwrap_or_default();
    let described = stack.clone();
    // Where pages are shared among the threads, their strips are not.
    let are_shared = count > 1 && PARALLEL_AREAS.contains(&area);
    let reading = if are_shared { Reading { threads: 1, ..reading } } else { reading };
    let decode = move |index: usize| {
        tiff.add_to_budget(SHARED_TAGS);
        let offsets = &pages[if slice_bytes == 0 { index } else { 0 }];
        let tags = Tags::at(&tiff, offsets.image)?;
        let mut page = Page::new(&tags, reading)?;
        if let Numbering::Shifted(offset) = numbering {
            page.shift(offset);
        }
        for chunk in &mut page.chunks {
            chunk.offset = chunk.offset.saturating_add(index as u64 * slice_bytes);
        }
        let mut picture = rows::read(&page, &tiff)?;
        if let bands @ 2.. = page.grey_channels() {
            picture.notes.note(format!(
                "it has {bands} bands, of which the first was read; gdal_translate -b picks another"
            ));
        }
        if let Some(stack) = &stack {
            description::add_to(
                &mut picture,
                index,
                count,
                stack,
                metadata::densities(&tags)?.or(first_densities),
            );
        }
        if let Some(mask) = offsets.mask {
            let page = Page::new(&Tags::at(&tiff, mask)?, reading.plain())?;
            picture.apply_mask(rows::read(&page, &tiff)?.into_mask()?)?;
        }
        Ok(picture)
    };
    Ok(Pages { stack: described, numbering, doubt, ..Pages::independent(count, area, decode) })
}
