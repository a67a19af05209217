//! An image as its file holds it: decoded, but not yet split into object and background.

mod assembler;
mod histogram;
mod layout;
mod metadata;
mod plane;
mod row;
mod sample;
mod stack;
mod tones;

use anyhow::{Result, ensure};
use thinning::Bitmap;

use crate::messages::Notes;
pub use assembler::{Assembler, assembler};
pub use histogram::{Level, measurable};
pub use layout::{Alpha, Colour, Layout, Number};
pub use metadata::{METRES_PER_INCH, Metadata, Resolution, Unit};
pub use stack::{Attributes, OmeAxes, OmeImage, PixelSize, Stack, metres_in};
use tones::TwoValued;
pub use tones::{Shades, Split, Tones};

pub struct Picture {
    pub content: Content,
    pub metadata: Metadata,
    /// What the reader has to say.
    pub notes: Notes,
}

pub enum Content {
    /// Text says outright which pixels are ink.
    Ink(Bitmap),
    Raster(Raster),
}

impl Content {
    /// Text stores its ink as 1.
    pub fn into_raster(self) -> Raster {
        match self {
            Self::Ink(ink) => {
                Raster::opaque(Box::new(TwoValued { values: [0.0, 1.0], is_second: ink }), 1.0)
            }
            Self::Raster(raster) => raster,
        }
    }
}

pub struct Raster {
    /// Brightness, in the file's own units.
    pub tones: Box<dyn Tones>,
    /// The tone of white.
    pub full_scale: f64,
    /// Opacity, where the format has any.
    pub alpha: Option<Box<dyn Tones>>,
    /// The value of a missing measurement, if `alpha` marks those rather than a transparent ground.
    pub no_data: Option<f64>,
    /// The pixels that have data, if the file says so apart from their values.
    pub mask: Option<Bitmap>,
    /// What the file's numbers are.
    pub meaning: Meaning,
    /// Their kind, and the bits in each.
    pub sample: (Number, usize),
    /// Those numbers, if they were asked for and are not the tones themselves.
    pub stored: Option<Box<dyn Tones>>,
}

#[derive(Clone, PartialEq)]
pub enum Meaning {
    Greys {
        black: f64,
        white: f64,
    },
    /// Places in this palette.
    Indices(Vec<[u8; 4]>),
    /// `0xRRGGBB`.
    Colours,
}

impl Meaning {
    pub fn spell(&self, value: f64) -> String {
        match self {
            Self::Colours => format!("#{:06x}", value as u32),
            _ => value.to_string(),
        }
    }
}

impl Picture {
    pub fn new(content: Content, metadata: Metadata) -> Self {
        Self { content, metadata, notes: Notes::default() }
    }

    /// Takes the pixels outside `mask` for no data.
    pub fn apply_mask(&mut self, mask: Bitmap) -> Result<()> {
        let Content::Raster(raster) = &mut self.content else { return Ok(()) };
        ensure!(
            raster.tones.size() == (mask.width(), mask.height()),
            "the mask has another size than the image"
        );
        raster.mask = Some(mask);
        if raster.alpha.is_none() {
            raster.no_data = Some(f64::NAN);
        }
        Ok(())
    }

    /// The pixels that are not 0.
    pub fn into_mask(self) -> Result<Bitmap> {
        Ok(match self.content {
            Content::Ink(ink) => ink,
            Content::Raster(mut raster) => raster.tones.take_light(Split::NonZero)?,
        })
    }
}

impl Raster {
    fn opaque(tones: Box<dyn Tones>, full_scale: f64) -> Self {
        Self {
            tones,
            full_scale,
            alpha: None,
            no_data: None,
            mask: None,
            meaning: Meaning::Greys { black: 0.0, white: full_scale },
            sample: (Number::Unsigned, 1),
            stored: None,
        }
    }

    pub fn values(&self) -> &dyn Tones {
        self.stored.as_deref().unwrap_or(&*self.tones)
    }

    /// From here on, what the file stores counts as the tones.
    pub fn go_by_values(&mut self) {
        if let Some(stored) = self.stored.take() {
            self.tones = stored;
        }
    }
}
