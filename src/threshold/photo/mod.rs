//! Finds strokes against their own surroundings, whatever the light, their colour or their strength.
//!
//! The *paper* is the image with its strokes closed over. A pixel's *depth* is how far its colour
//! lies below the paper's, as a share of the paper's brightness. Each stroke is cut at half its own
//! depth, and is kept if its edges are steep. Shadows, stains and show-through have soft edges.
//!
//! The image is surveyed twice, so that every window and level follows from its own strokes. Only
//! arithmetic and square roots are used, which give the same bits on every processor.

mod depth;
mod desk;
mod field;
mod ink;
mod noise;
mod outside;
mod paper;
mod pixels;
mod polarity;
mod regions;
mod ridges;
mod solids;
mod survey;
mod tiles;

use super::image::{Shades, Tones};
use super::settings::{Polarity, Thresholding};
use crate::{Bitmap, Error};
use depth::Depth;
use paper::Paper;
use survey::{Levels, Strokes};
use tiles::Photo;

pub struct Ink {
    pub shape: Bitmap,
    pub polarity: Polarity,
    pub shades: Option<Shades>,
}

/// Finds the ink in one grey channel, or in red, green and blue. The `visible` pixels must lie
/// `within` the region.
pub fn find(
    channels: &[&dyn Tones],
    visible: Option<&Bitmap>,
    within: Option<&Bitmap>,
    polarity: Option<Polarity>,
    settings: &Thresholding,
) -> Result<Ink, Error> {
    let mut photo = Photo::new(channels, visible, within, settings.threads)?;
    photo.polarity = polarity.unwrap_or_else(|| polarity::Votes::of(&photo).winner());
    let (coarse_paper, samples) = survey::first_look(&photo);
    photo.sheet = desk::sheet(&coarse_paper, &samples, photo.size())?;
    let strokes = Strokes::of(&photo, samples);
    let mut paper = Paper::of(&photo, strokes.paper_radius());
    solids::continue_paper(&mut paper, &strokes)?;
    let depth = Depth::new(&photo, paper, strokes.blur());
    let levels = Levels::of(&depth, &strokes);
    let (mut shape, shades) = ink::find(&depth, &strokes, &levels, settings)?;
    for area in [visible, photo.sheet.as_ref()].into_iter().flatten() {
        shape = shape.intersection(area)?;
    }
    Ok(Ink { shape, polarity: photo.polarity, shades })
}
