//! An image that a program makes from its own samples.

use std::fmt;

use super::builder::{ChannelsBuilder, hide_nan};
use super::channels::Channels;
use super::sample::Sample;
use super::sample::sealed::Kind;
use super::tone::{Tone, clamp_to_f32};
use crate::{Bitmap, Error};

/// A grey or coloured image, in which [`Thresholding`](crate::Thresholding) finds the object.
///
/// It is made from samples in reading order, with the channels of each pixel side by side. A pixel
/// with a sample of NaN has no data, and is background.
pub struct Image(pub(crate) Channels);

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Image").field("size", &self.size()).finish_non_exhaustive()
    }
}

impl Image {
    /// Makes an image from one sample for each pixel.
    ///
    /// # Errors
    /// [`Error::WrongSize`] if a side is 0 or the number of samples does not fit the size, and
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn from_grey(width: usize, height: usize, samples: &[impl Sample]) -> Result<Self, Error> {
        Self::from_samples(width, height, 1, samples)
    }

    /// Makes an image from red, green and blue.
    ///
    /// # Errors
    /// The same as for [`from_grey`](Self::from_grey).
    pub fn from_rgb(width: usize, height: usize, samples: &[impl Sample]) -> Result<Self, Error> {
        Self::from_samples(width, height, 3, samples)
    }

    /// Makes an image from red, green, blue and opacity. The colours are not premultiplied.
    ///
    /// # Errors
    /// The same as for [`from_grey`](Self::from_grey).
    pub fn from_rgba(width: usize, height: usize, samples: &[impl Sample]) -> Result<Self, Error> {
        Self::from_samples(width, height, 4, samples)
    }

    /// Limits the work to a region, which is the object of `region`. What lies outside is
    /// background, and counts for no threshold and no polarity. In a volume, give each slice its
    /// own part of the region.
    ///
    /// # Errors
    /// [`Error::RegionOfAnotherSize`] if the two differ in size.
    pub fn within(self, region: Bitmap) -> Result<Self, Error> {
        if region.size() != self.size() {
            return Err(Error::RegionOfAnotherSize);
        }
        Ok(Self(Channels { within: Some(region), ..self.0 }))
    }

    /// Tells which pixels have data. The others are background, as if they were NaN.
    ///
    /// ```
    /// use thinning::{Bitmap, Image, Thresholding};
    ///
    /// let image = Image::from_grey(8, 1, &[200_u8, 30, 40, 0, 210, 190, 220, 205])?;
    /// let mask = Thresholding::default().run(image.masked(Bitmap::from_text("###.####")?)?)?;
    /// assert_eq!(mask.shape.to_string(), ".##.....\n");
    /// # Ok::<(), thinning::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongSize`] if the two differ in size.
    pub fn masked(mut self, has_data: Bitmap) -> Result<Self, Error> {
        if has_data.size() != self.size() {
            return Err(Error::WrongSize);
        }
        self.0.set_mask(has_data);
        Ok(self)
    }

    /// The width and the height.
    pub fn size(&self) -> (usize, usize) {
        self.0.tones.size()
    }

    fn from_samples<S: Sample>(
        width: usize,
        height: usize,
        per_pixel: usize,
        samples: &[S],
    ) -> Result<Self, Error> {
        let count = width.checked_mul(height).and_then(|pixels| pixels.checked_mul(per_pixel));
        if samples.is_empty() || count != Some(samples.len()) {
            return Err(Error::WrongSize);
        }
        // These are the types that the command keeps a file's samples in, so both round alike.
        let gather = match (S::KIND, S::BITS) {
            (Kind::Unsigned, 8) => gather::<S, u8>,
            (Kind::Unsigned, 16) => gather::<S, u16>,
            (Kind::Signed, ..=16) | (Kind::Float, 32) if per_pixel == 1 => gather::<S, f32>,
            _ => gather::<S, f64>,
        };
        gather(width, height, per_pixel, samples).map(Self)
    }
}

#[doc(hidden)]
impl From<Channels> for Image {
    fn from(channels: Channels) -> Self {
        Self(channels)
    }
}

/// Splits the samples into channels whose tones have the type `T`.
fn gather<S: Sample, T: Tone>(
    width: usize,
    height: usize,
    per_pixel: usize,
    samples: &[S],
) -> Result<Channels, Error> {
    let has_alpha = per_pixel == 4;
    let may_be_nan = S::KIND == Kind::Float;
    let mut builder = ChannelsBuilder::<T>::new(height, per_pixel > 1);
    builder.keep_colours();
    if has_alpha || may_be_nan {
        builder.keep_opacity();
    }
    let mut colours = vec![Vec::new(); per_pixel.min(3)];
    let mut opacity = Vec::new();
    for row in samples.chunks(width * per_pixel) {
        let pick = |channel: usize, picked: &mut Vec<T>| {
            let tone_of = |pixel: &[S]| T::exactly(clamp_to_f32(pixel[channel].to_f64()));
            picked.clear();
            picked.extend(row.chunks_exact(per_pixel).map(tone_of));
        };
        if has_alpha {
            pick(3, &mut opacity);
        } else {
            opacity.clear();
            opacity.resize(width, T::from(u8::MAX));
        }
        for (channel, colour) in colours.iter_mut().enumerate() {
            pick(channel, colour);
            if may_be_nan {
                hide_nan(colour, &mut opacity);
            }
        }
        builder.push_row(&colours, &opacity)?;
    }
    let no_data = (may_be_nan && !has_alpha).then_some(f64::NAN);
    Ok(Channels { no_data, ..builder.finish(S::WHITE) })
}
