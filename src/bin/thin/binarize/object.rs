//! Finds the object in an image that has no labels.

use anyhow::Result;
use thinning::Bitmap;
use thinning::for_decoders::{Shades, Split};

use super::lines::Lines;
use super::transparency::{self, PartlyVisible};
use super::{
    Foreground, Polarity, Selection, Settings, Threshold, advice, classes, diagnostics, lines,
    polarity, sauvola, threshold,
};
use crate::decoded::{Content, Raster};
use crate::messages::Notes;

pub struct Object {
    pub shape: Bitmap,
    pub polarity: Polarity,
    pub threshold: Option<f64>,
    pub shades: Option<Shades>,
}

pub fn find(
    content: Content,
    is_georeferenced: bool,
    settings: &Settings,
    notes: &mut Notes,
) -> Result<Object> {
    let object = match (content, &settings.object) {
        (content, Some(selection)) => {
            return select(content, selection, settings.foreground, notes);
        }
        (Content::Ink(ink), None) => take_ink(ink, settings.foreground, notes),
        (Content::Raster(raster), None) => split_raster(raster, is_georeferenced, settings, notes)?,
    };
    if settings.foreground != Foreground::Auto
        && let Some(message) = diagnostics::object_is_the_background(&object.shape, object.polarity)
    {
        notes.note(message);
    }
    Ok(object)
}

/// Takes the pixels that `--object` selects.
fn select(
    content: Content,
    selection: &Selection,
    foreground: Foreground,
    notes: &mut Notes,
) -> Result<Object> {
    let mut raster = content.into_raster();
    let visible = transparency::visible(&mut raster)?;
    let shape = selection.pixels(&raster, visible.as_ref(), notes)?;
    let polarity = foreground.or_light();
    Ok(Object { shape, polarity, threshold: None, shades: None })
}

/// Takes the ink of a text image, which counts as dark.
fn take_ink(mut ink: Bitmap, foreground: Foreground, notes: &mut Notes) -> Object {
    // Text that was written with `--chars '#.'` has its lines in the dots.
    if foreground == Foreground::Auto && diagnostics::is_most_of_the_image(&ink) {
        notes.note(
            "the ink fills most of the text; if it is the background, give --foreground light",
        );
    }
    let polarity = foreground.stated().unwrap_or(Polarity::Dark);
    if polarity == Polarity::Light {
        ink.invert();
    }
    Object { shape: ink, polarity, threshold: None, shades: None }
}

/// Finds the object by its opacity if that is the drawing, and otherwise by a threshold.
fn split_raster(
    mut raster: Raster,
    is_georeferenced: bool,
    settings: &Settings,
    notes: &mut Notes,
) -> Result<Object> {
    let Settings { threshold, foreground, .. } = *settings;
    let mut visible = transparency::visible(&mut raster)?;
    let levels = raster.tones.levels(visible.as_ref())?;
    if let Some(mask) = &visible
        && let Some(polarity) =
            (PartlyVisible { raster: &raster, visible: mask, levels: &levels, is_georeferenced })
                .drawing(settings, notes)?
        && let Some(mask) = visible.take()
    {
        if threshold == Threshold::Lines
            && let Some(opacity) = transparency::soft_opacity(&raster)?
        {
            let Lines { shape, shades, .. } =
                lines::find(&[opacity], None, Some(Polarity::Light), settings)?;
            return Ok(Object { shape, polarity, threshold: None, shades });
        }
        if raster.no_data.is_none()
            && let Some(opacity) = &mut raster.alpha
            && let Some(message) = advice::broken_hairlines(&mut **opacity, &mask)?
        {
            notes.note(message);
        }
        let shades = if settings.keeps_shades { transparency::shades(raster)? } else { None };
        return Ok(Object { shape: mask, polarity, threshold: None, shades });
    }
    let visible = visible.as_ref();
    // An image of two tones is a mask already.
    if threshold == Threshold::Lines && levels.len() > 2 {
        drop(raster.tones);
        let channels: Vec<_> = raster.channels.iter().map(Box::as_ref).collect();
        let Lines { shape, polarity, shades } =
            lines::find(&channels, visible, foreground.stated(), settings)?;
        return Ok(Object { shape, polarity, threshold: None, shades });
    }
    if threshold == Threshold::NonZero {
        classes::note_indices(&raster.meaning, notes);
        raster.go_by_values();
    }

    let numbers = classes::with_hidden_zeros(&raster, visible, &levels);
    let split = match threshold {
        Threshold::Auto if classes::look_like_labels(&raster, &numbers, notes) => Split::NonZero,
        _ => threshold.split(&levels, settings.offset, notes),
    };
    let light = raster.tones.take_light(split)?;
    let automatic = match split {
        Split::Above(value) if threshold == Threshold::Auto => Some(value),
        _ => None,
    };
    let false_split = automatic.and_then(|value| diagnostics::false_split(&levels, value, &light));
    if let Some(message) = &false_split {
        notes.warn(message);
    }
    let is_a_photograph = !is_georeferenced && visible.is_none();
    let uneven_light = automatic
        .filter(|_| is_a_photograph)
        .and_then(|value| advice::uneven_light(&levels, value, &light));
    if let Some(message) = uneven_light {
        notes.note(message);
    }
    let polarity = match foreground.stated() {
        Some(polarity) => polarity,
        // The other polarity would be no better, so it is not suggested.
        None if uneven_light.is_some() => {
            polarity::choose(&light, visible, split, &mut Notes::default())?
        }
        None => polarity::choose(&light, visible, split, notes)?,
    };
    if let Some(value) = automatic {
        let lost_class = || {
            diagnostics::lost_class(&*raster.tones, &levels, value, polarity)
                .filter(|_| false_split.is_none())
        };
        let lost_labels = classes::lost_labels(&*raster.tones, &numbers, value);
        if let Some(message) = lost_labels.or_else(lost_class) {
            notes.note(message);
        }
    }

    let mut shape = light;
    let mut used = None;
    if threshold == Threshold::Sauvola && levels.len() > 2 {
        shape = sauvola::object(&*raster.tones, visible, &levels, polarity)?;
    } else {
        used = Some(split.threshold());
        if polarity == Polarity::Dark {
            shape.invert();
        }
    }
    if let Some(visible) = visible {
        shape = shape.combined(visible, |object, visible| object & visible)?;
    }
    let edge_threshold = used.filter(|_| settings.keeps_shades && split != Split::NonZero);
    let shades = edge_threshold
        .and_then(|value| raster.tones.into_shades(threshold::middle_of_gap(&levels, value)));
    Ok(Object { shape, polarity, threshold: used, shades })
}
