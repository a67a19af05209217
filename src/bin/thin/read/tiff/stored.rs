//! The pages as a file stores them, each with a directory of its own or all behind the first.

use anyhow::{Result, ensure};
use tiff::tags::Tag;

use super::contents::{self, PageOffsets};
use super::description::Description;
use super::directory::Tiff;
use super::metadata::{Densities, densities};
use super::page::Page;
use super::tags::Tags;
use crate::decoded::Numbering;
use crate::read::pages::PARALLEL_AREAS;
use crate::read::{Reading, TRUNCATED};

/// The bytes that each page adds to the reading budget, since pages may share a palette or tables.
const SHARED_TAGS: u64 = 1 << 12;

pub struct StoredPages {
    pub tiff: Tiff,
    pub count: usize,
    /// The number of pixels in the first page.
    pub area: usize,
    /// The first page's description.
    pub description: Description,
    pub numbering: Numbering,
    pub first_densities: Option<Densities>,
    directories: Vec<PageOffsets>,
    /// This is 0 if each page has a directory of its own.
    slice_bytes: u64,
    reading: Reading,
}

impl StoredPages {
    pub fn of(tiff: Tiff, mut reading: Reading) -> Result<Self> {
        let directories = contents::pages(&tiff)?;
        let first = Tags::at(&tiff, directories[0].image)?;
        let sides = [Tag::ImageWidth, Tag::ImageLength].map(|tag| first.required(tag).unwrap_or(0));
        // A description that cannot be read is no reason to refuse the image.
        let description = Description::new(first.text(Tag::ImageDescription).unwrap_or_default());
        let area = sides[0].saturating_mul(sides[1]);
        let samples =
            (area as u64).saturating_mul(first.required(Tag::SamplesPerPixel).unwrap_or(1) as u64);
        let mut count = directories.len();
        let mut slice_bytes = 0;
        // A tool that takes one slice out of a stack keeps the description, but not the rest.
        if count == 1
            && let Some(slices @ 2..) = description.slices_in_one_directory(samples)
            && let Some((bytes, room)) = contents::room_for_slices(&first, directories[0].image)
        {
            ensure!(slices <= room, TRUNCATED);
            count = slices as usize;
            slice_bytes = bytes;
        }
        // Where pages are shared among the threads, their strips are not.
        if count > 1 && PARALLEL_AREAS.contains(&area) {
            reading.threads = 1;
        }
        let can_shift = || Page::new(&first, reading).is_ok_and(|page| page.can_shift());
        let numbering = match description.numbering() {
            Numbering::Shifted(_) if !can_shift() => Numbering::Calibrated,
            numbering => numbering,
        };
        let first_densities = densities(&first).unwrap_or_default();
        Ok(Self {
            tiff,
            count,
            area,
            description,
            numbering,
            first_densities,
            directories,
            slice_bytes,
            reading,
        })
    }

    pub fn offsets(&self, index: usize) -> &PageOffsets {
        &self.directories[if self.slice_bytes == 0 { index } else { 0 }]
    }

    pub fn tags(&self, index: usize) -> Result<Tags<'_>> {
        self.tiff.add_to_budget(SHARED_TAGS);
        Tags::at(&self.tiff, self.offsets(index).image)
    }

    /// The page that has this index and these tags.
    pub fn page(&self, index: usize, tags: &Tags<'_>) -> Result<Page> {
        let mut page = Page::new(tags, self.reading)?;
        if let Numbering::Shifted(offset) = self.numbering {
            page.shift(offset);
        }
        for chunk in &mut page.chunks {
            chunk.offset = chunk.offset.saturating_add(index as u64 * self.slice_bytes);
        }
        Ok(page)
    }
}
