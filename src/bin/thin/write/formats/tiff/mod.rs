//! TIFF, of one page or many. The file holds all the strips first, and then all the directories.

mod description;
mod directory;
mod samples;
mod strips;

use std::io::{self, BufWriter, Seek, Write};

use anyhow::Result;
use tempfile::SpooledTempFile;
use tiff::tags::Tag;

use super::{Definition, Encoding, Georeferencing, MOST_IN_MEMORY, Medium, Settings};
use crate::binarize::Origin;
use crate::decoded::{self, Metadata, NamedSize, Resolution, Unit};
use crate::messages::Notes;
use crate::thinned::{AnyPage, Pixels, Slice};
use description::Plane;
use directory::{Directory, offset};
use samples::Samples;
pub use strips::Compression;

pub const FORMAT: Definition = Definition {
    name: "tiff",
    extensions: &["tif", "tiff"],
    medium: Medium::BinaryPixels,
    needs_shape: false,
    keeps_labels: true,
    georeferencing: Georeferencing::Tags,
    caveats,
    encoding: Encoding::ManyPages(Stack::of),
};

/// GDAL and others decode a whole strip at a time, so strips are kept to about this many pixels.
const STRIP_PIXELS: usize = 1 << 24;

const HEADER_SIZE: u64 = 8;

fn caveats(page: &AnyPage<'_>, notes: &mut Notes) {
    let labelling = page.origin().labelling.as_deref();
    if labelling.is_some_and(|labelling| Samples::labels(labelling).depth == 64) {
        notes.note("the labels keep their 64 bits, so ImageJ cannot open this TIFF; for ImageJ, save the input with 16 or 32");
    }
}

/// The encoded pages of a TIFF that is not yet written.
pub struct Stack {
    strips: SpooledTempFile,
    pages: Vec<StoredPage>,
}

/// What the directory needs to know of a page whose strips are already encoded.
struct StoredPage {
    plane: Plane,
    rows_per_strip: usize,
    /// The file offset of each strip, followed by the offset where the last strip ends.
    bounds: Vec<u32>,
    compression: Compression,
    metadata: Metadata,
}

impl Stack {
    fn of(page: &AnyPage<'_>, settings: &Settings) -> Result<Self> {
        let mut stack = Self { strips: SpooledTempFile::new(MOST_IN_MEMORY), pages: Vec::new() };
        let Origin { polarity, labelling, metadata, .. } = page.origin();
        let wants_bytes =
            metadata.avoids_fax || labelling.is_some() || matches!(page, AnyPage::Volume(_));
        let compression = settings.compression.unwrap_or(if wants_bytes {
            Compression::Packbits
        } else {
            Compression::Group4
        });
        let samples = match labelling {
            Some(labelling) => Samples::labels(labelling),
            None if compression == Compression::Group4 => Samples::bits(*polarity),
            None => Samples::bytes(*polarity),
        };
        for slice in page.slices()? {
            stack.add(&slice, compression, &samples, metadata)?;
        }
        Ok(stack)
    }

    fn add(
        &mut self,
        slice: &Slice<'_>,
        compression: Compression,
        samples: &Samples,
        metadata: &Metadata,
    ) -> Result<()> {
        let (width, height) = slice.size();
        let rows_per_strip = (STRIP_PIXELS / width).clamp(1, height);
        let mut bounds = vec![self.end()?];
        for top in (0..height).step_by(rows_per_strip) {
            let rows = top..height.min(top + rows_per_strip);
            let mut out = BufWriter::new(&mut self.strips);
            if let (Pixels::Mask(skeleton), Compression::Group4) = (&slice.pixels, compression) {
                strips::group4(skeleton, rows, &mut out)?;
            } else {
                let fill_row = |y, row: &mut _| {
                    slice.fill(y, samples.bytes_in_a_pixel(), |label| samples.encode(label), row)
                };
                strips::bytes(compression, rows, fill_row, &mut out)?;
            }
            out.into_inner().map_err(io::IntoInnerError::into_error)?;
            bounds.push(self.end()?);
        }
        let highest = match &slice.pixels {
            Pixels::Labels(labels) => labels.values().max().unwrap_or(1),
            Pixels::Mask(_) => 1,
        };
        let plane = Plane { index: slice.index, width, height, samples: samples.clone(), highest };
        let metadata = metadata.clone();
        self.pages.push(StoredPage { plane, rows_per_strip, bounds, compression, metadata });
        Ok(())
    }

    pub fn append(&mut self, mut later: Self) -> Result<()> {
        let shift = self.strips.stream_position()?;
        for bound in later.pages.iter_mut().flat_map(|page| &mut page.bounds) {
            *bound = offset(u64::from(*bound) + shift)?;
        }
        later.strips.rewind()?;
        io::copy(&mut later.strips, &mut self.strips)?;
        self.pages.append(&mut later.pages);
        Ok(())
    }

    pub fn write(&mut self, out: &mut dyn Write) -> Result<()> {
        // The slices of a hyperstack's volumes lie among one another.
        self.pages.sort_by_key(|page| page.plane.index);
        // A directory must start on an even byte.
        if self.end()? % 2 == 1 {
            self.strips.write_all(&[0])?;
        }
        let mut position = u64::from(self.end()?);
        out.write_all(b"II*\0")?;
        out.write_all(&offset(position)?.to_le_bytes())?;
        self.strips.rewind()?;
        io::copy(&mut self.strips, out)?;
        for (index, page) in self.pages.iter().enumerate() {
            let mut directory = page.directory();
            if let Some(stack) = page.metadata.stack.as_ref().filter(|_| index == 0) {
                let planes: Vec<_> = self.pages.iter().map(|page| &page.plane).collect();
                directory.text(
                    Tag::ImageDescription,
                    &description::of(stack, &planes, page.metadata.given_size()),
                );
            }
            let bytes = directory.to_bytes(position, index + 1 == self.pages.len())?;
            out.write_all(&bytes)?;
            position += bytes.len() as u64;
        }
        Ok(())
    }

    /// Returns the file offset where the strips that are encoded so far end.
    fn end(&mut self) -> Result<u32> {
        offset(HEADER_SIZE + self.strips.stream_position()?)
    }
}

impl StoredPage {
    fn directory(&self) -> Directory {
        let mut tags = Directory::default();
        let lengths: Vec<_> = self.bounds.windows(2).map(|strip| strip[1] - strip[0]).collect();
        tags.longs(Tag::ImageWidth, &[self.plane.width as u32]);
        tags.longs(Tag::ImageLength, &[self.plane.height as u32]);
        tags.longs(Tag::RowsPerStrip, &[self.rows_per_strip as u32]);
        tags.longs(Tag::StripOffsets, &self.bounds[..lengths.len()]);
        tags.longs(Tag::StripByteCounts, &lengths);
        tags.shorts(Tag::Compression, &[self.compression as u16]);
        self.plane.samples.describe(&mut tags);
        describe_place(&self.metadata, &mut tags);
        tags
    }
}

fn describe_place(metadata: &Metadata, tags: &mut Directory) {
    // In an ImageJ file, the description gives the unit of the resolution tags. An OME description
    // does not, and ImageJ reads only the tags, so they must hold the true resolution.
    let is_imagej = matches!(metadata.stack.as_deref(), Some(decoded::Stack::ImageJ { .. }));
    let resolution = match metadata.given_size() {
        _ if !is_imagej => metadata.true_resolution(),
        Some(NamedSize { sides: [across, down], .. }) => {
            Some(Resolution { x: 1.0 / across, y: 1.0 / down, unit: Unit::Unknown })
        }
        None => metadata.resolution,
    };
    if let Some(resolution) = resolution {
        tags.rational(Tag::XResolution, resolution.x);
        tags.rational(Tag::YResolution, resolution.y);
        tags.shorts(Tag::ResolutionUnit, &[resolution.unit as u16]);
    }
    if let Some(geo) = &metadata.geo {
        tags.doubles(Tag::ModelPixelScaleTag, &geo.pixel_scale);
        tags.doubles(Tag::ModelTiepointTag, &geo.tie_points);
        tags.doubles(Tag::ModelTransformationTag, &geo.transformation);
        tags.shorts(Tag::GeoKeyDirectoryTag, &geo.keys);
        tags.doubles(Tag::GeoDoubleParamsTag, &geo.doubles);
        tags.text(Tag::GeoAsciiParamsTag, &geo.text);
    }
}
