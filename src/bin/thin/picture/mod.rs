//! An image as its file holds it: decoded, but not yet split into object and background.

mod assembler;
mod geo;
mod layout;
mod metadata;
mod plane;
mod row;
mod sample;
mod tones;

use thinning::Bitmap;

pub use assembler::{Assembler, assembler};
pub use geo::GeoTags;
pub use layout::{Alpha, Colour, Layout, Number};
pub use metadata::{Metadata, Resolution, Unit};
pub use tones::{Level, Split, Tones, measurable};

pub struct Picture {
    pub content: Content,
    pub metadata: Metadata,
}

pub enum Content {
    /// Text says outright which pixels are ink.
    Ink(Bitmap),
    Raster(Raster),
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
}
