//! Tells whether a file that a run is about to replace is one that `thin` could have made.

use std::panic;
use std::path::Path;

use anyhow::Result;
use thinning::for_decoders::{Channels, Split, Tones, are_a_mask};
use thinning::{Bitmap, Volume};

use super::thickness::{self, ONE_THICK_PIXEL_IN};
use crate::files::is_stream;
use crate::paint::Painting;
use crate::read::{self, Document, Kind};

/// Each file of lines that any release wrote has one of these near its start.
const MARKS_OF_OUR_LINES: [&str; 7] = [
    "Centre lines from thin",
    r#"" stroke-linecap="round" stroke-linejoin="round">"#,
    "\">\n</svg>",
    "AC1009\n  9\n$INSUNITS",
    "\"features\":[\n{\"type\":\"Feature\",\"properties\":{\"file\":",
    "\"features\":[\n]}",
    r#"<key id="node_file" for="node""#,
];

/// Shorter text that is no image only reserves the output's name, and is not worth keeping.
const LONGEST_PLACEHOLDER: usize = 64;

/// Whether a file holds something, and plainly no skeleton. `for_a_volume` tells that the skeleton
/// of a volume is to replace it.
pub fn is_no_skeleton(path: &Path, max_pixels: u64, for_a_volume: bool) -> bool {
    let Some(head) = head_of(path).filter(|head| !starts_our_lines(head)) else { return false };
    // A low limit is meant for the inputs.
    let max_pixels = max_pixels.max(read::ALWAYS_ALLOWED_PIXELS);
    let settings =
        read::Settings { values: read::Values::AsStored, ..read::Settings::plain(max_pixels) };
    let is_thick = || -> Result<bool> {
        let mut document = Document::open(path, settings)?;
        let may_be_a_volume =
            document.page_count() > 1 && (for_a_volume || document.kind.is_array());
        Ok(has_a_thick_page(&mut document)?
            && !(may_be_a_volume && is_thinned_as_one(&mut document)?))
    };
    match panic::catch_unwind(is_thick) {
        Ok(Ok(is_thick)) => is_thick,
        // Every skeleton can be read, so this is not one.
        _ => !is_a_placeholder(&head),
    }
}

fn starts_our_lines(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head);
    MARKS_OF_OUR_LINES.iter().any(|mark| text.contains(mark))
}

fn is_a_placeholder(head: &[u8]) -> bool {
    head.is_empty() || (head.len() < LONGEST_PLACEHOLDER && is_text(head))
}

fn is_text(head: &[u8]) -> bool {
    Kind::of(head).is_ok_and(|kind| kind == Kind::Text)
}

fn head_of(path: &Path) -> Option<Vec<u8>> {
    read::head(path).filter(|_| !is_stream(path))
}

fn has_a_thick_page(document: &mut Document) -> Result<bool> {
    for page in document.choose_among(document.page_count(), None)? {
        let channels = values_of(document, page)?;
        // A drawing may be in the opacity alone.
        for channel in [channels.tones].into_iter().chain(channels.alpha) {
            if has_a_thick_object(channel, document.kind.is_array())? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Whether the pages are the slices of a volume's skeleton. The closed surface round a cavity is
/// part of one, though it is thick within a slice.
fn is_thinned_as_one(document: &mut Document) -> Result<bool> {
    let mut slices: Vec<Bitmap> = Vec::new();
    // An array stores its skeleton as what is not 0. So does an image of labels.
    let mut may_be_dark = !document.kind.is_array();
    for page in 0..document.page_count() {
        let Channels { mut tones, alpha, .. } = values_of(document, page)?;
        let is_unlike = |first: &Bitmap| (first.width(), first.height()) != tones.size();
        if alpha.is_some() || slices.first().is_some_and(is_unlike) {
            return Ok(false);
        }
        may_be_dark &= are_a_mask(&tones.levels(None)?);
        slices.push(tones.take_light(Split::NonZero)?);
    }
    let area = |slice: &Bitmap| slice.width() as u64 * slice.height() as u64;
    let light: u64 = slices.iter().map(Bitmap::count).sum();
    if may_be_dark && 2 * light > slices.iter().map(area).sum() {
        slices.iter_mut().for_each(Bitmap::invert);
    }
    let volume = Volume::from_slices(slices);
    Ok(!volume.is_blank() && !thickness::is_thick_volume(volume)?)
}

fn values_of(document: &mut Document, page: usize) -> Result<Channels> {
    let mut channels = document.read(page)?.content.into_raster().channels;
    // A palette may show different values in one colour.
    channels.go_by_values()?;
    Ok(channels)
}

/// Whether a file holds something other than text or a picture that `thin` drew.
pub fn is_no_painting(path: &Path) -> bool {
    head_of(path).is_some_and(|head| {
        !head.is_empty() && !is_text(&head) && !Painting::starts_an_illustration(&head)
    })
}

fn has_a_thick_object(mut tones: Box<dyn Tones>, is_array: bool) -> Result<bool> {
    let levels = tones.levels(None)?;
    if is_array && are_a_mask(&levels) {
        return thickness::is_thick(&tones.take_light(Split::NonZero)?);
    }
    let Some(background) = levels.iter().max_by_key(|level| level.count) else { return Ok(false) };
    if let [low, _] = levels[..] {
        let mut object = tones.take_light(Split::Above(low.value))?;
        if background.value != low.value {
            object.invert();
        }
        // The skeleton of dense noise can cover more than half of its image. So the image counts as
        // thick only if both of its values are thick.
        if !thickness::is_thick(&object)? {
            return Ok(false);
        }
        object.invert();
        return thickness::is_thick(&object);
    }
    let (width, height) = tones.size();
    let mut object = Bitmap::with_capacity(width, height)?;
    let mut row = Vec::new();
    let mut unlike = 0;
    for y in 0..height {
        tones.copy_row(y, &mut row);
        object.push_row_where(&row, |value| value != background.value)?;
        for run in object.runs(y) {
            unlike += row[run].windows(2).filter(|pair| pair[0] != pair[1]).count() as u64;
        }
    }
    // The lines of two labels seldom touch, but in a grey image the values change all the time.
    Ok(unlike * ONE_THICK_PIXEL_IN > object.count() || thickness::is_thick(&object)?)
}
