//! How large a pixel is, in the unit that lengths are wanted in.

use std::sync::Arc;

use crate::support::debug_with;
use crate::{PixelShape, Point};

/// The size of a pixel in a real unit, for measuring lengths and widths. By default they are in
/// pixels.
#[derive(Clone)]
pub struct Scale {
    pub(crate) unit: &'static str,
    pixel_at: Option<Arc<dyn Fn(Point) -> PixelShape + Send + Sync>>,
}

debug_with!(Scale { unit });

impl Default for Scale {
    fn default() -> Self {
        Self { unit: "px", pixel_at: None }
    }
}

impl Scale {
    /// Makes a scale for pixels that all have the same size. `unit` is the name that tables show.
    pub fn uniform(pixel: PixelShape, unit: &'static str) -> Self {
        Self::varying(move |_| pixel, unit)
    }

    /// Makes a scale for pixels whose size changes across the image, as on a map. `pixel_at` gives
    /// the size at a position in the image, and `unit` is the name that tables show.
    pub fn varying(
        pixel_at: impl Fn(Point) -> PixelShape + Send + Sync + 'static,
        unit: &'static str,
    ) -> Self {
        Self { unit, pixel_at: Some(Arc::new(pixel_at)) }
    }

    pub(crate) fn is_in_pixels(&self) -> bool {
        self.pixel_at.is_none()
    }

    /// The size of the pixel at a point, or `None` if lengths stay in pixels.
    pub(crate) fn at(&self, point: Point) -> Option<PixelShape> {
        self.pixel_at.as_ref().map(|pixel_at| pixel_at(point))
    }

    /// The pixel in the middle of an image of this size.
    pub(crate) fn typical(&self, size: (usize, usize)) -> Option<PixelShape> {
        self.at(Point::of_pixel(size) / 2.0)
    }

    /// The same, or a square of 1 if lengths stay in pixels.
    pub(crate) fn typical_or_square(&self, size: (usize, usize)) -> PixelShape {
        self.typical(size).unwrap_or(PixelShape::new(1.0, 1.0))
    }
}
