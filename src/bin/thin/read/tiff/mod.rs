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
mod metadata;
mod page;
mod predictor;
mod rows;
mod tags;

use anyhow::Result;
use tiff::tags::Tag;

use super::{Pages, Reading, Source};
use directory::Tiff;
use page::Page;
use tags::Tags;

/// The bytes that each page adds to the reading budget, since pages may share a palette or tables.
const SHARED_TAGS: u64 = 1 << 12;

pub fn open(source: Source, reading: Reading) -> Result<Pages> {
    let tiff = Tiff::new(source)?;
    let pages = contents::pages(&tiff)?;
    let count = pages.len();
    let first = Tags::at(&tiff, pages[0].image)?;
    let sides = [Tag::ImageWidth, Tag::ImageLength].map(|tag| first.required(tag).unwrap_or(0));
    // A description that cannot be read is no reason to refuse the image.
    let description = first.text(Tag::ImageDescription).unwrap_or_default();
    let stack = description::parse(
        &description,
        count,
        contents::has_room_for_slices(&first, pages[0].image),
    )?;
    let decode = move |index: usize| {
        tiff.add_to_budget(SHARED_TAGS);
        let tags = Tags::at(&tiff, pages[index].image)?;
        let page = Page::new(&tags, reading)?;
        let mut picture = rows::read(&page, &tiff)?;
        if let bands @ 2.. = page.grey_channels() {
            picture.notes.note(format!(
                "it has {bands} bands, of which the first was read; gdal_translate -b picks another"
            ));
        }
        if let Some(stack) = &stack {
            description::add_to(&mut picture, index, stack, metadata::densities(&tags)?);
        }
        if let Some(mask) = pages[index].mask {
            let page = Page::new(&Tags::at(&tiff, mask)?, reading.plain())?;
            picture.apply_mask(rows::read(&page, &tiff)?.into_mask()?)?;
        }
        Ok(picture)
    };
    Ok(Pages::independent(count, sides[0].saturating_mul(sides[1]), decode))
}
