//! Turns an image into an upright shape, by deciding which pixels are object.

mod advice;
mod classes;
mod diagnostics;
mod labels;
mod lines;
mod numbering;
mod object;
mod orientation;
mod polarity;
mod sauvola;
mod selection;
mod sheet;
mod threshold;
mod transparency;
pub mod volume;
mod window_sums;

use std::borrow::Cow;
use std::sync::Arc;

use anyhow::Result;
use thinning::{Bitmap, Input};

use crate::decoded::{Content, DecodedPage, Metadata, Resolution};
use crate::messages::Notes;
pub use classes::are_a_mask;
pub use labels::Labelling;
pub use lines::Sensitivity;
use object::Object;
pub use polarity::{Foreground, Polarity};
pub use selection::Selection;
pub use threshold::Threshold;

#[derive(Clone)]
pub struct Settings {
    /// The values that `--object` selects. They take the place of a threshold.
    pub object: Option<Selection>,
    pub threshold: Threshold,
    pub foreground: Foreground,
    pub sensitivity: Sensitivity,
    pub threads: usize,
    /// Whether to keep the grey tones, which a fit uses to place the outline.
    pub keeps_shades: bool,
    /// Whether to keep the colours, by which strokes are sorted into inks.
    pub keeps_colours: bool,
    pub labels: bool,
    /// What was added to the file's numbers as they were read.
    pub offset: f64,
}

/// How a shape was found, and what its file said of it.
pub struct Origin {
    /// The upright width and height.
    pub size: (usize, usize),
    pub polarity: Polarity,
    /// The tone above which pixels were light, if one threshold was used for the whole image.
    pub threshold: Option<f64>,
    pub labelling: Option<Arc<Labelling>>,
    pub metadata: Metadata,
}

impl Origin {
    /// The image's width and height in metres, if its resolution gives them.
    pub fn metres(&self) -> Option<[f64; 2]> {
        let [x, y] = self.metadata.resolution.and_then(Resolution::per_metre)?;
        Some([self.size.0 as f64 / x, self.size.1 as f64 / y])
    }
}

pub fn binarize(
    decoded: DecodedPage,
    settings: &Settings,
    notes: &mut Notes,
) -> Result<(Input, Origin)> {
    let DecodedPage { content, mut metadata, notes: reader_notes } = decoded;
    notes.absorb(reader_notes, None);
    let orientation_tag = metadata.orientation;
    let is_georeferenced = metadata.geo.is_some();
    orientation::update_metadata(&mut metadata, notes);
    if settings.labels {
        let (labels, labelling) = labels::read(content, settings.object.as_ref(), orientation_tag)?;
        let polarity = settings.foreground.or_light();
        let origin = Origin {
            size: labels.size(),
            polarity,
            threshold: None,
            labelling: Some(Arc::new(labelling)),
            metadata,
        };
        return Ok((labels.into(), origin));
    }
    let settings = &*with_zero_as_background(&content, &metadata, settings)?;
    let colours = settings.keeps_colours.then(|| content.colours()).flatten();
    let Object { shape, polarity, threshold, shades } =
        object::find(content, is_georeferenced, settings, notes)?;
    let stored = (shape.width(), shape.height());
    let shades = shades.map(|shades| orientation::upright_pixels(shades, stored, orientation_tag));
    let colours =
        colours.map(|colours| orientation::upright_pixels(colours, stored, orientation_tag));
    let shape = orientation::upright(shape, orientation_tag)?;
    let origin = Origin {
        size: (shape.width(), shape.height()),
        polarity,
        threshold: settings.shown_threshold(threshold),
        labelling: None,
        metadata,
    };
    let mut input = Input::from(shape);
    input.tones = shades;
    input.colours = colours;
    Ok((input, origin))
}

/// In an array, the object of a mask is what is not 0, however much of the image that is.
fn with_zero_as_background<'a>(
    content: &Content,
    metadata: &Metadata,
    settings: &'a Settings,
) -> Result<Cow<'a, Settings>> {
    let is_automatic =
        settings.threshold == Threshold::Auto && settings.foreground == Foreground::Auto;
    if let (Content::Raster(raster), Some(_), true) = (content, &metadata.array, is_automatic)
        && classes::are_a_mask(&raster.tones.levels(None)?)
    {
        return Ok(Cow::Owned(Settings { threshold: Threshold::NonZero, ..settings.clone() }));
    }
    Ok(Cow::Borrowed(settings))
}

/// Returns the upright object of an image that has hardly more than two tones. It uses Otsu's
/// threshold, and reports nothing.
pub fn plainly(decoded: DecodedPage, foreground: Foreground) -> Result<Bitmap> {
    let settings = Settings {
        object: None,
        threshold: Threshold::Otsu,
        foreground,
        sensitivity: Sensitivity::default(),
        threads: 1,
        keeps_shades: false,
        keeps_colours: false,
        labels: false,
        offset: 0.0,
    };
    let object = object::find(
        decoded.content,
        decoded.metadata.geo.is_some(),
        &settings,
        &mut Notes::default(),
    )?;
    Ok(orientation::upright(object.shape, decoded.metadata.orientation)?)
}
