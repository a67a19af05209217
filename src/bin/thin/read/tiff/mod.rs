//! TIFF and BigTIFF.
//!
//! The `tiff` crate's own decoding ignores the fill order and refuses palettes, Group 3 and much
//! else, so the strips and tiles go to codec crates directly.

mod codec;
mod compression;
mod contents;
mod directory;
mod fax;
mod metadata;
mod page;
mod predictor;
mod rows;
mod tags;

use anyhow::{Result, ensure};
use tiff::tags::Tag;

use super::{Pages, Reading, Source};
use directory::Tiff;
use page::Page;
use tags::Tags;

/// Pages may share a palette or tables of this many bytes.
const SHARED_TAGS: u64 = 1 << 12;

pub fn open(source: Source, reading: Reading) -> Result<Pages> {
    let tiff = Tiff::new(source)?;
    let pages = contents::pages(&tiff)?;
    let count = pages.len();
    // A description that cannot be read is no reason to refuse the image.
    let description =
        Tags::at(&tiff, pages[0].image)?.text(Tag::ImageDescription).unwrap_or_default();
    ensure!(
        count > 1 || !describes_a_stack(&String::from_utf8_lossy(&description)),
        "a stack with one directory for all its slices is not read; save a page for each"
    );
    let decode = move |index: usize| {
        tiff.allow(SHARED_TAGS);
        let tags = Tags::at(&tiff, pages[index].image)?;
        let mut picture = rows::read(&Page::new(&tags, reading)?, &tiff)?;
        if let Some(mask) = pages[index].mask {
            let page = Page::new(&Tags::at(&tiff, mask)?, reading.plain())?;
            picture.apply_mask(rows::read(&page, &tiff)?.into_mask()?)?;
        }
        Ok(picture)
    };
    Ok(Pages::new(count, decode))
}

/// ImageJ and tifffile can put further slices behind the first, and say so only in the description.
fn describes_a_stack(text: &str) -> bool {
    let images = text.lines().find_map(|line| line.strip_prefix("images=")?.parse::<u64>().ok());
    (text.starts_with("ImageJ=") && images > Some(1))
        || serde_json::from_str::<serde_json::Value>(text)
            .is_ok_and(|json| json["truncated"] == true)
}
