//! Finds which directories are pages, and which are only thumbnails, overviews and masks.

use std::collections::HashSet;

use anyhow::{Result, ensure};
use tiff::tags::Tag;

use super::directory::Tiff;
use super::tags::Tags;

// These are bits of the tag `NewSubfileType`.
const REDUCED: u32 = 0b001;
const MASK: u32 = 0b100;

/// The offsets of the directories of a page's image and of its mask.
pub struct PageOffsets {
    pub image: u64,
    pub mask: Option<u64>,
}

/// What is needed of a directory to tell whether it is a page.
#[derive(Clone, Copy)]
struct Summary {
    offset: u64,
    /// The bits of the tag `NewSubfileType`.
    kind: u32,
    width: u32,
    height: u32,
}

impl Summary {
    fn of(tags: &Tags<'_>, offset: u64) -> Result<Self> {
        let is_reduced_in_the_old_way = tags.number(Tag::SubfileType)? == Some(2);
        Ok(Self {
            offset,
            kind: tags.number(Tag::NewSubfileType)?.unwrap_or(is_reduced_in_the_old_way.into()),
            width: tags.number(Tag::ImageWidth)?.unwrap_or(0),
            height: tags.number(Tag::ImageLength)?.unwrap_or(0),
        })
    }

    fn area(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    fn is_mask_of(self, page: Self) -> bool {
        self.kind & (REDUCED | MASK) == MASK
            && (self.width, self.height) == (page.width, page.height)
    }
}

/// Lists the pages. If a file has nothing but overviews or masks, those are its pages.
pub fn pages(tiff: &Tiff) -> Result<Vec<PageOffsets>> {
    let mut pages = Vec::<PageOffsets>::new();
    let mut others = Vec::new();
    let mut seen = HashSet::new();
    let mut next = tiff.first_directory()?;
    let mut last_page = None;
    while next != 0 {
        ensure!(seen.insert(next), "the list of pages runs in a circle");
        let tags = Tags::at(tiff, next)?;
        let children = children(&tags);
        let image = largest(Summary::of(&tags, next)?, &children);
        if image.kind & (REDUCED | MASK) == 0 {
            let mask = children.iter().find(|child| child.is_mask_of(image));
            pages.push(PageOffsets { image: image.offset, mask: mask.map(|mask| mask.offset) });
            last_page = Some(image);
        } else if let Some(page) = pages.last_mut() {
            if last_page.is_some_and(|page| image.is_mask_of(page)) {
                page.mask = Some(image.offset);
            }
        } else {
            others.push(PageOffsets { image: image.offset, mask: None });
        }
        next = tags.directory.next;
    }
    ensure!(pages.len() + others.len() > 0, "the file holds no picture");
    Ok(if pages.is_empty() { others } else { pages })
}

/// The bytes of the image of the directory at `offset`, and how many such images fit one behind the
/// other from its start. Returns `None` unless it is uncompressed, with room for a second.
pub fn room_for_slices(tags: &Tags<'_>, offset: u64) -> Option<(u64, u64)> {
    let numbers = |tag| tags.numbers::<u64>(tag).unwrap_or_default();
    let start = *numbers(Tag::StripOffsets).first()?;
    let slice_bytes = numbers(Tag::StripByteCounts).into_iter().fold(0, u64::saturating_add);
    let end = if offset > start { offset } else { tags.tiff.length() };
    let is_compressed = numbers(Tag::Compression).first().is_some_and(|&codec| codec != 1);
    let room = end.saturating_sub(start).checked_div(slice_bytes)?;
    (!is_compressed && room > 1).then_some((slice_bytes, room))
}

/// Lists the child directories, up to the first that cannot be read. Editors often leave a pointer
/// to children that they did not copy, which does the page no harm.
fn children(tags: &Tags<'_>) -> Vec<Summary> {
    let summary = |offset| Summary::of(&Tags::at(tags.tiff, offset)?, offset);
    let offsets = tags.numbers(Tag::SubIfd).unwrap_or_default();
    offsets.into_iter().map_while(|offset| summary(offset).ok()).collect()
}

/// Picks the largest image among a directory and its children. Cameras and scanners put a thumbnail
/// first, with the full image as its child.
fn largest(parent: Summary, children: &[Summary]) -> Summary {
    let images = children.iter().filter(|child| child.kind & MASK == 0);
    images.fold(parent, |best, &child| if child.area() > best.area() { child } else { best })
}
