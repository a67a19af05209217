//! From a picture to a shape: which pixels are object, and which way up.

mod classes;
mod doubts;
mod orientation;
mod polarity;
mod sauvola;
mod selection;
mod sheet;
mod threshold;
mod transparency;

use anyhow::Result;
use thinning::Bitmap;

use crate::notes::Notes;
use crate::picture::{Content, Metadata, Picture, Raster, Shades, Split};
pub use polarity::{Foreground, Polarity};
pub use selection::Selection;
pub use threshold::Threshold;
use transparency::Partial;

pub struct Settings {
    /// It takes the place of a threshold.
    pub object: Option<Selection>,
    pub threshold: Threshold,
    pub foreground: Foreground,
    pub keeps_shades: bool,
}

pub struct Binarized {
    pub shape: Bitmap,
    /// The tones round the shape's outline, if they were asked for and can place it more finely.
    pub shades: Option<Shades>,
    pub origin: Origin,
}

/// How a shape was found, and what its file said of it.
pub struct Origin {
    /// The upright width and height.
    pub size: (usize, usize),
    pub polarity: Polarity,
    /// The tone above which pixels were light, if one tone decided it everywhere.
    pub threshold: Option<f64>,
    pub metadata: Metadata,
}

struct Object {
    shape: Bitmap,
    polarity: Polarity,
    threshold: Option<f64>,
    shades: Option<Shades>,
}

pub fn binarize(picture: Picture, settings: &Settings, notes: &mut Notes) -> Result<Binarized> {
    notes.absorb(picture.notes, None);
    let Object { shape, polarity, threshold, shades } = match (picture.content, &settings.object) {
        (content, Some(selection)) => select(content, selection, settings.foreground, notes)?,
        (Content::Ink(ink), None) => take_ink(ink, settings.foreground),
        (Content::Raster(raster), None) => {
            split_raster(raster, picture.metadata.geo.is_some(), settings, notes)?
        }
    };
    if settings.object.is_none() && settings.foreground != Foreground::Auto {
        doubts::object_is_the_ground(&shape, polarity).iter().for_each(|doubt| notes.note(doubt));
    }
    let mut metadata = picture.metadata;
    let shades =
        shades.map(|shades| orientation::upright_shades(shades, &shape, metadata.orientation));
    let shape = orientation::upright(shape, &mut metadata, notes)?;
    let size = (shape.width(), shape.height());
    Ok(Binarized { shape, shades, origin: Origin { size, polarity, threshold, metadata } })
}

fn select(
    content: Content,
    selection: &Selection,
    foreground: Foreground,
    notes: &mut Notes,
) -> Result<Object> {
    let shape = match content {
        Content::Ink(ink) => selection.pixels_in_text(&ink)?,
        Content::Raster(mut raster) => {
            let visible = transparency::visible(&mut raster)?;
            selection.pixels(&raster, visible.as_ref(), notes)?
        }
    };
    let polarity = foreground.stated().unwrap_or(Polarity::Light);
    Ok(Object { shape, polarity, threshold: None, shades: None })
}

fn take_ink(mut ink: Bitmap, foreground: Foreground) -> Object {
    let polarity = foreground.stated().unwrap_or(Polarity::Dark);
    if polarity == Polarity::Light {
        ink.invert();
    }
    Object { shape: ink, polarity, threshold: None, shades: None }
}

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
            (Partial { raster: &raster, visible: mask, levels: &levels, is_georeferenced })
                .drawing(settings, notes)?
        && let Some(mask) = visible.take()
    {
        let shades = if settings.keeps_shades { transparency::shades(raster)? } else { None };
        return Ok(Object { shape: mask, polarity, threshold: None, shades });
    }
    let visible = visible.as_ref();
    if threshold == Threshold::NonZero {
        classes::note_indices(&raster.meaning, notes);
        raster.go_by_values();
    }

    let numbers = classes::with_hidden_zeros(&raster, visible, &levels);
    let split = match threshold {
        Threshold::Auto if classes::are_few(&numbers, raster.full_scale, notes) => Split::NonZero,
        _ => threshold.split(&levels, notes),
    };
    let light = raster.tones.take_light(split)?;
    let chosen = match split {
        Split::Above(value) if threshold == Threshold::Auto => Some(value),
        _ => None,
    };
    let false_divide = chosen.and_then(|value| doubts::false_divide(&levels, value, &light));
    false_divide.iter().for_each(|doubt| notes.warn(doubt));
    let polarity = match foreground.stated() {
        Some(polarity) => polarity,
        None => polarity::choose(&light, visible, split, notes)?,
    };
    if let Some(value) = chosen {
        let lost_class = || {
            doubts::lost_class(&*raster.tones, &levels, value, polarity)
                .filter(|_| false_divide.is_none())
        };
        classes::lost(&*raster.tones, &numbers, value)
            .or_else(lost_class)
            .iter()
            .for_each(|loss| notes.note(loss));
    }

    let (mut shape, mut used) = (light, None);
    if threshold == Threshold::Sauvola && levels.len() > 2 {
        let size = (shape.width(), shape.height());
        shape = sauvola::object(&*raster.tones, size, visible, &levels, polarity)?;
    } else {
        used = Some(if let Split::Above(value) = split { value } else { 0.0 });
        if polarity == Polarity::Dark {
            shape.invert();
        }
    }
    if let Some(visible) = visible {
        shape = shape.combined(visible, |object, visible| object & visible)?;
    }
    let divide = used.filter(|_| settings.keeps_shades && split != Split::NonZero);
    let shades =
        divide.and_then(|value| raster.tones.into_shades(threshold::gap_above(&levels, value)));
    Ok(Object { shape, polarity, threshold: used, shades })
}
