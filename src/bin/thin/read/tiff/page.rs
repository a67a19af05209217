//! What a directory says of its image. Whatever is not understood is refused by name.

use anyhow::{Result, bail, ensure};
use tiff::tags::Tag;

use super::compression::Codec;
use super::predictor::Predictor;
use super::tags::Tags;
use crate::picture::{Alpha, Colour, Layout, Metadata, Number};
use crate::read::Limit;

const INK_SET: Tag = Tag::Unknown(332);
const IMAGE_DEPTH: Tag = Tag::Unknown(32997);

/// A tile may outgrow a small image, so up to this many pixels it passes any `--max-pixels`.
const ORDINARY_TILE: u64 = 1 << 26;

pub struct Page {
    pub layout: Layout,
    pub metadata: Metadata,
    pub codec: Codec,
    pub predictor: Predictor,
    pub little_endian: bool,
    /// Fill order 2: every stored byte has its bits in reverse.
    pub reversed_bits: bool,
    /// The size of a strip or tile, in pixels.
    pub chunk_width: usize,
    pub chunk_height: usize,
    /// Each one's offset and length, in bytes.
    pub chunks: Vec<(u64, u64)>,
    pub limit: Limit,
}

impl Page {
    pub fn new(tags: &mut Tags<'_>, little_endian: bool, limit: Limit) -> Result<Self> {
        let (width, height) = (tags.required(Tag::ImageWidth)?, tags.required(Tag::ImageLength)?);
        limit.check(width, height)?;
        ensure!(
            tags.number(IMAGE_DEPTH)? <= Some(1),
            "a volume is not read; save a page for each slice"
        );
        let codec = Codec::new(tags)?;
        let layout = layout(tags, width, height, &codec)?;
        codec.ensure_suits(&layout)?;
        ensure!(
            !(little_endian && matches!(layout.depth, 24 | 40 | 48 | 56)),
            "{}-bit samples in a little-endian TIFF are not read: writers differ on their byte order",
            layout.depth
        );

        let (chunk_width, chunk_height) = match tags.number(Tag::TileWidth)? {
            Some(_) => {
                let (across, down) =
                    (tags.required(Tag::TileWidth)?, tags.required(Tag::TileLength)?);
                ensure!(
                    across as u64 * down as u64 <= limit.max_pixels.max(ORDINARY_TILE),
                    "its tiles are {across}x{down}, over the limit; --max-pixels raises it"
                );
                (across, down)
            }
            None => {
                let rows = tags.number(Tag::RowsPerStrip)?.filter(|&rows| rows > 0);
                (width, rows.map_or(height, |rows| rows as usize))
            }
        };
        let ends_on_a_byte = layout.bytes_for(8 * chunk_width) == 8 * layout.bytes_for(chunk_width);
        ensure!(
            chunk_width >= width || ends_on_a_byte,
            "tiles {chunk_width} pixels wide are not read"
        );
        // Old writers list their tiles under the tags for strips.
        let mut either = |tile_tag, strip_tag| match tags.numbers::<u64>(tile_tag)? {
            none if none.is_empty() => tags.numbers(strip_tag),
            numbers => Ok(numbers),
        };
        let offsets = either(Tag::TileOffsets, Tag::StripOffsets)?;
        let lengths = either(Tag::TileByteCounts, Tag::StripByteCounts)?;
        Ok(Self {
            predictor: Predictor::new(tags, &layout, &codec)?,
            reversed_bits: tags.number(Tag::FillOrder)? == Some(2),
            metadata: tags.metadata()?,
            chunks: offsets.into_iter().zip(lengths).collect(),
            layout,
            codec,
            little_endian,
            chunk_width,
            chunk_height,
            limit,
        })
    }
}

fn layout(tags: &mut Tags<'_>, width: usize, height: usize, codec: &Codec) -> Result<Layout> {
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
        Some(1) => Colour::Grey,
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
    Ok(Layout {
        number,
        channels,
        planar: tags.number(Tag::PlanarConfiguration)? == Some(2),
        alpha: alpha(tags, colour.channels()..channels, number, depth)?,
        ..Layout::new(width, height, depth, colour)
    })
}

fn palette(tags: &mut Tags<'_>) -> Result<Colour> {
    let map: Vec<u16> = tags.numbers(Tag::ColorMap)?;
    // The values should have 16 bits, but some writers store 8.
    let shift = if map.iter().all(|&value| value < 256) { 0 } else { 8 };
    let count = map.len() / 3;
    let value = |channel: usize, index: usize| (map[channel * count + index] >> shift) as u8;
    Ok(Colour::Palette((0..count).map(|i| [value(0, i), value(1, i), value(2, i), 255]).collect()))
}

fn alpha(
    tags: &mut Tags<'_>,
    extra_channels: std::ops::Range<usize>,
    number: Number,
    depth: usize,
) -> Result<Alpha> {
    let mut meanings = tags.numbers::<u16>(Tag::ExtraSamples)?;
    if meanings.is_empty() && extra_channels == (3..4) {
        // OpenCV writes RGBA without saying what the fourth channel is.
        meanings.push(2);
    }
    if let Some((index, meaning)) = extra_channels.zip(meanings).find(|(_, m)| matches!(m, 1 | 2)) {
        return Ok(Alpha::Channel { index, premultiplied: meaning == 1 });
    }
    let declared = tags.text(Tag::GdalNodata)?.and_then(|text| text.trim().parse::<f64>().ok());
    Ok(match (declared.map(Layout::tamed), number) {
        (Some(value), Number::Float) if depth == 32 => Alpha::NoData((value as f32).into()),
        (Some(value), _) => Alpha::NoData(value),
        (None, Number::Float) => Alpha::NoData(f64::NAN),
        (None, _) => Alpha::Opaque,
    })
}
