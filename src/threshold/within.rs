//! Finds the object in one region of a flat image.
//!
//! The image is cut down to the region's box first. So a box gives just what a cropped image would.

use super::flat::Mask;
use super::image::{Channels, Shades};
use super::settings::Thresholding;
use crate::raster::bitmap::Rectangle;
use crate::{Bitmap, Error};

impl Thresholding {
    pub(super) fn run_within(&self, channels: Channels, region: Bitmap) -> Result<Mask, Error> {
        let bounds = region.bounds().ok_or(Error::EmptyRegion)?;
        let mut part = channels.cropped(bounds)?;
        let fills_its_box = region.count() == bounds.size.0 as u64 * bounds.size.1 as u64;
        if !fills_its_box {
            part.within = Some(region.cropped(bounds)?);
        }
        let mask = self.run_on_channels(part)?;
        let mut shape = Bitmap::new(region.width(), region.height())?;
        shape.paste(&mask.shape, bounds.corner.0 as isize, bounds.corner.1 as isize);
        let tones = mask.tones.map(|tones| in_the_image(tones, bounds));
        Ok(Mask { shape, tones, within: Some(region), ..mask })
    }
}

/// Gives the tones of a rectangle the whole image's coordinates. There are none outside it.
fn in_the_image(tones: Shades, Rectangle { corner, size }: Rectangle) -> Shades {
    Box::new(move |x, y| {
        let (x, y) = (x.wrapping_sub(corner.0), y.wrapping_sub(corner.1));
        if x < size.0 && y < size.1 { tones(x, y) } else { f64::NAN }
    })
}
