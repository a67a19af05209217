//! What a recipe is run on.

use super::Scale;
use crate::support::debug_with;
use crate::threshold::image::{PerPixel, Shades};
use crate::{Bitmap, Colour, Error, Labels, Mask, Note};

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
    /// The region to work in, which is the object of this bitmap. What lies outside is background.
    /// A node or a component that its rim cuts is `on_edge` in the tables.
    pub within: Option<Bitmap>,
    /// As in a [`Mask`].
    #[doc(hidden)]
    pub needs_a_check: bool,
}

debug_with!(Input { scale, notes });

pub(super) enum Objects {
    Mask(Bitmap),
    Labels(Labels),
}

impl Input {
    fn new(objects: Objects) -> Self {
        Self {
            objects,
            notes: Vec::new(),
            tones: None,
            colours: None,
            scale: Scale::default(),
            within: None,
            needs_a_check: false,
        }
    }

    pub(super) fn ensure_a_usable_region(&self) -> Result<(), Error> {
        match &self.within {
            Some(region) if region.size() != self.size() => Err(Error::RegionOfAnotherSize),
            Some(region) if region.is_blank() => Err(Error::EmptyRegion),
            _ => Ok(()),
        }
    }

    pub(super) fn size(&self) -> (usize, usize) {
        match &self.objects {
            Objects::Mask(mask) => mask.size(),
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
        let Mask { shape, notes, tones, colours, within, needs_a_check, .. } = mask;
        let notes = notes.into_iter().map(Note::Threshold).collect();
        Self { notes, tones, colours, within, needs_a_check, ..Self::from(shape) }
    }
}

impl From<Labels> for Input {
    fn from(labels: Labels) -> Self {
        Self::new(Objects::Labels(labels))
    }
}
