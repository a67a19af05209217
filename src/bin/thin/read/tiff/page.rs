//! What a directory says of its image. A feature that is not understood is refused, with an error
//! that names it.

use anyhow::{Result, bail, ensure};
use tiff::tags::Tag;

use super::compression::Codec;
use super::metadata;
use super::predictor::Predictor;
use super::tags::Tags;
use crate::decoded::{Alpha, Colour, Layout, Metadata, Number};
use crate::read::{ALWAYS_ALLOWED_PIXELS, Reading};

const INK_SET: Tag = Tag::Unknown(332);
const IMAGE_DEPTH: Tag = Tag::Unknown(32997);

pub struct Page {
    pub layout: Layout,
    pub metadata: Metadata,
    pub codec: Codec,
    pub predictor: Predictor,
    /// Whether every stored byte has its bits in reverse order, which is fill order 2.
    pub reversed_bits: bool,
    /// The width of a strip or tile, in pixels.
    pub chunk_width: usize,
    /// The height of a strip or tile, in pixels.
    pub chunk_height: usize,
    pub chunks: Vec<Chunk>,
    /// The value of the pixels in chunks that GDAL leaves out: the no-data value, or else 0. It is
    /// `None` for a file from elsewhere, where a missing chunk more likely means that the writing
    /// was cut short.
    pub left_out: Option<f64>,
    pub reading: Reading,
}

/// Where a strip or tile is stored. "Chunk" is the word for both.
pub struct Chunk {
    pub offset: u64,
    pub length: u64,
}

impl Page {
    pub fn new(tags: &Tags<'_>, reading: Reading) -> Result<Self> {
        let (width, height) = (tags.required(Tag::ImageWidth)?, tags.required(Tag::ImageLength)?);
        reading.check_size(width, height)?;
        ensure!(
            tags.number(IMAGE_DEPTH)? <= Some(1),
            "a volume in the tag ImageDepth is not read; save a page for each slice"
        );
        let codec = Codec::new(tags)?;
        let layout = layout(tags, width, height, &codec)?;
        codec.ensure_suits(&layout)?;
        ensure!(
            !(tags.tiff.little_endian && matches!(layout.depth, 24 | 40 | 48 | 56)),
            "{}-bit samples in a little-endian TIFF are not read: writers differ on their byte order",
            layout.depth
        );

        let (chunk_width, chunk_height) = match tags.number(Tag::TileWidth)? {
            Some(_) => (tags.required(Tag::TileWidth)?, tags.required(Tag::TileLength)?),
            None => {
                let rows = tags.number(Tag::RowsPerStrip)?.filter(|&rows| rows > 0);
                (width, rows.map_or(height, |rows| height.min(rows as usize)))
            }
        };
        let metadata = metadata::read(tags, &codec)?;
        let is_from_gdal =
            metadata.geo.is_some() || tags.number(Tag::PhotometricInterpretation)? == Some(4);
        let page = Self {
            left_out: no_data(tags)?.or(is_from_gdal.then_some(0.0)),
            predictor: Predictor::new(tags, &layout, &codec)?,
            reversed_bits: tags.number(Tag::FillOrder)? == Some(2),
            metadata,
            chunks: chunks(tags)?,
            layout,
            codec,
            chunk_width,
            chunk_height,
            reading,
        };
        page.ensure_chunks_suit()?;
        Ok(page)
    }

    /// Only unsigned 16-bit grey can stand for signed values.
    pub fn can_shift(&self) -> bool {
        let layout = &self.layout;
        matches!(layout.colour, Colour::Grey | Colour::InvertedGrey)
            && (layout.number, layout.depth, layout.channels) == (Number::Unsigned, 16, 1)
    }

    /// Makes the numbers stand for signed values, which are this much higher.
    pub fn shift(&mut self, offset: f64) {
        if self.can_shift() {
            self.layout.number = Number::Signed;
            self.layout.offset = Some(offset);
        }
    }

    /// The number of channels other than alpha, or 0 if the colour takes several channels.
    pub fn grey_channels(&self) -> usize {
        let opacity = usize::from(matches!(self.layout.alpha, Alpha::Channel { .. }));
        if self.layout.colour.channels() == 1 { self.layout.channels - opacity } else { 0 }
    }

    pub fn chunks_across(&self) -> usize {
        self.layout.width.div_ceil(self.chunk_width)
    }

    pub fn chunk_row_bytes(&self) -> usize {
        self.layout.bytes_for(self.chunk_width)
    }

    /// The number of pixels that are decoded, including the padding of the chunks at the edges.
    fn padded_area(&self) -> u128 {
        let width = self.layout.width.next_multiple_of(self.chunk_width);
        width as u128 * self.layout.height.next_multiple_of(self.chunk_height) as u128
    }

    fn ensure_chunks_suit(&self) -> Result<()> {
        let Self { layout, chunk_width, chunk_height, .. } = self;
        let most = u128::from(self.reading.max_pixels.max(ALWAYS_ALLOWED_PIXELS));
        let one_chunk = *chunk_width as u128 * *chunk_height as u128;
        ensure!(
            one_chunk <= most && self.padded_area() <= 4 * most,
            "its tiles are {chunk_width}x{chunk_height}, over the limit of {most} pixels; --max-pixels raises it"
        );
        ensure!(
            self.padded_area() * layout.channels as u128 <= 16 * most,
            "its {} channels are over the limit of {} samples; --max-pixels raises it",
            layout.channels,
            16 * most
        );
        let ends_on_a_byte = layout.bytes_for(8 * chunk_width) == 8 * self.chunk_row_bytes();
        ensure!(
            *chunk_width >= layout.width || ends_on_a_byte,
            "tiles {chunk_width} pixels wide are not read"
        );
        Ok(())
    }
}

fn chunks(tags: &Tags<'_>) -> Result<Vec<Chunk>> {
    // Old writers list their tiles under the tags for strips.
    let either = |tile_tag, strip_tag| match tags.numbers::<u64>(tile_tag)? {
        none if none.is_empty() => tags.numbers(strip_tag),
        numbers => Ok(numbers),
    };
    let offsets = either(Tag::TileOffsets, Tag::StripOffsets)?;
    let lengths = either(Tag::TileByteCounts, Tag::StripByteCounts)?;
    Ok(offsets.into_iter().zip(lengths).map(|(offset, length)| Chunk { offset, length }).collect())
}

fn layout(tags: &Tags<'_>, width: usize, height: usize, codec: &Codec) -> Result<Layout> {
    let depths: Vec<usize> = tags.numbers(Tag::BitsPerSample)?;
    let depth = depths.first().copied().unwrap_or(1);
    ensure!(depths.iter().all(|&other| other == depth), "channels of unequal depth are not read");
    let number = match (tags.number(Tag::SampleFormat)?.unwrap_or(1), depth) {
        (1 | 4, 1..=64) => Number::Unsigned,
        (2, 2..=64) => Number::Signed,
        (3, 16 | 32 | 64) => Number::Float,
        (5 | 6, _) => bail!("complex samples are not read"),
        (format, _) => bail!("{depth}-bit samples of sample format {format} are not read"),
    };
    let colour = match tags.number(Tag::PhotometricInterpretation)? {
        Some(0) => Colour::InvertedGrey,
        // Interpretation 4 is a mask, which is read as grey.
        Some(1 | 4) => Colour::Grey,
        Some(2) => Colour::Rgb,
        Some(3) => palette(tags)?,
        Some(5) if tags.number(INK_SET)?.unwrap_or(1) == 1 => Colour::Cmyk,
        Some(6) if matches!(codec, Codec::Jpeg { .. }) => Colour::Rgb,
        Some(6) => bail!("YCbCr is read only with JPEG compression"),
        Some(8..=10) => bail!("L*a*b* colour is not read"),
        Some(other) => bail!("photometric interpretation {other} is not read"),
        None => bail!("the tag PhotometricInterpretation is missing"),
    };
    let channels = tags.numbers::<u16>(Tag::SamplesPerPixel)?.first().map_or(1, |&n| n.into());
    ensure!(channels >= colour.channels(), "too few samples in a pixel for its kind of colour");
    let planar = tags.number(Tag::PlanarConfiguration)? == Some(2);
    let layout = Layout { number, channels, planar, ..Layout::new(width, height, depth, colour) };
    with_hidden_pixels(layout, tags)
}

fn palette(tags: &Tags<'_>) -> Result<Colour> {
    let map: Vec<u16> = tags.numbers(Tag::ColorMap)?;
    // The values should have 16 bits, but some writers store 8.
    let shift = if map.iter().all(|&value| value < 256) { 0 } else { 8 };
    let count = map.len() / 3;
    let value = |channel: usize, index: usize| (map[channel * count + index] >> shift) as u8;
    Ok(Colour::Palette((0..count).map(|i| [value(0, i), value(1, i), value(2, i), 255]).collect()))
}

/// Adds the page's alpha channel to the layout, or else its no-data value.
fn with_hidden_pixels(layout: Layout, tags: &Tags<'_>) -> Result<Layout> {
    let extra_channels = layout.colour.channels()..layout.channels;
    // A meaning of 1 is premultiplied alpha, and 2 is plain alpha.
    let mut meanings = tags.numbers::<u16>(Tag::ExtraSamples)?;
    if meanings.is_empty() && extra_channels == (3..4) {
        // OpenCV writes RGBA without saying what the fourth channel is.
        meanings.push(2);
    }
    if let Some((index, meaning)) = extra_channels.zip(meanings).find(|(_, m)| matches!(m, 1 | 2)) {
        return Ok(Layout {
            alpha: Alpha::Channel { index, premultiplied: meaning == 1 },
            ..layout
        });
    }
    Ok(match no_data(tags)?.or((layout.number == Number::Float).then_some(f64::NAN)) {
        Some(value) => layout.with_no_data(value),
        None => layout,
    })
}

fn no_data(tags: &Tags<'_>) -> Result<Option<f64>> {
    Ok(String::from_utf8_lossy(&tags.text(Tag::GdalNodata)?).trim().parse().ok())
}
