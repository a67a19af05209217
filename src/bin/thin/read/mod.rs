//! Reads a file into pictures. The format is found from the content, never from the name.

mod bmp;
mod exif;
mod gif;
mod jpeg;
mod netpbm;
mod pages;
mod png;
mod reading;
mod sidecars;
mod sniff;
mod source;
mod text;
mod tiff;
mod via_image;
mod xml;

use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use thinning::Bitmap;

use crate::files::shown;
use crate::picture::{Keep, Picture};
use pages::{Decode, PARALLEL_AREAS, Pages, one_page};
use reading::{ALWAYS_ALLOWED_PIXELS, Reading, buffer, ensure_memory};
use sidecars::Sidecars;
pub use sidecars::{is_sidecar, misleading_sidecars, sidecar_names};
pub use sniff::{IMAGE_EXTENSIONS, Kind, TEXT_EXTENSIONS, unread_image};
use source::Source;
pub use text::{decode as decode_text, resembles_an_image};

const TRUNCATED: &str = "the file is cut short: it holds less than its header promises";

#[derive(Clone, Copy)]
pub struct Settings {
    pub max_pixels: u64,
    /// The background and object characters that text is expected to have.
    pub spelling: Option<[char; 2]>,
    pub values: Values,
    /// Whether to keep the colours, and not only their brightness.
    pub colours: bool,
    /// Whether to read the sidecar files beside the image, such as world files and masks.
    pub sidecars: bool,
}

/// Whether the numbers in the file are wanted beside the tones that they stand for.
#[derive(Clone, Copy, PartialEq)]
pub enum Values {
    /// Only the tones are wanted.
    Unused,
    /// The numbers are wanted as other programs load them into arrays. They all load the 1 of a
    /// PBM, which is black, as 0.
    AsInArrays,
    /// The numbers are wanted exactly as the file stores them.
    AsStored,
}

/// A file with more pages needs `--page`, since each page leaves table rows and notes in memory.
const MOST_PAGES: usize = 1 << 18;

/// An opened file.
pub struct Document {
    pub kind: Kind,
    pages: Pages,
    reading: Reading,
    sidecars: Sidecars,
}

impl Document {
    /// Opens a file. The path `-` stands for standard input.
    pub fn open(path: &Path, settings: Settings) -> Result<Self> {
        let Settings { max_pixels, spelling, values, .. } = settings;
        let (kind, source) = Source::open(path)?;
        let keeps_values = match values {
            Values::Unused => false,
            Values::AsInArrays => kind != Kind::Pbm,
            Values::AsStored => true,
        };
        let has_sidecars = settings.sidecars && path != "-";
        let sidecars = if has_sidecars { Sidecars::beside(path) } else { Sidecars::default() };
        let keep = Keep { values: keeps_values, channels: settings.colours };
        let reading = Reading { max_pixels, keep, no_data: sidecars.no_data };
        let pages = match kind {
            Kind::Png => png::open(source, reading),
            Kind::Tiff => tiff::open(source, reading),
            Kind::Pbm | Kind::PgmOrPpm => netpbm::open(source, reading),
            Kind::Jpeg => one_page(move || jpeg::read(&source, reading)),
            Kind::Bmp => one_page(move || bmp::read(&source, reading)),
            Kind::Gif => gif::open(source, reading),
            Kind::WebP => via_image::open_webp(source, reading),
            Kind::Text => one_page(move || text::read(&source.to_vec()?, reading, spelling)),
        }
        .map_err(reworded)?;
        Ok(Self { kind, pages, reading, sidecars })
    }

    pub fn page_count(&self) -> usize {
        self.pages.count
    }

    /// Returns the indices of the pages to read: the page with this number, counted from 1, or else
    /// all pages.
    pub fn choose(&self, number: Option<usize>) -> Result<Range<usize>> {
        let Pages { count, canvas, .. } = self.pages;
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

    /// Reads a page by its index, counted from 0. Pages must be read in ascending order.
    pub fn read(&mut self, page: usize) -> Result<Picture> {
        let picture = match &mut self.pages.decode {
            Decode::Sequential(decode) => decode(page),
            Decode::RandomAccess { decode, .. } => decode(page),
        };
        with_sidecars(picture, page, &self.sidecars, self.reading)
    }

    /// Returns a function that reads pages on several threads, if that is possible and worth it.
    pub fn shared(&self) -> Option<impl Fn(usize) -> Result<Picture> + Sync> {
        let sidecars = &self.sidecars;
        let reading = self.reading;
        match &self.pages.decode {
            Decode::RandomAccess { decode, first_area } if PARALLEL_AREAS.contains(first_area) => {
                Some(move |page| with_sidecars(decode(page), page, sidecars, reading))
            }
            _ => None,
        }
    }
}

/// Adds what the sidecars say to a decoded page.
fn with_sidecars(
    decoded: Result<Picture>,
    page: usize,
    sidecars: &Sidecars,
    reading: Reading,
) -> Result<Picture> {
    let mut picture = decoded.map_err(reworded)?;
    sidecars.add_to(&mut picture.metadata, &mut picture.notes);
    if let Some(path) = sidecars.mask.as_ref().filter(|_| page == 0) {
        let apply = |mask| picture.apply_mask(mask);
        read_mask(path, reading).and_then(apply).with_context(|| shown(path).into_owned())?;
    }
    Ok(picture)
}

fn read_mask(path: &Path, Reading { max_pixels, .. }: Reading) -> Result<Bitmap> {
    let settings = Settings {
        max_pixels,
        spelling: None,
        values: Values::Unused,
        colours: false,
        sidecars: false,
    };
    Document::open(path, settings)?.read(0)?.into_mask()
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

/// The first bytes of a regular file, enough to tell its format. It never consumes a pipe.
pub fn head(path: &Path) -> Option<Vec<u8>> {
    let mut head = Vec::with_capacity(sniff::HEAD);
    let file = std::fs::File::open(path.is_file().then_some(path)?).ok()?;
    file.take(sniff::HEAD as u64).read_to_end(&mut head).ok()?;
    Some(head)
}
