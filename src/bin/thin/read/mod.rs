//! Reads a file into pictures. The format is found from the content, never from the name.

mod bmp;
mod exif;
mod gif;
mod jpeg;
mod netpbm;
mod png;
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
use crate::picture::{self, Alpha, Assembler, Keep, Layout, Picture};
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

/// The tiles or frames of a small image may have more pixels than the image itself. This many
/// pixels of them are allowed, however low `--max-pixels` is.
const ALWAYS_ALLOWED_PIXELS: u64 = 1 << 26;

/// For a row of more pixels than this, the memory is checked before the row is read.
const LONG_ROW: usize = 1 << 20;

/// A file with more pages needs `--page`, since each page leaves table rows and notes in memory.
const MOST_PAGES: usize = 1 << 18;

/// An opened file.
pub struct Document {
    pub kind: Kind,
    pages: Pages,
    reading: Reading,
    sidecars: Sidecars,
}

/// The pages in a file, and the function that decodes them.
struct Pages {
    /// The number of pages, which is at least 1.
    count: usize,
    /// The area of an animation's canvas, in pixels, or 0 for other files. Each frame costs this
    /// much work, however few bytes it has in the file.
    canvas: usize,
    decode: Decode,
}

/// A function that decodes the page with a given index.
enum Decode {
    /// The pages must be asked for in ascending order.
    Sequential(Box<dyn FnMut(usize) -> Result<Picture>>),
    /// The pages may be asked for in any order, and from any thread. `first_area` is the number of
    /// pixels in the first page.
    RandomAccess { decode: Box<dyn Fn(usize) -> Result<Picture> + Sync>, first_area: usize },
}

/// The areas, in pixels, of pages that are read on several threads. Tuned: a smaller page is done
/// before it could be handed to another thread, and several larger ones would take too much memory.
const PARALLEL_AREAS: Range<usize> = 1 << 16..1 << 26;

impl Pages {
    fn new(count: usize, decode: impl FnMut(usize) -> Result<Picture> + 'static) -> Self {
        Self::on_a_canvas(count, 0, decode)
    }

    fn on_a_canvas(
        count: usize,
        canvas: usize,
        decode: impl FnMut(usize) -> Result<Picture> + 'static,
    ) -> Self {
        Self { count, canvas, decode: Decode::Sequential(Box::new(decode)) }
    }

    fn independent(
        count: usize,
        first_area: usize,
        decode: impl Fn(usize) -> Result<Picture> + Sync + 'static,
    ) -> Self {
        Self {
            count,
            canvas: 0,
            decode: Decode::RandomAccess { decode: Box::new(decode), first_area },
        }
    }
}

fn one_page(mut decode: impl FnMut() -> Result<Picture> + 'static) -> Result<Pages> {
    Ok(Pages::new(1, move |_| decode()))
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

/// The settings that every decoder gets.
#[derive(Clone, Copy)]
struct Reading {
    max_pixels: u64,
    keep: Keep,
    /// The no-data value from a sidecar. It overrules the image's own.
    no_data: Option<f64>,
}

impl Reading {
    /// The settings for reading a mask, of which only the tones count.
    fn plain(self) -> Self {
        Self { keep: Keep::default(), no_data: None, ..self }
    }

    fn assembler(self, layout: &Layout) -> Result<Box<dyn Assembler>> {
        // A row is held in several forms at once, which on a very long one can exhaust the memory.
        let sample = if layout.depth <= 16 { layout.depth.div_ceil(8) } else { size_of::<f64>() };
        if layout.depth > 1 && layout.width > LONG_ROW {
            ensure_memory(layout.width.saturating_mul(2 * (layout.channels + 1) * sample))?;
        }
        match self.no_data.filter(|_| !matches!(layout.alpha, Alpha::Channel { .. })) {
            Some(value) => picture::assembler(&layout.clone().with_no_data(value), self.keep),
            None => picture::assembler(layout, self.keep),
        }
    }

    /// Checks the pixels of an animation's frames against the limit. They count together, since a
    /// frame of a few bytes can cost a whole canvas.
    fn check_frames(self, frames: usize, pixels: u64) -> Result<()> {
        let most = self.max_pixels.max(ALWAYS_ALLOWED_PIXELS);
        ensure!(
            pixels <= most,
            "{frames} of its frames have {pixels} pixels, over the limit of {most}; --max-pixels raises it"
        );
        Ok(())
    }

    /// Checks the size in a header. Call it before any pixels are decoded.
    fn check_size(self, width: usize, height: usize) -> Result<()> {
        ensure!(width > 0 && height > 0, "the image is {width}x{height}, so it has no pixels");
        let pixels = width as u128 * height as u128;
        let most = self.max_pixels;
        ensure!(
            pixels <= most.into(),
            "the image is {width}x{height}, over the limit of {most} pixels; --max-pixels raises it"
        );
        ensure!(width.max(height) <= i32::MAX as usize, thinning::Error::TooLarge);
        Ok(())
    }
}

/// Checks that this many bytes can be allocated. A decoder would abort the program if they cannot.
fn ensure_memory(bytes: usize) -> Result<()> {
    let mut probe = Vec::<u8>::new();
    probe.try_reserve_exact(bytes).map_err(thinning::Error::from)?;
    // The compiler may otherwise drop the unused allocation and call it a success.
    std::hint::black_box(&mut probe);
    Ok(())
}

/// Allocates zeros that cost no memory until they are written, so that a header with a false size
/// costs no time.
fn buffer(bytes: usize) -> Result<Vec<u8>> {
    ensure_memory(bytes)?;
    Ok(vec![0; bytes])
}

/// The first bytes of a regular file, enough to tell its format. It never consumes a pipe.
pub fn head(path: &Path) -> Option<Vec<u8>> {
    let mut head = Vec::with_capacity(sniff::HEAD);
    let file = std::fs::File::open(path.is_file().then_some(path)?).ok()?;
    file.take(sniff::HEAD as u64).read_to_end(&mut head).ok()?;
    Some(head)
}
