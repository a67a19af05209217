//! Turns a decoded page into an upright mask or labels.

mod labels;
mod mask;
mod numbering;
mod orientation;
mod region;
mod selection;
pub mod volume;

use std::sync::Arc;

use anyhow::Result;
use thinning::{Bitmap, Input, Mask, Polarity, Threshold, Thresholding};

use crate::decoded::{Content, DecodedPage, Metadata, Resolution};
use crate::messages::Notes;
pub use labels::Labelling;
pub use region::{Bounds, MaskFile, Region};
pub use selection::Selection;

#[derive(Clone)]
pub struct Settings {
    pub thresholding: Thresholding,
    /// The values that `--object` selects. They take the place of a threshold.
    pub object: Option<Selection>,
    /// Whether to keep the colours, by which strokes are sorted into inks.
    pub keeps_colours: bool,
    pub labels: bool,
}

impl Settings {
    /// The polarity of an object that is chosen by something other than its tone.
    fn stated_or_light(&self) -> Polarity {
        self.thresholding.foreground.unwrap_or(Polarity::Light)
    }
}

/// How a shape was found, and what its file said of it.
#[derive(Clone)]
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
    mut decoded: DecodedPage,
    region: Option<Region<'_>>,
    settings: &Settings,
    notes: &mut Notes,
) -> Result<(Input, Origin)> {
    let Some(region) = region else { return find_objects(decoded, settings, notes) };
    let tag = decoded.metadata.orientation;
    let (width, height) = orientation::upright_size(decoded.content.size(), tag);
    let within = region.slice(0, &[width, height])?;
    // Text has no threshold, so it is enough that the recipe clips it.
    if let Content::Raster(raster) = &mut decoded.content {
        raster.channels.within = Some(orientation::as_stored(within.try_clone()?, tag)?);
    }
    let (mut input, origin) = find_objects(decoded, settings, notes)?;
    region.warn_of_doubts(&[width, height], &origin.metadata, notes);
    input.within = Some(within);
    Ok((input, origin))
}

fn find_objects(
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
        let polarity = settings.stated_or_light();
        let origin = Origin {
            size: labels.size(),
            polarity,
            threshold: None,
            labelling: Some(Arc::new(labelling)),
            metadata,
        };
        return Ok((labels.into(), origin));
    }
    let Mask { shape, polarity, threshold, tones, colours, needs_a_check, .. } =
        match &settings.object {
            Some(selection) => mask::select(content, selection, settings.stated_or_light(), notes)?,
            None => {
                let thresholding = mask::for_format(&settings.thresholding, &content, &metadata)?;
                mask::find(content, is_georeferenced, &thresholding, notes)?
            }
        };
    let colours = colours.filter(|_| settings.keeps_colours);
    let stored = (shape.width(), shape.height());
    let tones = tones.map(|tones| orientation::upright_pixels(tones, stored, orientation_tag));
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
    input.tones = tones;
    input.colours = colours;
    input.needs_a_check = needs_a_check;
    Ok((input, origin))
}

/// Returns the upright object of an image that has hardly more than two tones. It uses Otsu's
/// threshold, and reports nothing.
pub fn plainly(decoded: DecodedPage, foreground: Polarity) -> Result<Bitmap> {
    let mut thresholding = Thresholding::default();
    thresholding.threshold = Threshold::Otsu;
    thresholding.foreground = Some(foreground);
    thresholding.discard_tones = true;
    let DecodedPage { content, metadata, .. } = decoded;
    let mask = mask::find(content, metadata.geo.is_some(), &thresholding, &mut Notes::default())?;
    Ok(orientation::upright(mask.shape, metadata.orientation)?)
}
