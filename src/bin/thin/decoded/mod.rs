//! An image as its file holds it: decoded, but not yet split into object and background.

mod assembler;
mod axes;
mod interval;
mod layout;
mod lengths;
mod metadata;
mod resolution;
mod row;
mod stack;
mod unpack;
mod volumes;

use anyhow::{Result, ensure};
use thinning::Bitmap;
use thinning::for_decoders::{Channels, Split, Tones, TwoValued};

use crate::messages::Notes;
pub use assembler::{Assembler, Keep, assembler};
pub use axes::{Axes, Layers, doubt_of_channels, starts_with_channels};
pub use interval::Interval;
pub use layout::{Alpha, Colour, Layout, Number, Numbering};
pub use lengths::{PixelSize, are_alike, metres_in, name_of_unit, voxel_shape};
pub use metadata::{Metadata, NamedSize};
pub use resolution::{METRES_PER_INCH, Resolution, Unit};
pub use stack::{
    Attributes, OmeAxes, OmeImage, OmePart, Stack, UNKNOWN_SPACING, number_in, value_among,
    value_in,
};
pub use unpack::unpack;
pub use volumes::TiffData;

/// One decoded page of a file.
pub struct DecodedPage {
    pub content: Content,
    pub metadata: Metadata,
    /// The notes and warnings that came up while the page was read.
    pub notes: Notes,
}

pub enum Content {
    /// The ink pixels of a text image, which needs no threshold.
    Ink(Bitmap),
    Raster(Raster),
}

impl Content {
    /// The width and the height, as the file stores them.
    pub fn size(&self) -> (usize, usize) {
        match self {
            Self::Ink(ink) => (ink.width(), ink.height()),
            Self::Raster(raster) => raster.channels.tones.size(),
        }
    }

    /// Returns the content as a raster. The ink of a text image becomes 1, and its background 0.
    pub fn into_raster(self) -> Raster {
        match self {
            Self::Ink(ink) => {
                Raster::opaque(Box::new(TwoValued { values: [0.0, 1.0], is_second: ink }), 1.0)
            }
            Self::Raster(raster) => raster,
        }
    }
}

/// The pixels of an image as numbers, and what its file says of those.
pub struct Raster {
    pub channels: Channels,
    /// What the numbers in the file stand for.
    pub meaning: Meaning,
    /// The type of the numbers in the file, and the bits in each.
    pub sample: (Number, usize),
}

/// What the numbers in a file stand for.
#[derive(Clone, PartialEq)]
pub enum Meaning {
    /// Grey levels, with the numbers that stand for black and for white.
    Greys { black: f64, white: f64 },
    /// Indices into this palette of red, green, blue and alpha.
    Indices(Vec<[u8; 4]>),
    /// Colours, each packed as `0xRRGGBB`.
    Colours,
}

impl Meaning {
    /// Formats a stored value for a message.
    pub fn spell(&self, value: f64) -> String {
        match self {
            Self::Colours => format!("#{:06x}", value as u32),
            _ => value.to_string(),
        }
    }
}

impl DecodedPage {
    pub fn new(content: Content, metadata: Metadata) -> Self {
        Self { content, metadata, notes: Notes::default() }
    }

    /// Marks the pixels outside `mask` as having no data.
    pub fn apply_mask(&mut self, mask: Bitmap) -> Result<()> {
        let Content::Raster(raster) = &mut self.content else { return Ok(()) };
        ensure!(
            raster.channels.tones.size() == (mask.width(), mask.height()),
            "the mask has another size than the image"
        );
        raster.channels.set_mask(mask);
        Ok(())
    }

    /// Returns the pixels that are not 0.
    pub fn into_mask(self) -> Result<Bitmap> {
        Ok(match self.content {
            Content::Ink(ink) => ink,
            Content::Raster(mut raster) => raster.channels.tones.take_light(Split::NonZero)?,
        })
    }
}

impl Raster {
    fn opaque(tones: Box<dyn Tones>, full_scale: f64) -> Self {
        Self {
            channels: Channels::opaque(tones, full_scale),
            meaning: Meaning::Greys { black: 0.0, white: full_scale },
            sample: (Number::Unsigned, 1),
        }
    }
}
