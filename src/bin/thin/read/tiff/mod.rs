//! Reads TIFF and BigTIFF.
//!
//! The `tiff` crate's own decoding ignores the fill order and refuses palettes, Group 3 and much
//! else, so the strips and tiles go to codec crates directly.

mod channels;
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
mod stored;
mod tags;

use anyhow::Result;

use super::{Pages, Reading, Source};
use directory::Tiff;
use page::Page;
use stored::StoredPages;
use tags::Tags;

/// `file_name` is the name by which the other files of a set know this one. `for_volumes` tells that
/// the pages are to be slices.
pub fn open(source: Source, file_name: &str, for_volumes: bool, reading: Reading) -> Result<Pages> {
    let stored = StoredPages::of(Tiff::new(source)?, reading)?;
    let StoredPages { count, area, numbering, .. } = stored;
    // A first page that cannot be read gives its error when it is asked for.
    if let Some(shape) = &stored.description.shape
        && let Ok(first) = stored.page(0, &stored.tags(0)?)
        && let Some(folding) = shape.folding(&first.layout, count, for_volumes)?
    {
        return channels::unfold(stored, folding, first);
    }
    let stack = stored.description.stack(count, file_name);
    let doubt = stored.description.doubt(stack.as_deref(), count);
    let described = stack.clone();
    let decode = move |index: usize| {
        let tiff = &stored.tiff;
        let tags = stored.tags(index)?;
        let page = stored.page(index, &tags)?;
        let mut decoded = rows::read(&page, tiff)?;
        if let bands @ 2.. = page.grey_channels() {
            decoded.notes.note(format!(
                "it has {bands} bands, of which the first was read; gdal_translate -b picks another"
            ));
        }
        if let Some(stack) = &stack {
            // ImageJ reads only the first page's resolution, so the other pages may have none.
            let densities = metadata::densities(&tags)?.or(stored.first_densities);
            description::add_to(&mut decoded, index, count, stack, densities);
        }
        if let Some(mask) = stored.offsets(index).mask {
            let page = Page::new(&Tags::at(tiff, mask)?, page.reading.plain())?;
            decoded.apply_mask(rows::read(&page, tiff)?.into_mask()?)?;
        }
        Ok(decoded)
    };
    Ok(Pages { stack: described, numbering, doubt, ..Pages::independent(count, area, decode) })
}
