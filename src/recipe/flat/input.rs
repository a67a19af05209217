//! What a recipe is run on.

use super::Scale;
use crate::{Bitmap, Colour, Labels};

/// A function from a pixel's `x` and `y` to its tone minus the threshold.
type Tones = Box<dyn Fn(usize, usize) -> f64 + Send + Sync>;

/// A function from a pixel's `x` and `y` to its colour.
pub(super) type Colours = Box<dyn Fn(usize, usize) -> Colour + Send + Sync>;

/// What a [`Recipe`](crate::Recipe) runs on: a mask or labels, and what else is known of the image.
/// Make it with `from`, out of a [`Bitmap`] or [`Labels`].
pub struct Input {
    pub(super) objects: Objects,
    /// For a mask that came from a grey image, a function that gives the tone minus the threshold
    /// at each `x` and `y`. With it, a fit places the outline to a fraction of a pixel.
    pub tones: Option<Tones>,
    /// A function that gives the image's colour at each `x` and `y`, for
    /// [`Recipe::inks`](crate::Recipe::inks). Without it, every stroke is black.
    pub colours: Option<Colours>,
    /// The size of a pixel, which sets the unit of lengths and widths.
    pub scale: Scale,
}

pub(super) enum Objects {
    Mask(Bitmap),
    Labels(Labels),
}

impl Input {
    fn new(objects: Objects) -> Self {
        Self { objects, tones: None, colours: None, scale: Scale::default() }
    }

    pub(super) fn size(&self) -> (usize, usize) {
        match &self.objects {
            Objects::Mask(mask) => (mask.width(), mask.height()),
            Objects::Labels(labels) => labels.size(),
        }
    }
}

impl From<Bitmap> for Input {
    fn from(mask: Bitmap) -> Self {
        Self::new(Objects::Mask(mask))
    }
}

impl From<Labels> for Input {
    fn from(labels: Labels) -> Self {
        Self::new(Objects::Labels(labels))
    }
}
