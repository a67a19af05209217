//! All the channels of one image.

use std::sync::Arc;

use super::histogram::Level;
use super::tones::{PerPixel, Split, Tones, TwoValued};
use crate::raster::bitmap::Rectangle;
use crate::support::debug_with;
use crate::{Bitmap, Colour, Error};

/// The pixels of an image as numbers.
pub struct Channels {
    /// The brightness of each pixel, in the image's own units.
    pub tones: Box<dyn Tones>,
    /// The tone of white.
    pub full_scale: f64,
    /// The opacity of each pixel, if the image has any.
    pub alpha: Option<Box<dyn Tones>>,
    /// The value of a missing measurement. If it is set, a hidden pixel is missing data, and not a
    /// transparent background.
    pub no_data: Option<f64>,
    /// The pixels that have data, if there is a separate mask for them.
    pub mask: Option<Bitmap>,
    /// The region to work in, if that is not the whole image. The pixels outside it count for
    /// nothing, while hidden ones may be a background.
    pub within: Option<Bitmap>,
    /// The numbers in the file, if they were asked for and differ from the tones.
    pub stored: Option<Box<dyn Tones>>,
    /// Red, green and blue, or only grey. It is empty unless they were asked for, and for a plain
    /// 1-bit image.
    pub colours: Arc<[Box<dyn Tones>]>,
    /// Whether the stored numbers are greys, and not colours or a palette's indices.
    pub is_grey: bool,
    /// Whether the image has a place on a map, and so is no photograph and no icon.
    pub is_georeferenced: bool,
}

debug_with!(Channels { full_scale, no_data });

impl Channels {
    /// Makes a grey image in which every pixel is visible.
    pub fn opaque(tones: Box<dyn Tones>, full_scale: f64) -> Self {
        Self {
            tones,
            full_scale,
            alpha: None,
            no_data: None,
            mask: None,
            within: None,
            stored: None,
            colours: Arc::default(),
            is_grey: true,
            is_georeferenced: false,
        }
    }

    /// Marks the pixels outside `mask` as having no data.
    pub fn set_mask(&mut self, mask: Bitmap) {
        self.mask = Some(mask);
        if self.alpha.is_none() {
            self.no_data = Some(f64::NAN);
        }
    }

    /// Cuts out a rectangle, which is then all within the region.
    pub(crate) fn cropped(self, part: Rectangle) -> Result<Self, Error> {
        let crop = |tones: Box<dyn Tones>| tones.cropped(part);
        let colours = self.colours.iter().map(|colour| colour.cropped(part));
        Ok(Self {
            tones: crop(self.tones)?,
            alpha: self.alpha.map(crop).transpose()?,
            mask: self.mask.map(|mask| mask.cropped(part)).transpose()?,
            within: None,
            stored: self.stored.map(crop).transpose()?,
            colours: colours.collect::<Result<_, _>>()?,
            ..self
        })
    }

    /// The number of pixels in the region.
    pub(crate) fn area(&self) -> u64 {
        let (width, height) = self.tones.size();
        self.within.as_ref().map_or(width as u64 * height as u64, Bitmap::count)
    }

    /// Replaces `row` with the tones of row `y`, which are NaN outside the region.
    pub(crate) fn copy_row_within(&self, y: usize, row: &mut Vec<f64>) {
        self.tones.copy_row(y, row);
        let Some(within) = &self.within else { return };
        let mut outside_from = 0;
        for run in within.runs(y) {
            row[outside_from..run.start].fill(f64::NAN);
            outside_from = run.end;
        }
        row[outside_from..].fill(f64::NAN);
    }

    /// The stored numbers if they were kept, and otherwise the tones.
    pub fn values(&self) -> &dyn Tones {
        self.stored.as_deref().unwrap_or(&*self.tones)
    }

    /// Replaces the tones with numbers that are 0 only where the image stores 0. The brightness of
    /// a very dark colour rounds to 0, and a palette may show any index as black.
    pub fn go_by_values(&mut self) -> Result<(), Error> {
        if let Some(stored) = self.stored.take() {
            self.tones = stored;
        } else if self.colours.len() > 1 {
            self.tones = Box::new(TwoValued { values: [0.0, 1.0], is_second: self.not_black()? });
        }
        Ok(())
    }

    fn not_black(&self) -> Result<Bitmap, Error> {
        let (width, height) = self.tones.size();
        let mut not_black = Bitmap::with_capacity(width, height)?;
        let mut row = Vec::new();
        for y in 0..height {
            let mut has_colour = vec![false; width];
            for channel in self.colours.iter() {
                channel.copy_row(y, &mut row);
                for (has_colour, &sample) in has_colour.iter_mut().zip(&row) {
                    *has_colour |= sample != 0.0;
                }
            }
            not_black.push_row_where(&has_colour, |has_colour| has_colour)?;
        }
        Ok(not_black)
    }

    /// The colour of each pixel, if the colours were kept.
    pub fn colour_at(&self) -> Option<PerPixel<Colour>> {
        let colours = Arc::clone(&self.colours);
        let last = colours.len().checked_sub(1)?;
        let gain = 255.0 / self.full_scale;
        Some(Box::new(move |x, y| {
            Colour([0, 1, 2].map(|channel| {
                let mut value = [0.0];
                colours[last.min(channel)].copy_span(x, y, gain, 0.5, &mut value);
                value[0] as u8
            }))
        }))
    }

    /// Returns the visible pixels, or `None` if all are visible. A pixel is visible if it lies in the
    /// region, is not masked, and is over half as opaque as the most opaque pixel. So a faint drawing
    /// counts too. Call it only once.
    pub fn take_visible(&mut self) -> Result<Option<Bitmap>, Error> {
        let mut visible = None;
        if let Some(alpha) = &mut self.alpha {
            let levels = alpha.levels(self.within.as_ref())?;
            let half = half_opaque(&levels);
            if levels.iter().any(|level| level.value <= half) {
                visible = Some(alpha.take_light(Split::Above(half))?);
            }
        }
        let hides_some = |mask: &Bitmap| mask.count() < mask.width() as u64 * mask.height() as u64;
        let within = self.within.as_ref().map(Bitmap::try_clone).transpose()?;
        for shown in self.mask.take().filter(hides_some).into_iter().chain(within) {
            visible = Some(match visible {
                Some(so_far) => so_far.intersection(&shown)?,
                None => shown,
            });
        }
        Ok(visible)
    }
}

/// Half of the highest opacity.
pub fn half_opaque(levels: &[Level]) -> f64 {
    levels.last().map_or(0.0, |highest| highest.value.max(0.0) / 2.0)
}
