//! Finds the object of a flat page. It adds what a file's format tells to the library's thresholds.

use anyhow::Result;
use thinning::for_decoders::{are_a_mask, is_most_of_the_image};
use thinning::{Bitmap, Mask, Polarity, Threshold, ThresholdNote, Thresholding};

use super::Selection;
use crate::decoded::{Content, Meaning, Metadata, Raster};
use crate::messages::Notes;

/// In an array, the object of a mask is what is not 0, however much of the image that is.
pub fn for_format(
    asked: &Thresholding,
    content: &Content,
    metadata: &Metadata,
) -> Result<Thresholding> {
    let mut thresholding = asked.clone();
    if let Content::Raster(raster) = content
        && metadata.array.is_some()
        && asked.threshold == Threshold::Auto
        && asked.foreground.is_none()
        && are_a_mask(&raster.channels.tones.levels(raster.channels.within.as_ref())?)
    {
        thresholding.threshold = Threshold::NonZero;
    }
    Ok(thresholding)
}

pub fn find(
    content: Content,
    is_georeferenced: bool,
    thresholding: &Thresholding,
    notes: &mut Notes,
) -> Result<Mask> {
    let Raster { mut channels, meaning, .. } = match content {
        Content::Ink(ink) => return take_ink(ink, thresholding.foreground, notes),
        Content::Raster(raster) => raster,
    };
    channels.is_georeferenced = is_georeferenced;
    let mask = thresholding.run(channels.into())?;
    if thresholding.threshold == Threshold::NonZero && mask.threshold.is_some() {
        note_indices(&meaning, notes);
    }
    notes.add_from_threshold(&mask.notes);
    Ok(mask)
}

/// Takes the pixels that `--object` selects.
pub fn select(
    content: Content,
    selection: &Selection,
    polarity: Polarity,
    notes: &mut Notes,
) -> Result<Mask> {
    let mut raster = content.into_raster();
    let visible = raster.channels.take_visible()?;
    let mut mask = Mask::new(selection.pixels(&raster, visible.as_ref(), notes)?, polarity);
    mask.colours = raster.channels.colour_at();
    Ok(mask)
}

/// Takes the ink of a text image, which counts as dark.
fn take_ink(mut ink: Bitmap, foreground: Option<Polarity>, notes: &mut Notes) -> Result<Mask> {
    if foreground == Some(Polarity::Light) {
        ink.invert();
    }
    if is_most_of_the_image(&ink, None)? {
        match foreground {
            Some(given) => notes.add_from_threshold(&[ThresholdNote::ObjectIsTheBackground(given)]),
            // Text that was written with `--chars '#.'` has its lines in the dots.
            None => notes.note(
                "the ink fills most of the text; if it is the background, give --foreground light",
            ),
        }
    }
    Ok(Mask::new(ink, foreground.unwrap_or(Polarity::Dark)))
}

/// Leaves a note if a palette's black is not at index 0. Programs that shrink a mask to a palette
/// may put its black anywhere.
fn note_indices(meaning: &Meaning, notes: &mut Notes) {
    let is_black = |entry: &[u8; 4]| entry[..3] == [0; 3];
    if let Meaning::Indices(palette) = meaning
        && palette.iter().position(is_black).is_some_and(|index| index > 0)
    {
        notes.note("nonzero goes by the palette's indices, and 0 is not its black; --threshold 0 goes by tone");
    }
}
