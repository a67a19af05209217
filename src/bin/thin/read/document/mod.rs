//! An opened file, whose pages can be read.

mod of_slices;

use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use thinning::Bitmap;
use thinning::threads::in_order;

use super::arrays::{self, nifti::main_file};
use super::pages::{Decode, PARALLEL_AREAS, Pages, one_page};
use super::sidecars::Sidecars;
use super::{Grouping, Kind, Reading, Settings, Source, TRUNCATED, Values};
use super::{bmp, gif, jpeg, netpbm, png, text, tiff, via_image};
use crate::decoded::{DecodedPage, Keep, Numbering};
use crate::files::shown;

/// How many slices each thread may decode ahead of the slice that is taken next. Tuned: with
/// fewer, threads wait for a slow slice. With more, more decoded slices wait in memory.
const SLICES_AHEAD: usize = 2;

/// A file with more pages needs `--page`, since each page leaves table rows and notes in memory.
const MOST_PAGES: usize = 1 << 18;

/// A slice takes half a kilobyte however small it is, so a tiny file must not claim billions.
const MOST_SLICES: usize = 1 << 20;

pub struct Document {
    pub kind: Kind,
    pages: Pages,
    /// The page after the last one that was read.
    next_page: usize,
    /// What is needed to start again at the first page. A folder never needs it.
    source: Option<(Source, PathBuf)>,
    settings: Settings,
    reading: Reading,
    sidecars: Sidecars,
}

impl Document {
    /// Opens a file, or a folder of slices. The path `-` stands for standard input.
    pub fn open(path: &Path, settings: Settings) -> Result<Self> {
        if settings.grouping == Grouping::Volumes && path != "-" && path.is_dir() {
            return Self::open_folder(path, settings);
        }
        let path = main_file(path);
        let (kind, source) = Source::open(&path)?;
        let keeps_values = match settings.values {
            // A volume's object is what is not 0, whatever colour a TIFF shows it in.
            Values::Unused => kind == Kind::Tiff && settings.grouping == Grouping::Volumes,
            Values::AsInArrays => kind != Kind::Pbm,
            Values::AsStored => true,
        };
        let has_sidecars = settings.sidecars && path != *"-" && !kind.is_array();
        let sidecars = if has_sidecars { Sidecars::beside(&path) } else { Sidecars::default() };
        let keep = Keep { values: keeps_values, colours: settings.colours };
        let Settings { max_pixels, threads, .. } = settings;
        let reading = Reading { max_pixels, keep, threads, no_data: sidecars.no_data };
        let pages = pages_in(kind, source.clone(), &path, settings, reading)?;
        let source = Some((source, path));
        Ok(Self { kind, pages, next_page: 0, source, settings, reading, sidecars })
    }

    /// Whether the pages are to be taken as the slices of volumes.
    pub fn holds_volumes(&self) -> bool {
        match self.settings.grouping {
            Grouping::ByFormat => {
                self.pages.array.as_ref().is_some_and(|axes| !axes.lengths.is_empty())
            }
            grouping => grouping == Grouping::Volumes,
        }
    }

    /// The indices of the pages of each volume, from the front to the back. Returns `None` if the
    /// pages are flat.
    pub fn volumes(&self) -> Result<Option<Vec<Vec<usize>>>> {
        if !self.holds_volumes() {
            return Ok(None);
        }
        let Pages { count, canvas, .. } = self.pages;
        ensure!(count <= MOST_SLICES, "it has {count} slices, over the limit of {MOST_SLICES}");
        self.reading.check_frames(count, count as u64 * canvas as u64)?;
        self.pages.volumes().map(Some)
    }

    /// Why the volumes may not be those that the file was meant to hold.
    pub fn doubt(&self) -> Option<&str> {
        self.pages.doubt.as_deref().filter(|_| self.holds_volumes())
    }

    pub fn numbering(&self) -> Numbering {
        self.pages.numbering
    }

    pub fn max_pixels(&self) -> u64 {
        self.settings.max_pixels
    }

    pub fn page_count(&self) -> usize {
        self.pages.count
    }

    /// Returns the indices of the pages or volumes to read, of which there are `count`: the one with
    /// this number, counted from 1, or else all.
    pub fn choose_among(&self, count: usize, number: Option<usize>) -> Result<Range<usize>> {
        let canvas = self.pages.canvas;
        if let Some(number) = number {
            ensure!(number <= count, "there is no --page {number}: the last is {count}");
            return Ok(number - 1..number);
        }
        ensure!(
            count <= MOST_PAGES,
            "it has {count} pages, over the limit of {MOST_PAGES}; choose one with --page N"
        );
        self.reading.check_frames(count, count as u64 * canvas as u64)?;
        Ok(0..count)
    }

    /// Reads a page by its index, counted from 0. Ascending order is fastest.
    pub fn read(&mut self, page: usize) -> Result<DecodedPage> {
        if let (Decode::Sequential(_), Some((source, path))) = (&self.pages.decode, &self.source)
            && page < self.next_page
        {
            self.pages = pages_in(self.kind, source.clone(), path, self.settings, self.reading)?;
        }
        self.next_page = page + 1;
        let decoded = match &mut self.pages.decode {
            Decode::Sequential(decode) => decode(page),
            Decode::RandomAccess { decode, .. } => decode(page),
        };
        with_sidecars(decoded, page, &self.sidecars, self.reading)
    }

    /// Returns a function that reads pages on several threads, if that is possible and worth it.
    pub fn shared(&self) -> Option<impl Fn(usize) -> Result<DecodedPage> + Sync> {
        let sidecars = &self.sidecars;
        let reading = self.reading;
        match &self.pages.decode {
            Decode::RandomAccess { decode, first_area } if PARALLEL_AREAS.contains(first_area) => {
                Some(move |page| with_sidecars(decode(page), page, sidecars, reading))
            }
            _ => None,
        }
    }

    /// Reads some pages and calls `work` with each and its index in `pages`, on several threads if it
    /// can. Then `deliver` gets the results in order.
    pub fn for_each<T: Send>(
        &mut self,
        pages: &[usize],
        threads: usize,
        work: impl Fn(usize, DecodedPage) -> Result<T> + Sync,
        mut deliver: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let indices = Vec::from_iter(0..pages.len());
        if let Some(read) = self.shared() {
            let work = |&index: &usize| work(index, read(pages[index])?);
            return in_order(&indices, threads, SLICES_AHEAD, work, |_, result| deliver(result?));
        }
        indices.into_iter().try_for_each(|index| deliver(work(index, self.read(pages[index])?)?))
    }
}

fn pages_in(
    kind: Kind,
    source: Source,
    path: &Path,
    settings: Settings,
    reading: Reading,
) -> Result<Pages> {
    let spelling = settings.spelling;
    match kind {
        Kind::Png => png::open(source, reading),
        Kind::Tiff => {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            tiff::open(source, &name, settings.grouping == Grouping::Volumes, reading)
        }
        Kind::Pbm | Kind::PgmOrPpm => netpbm::open(source, reading),
        Kind::Jpeg => one_page(move || jpeg::read(&source, reading)),
        Kind::Bmp => one_page(move || bmp::read(&source, reading)),
        Kind::Gif => gif::open(source, reading),
        Kind::WebP => via_image::open_webp(source, reading),
        Kind::Text => one_page(move || text::read(&source.to_vec()?, reading, spelling)),
        Kind::Nifti | Kind::NiftiGz | Kind::Nrrd | Kind::MetaImage | Kind::Npy => {
            let allows_colour_shape = settings.grouping != Grouping::ByFormat;
            arrays::Header::read(kind, source, path, allows_colour_shape)
                .and_then(|header| header.into_pages(reading))
        }
    }
    .map_err(reworded)
}

/// Adds what the sidecars say to a decoded page.
fn with_sidecars(
    decoded: Result<DecodedPage>,
    page: usize,
    sidecars: &Sidecars,
    reading: Reading,
) -> Result<DecodedPage> {
    let mut decoded = decoded.map_err(reworded)?;
    sidecars.add_to(&mut decoded.metadata, &mut decoded.notes);
    if let Some(path) = sidecars.mask.as_ref().filter(|_| page == 0) {
        let apply = |mask| decoded.apply_mask(mask);
        read_mask(path, reading).and_then(apply).with_context(|| shown(path).into_owned())?;
    }
    Ok(decoded)
}

fn read_mask(path: &Path, Reading { max_pixels, .. }: Reading) -> Result<Bitmap> {
    Document::open(path, Settings::plain(max_pixels))?.read(0)?.into_mask()
}

/// Rewrites a decoder's error for the user. Decoders have many words for running out of bytes, and
/// some repeat the cause of an error in its text.
fn reworded(error: anyhow::Error) -> anyhow::Error {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    let text = error.to_string();
    if causes.any(|cause| cause.kind() == io::ErrorKind::UnexpectedEof)
        || ["failed to fill whole buffer", "unexpected end of file"]
            .iter()
            .any(|end| text.ends_with(end))
    {
        return anyhow!(TRUNCATED);
    }
    if let Some(::png::DecodingError::Format(_)) = error.downcast_ref() {
        let fault = if text.starts_with("CRC") { "a checksum does not match" } else { &text };
        return anyhow!("damaged PNG: {}", fault.trim_end_matches('.'));
    }
    let root = error.root_cause().to_string();
    if text.contains(&root) { anyhow!(text) } else { error }
}
