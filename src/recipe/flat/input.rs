//! What a recipe is run on.

use super::Scale;
use crate::support::debug_with;
use crate::threshold::image::{PerPixel, Shades};
use crate::{Bitmap, Colour, Labels, Mask, Note};

/// What a [`Recipe`](crate::Recipe) runs on: a mask or labels, and what else is known of the image.
/// Make it with `from`, out of a [`Mask`], a [`Bitmap`] or [`Labels`].
pub struct Input {
    pub(super) objects: Objects,
    pub(super) notes: Vec<Note>,
    /// For a mask that came from a grey image, a function that gives the tone minus the threshold
    /// at each `x` and `y`. With it, a fit places the outline to a fraction of a pixel.
    pub tones: Option<Shades>,
    /// A function that gives the image's colour at each `x` and `y`, for
    /// [`Recipe::inks`](crate::Recipe::inks). Without it, every stroke is black.
    pub colours: Option<PerPixel<Colour>>,
    /// The size of a pixel, which sets the unit of lengths and widths.
    pub scale: Scale,
}

debug_with!(Input { scale, notes });

pub(super) enum Objects {
    Mask(Bitmap),
    Labels(Labels),
}

impl Input {
    fn new(objects: Objects) -> Self {
        Self { objects, notes: Vec::new(), tones: None, colours: None, scale: Scale::default() }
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

impl From<Mask> for Input {
    fn from(mask: Mask) -> Self {
        let Mask { shape, notes, tones, colours, .. } = mask;
        let notes = notes.into_iter().map(Note::Threshold).collect();
        Self { notes, tones, colours, ..Self::from(shape) }
    }
}

impl From<Labels> for Input {
    fn from(labels: Labels) -> Self {
        Self::new(Objects::Labels(labels))
    }
}
