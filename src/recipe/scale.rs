//! How large a pixel is, in the unit that lengths are wanted in.

use std::sync::Arc;

use crate::{PixelShape, Point};

/// The size of a pixel. By default, lengths are in pixels.
#[derive(Clone)]
pub struct Scale {
    pub(super) unit: &'static str,
    pixel_at: Option<Arc<dyn Fn(Point) -> PixelShape + Send + Sync>>,
}

impl Default for Scale {
    fn default() -> Self {
        Self { unit: "px", pixel_at: None }
    }
}

impl Scale {
    /// For pixels that all have the same size. `unit` is the name that tables show.
    pub fn uniform(pixel: PixelShape, unit: &'static str) -> Self {
        Self::varying(move |_| pixel, unit)
    }

    /// For pixels whose size changes with their place in the image, as on a map.
    pub fn varying(
        pixel_at: impl Fn(Point) -> PixelShape + Send + Sync + 'static,
        unit: &'static str,
    ) -> Self {
        Self { unit, pixel_at: Some(Arc::new(pixel_at)) }
    }

    pub(super) fn is_in_pixels(&self) -> bool {
        self.pixel_at.is_none()
    }

    /// `None` if lengths stay in pixels.
    pub(super) fn at(&self, point: Point) -> Option<PixelShape> {
        self.pixel_at.as_ref().map(|pixel_at| pixel_at(point))
    }

    /// The pixel in the middle of an image of this size.
    pub(super) fn typical(&self, size: (usize, usize)) -> Option<PixelShape> {
        self.at(Point::of_pixel(size) / 2.0)
    }
}
