//! Decides whether the visible pixels are themselves the drawing.

use super::classes;
use super::image::{Channels, Level, Shades, Tones, half_opaque};
use super::note::ThresholdNote;
use super::polarity::{covers_enough_for_a_background, is_background};
use super::settings::{Polarity, Threshold, Thresholding};
use super::sheet::SheetStats;
use crate::{Bitmap, Error};

/// Tones that differ by more than this share of their scale are two inks, or ink and paper. Tuned:
/// a lower value splits one uneven ink in two, and a higher one misses a faint drawing on a sheet.
const DISTINCT: f64 = 1.0 / 8.0;

/// An image of which some pixels are hidden.
pub struct PartlyVisible<'a> {
    pub channels: &'a Channels,
    pub visible: &'a Bitmap,
    /// The histogram of the visible pixels.
    pub levels: &'a [Level],
}

impl PartlyVisible<'_> {
    /// If every visible pixel is object, whatever its tone, returns the polarity to write it in.
    pub fn drawing(
        &self,
        settings: &Thresholding,
        notes: &mut Vec<ThresholdNote>,
    ) -> Result<Option<Polarity>, Error> {
        Ok(if self.channels.no_data.is_some() {
            let polarity = settings.foreground.unwrap_or(Polarity::Light);
            self.is_drawn_amid_no_data(settings, notes)?.then_some(polarity)
        } else {
            self.is_drawn_on_transparency(settings, notes)?.then_some(Polarity::Dark)
        })
    }

    fn is_drawn_amid_no_data(
        &self,
        settings: &Thresholding,
        notes: &mut Vec<ThresholdNote>,
    ) -> Result<bool, Error> {
        let values = self.channels.values().levels(Some(self.visible))?;
        // A visible 0 is itself background, so a mask of zeros is just empty.
        if values.is_empty() || values.iter().any(|level| level.value == 0.0) {
            return Ok(false);
        }
        if values.len() == 1 {
            return Ok(!settings.judges_a_lone_value);
        }
        let is_automatic =
            settings.threshold == Threshold::Auto && settings.foreground != Some(Polarity::Dark);
        let area = self.channels.area();
        if !is_automatic || !covers_enough_for_a_background(area - self.visible.count(), area) {
            return Ok(false);
        }
        let stats = SheetStats::of(self.channels.values(), self.visible, &values);
        if stats.ink_lies_on_a_broad_patch() {
            return Ok(false);
        }
        // Two values on a broad patch may just as well be land and water, which a threshold should
        // divide.
        let are_classes =
            classes::could_be_classes(&values) && !(values.len() == 2 && stats.is_broad());
        if are_classes {
            notes.push(ThresholdNote::LabelsAmidNoData);
        } else if values.len() == 2 || !stats.is_broad() {
            notes.push(ThresholdNote::DividedAmidNoData);
        }
        Ok(are_classes)
    }

    fn is_drawn_on_transparency(
        &self,
        settings: &Thresholding,
        notes: &mut Vec<ThresholdNote>,
    ) -> Result<bool, Error> {
        let Thresholding { threshold, foreground, .. } = *settings;
        let has_hidden_background = self.has_hidden_background()?;
        let is_drawing = match self.levels {
            [] => true,
            [only] => {
                !(self.channels.is_georeferenced
                    && only.value == 0.0
                    && self.sheet_stats().is_broad())
            }
            _ if !has_hidden_background => false,
            _ if self.is_a_sheet() => {
                if foreground.is_none() {
                    notes.push(ThresholdNote::Sheet);
                }
                false
            }
            [low, .., high] => {
                let is_one_ink = high.value - low.value <= DISTINCT * self.channels.full_scale;
                is_one_ink || foreground.is_none()
            }
        };
        let ignores_a_flag = !matches!(threshold, Threshold::Auto | Threshold::Lines)
            || foreground == Some(Polarity::Light);
        if is_drawing && !self.levels.is_empty() && (ignores_a_flag || !has_hidden_background) {
            notes.push(ThresholdNote::OpaqueIsObject);
        }
        Ok(is_drawing)
    }

    /// Whether the opaque area is a sheet: it has two distinct tones, and the rarer lies on the
    /// other. That is so if the rarer tone keeps off the margin, or if the area is one broad patch
    /// and the rarer tone borders mostly on the other tone.
    fn is_a_sheet(&self) -> bool {
        let stats = self.sheet_stats();
        let is_distinct = |scale: f64| stats.contrast() > DISTINCT * scale;
        let is_shaded_object = stats.is_shading() && !self.channels.is_georeferenced;
        (stats.ink_keeps_off_the_margin() && is_distinct(self.channels.full_scale))
            || (stats.ink_lies_on_a_broad_patch()
                && is_distinct(self.scale_in_use())
                && !is_shaded_object)
    }

    /// The range of tones that a contrast is compared with. Masks and measurements seldom use all
    /// the values that their samples could hold, so for them it is the range in use.
    fn scale_in_use(&self) -> f64 {
        let [low, .., high] = self.levels else { return self.channels.full_scale };
        let is_data = self.channels.full_scale != 255.0 || classes::are_small(self.levels);
        if self.channels.is_grey && is_data {
            high.value - low.value.min(0.0)
        } else {
            self.channels.full_scale
        }
    }

    fn sheet_stats(&self) -> SheetStats {
        SheetStats::of(&*self.channels.tones, self.visible, self.levels)
    }

    fn has_hidden_background(&self) -> Result<bool, Error> {
        let mut hidden = self.visible.try_clone()?;
        hidden.invert();
        is_background(&hidden, self.channels.within.as_ref())
    }
}

/// Returns the opacity, if it has more than two levels.
pub fn soft_opacity(channels: &Channels) -> Result<Option<&dyn Tones>, Error> {
    let Some(alpha) = channels.alpha.as_deref() else { return Ok(None) };
    Ok((alpha.levels(channels.within.as_ref())?.len() > 2).then_some(alpha))
}

/// Returns the soft edges of a drawing on a transparent background, from its opacity.
pub fn shades(channels: Channels) -> Result<Option<Shades>, Error> {
    let Some(alpha) = channels.alpha else { return Ok(None) };
    let half = half_opaque(&alpha.levels(channels.within.as_ref())?);
    Ok(alpha.into_shades(half))
}
