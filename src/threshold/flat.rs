//! Finds the object in a flat image.

use super::image::{Channels, Image, Level, PerPixel, Shades, Split};
use super::note::ThresholdNote;
use super::photo::Ink;
use super::settings::{Polarity, Threshold, Thresholding};
use super::transparency::{self, PartlyVisible};
use super::{advice, classes, diagnostics, otsu, photo, polarity, sauvola};
use crate::support::debug_with;
use crate::{Bitmap, Colour, Error};

/// The object of a flat image, and how it was found.
#[non_exhaustive]
pub struct Mask {
    /// The object's pixels.
    pub shape: Bitmap,
    /// The object's tone.
    pub polarity: Polarity,
    /// The tone above which pixels were light, if one threshold served the whole image.
    pub threshold: Option<f64>,
    /// What the user should know of the result.
    pub notes: Vec<ThresholdNote>,
    /// The soft edges of the object, with which a fit places the outline.
    pub tones: Option<Shades>,
    /// The colour of each pixel, by which strokes are sorted into inks.
    pub colours: Option<PerPixel<Colour>>,
    /// The [region](Image::within) that the object was looked for in.
    pub within: Option<Bitmap>,
    /// Whether a recipe should tell if the shape is too fine or too broken, once it is cleaned.
    #[doc(hidden)]
    pub needs_a_check: bool,
}

debug_with!(Mask { polarity, threshold, notes });

impl Mask {
    /// Makes a mask of which nothing else is known.
    #[doc(hidden)]
    pub fn new(shape: Bitmap, polarity: Polarity) -> Self {
        Self {
            shape,
            polarity,
            threshold: None,
            notes: Vec::new(),
            tones: None,
            colours: None,
            within: None,
            needs_a_check: false,
        }
    }
}

impl Thresholding {
    /// Finds the object in a flat image. A [`Recipe`](crate::Recipe) can run on the result.
    ///
    /// ```
    /// use thinning::{Image, Polarity, Recipe, Thresholding};
    ///
    /// let rows = [[200_u8; 5], [190, 30, 40, 20, 210], [220; 5]];
    /// let mask = Thresholding::default().run(Image::from_grey(5, 3, rows.as_flattened())?)?;
    /// assert_eq!(mask.polarity, Polarity::Dark);
    /// let thinned = Recipe::default().run(mask)?;
    /// assert_eq!(thinned.skeleton()?.to_string(), ".....\n.###.\n.....\n");
    /// # Ok::<(), thinning::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::EmptyRegion`] if the image's [region](Image::within) has no pixel,
    /// [`Error::Cancelled`] if it was cancelled, and
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn run(&self, image: Image) -> Result<Mask, Error> {
        let Image(mut channels) = image;
        let colours = channels.colour_at();
        let mask = match channels.within.take() {
            Some(region) => self.run_within(channels, region)?,
            None => self.run_on_channels(channels)?,
        };
        Ok(Mask { colours, ..mask })
    }

    pub(super) fn run_on_channels(&self, channels: Channels) -> Result<Mask, Error> {
        let within = channels.within.as_ref().map(Bitmap::try_clone).transpose()?;
        let mut notes = Vec::new();
        let mask = self.find(channels, &mut notes)?;
        if self.foreground.is_some()
            && diagnostics::is_most_of_the_image(&mask.shape, within.as_ref())?
        {
            notes.push(ThresholdNote::ObjectIsTheBackground(mask.polarity));
        }
        Ok(Mask { notes, ..mask })
    }

    /// Finds the object by its opacity if that is the drawing, and otherwise by its tones.
    fn find(&self, mut channels: Channels, notes: &mut Vec<ThresholdNote>) -> Result<Mask, Error> {
        let mut visible = channels.take_visible()?;
        let is_fixed = matches!(self.threshold, Threshold::Fixed(_));
        // Otherwise the histogram finds the threshold, the soft edges, or what hidden pixels mean.
        let levels = if is_fixed && self.discard_tones && visible.is_none() {
            channels.tones.range(None)?
        } else {
            channels.tones.levels(visible.as_ref())?
        };
        if let Some(opaque) = &visible
            && channels.within.as_ref().is_none_or(|region| region != opaque)
            && let Some(polarity) =
                (PartlyVisible { channels: &channels, visible: opaque, levels: &levels })
                    .drawing(self, notes)?
            && let Some(opaque) = visible.take()
        {
            return self.by_opacity(channels, Mask::new(opaque, polarity), notes);
        }
        // An image of two tones is a mask already.
        if self.threshold == Threshold::Lines && levels.len() > 2 {
            drop(channels.tones);
            let colours = Vec::from_iter(channels.colours.iter().map(Box::as_ref));
            let Ink { shape, polarity, shades, notes: own } = photo::find(
                &colours,
                visible.as_ref(),
                channels.within.as_ref(),
                self.foreground,
                self,
            )?;
            // One warning is enough.
            let needs_a_check = !own.iter().any(ThresholdNote::is_a_warning);
            notes.extend(own);
            return Ok(Mask { tones: shades, needs_a_check, ..Mask::new(shape, polarity) });
        }
        self.by_tone(channels, visible.as_ref(), &levels, notes)
    }

    /// Adds the soft edges to a mask of the opaque pixels.
    fn by_opacity(
        &self,
        mut channels: Channels,
        opaque: Mask,
        notes: &mut Vec<ThresholdNote>,
    ) -> Result<Mask, Error> {
        if self.threshold == Threshold::Lines
            && let Some(opacity) = transparency::soft_opacity(&channels)?
        {
            let within = channels.within.as_ref();
            let Ink { shape, shades, .. } =
                photo::find(&[opacity], within, within, Some(Polarity::Light), self)?;
            return Ok(Mask { shape, tones: shades, ..opaque });
        }
        if channels.no_data.is_none()
            && let Some(opacity) = &mut channels.alpha
            && advice::are_hairlines_broken(
                &mut **opacity,
                &opaque.shape,
                channels.within.as_ref(),
            )?
        {
            notes.push(ThresholdNote::BrokenHairlines);
        }
        let tones = if self.discard_tones { None } else { transparency::shades(channels)? };
        Ok(Mask { tones, ..opaque })
    }

    /// Divides the visible pixels by a threshold. `levels` is their histogram.
    fn by_tone(
        &self,
        mut channels: Channels,
        visible: Option<&Bitmap>,
        levels: &[Level],
        notes: &mut Vec<ThresholdNote>,
    ) -> Result<Mask, Error> {
        if self.threshold == Threshold::NonZero {
            channels.go_by_values()?;
        }
        let numbers = classes::with_hidden_zeros(&channels, visible, levels);
        let split = match self.threshold {
            Threshold::Auto if classes::look_like_labels(&channels, &numbers, notes) => {
                Split::NonZero
            }
            _ => self.split(levels, notes),
        };
        let light = channels.tones.take_light(split)?;
        let automatic = match split {
            Split::Above(value) if self.threshold == Threshold::Auto => Some(value),
            _ => None,
        };
        let within = channels.within.as_ref();
        let false_split =
            automatic.and_then(|value| diagnostics::false_split(levels, value, &light, within));
        notes.extend(false_split.clone());
        let is_a_photograph = !channels.is_georeferenced && visible == within;
        let is_light_uneven = is_a_photograph
            && automatic
                .is_some_and(|value| advice::is_light_uneven(levels, value, &light, within));
        if is_light_uneven {
            notes.push(ThresholdNote::UnevenLight);
        }
        let polarity = match self.foreground {
            Some(polarity) => polarity,
            // The other polarity would be no better, so it is not suggested.
            None if is_light_uneven => {
                polarity::choose(&light, visible, within, split, &mut Vec::new())?
            }
            None => polarity::choose(&light, visible, within, split, notes)?,
        };
        if let Some(value) = automatic {
            let lost_class = || {
                diagnostics::lost_class(&channels, levels, value, polarity)
                    .filter(|_| false_split.is_none())
            };
            let lost_labels = classes::lost_labels(&channels, &numbers, value);
            notes.extend(lost_labels.or_else(lost_class));
        }

        let mut mask = Mask::new(light, polarity);
        if self.threshold == Threshold::Sauvola && levels.len() > 2 {
            mask.shape = sauvola::object(&*channels.tones, visible, levels, polarity)?;
        } else {
            mask.threshold = Some(split.threshold());
            if polarity == Polarity::Dark {
                mask.shape.invert();
            }
        }
        if let Some(visible) = visible {
            mask.shape = mask.shape.intersection(visible)?;
        }
        if let Some(value) = mask.threshold
            && !self.discard_tones
            && split != Split::NonZero
        {
            mask.tones = channels.tones.into_shades(otsu::middle_of_gap(levels, value));
        }
        Ok(mask)
    }
}
