//! Reads images that are stored as text.

mod cells;
mod encoding;
mod ink;
mod lines;
mod numbers;

use std::borrow::Cow;

use anyhow::Result;

use super::Reading;
use crate::decoded::DecodedPage;
pub use encoding::decode;
use ink::{BilevelText, Extent, count_inks};
use lines::TextLines;

/// In an image, the three commonest characters are at least this percentage of all that are not
/// background. Tuned: a lower value takes tables for images, and a higher one misses images.
const COMMONEST_PERCENT: usize = 85;

/// Reads a text image. `characters` are the expected characters of the background and the object.
pub fn read(bytes: &[u8], reading: Reading, characters: Option<[char; 2]>) -> Result<DecodedPage> {
    let mut text = decode(bytes);
    if text.contains("\r\n") {
        text = Cow::Owned(text.replace("\r\n", "\n"));
    }
    if let Some(respelled) = characters.and_then(|characters| respelled(&text, characters)) {
        text = Cow::Owned(respelled);
    }
    if let Some(plain) = cells::without_separator_line(&text) {
        text = Cow::Owned(plain);
    }
    // A DOS text file may end in Ctrl-Z.
    let text = text.trim_end_matches('\x1a');
    let bilevel = BilevelText::of(text);
    match bilevel.extent() {
        Ok(extent) => bilevel.read(&extent, reading),
        Err(fault) => match numbers::Grid::of(text) {
            Some(grid) => grid.read(reading),
            None => in_two_characters(text, reading)?.ok_or(fault),
        },
    }
}

/// Reads a full rectangle of any two characters, as `--chars` writes it. The ink is `#` if that is
/// one of them, and otherwise the rarer one.
fn in_two_characters(text: &str, reading: Reading) -> Result<Option<DecodedPage>> {
    let mut counts = Vec::from_iter(count_inks(text));
    counts.sort_by_key(|&(character, count)| (character != '#', count));
    let [(ink, _), (background, _)] = counts[..] else { return Ok(None) };
    let has_a_third = |line: &str| line.trim_end().contains(|c| c != ink && c != background);
    if TextLines::of(text).texts().any(has_a_third) {
        return Ok(None);
    }
    let text = text.replace(background, ".").replace(ink, "#");
    let drawing = BilevelText::of(&text);
    // One row of two characters is more likely a word, or the start of a damaged file.
    let is_a_rectangle = |extent: &Extent| extent.height > 1 && !extent.is_ragged;
    let Some(extent) = drawing.extent().ok().filter(is_a_rectangle) else {
        return Ok(None);
    };
    let mut decoded = drawing.read(&extent, reading)?;
    decoded.notes.note(format!(
        "took {ink:?} for the ink and {background:?} for the background; --chars says which is which"
    ));
    Ok(Some(decoded))
}

/// Rewrites the text in dots and hashes, if it has no characters but the two given ones.
fn respelled(text: &str, [background, object]: [char; 2]) -> Option<String> {
    let plain = |c| match c {
        '\n' => Some(c),
        _ if c == background => Some('.'),
        _ => (c == object).then_some('#'),
    };
    text.chars().map(plain).collect()
}

/// Whether text is mostly made of very few characters, unlike prose or a table of measurements.
pub fn resembles_an_image(head: &[u8]) -> bool {
    let text = decode(head);
    let inks = count_inks(&cells::without_separator_line(&text).map_or(text, Cow::Owned));
    let spells_only_bits = inks.keys().all(|&ink| "01eE+,;\"".contains(ink));
    let mut counts: Vec<_> = inks.into_values().collect();
    counts.sort_unstable();
    let commonest: usize = counts.iter().rev().take(3).sum();
    let total: usize = counts.iter().sum();
    spells_only_bits || commonest * 100 >= total * COMMONEST_PERCENT
}
