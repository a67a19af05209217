//! TIFF, of one page or many. The file holds all the strips first, and then all the directories.

mod description;
mod directory;
mod samples;
mod strips;

use std::io::{self, BufWriter, Seek, Write};

use anyhow::Result;
use tempfile::SpooledTempFile;
use thinning::Bitmap;
use tiff::tags::Tag;

use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::page::LabelRows;
use crate::page::Page;
use crate::picture::{self, Metadata, NamedSize, Resolution, Unit};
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
    caveat: |_| None,
    encoding: Encoding::ManyPages(Stack::of),
};

/// GDAL and others decode a whole strip at a time, so strips are kept to about this many pixels.
const STRIP_PIXELS: usize = 1 << 24;

const HEADER_SIZE: u64 = 8;

/// The header needs the total length of the strips, so they cannot be written at once. They are
/// kept in memory up to this many bytes, and then in a temporary file.
const MOST_IN_MEMORY: usize = 1 << 22;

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
    fn of(page: &Page<'_>, settings: &Settings) -> Result<Self> {
        let mut stack = Self { strips: SpooledTempFile::new(MOST_IN_MEMORY), pages: Vec::new() };
        let (width, height) = page.origin.size;
        let polarity = page.origin.polarity;
        let metadata = page.origin.metadata.clone();
        let labels = LabelRows::of(page)?;
        let wants_bytes = metadata.is_tiff_without_fax || labels.is_some();
        let compression = settings.compression.unwrap_or(if wants_bytes {
            Compression::Packbits
        } else {
            Compression::Group4
        });
        let samples = match &labels {
            Some(labels) => Samples::labels(labels.labelling),
            None if compression == Compression::Group4 => Samples::bits(polarity),
            None => Samples::bytes(polarity),
        };
        let rows_per_strip = (STRIP_PIXELS / width).clamp(1, height);
        let mut bounds = vec![stack.end()?];
        for top in (0..height).step_by(rows_per_strip) {
            let rows = top..height.min(top + rows_per_strip);
            let mut out = BufWriter::new(&mut stack.strips);
            if let Some(labels) = &labels {
                let label_row = |y, row: &mut _| {
                    labels.fill(y, samples.bytes_in_a_pixel(), |label| samples.encode(label), row)
                };
                strips::bytes(compression, rows, label_row, &mut out)?;
            } else if compression == Compression::Group4 {
                strips::group4(page.skeleton()?, rows, &mut out)?;
            } else {
                let skeleton = page.skeleton()?;
                strips::bytes(compression, rows, |y, row| byte_row(skeleton, y, row), &mut out)?;
            }
            out.into_inner().map_err(io::IntoInnerError::into_error)?;
            bounds.push(stack.end()?);
        }
        let highest = labels.and_then(|labels| labels.values().max()).unwrap_or(1);
        let plane = Plane { index: page.index, width, height, samples, highest };
        stack.pages.push(StoredPage { plane, rows_per_strip, bounds, compression, metadata });
        Ok(stack)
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

fn byte_row(skeleton: &Bitmap, y: usize, row: &mut Vec<u8>) {
    row.resize(skeleton.width(), 0);
    skeleton.unpack_row(y, 1, row);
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
    let is_imagej = matches!(metadata.stack.as_deref(), Some(picture::Stack::ImageJ { .. }));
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
