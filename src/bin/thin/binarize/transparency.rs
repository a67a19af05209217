//! Finds the visible pixels, and decides whether they are themselves the drawing.

use anyhow::Result;
use thinning::Bitmap;
use thinning::for_decoders::{Level, Shades, Split, Tones};

use super::polarity::{covers_enough_for_a_background, is_background};
use super::sheet::SheetStats;
use super::{Foreground, Polarity, Settings, Threshold, classes};
use crate::decoded::{Meaning, Raster};
use crate::messages::Notes;

/// Tones that differ by more than this share of their scale are two inks, or ink and paper. Tuned:
/// a lower value splits one uneven ink in two, and a higher one misses a faint drawing on a sheet.
const DISTINCT: f64 = 1.0 / 8.0;

/// Returns the visible pixels, or `None` if all are visible. A pixel is visible if it is not masked
/// and is over half as opaque as the most opaque pixel. So a faint drawing counts too.
pub fn visible(raster: &mut Raster) -> Result<Option<Bitmap>> {
    let mut visible = None;
    if let Some(alpha) = &mut raster.alpha {
        let levels = alpha.levels(None)?;
        let half = half_opaque(&levels);
        if levels.iter().any(|level| level.value <= half) {
            visible = Some(alpha.take_light(Split::Above(half))?);
        }
    }
    let hides_some = |mask: &Bitmap| mask.count() < mask.width() as u64 * mask.height() as u64;
    Ok(match (visible, raster.mask.take().filter(hides_some)) {
        (Some(opaque), Some(mask)) => Some(opaque.combined(&mask, |a, b| a & b)?),
        (opaque, mask) => opaque.or(mask),
    })
}

/// An image of which some pixels are hidden.
pub struct PartlyVisible<'a> {
    pub raster: &'a Raster,
    pub visible: &'a Bitmap,
    /// The histogram of the visible pixels.
    pub levels: &'a [Level],
    pub is_georeferenced: bool,
}

impl PartlyVisible<'_> {
    /// If every visible pixel is object, whatever its tone, returns the polarity to write it in.
    pub fn drawing(&self, settings: &Settings, notes: &mut Notes) -> Result<Option<Polarity>> {
        Ok(if self.raster.no_data.is_some() {
            let polarity = settings.foreground.or_light();
            self.is_drawn_amid_no_data(settings, notes)?.then_some(polarity)
        } else {
            self.is_drawn_on_transparency(settings, notes)?.then_some(Polarity::Dark)
        })
    }

    fn is_drawn_amid_no_data(&self, settings: &Settings, notes: &mut Notes) -> Result<bool> {
        let values = self.raster.values().levels(Some(self.visible))?;
        // A visible 0 is itself background, so a mask of zeros is just empty.
        if values.is_empty() || values.iter().any(|level| level.value == 0.0) {
            return Ok(false);
        }
        if values.len() == 1 {
            return Ok(true);
        }
        let is_automatic =
            settings.threshold == Threshold::Auto && settings.foreground != Foreground::Dark;
        let area = self.visible.width() as u64 * self.visible.height() as u64;
        if !is_automatic || !covers_enough_for_a_background(area - self.visible.count(), area) {
            return Ok(false);
        }
        let stats = SheetStats::of(self.raster.values(), self.visible, &values);
        if stats.ink_lies_on_a_broad_patch() {
            return Ok(false);
        }
        // Two values on a broad patch may just as well be land and water, which a threshold should
        // divide.
        let are_classes =
            classes::could_be_classes(&values) && !(values.len() == 2 && stats.is_broad());
        if are_classes {
            notes.note(
                "took the values amid no data for labels, so all are object; --object chooses some",
            );
        } else if values.len() == 2 || !stats.is_broad() {
            notes.note("the threshold divides the pixels that have data; --threshold nonzero takes them whole");
        }
        Ok(are_classes)
    }

    fn is_drawn_on_transparency(&self, settings: &Settings, notes: &mut Notes) -> Result<bool> {
        let Settings { threshold, foreground, .. } = *settings;
        let has_hidden_background = self.has_hidden_background()?;
        let is_drawing = match self.levels {
            [] => true,
            [only] => {
                !(self.is_georeferenced && only.value == 0.0 && self.sheet_stats().is_broad())
            }
            _ if !has_hidden_background => false,
            _ if self.is_a_sheet() => {
                if foreground == Foreground::Auto {
                    notes.note("took the opaque area for a sheet with a drawing on it, and thinned that drawing");
                }
                false
            }
            [low, .., high] => {
                let is_one_ink = high.value - low.value <= DISTINCT * self.raster.full_scale;
                is_one_ink || foreground == Foreground::Auto
            }
        };
        let ignores_a_flag = !matches!(threshold, Threshold::Auto | Threshold::Lines)
            || foreground == Foreground::Light;
        if is_drawing && !self.levels.is_empty() && (ignores_a_flag || !has_hidden_background) {
            notes.note("took every opaque pixel as the object, whatever its tone");
        }
        Ok(is_drawing)
    }

    /// Whether the opaque area is a sheet: it has two distinct tones, and the rarer lies on the
    /// other. That is so if the rarer tone keeps off the margin, or if the area is one broad patch
    /// and the rarer tone borders mostly on the other tone.
    fn is_a_sheet(&self) -> bool {
        let stats = self.sheet_stats();
        let is_distinct = |scale: f64| stats.contrast() > DISTINCT * scale;
        let is_shaded_object = stats.is_shading() && !self.is_georeferenced;
        (stats.ink_keeps_off_the_margin() && is_distinct(self.raster.full_scale))
            || (stats.ink_lies_on_a_broad_patch()
                && is_distinct(self.scale_in_use())
                && !is_shaded_object)
    }

    /// The range of tones that a contrast is compared with. Masks and measurements seldom use all
    /// the values that their samples could hold, so for them it is the range in use.
    fn scale_in_use(&self) -> f64 {
        let [low, .., high] = self.levels else { return self.raster.full_scale };
        let is_data = self.raster.full_scale != 255.0 || classes::are_small(self.levels);
        match self.raster.meaning {
            Meaning::Greys { .. } if is_data => high.value - low.value.min(0.0),
            _ => self.raster.full_scale,
        }
    }

    fn sheet_stats(&self) -> SheetStats {
        SheetStats::of(&*self.raster.tones, self.visible, self.levels)
    }

    fn has_hidden_background(&self) -> Result<bool> {
        let mut hidden = self.visible.try_clone()?;
        hidden.invert();
        Ok(is_background(&hidden))
    }
}

/// Returns the opacity, if it has more than two levels.
pub fn soft_opacity(raster: &Raster) -> Result<Option<&dyn Tones>> {
    let Some(alpha) = raster.alpha.as_deref() else { return Ok(None) };
    Ok((alpha.levels(None)?.len() > 2).then_some(alpha))
}

/// Returns the soft edges of a drawing on a transparent background, from its opacity.
pub fn shades(raster: Raster) -> Result<Option<Shades>> {
    let Some(alpha) = raster.alpha else { return Ok(None) };
    let half = half_opaque(&alpha.levels(None)?);
    Ok(alpha.into_shades(half))
}

fn half_opaque(levels: &[Level]) -> f64 {
    levels.last().map_or(0.0, |highest| highest.value.max(0.0) / 2.0)
}
