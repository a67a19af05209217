//! Finds strokes against their own surroundings, whatever the light, their colour or their strength.
//!
//! The *paper* is the image with its strokes closed over. A pixel's *depth* is how far its colour
//! lies below the paper's, as a share of the paper's brightness. Each stroke is cut at half its own
//! depth, and is kept if its edges are steep. Shadows, stains and show-through have soft edges.
//! Where a stroke grows pale, it is followed along its ridge.
//!
//! The image is surveyed twice, so that every window and level follows from its own strokes. Only
//! arithmetic and square roots are used, which give the same bits on every processor.

mod apart;
mod depth;
mod desk;
mod field;
mod ink;
mod limits;
mod look;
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
use super::note::ThresholdNote;
use super::settings::{Polarity, Thresholding};
use crate::{Bitmap, Error};
use look::Look;
use polarity::Votes;
use tiles::Photo;

pub struct Ink {
    pub shape: Bitmap,
    pub polarity: Polarity,
    pub shades: Option<Shades>,
    /// At most one of them is a warning.
    pub notes: Vec<ThresholdNote>,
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
    let mut photo = Photo::new(channels, visible, within, settings)?;
    let votes = polarity.is_none().then(|| Votes::of(&photo)).transpose()?;
    photo.polarity = polarity.or(votes.map(Votes::winner)).unwrap_or(Polarity::Dark);

    let (coarse_paper, mut samples) = survey::first_look(&photo)?;
    let desk = desk::find(&coarse_paper, &samples, photo.size())?;
    let has_marks_on_the_desk = desk.as_ref().is_some_and(|desk| desk.has_marks);
    photo.part = desk.map(|desk| desk.sheet);
    samples.retain(|sample| photo.counts(sample.x(), sample.y()));
    let mut look = Look::at(&photo, &samples, settings)?;
    let sheet = photo.part.take();

    if let Some(drawings) = apart::drawings(&look, &samples, settings.sensitivity)? {
        photo.part = Some(drawings.try_clone()?);
        samples.retain(|sample| photo.counts(sample.x(), sample.y()));
        let second = Look::at(&photo, &samples, settings)?;
        if !second.is_texture() {
            look.ink.add(second.ink, drawings)?;
        }
    }

    let mut notes = Vec::new();
    if votes.is_some_and(Votes::are_close) && !look.ink.shape.is_blank() {
        notes.push(ThresholdNote::CloseCall(photo.polarity));
    } else if look.is_texture() {
        notes.push(ThresholdNote::Texture);
    }
    if has_marks_on_the_desk {
        notes.push(ThresholdNote::MarksOnTheDesk);
    }
    let mut shape = look.ink.shape;
    for area in [visible, sheet.as_ref()].into_iter().flatten() {
        shape = shape.intersection(area)?;
    }
    Ok(Ink { shape, polarity: photo.polarity, shades: look.ink.shades, notes })
}
