//! Reads the mask of `--within`, and gives each page of an input its region.

use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::binarize::volume::{Slices, not_zero};
use crate::binarize::{Bounds, MaskFile, Region};
use crate::files::shown;
use crate::messages::{Activity, Notes};
use crate::plan::Within;
use crate::read::{self, Document, Grouping, Kind, Values};

pub enum Regions<'a> {
    Everywhere,
    Box(&'a Bounds),
    /// One mask for all pages, or one for each page from `first_page` on.
    Masks {
        masks: Vec<MaskFile>,
        first_page: usize,
    },
}

impl<'a> Regions<'a> {
    /// The input has `count` pages or volumes, of which the `chosen` ones are thinned.
    pub fn new(
        within: Option<&'a Within>,
        input: &Document,
        count: usize,
        chosen: &Range<usize>,
    ) -> Result<Self> {
        match within {
            None => Ok(Self::Everywhere),
            Some(Within::Box(bounds)) => Ok(Self::Box(bounds)),
            Some(Within::Mask(path)) => {
                let masks = read_masks(path, input, count, chosen);
                let masks = masks.with_context(|| format!("the mask {}", shown(path)))?;
                Ok(Self::Masks { masks, first_page: chosen.start })
            }
        }
    }

    pub fn of_page(&self, index: usize) -> Option<Region<'_>> {
        match self {
            Self::Everywhere => None,
            Self::Box(bounds) => Some(Region::Box(bounds)),
            Self::Masks { masks, first_page } => {
                Some(Region::Mask(masks.get(index - first_page).unwrap_or(&masks[0])))
            }
        }
    }
}

fn read_masks(
    path: &Path,
    input: &Document,
    count: usize,
    chosen: &Range<usize>,
) -> Result<Vec<MaskFile>> {
    let grouping = if input.holds_volumes() { Grouping::Volumes } else { Grouping::Slices };
    let plain = read::Settings::plain(input.max_pixels());
    let settings = read::Settings { grouping, values: Values::AsInArrays, ..plain };
    let mut document = Document::open(path, settings)?;
    let volumes = document.volumes()?;
    let own_count = volumes.as_ref().map_or(document.page_count(), Vec::len);
    ensure!([1, count].contains(&own_count), "it has {own_count} pages, but the input has {count}");
    let unseen = Activity::default();
    let mut masks = Vec::new();
    for index in if own_count == 1 { 0..1 } else { chosen.clone() } {
        let pages = volumes.as_ref().map_or(vec![index], |volumes| volumes[index].clone());
        let mut slices = Slices::new(&mut document, &pages, 1, &unseen);
        let inside = not_zero(&mut slices)?;
        let (_, metadata) = slices.finish(&mut Notes::default());
        let which = if own_count == 1 { "it".into() } else { format!("its page {}", index + 1) };
        ensure!(!inside.is_blank(), "{which} is 0 everywhere, so the region has nothing in it");
        let is_jpeg = document.kind == Kind::Jpeg;
        masks.push(MaskFile { name: shown(path).into_owned(), inside, metadata, is_jpeg });
    }
    Ok(masks)
}
