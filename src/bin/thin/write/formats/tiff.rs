//! Group 4 TIFF, of one page or many. It is built in memory, compressed, so that it can go to a pipe.

use std::io::{Cursor, Write};

use anyhow::Result;
use fax::encoder::Encoder;
use fax::{Color, VecWriter};
use thinning::Bitmap;
use tiff::encoder::{Rational, TiffEncoder};
use tiff::tags::{CompressionMethod, PhotometricInterpretation, Tag};

use super::{Definition, Encoding, Medium, Settings, Stack};
use crate::binarize::Polarity;
use crate::page::Page;
use crate::picture::Metadata;

/// GDAL and others decode a whole strip at a time, so strips are kept to about this many pixels.
const STRIP_PIXELS: usize = 1 << 24;

pub const FORMAT: Definition = Definition {
    name: "tiff",
    extensions: &["tif", "tiff"],
    medium: Medium::BinaryPixels,
    needs_shape: false,
    georeferencing: |_| None,
    encoding: Encoding::ManyPages(|| Box::new(Pages(Vec::new()))),
};

struct Pages(Vec<Coded>);

struct Coded {
    width: usize,
    height: usize,
    rows_per_strip: usize,
    strips: Vec<Vec<u8>>,
    polarity: Polarity,
    metadata: Metadata,
}

impl Stack for Pages {
    fn push(&mut self, page: &Page<'_>, _: &Settings) -> Result<()> {
        let (width, height) = (page.skeleton().width(), page.skeleton().height());
        let rows_per_strip = (STRIP_PIXELS / width).clamp(1, height);
        let tops = (0..height).step_by(rows_per_strip);
        let strips =
            tops.map(|top| strip(page.skeleton(), top..height.min(top + rows_per_strip))).collect();
        let (polarity, metadata) = (page.origin.polarity, page.origin.metadata.clone());
        self.0.push(Coded { width, height, rows_per_strip, strips, polarity, metadata });
        Ok(())
    }

    fn write(&self, out: &mut dyn Write) -> Result<()> {
        let mut file = Cursor::new(Vec::new());
        let mut encoder = TiffEncoder::new(&mut file)?;
        for page in &self.0 {
            let mut tags = encoder.image_directory()?;
            let (mut offsets, mut lengths) = (Vec::new(), Vec::new());
            for strip in &page.strips {
                offsets.push(u32::try_from(tags.write_data(&strip[..])?)?);
                lengths.push(u32::try_from(strip.len())?);
            }
            // What follows must start on an even byte.
            if lengths.iter().fold(0, |parity, length| parity ^ length) % 2 == 1 {
                tags.write_data(0_u8)?;
            }
            tags.write_tag(Tag::ImageWidth, page.width as u32)?;
            tags.write_tag(Tag::ImageLength, page.height as u32)?;
            tags.write_tag(Tag::BitsPerSample, 1_u16)?;
            tags.write_tag(Tag::SamplesPerPixel, 1_u16)?;
            tags.write_tag(Tag::Compression, CompressionMethod::Fax4)?;
            tags.write_tag(Tag::PhotometricInterpretation, photometric(page))?;
            tags.write_tag(Tag::RowsPerStrip, page.rows_per_strip as u32)?;
            tags.write_tag(Tag::StripOffsets, &offsets[..])?;
            tags.write_tag(Tag::StripByteCounts, &lengths[..])?;
            if let Some(resolution) = page.metadata.resolution {
                tags.write_tag(Tag::XResolution, rational(resolution.x))?;
                tags.write_tag(Tag::YResolution, rational(resolution.y))?;
                tags.write_tag(Tag::ResolutionUnit, resolution.unit as u16)?;
            }
            let geo = page.metadata.geo.clone().unwrap_or_default();
            let reals = [
                (Tag::ModelPixelScaleTag, geo.pixel_scale),
                (Tag::ModelTiepointTag, geo.tie_points),
                (Tag::ModelTransformationTag, geo.transformation),
                (Tag::GeoDoubleParamsTag, geo.doubles),
            ];
            for (tag, values) in reals.into_iter().filter(|(_, values)| !values.is_empty()) {
                tags.write_tag(tag, &values[..])?;
            }
            if !geo.keys.is_empty() {
                tags.write_tag(Tag::GeoKeyDirectoryTag, &geo.keys[..])?;
            }
            if !geo.text.is_empty() {
                // The keys point into this text by byte, so its length must not change.
                let ascii =
                    geo.text.bytes().map(|byte| if byte.is_ascii() { byte.into() } else { '?' });
                tags.write_tag(Tag::GeoAsciiParamsTag, &*ascii.collect::<String>())?;
            }
            tags.finish()?;
        }
        Ok(out.write_all(file.get_ref())?)
    }
}

/// The object is always stored as 1, which is what a GIS shows as the pixel's value.
fn photometric(page: &Coded) -> PhotometricInterpretation {
    match page.polarity {
        Polarity::Dark => PhotometricInterpretation::WhiteIsZero,
        Polarity::Light => PhotometricInterpretation::BlackIsZero,
    }
}

fn strip(skeleton: &Bitmap, rows: std::ops::Range<usize>) -> Vec<u8> {
    let mut encoder = Encoder::new(VecWriter::new());
    let mut row = vec![Color::White; skeleton.width()];
    for y in rows {
        row.fill(Color::White);
        skeleton.runs(y).for_each(|run| row[run].fill(Color::Black));
        let Ok(()) = encoder.encode_line(row.iter().copied(), row.len() as u32);
    }
    let Ok(writer) = encoder.finish();
    writer.finish()
}

/// With the fewest decimals that give the value, or as many as fit.
fn rational(value: f64) -> Rational {
    let mut d = 1;
    let scaled = |d: u32| value * f64::from(d);
    while scaled(d).fract() != 0.0 && d < 1_000_000_000 && scaled(d) * 10.0 < f64::from(u32::MAX) {
        d *= 10;
    }
    Rational { n: scaled(d).round() as u32, d }
}
