//! Finds strokes against their own surroundings, whatever the light, their colour or their strength.
//!
//! The *paper* is the image with its strokes closed over. A pixel's *depth* is how far its colour
//! lies below the paper's, as a share of the paper's brightness. Each stroke is cut at half its own
//! depth, and is kept if its edges are steep. Shadows, stains and show-through have soft edges.
//!
//! The image is surveyed twice, so that every window and level follows from its own strokes. Only
//! arithmetic and square roots are used, which give the same bits on every processor.

mod apart;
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
    photo.part = desk::sheet(&coarse_paper, &samples, photo.size())?;
    let samples = Vec::from_iter(samples.into_iter().filter(|one| photo.counts(one.x, one.y)));
    let (mut found, strokes, levels) = look(&photo, &samples, settings)?;
    let sheet = photo.part.take();

    let least_depth = settings.sensitivity.strictness() * pixels::STRONG_DEPTH;
    let drawings =
        apart::drawings(&found.strong, &samples, &levels.noise, strokes.edge_width, least_depth)?;
    if let Some(drawings) = drawings {
        photo.part = Some(drawings.try_clone()?);
        let (faint, ..) = look(&photo, &samples, settings)?;
        found.add(faint, drawings)?;
    }
    let ink::Found { mut shape, shades, .. } = found;
    for area in [visible, sheet.as_ref()].into_iter().flatten() {
        shape = shape.intersection(area)?;
    }
    Ok(Ink { shape, polarity: photo.polarity, shades })
}

/// Surveys the part of a photo that counts, and finds its ink.
fn look(
    photo: &Photo<'_>,
    samples: &[survey::Sample],
    settings: &Thresholding,
) -> Result<(ink::Found, Strokes, Levels), Error> {
    let strokes = Strokes::of(photo, samples);
    let mut paper = Paper::of(photo, strokes.paper_radius());
    solids::continue_paper(&mut paper, &strokes)?;
    let depth = Depth::new(photo, paper, strokes.blur());
    let levels = Levels::of(&depth, &strokes);
    Ok((ink::find(&depth, &strokes, &levels, settings)?, strokes, levels))
}
